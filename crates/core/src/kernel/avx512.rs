//! AVX-512 kernels: native compress and expand, and byte permutes in place of table look-ups.
//! Genes are bytes where the jobs allow it, which halves the work of both.

use std::arch::x86_64::*;

use super::narrow::{NarrowJobs, TIME_ORIGIN};
use super::{Gene, Kernel, Mask, VectorPath};
use crate::{Cost, Instance};

/// The genes that are looked up at once.
const BLOCK: usize = 64;
/// The jobs that one permute of two vectors covers.
const PAGE: usize = 128;

/// A byte for each job.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Table<const PAGES: usize>([[u8; PAGE]; PAGES]);

/// For fewer than `PAGE * PAGES` jobs. Exists only where the CPU has [`VectorPath::Avx512`].
pub(super) struct Avx512<'a, G, const PAGES: usize> {
    instance: &'a Instance,
    width: usize,
    narrow: Option<NarrowJobs>,
    /// The four bytes of the jobs' narrow words.
    words: Box<[Table<PAGES>; 4]>,
    /// For each child, which jobs it takes from the other parent. All 0 between crossovers.
    marks: Box<[Table<PAGES>; 2]>,
    /// For each child, its kept jobs and later its free ones, packed to the front.
    lists: [Vec<G>; 2],
}

impl<'a, G: Gene, const PAGES: usize> Avx512<'a, G, PAGES> {
    const LANES: usize = 64 / size_of::<G>();

    pub(super) fn new(instance: &'a Instance) -> Option<Self> {
        if !VectorPath::Avx512.is_available() || instance.job_count() >= PAGE * PAGES {
            return None;
        }
        let (width, narrow) =
            (instance.job_count().next_multiple_of(BLOCK), NarrowJobs::new(instance));
        let blank = Table([[0; PAGE]; PAGES]);
        let mut words = Box::new([blank; 4]);
        for (job, word) in narrow.iter().flat_map(|narrow| &narrow.words[..width]).enumerate() {
            for (table, byte) in words.iter_mut().zip(word.to_le_bytes()) {
                table.0[job / PAGE][job % PAGE] = byte;
            }
        }
        let lists = [vec![G::default(); width], vec![G::default(); width]];
        Some(Self { instance, width, narrow, words, marks: Box::new([blank; 2]), lists })
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,popcnt,bmi2")]
    fn cross_vectors(&mut self, parents: [&[G]; 2], mask: &[u64], children: [&mut [G]; 2]) {
        let width = self.width;
        let parents = [parents[0][..width].as_chunks().0, parents[1][..width].as_chunks().0];
        for (own, (list, marks)) in self.lists.iter_mut().zip(&mut *self.marks).enumerate() {
            let mut count = 0;
            for (genes, &bits) in parents[1 - own].iter().zip(mask) {
                count += Self::append(genes, bits, &mut list[count..]);
            }
            let marks = marks.0.as_flattened_mut();
            let mut mark = |gene: &G| marks[gene.index() % (PAGE * PAGES)] = u8::MAX;
            let (eights, rest) = list[..count].as_chunks::<8>();
            eights.iter().for_each(|genes| genes.iter().for_each(&mut mark));
            rest.iter().for_each(mark);
        }
        for ((list, marks), parent) in self.lists.iter_mut().zip(&mut *self.marks).zip(parents) {
            let (marked, mut count) = (vectors(marks), 0);
            for genes in parent {
                let kept = _mm512_movepi8_mask(Keys::of(genes).look_up(&marked));
                count += Self::append(genes, !kept, &mut list[count..]);
            }
            marks.0 = [[0; PAGE]; PAGES];
        }
        for (own, child) in children.into_iter().enumerate() {
            let (blocks, mut taken) = (child.as_chunks_mut::<BLOCK>().0.iter_mut(), 0);
            for ((child, other), &bits) in blocks.zip(parents[1 - own]).zip(mask) {
                let free_jobs = &self.lists[own][taken..][..BLOCK];
                if Self::LANES == BLOCK {
                    store(_mm512_mask_expand_epi8(load(other), !bits, load(free_jobs)), child);
                } else {
                    let (low, high) = (!bits as u32, (!bits >> 32) as u32);
                    let later_jobs = load(&free_jobs[low.count_ones() as usize..]);
                    store(_mm512_mask_expand_epi16(load(other), low, load(free_jobs)), child);
                    store(
                        _mm512_mask_expand_epi16(load(&other[32..]), high, later_jobs),
                        &mut child[32..],
                    );
                }
                taken += bits.count_zeros() as usize;
            }
        }
    }

    /// Writes the genes that `bits` marks to the front of `to`, and returns how many they are.
    /// Compressing straight to memory is very slow on Zen 4, hence the register and a plain store.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
    fn append(genes: &[G; BLOCK], bits: u64, to: &mut [G]) -> usize {
        let (first, to) = (load(genes), &mut to[..BLOCK]);
        if Self::LANES == BLOCK {
            store(_mm512_mask_compress_epi8(first, bits, first), to);
        } else {
            let (second, low, high) = (load(&genes[32..]), bits as u32, (bits >> 32) as u32);
            store(_mm512_mask_compress_epi16(first, low, first), to);
            store(
                _mm512_mask_compress_epi16(second, high, second),
                &mut to[low.count_ones() as usize..],
            );
        }
        bits.count_ones() as usize
    }

    /// Each 16-bit lane serves an even and an odd position, so one prefix sum covers a block.
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,popcnt,bmi2")]
    fn narrow_cost(&self, narrow: &NarrowJobs, chromosome: &[G]) -> Cost {
        const EVEN_BYTES: u64 = u64::MAX / 3;
        let [times, weights, due_lows, due_highs] = &*self.words;
        let tables = [vectors(times), vectors(weights), vectors(due_lows), vectors(due_highs)];
        let (zero, low_bytes) = (_mm512_setzero_si512(), _mm512_set1_epi16(0xFF));
        let (mut start, mut sums) = (_mm512_set1_epi16(TIME_ORIGIN), zero);
        for genes in chromosome.as_chunks().0 {
            let keys = Keys::of(genes);
            let (times, weights) = (keys.look_up(&tables[0]), keys.look_up(&tables[1]));
            let (due_lows, due_highs) = (keys.look_up(&tables[2]), keys.look_up(&tables[3]));

            // Prefix sums within each 64 bits, then of those totals.
            let mut ends = _mm512_maddubs_epi16(times, _mm512_set1_epi8(1));
            ends = _mm512_add_epi16(ends, _mm512_slli_epi64::<16>(ends));
            ends = _mm512_add_epi16(ends, _mm512_slli_epi64::<32>(ends));
            let mut totals = _mm512_sad_epu8(times, zero);
            totals = _mm512_add_epi16(totals, _mm512_alignr_epi64::<7>(totals, zero));
            totals = _mm512_add_epi16(totals, _mm512_alignr_epi64::<6>(totals, zero));
            totals = _mm512_add_epi16(totals, _mm512_alignr_epi64::<4>(totals, zero));
            let before = _mm512_maskz_permutexvar_epi16(!0xF, load(&PREVIOUS_TOTAL), totals);
            let odd_ends = _mm512_add_epi16(_mm512_add_epi16(ends, start), before);
            let even_ends = _mm512_sub_epi16(odd_ends, _mm512_srli_epi16::<8>(times));
            start =
                _mm512_add_epi16(start, _mm512_permutexvar_epi16(_mm512_set1_epi16(28), totals));

            let even_dues =
                _mm512_mask_blend_epi8(EVEN_BYTES, _mm512_slli_epi16::<8>(due_highs), due_lows);
            let odd_dues =
                _mm512_mask_blend_epi8(EVEN_BYTES, due_highs, _mm512_srli_epi16::<8>(due_lows));
            let even = _mm512_madd_epi16(
                _mm512_max_epi16(even_ends, even_dues),
                _mm512_and_si512(weights, low_bytes),
            );
            let odd = _mm512_madd_epi16(
                _mm512_max_epi16(odd_ends, odd_dues),
                _mm512_srli_epi16::<8>(weights),
            );
            sums = _mm512_add_epi32(sums, _mm512_add_epi32(even, odd));
        }
        narrow.finish(_mm512_reduce_add_epi32(sums))
    }
}

impl<G: Gene, const PAGES: usize> Kernel for Avx512<'_, G, PAGES> {
    type Gene = G;

    fn width(&self) -> usize {
        self.width
    }

    fn cross(&mut self, parents: [&[G]; 2], mask: &Mask, children: [&mut [G]; 2]) {
        // SAFETY: `new` found the CPU features.
        unsafe { self.cross_vectors(parents, mask.words(), children) }
    }

    fn cost(&self, chromosome: &[G]) -> Cost {
        match &self.narrow {
            // SAFETY: `new` found the CPU features.
            Some(narrow) => unsafe { self.narrow_cost(narrow, chromosome) },
            None => self
                .instance
                .cost_of(chromosome[..self.instance.job_count()].iter().map(|job| job.index())),
        }
    }
}

/// For each 16-bit lane, the first lane of the 64 bits before its own.
const PREVIOUS_TOTAL: [u16; 32] = {
    let (mut lanes, mut lane) = ([0; 32], 4);
    while lane < 32 {
        lanes[lane] = (lane / 4 * 4 - 4) as u16;
        lane += 1;
    }
    lanes
};

/// The place of each 16-bit lane's low byte, across two vectors.
const LOW_BYTES: [u8; BLOCK] = {
    let (mut places, mut lane) = ([0; BLOCK], 0);
    while lane < BLOCK {
        places[lane] = 2 * lane as u8;
        lane += 1;
    }
    places
};

/// A block of genes, ready to index a [`Table`].
struct Keys<const PAGES: usize> {
    low_bytes: __m512i,
    /// The lanes whose gene is on each page.
    pages: [u64; PAGES],
}

impl<const PAGES: usize> Keys<PAGES> {
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn of<G: Gene>(genes: &[G; BLOCK]) -> Self {
        let (first, mut pages) = (load(genes), [u64::MAX; PAGES]);
        if size_of::<G>() == 1 {
            if let [low, high, ..] = &mut pages[..] {
                *high = _mm512_movepi8_mask(first);
                *low = !*high;
            }
            return Self { low_bytes: first, pages };
        }
        let (second, places) = (load(&genes[32..]), load(&LOW_BYTES));
        let numbers = _mm512_permutex2var_epi8(
            _mm512_srli_epi16::<7>(first),
            places,
            _mm512_srli_epi16::<7>(second),
        );
        for (lanes, number) in pages.iter_mut().zip(0..) {
            *lanes = _mm512_cmpeq_epi8_mask(numbers, _mm512_set1_epi8(number));
        }
        Self { low_bytes: _mm512_permutex2var_epi8(first, places, second), pages }
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn look_up(&self, table: &[[__m512i; 2]; PAGES]) -> __m512i {
        // Each lane holds its gene until its own page replaces that with the job's byte.
        let mut lanes = self.low_bytes;
        for (&[low, high], &on_page) in table.iter().zip(&self.pages) {
            lanes = _mm512_mask2_permutex2var_epi8(low, lanes, on_page, high);
        }
        lanes
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn vectors<const PAGES: usize>(table: &Table<PAGES>) -> [[__m512i; 2]; PAGES] {
    let mut vectors = [[_mm512_setzero_si512(); 2]; PAGES];
    for (vectors, page) in vectors.iter_mut().zip(&table.0) {
        *vectors = [load(page), load(&page[64..])];
    }
    vectors
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load<G: Gene>(genes: &[G]) -> __m512i {
    // SAFETY: the slice is one vector long, and genes are plain integers.
    unsafe { _mm512_loadu_si512(genes[..64 / size_of::<G>()].as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store<G: Gene>(genes: __m512i, to: &mut [G]) {
    // SAFETY: the slice is one vector long, and genes are plain integers.
    unsafe { _mm512_storeu_si512(to[..64 / size_of::<G>()].as_mut_ptr().cast(), genes) }
}
