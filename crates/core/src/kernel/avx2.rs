//! AVX2 kernels. Byte shuffles from tables stand in for compress and expand.
//!
//! `array::map` is avoided throughout: it cannot inline a closure that has target features.

use std::arch::x86_64::*;

use super::narrow::{BLOCK, KeptJobs, NarrowJobs, TIME_ORIGIN};
use super::{Kernel, Mask, VectorPath};
use crate::{Cost, Instance};

#[repr(align(16))]
struct Shuffles([[u8; 16]; 256]);

/// For each 8-bit mask: packs the marked 16-bit lanes to the front.
static COMPRESS: Shuffles = shuffles(true);
/// For each 8-bit mask: spreads the first lanes over the marked ones. Other bytes have bit 7 set.
static EXPAND: Shuffles = shuffles(false);

const fn shuffles(compress: bool) -> Shuffles {
    let mut table = [[0x80; 16]; 256];
    let mut entry = 0;
    while entry < 256 * 8 {
        let (mask, lane) = (entry / 8, entry % 8);
        if (mask >> lane) & 1 == 1 {
            let rank = (mask & ((1usize << lane) - 1)).count_ones() as usize;
            let (to, from) = if compress { (rank, lane) } else { (lane, rank) };
            table[mask][2 * to] = 2 * from as u8;
            table[mask][2 * to + 1] = 2 * from as u8 + 1;
        }
        entry += 1;
    }
    Shuffles(table)
}

/// Exists only where the CPU has AVX2, POPCNT and BMI2.
pub(super) struct Avx2<'a> {
    instance: &'a Instance,
    width: usize,
    narrow: Option<NarrowJobs>,
    kept: [KeptJobs; 2],
    /// For each child, the jobs for its free positions in order; `width` long.
    free_jobs: [Vec<u16>; 2],
}

impl<'a> Avx2<'a> {
    pub(super) fn new(instance: &'a Instance) -> Option<Self> {
        let width = instance.job_count().next_multiple_of(BLOCK);
        VectorPath::Avx2.is_available().then(|| Self {
            instance,
            width,
            narrow: NarrowJobs::new(instance),
            kept: [KeptJobs::new(width), KeptJobs::new(width)],
            free_jobs: [vec![0; width], vec![0; width]],
        })
    }

    #[target_feature(enable = "avx2,popcnt,bmi2")]
    fn cross_vectors(&mut self, parents: [&[u16]; 2], mask: &[u64], children: [&mut [u16]; 2]) {
        let width = self.width;
        let parents = [&parents[0][..width], &parents[1][..width]];
        let children = [children[0][..width].as_mut_ptr(), children[1][..width].as_mut_ptr()];
        let mask = (0..width / BLOCK).map(|block| (mask[block / 2] >> (block % 2 * 32)) as u32);

        let mut count = 0;
        let lists =
            [self.kept[0].list[..width].as_mut_ptr(), self.kept[1].list[..width].as_mut_ptr()];
        for (block, bits) in mask.clone().enumerate() {
            for (eighth, bits) in bits.to_le_bytes().into_iter().enumerate() {
                let at = block * BLOCK + eighth * 8;
                for child in 0..2 {
                    // SAFETY: `count <= at` and `at + 8 <= width`, the length of both slices.
                    unsafe {
                        compress(parents[1 - child].as_ptr().add(at), bits, lists[child].add(count))
                    };
                }
                count += bits.count_ones() as usize;
            }
        }
        self.kept[0].mark(count);
        self.kept[1].mark(count);

        for ((kept, parent), free_jobs) in
            self.kept.iter_mut().zip(parents).zip(&mut self.free_jobs)
        {
            let marks = &mut kept.marks[..];
            match width.div_ceil(128) {
                1 => list_unmarked_by_shuffle::<1>(parent, marks, free_jobs),
                2 => list_unmarked_by_shuffle::<2>(parent, marks, free_jobs),
                3 | 4 => list_unmarked_by_shuffle::<4>(parent, marks, free_jobs),
                5..=8 => list_unmarked_by_shuffle::<8>(parent, marks, free_jobs),
                _ => list_unmarked_by_load(parent, kept, free_jobs),
            }
        }

        let mut taken = 0;
        let free_jobs = [self.free_jobs[0][..width].as_ptr(), self.free_jobs[1][..width].as_ptr()];
        for (block, bits) in mask.clone().enumerate() {
            for (eighth, free) in (!bits).to_le_bytes().into_iter().enumerate() {
                let at = block * BLOCK + eighth * 8;
                let shuffle = load_shuffle(&EXPAND, free);
                for child in 0..2 {
                    // SAFETY: `taken <= at` and `at + 8 <= width`, the length of all three slices.
                    unsafe {
                        let spread = _mm_shuffle_epi8(
                            _mm_loadu_si128(free_jobs[child].add(taken).cast()),
                            shuffle,
                        );
                        let other = _mm_loadu_si128(parents[1 - child].as_ptr().add(at).cast());
                        _mm_storeu_si128(
                            children[child].add(at).cast(),
                            _mm_blendv_epi8(spread, other, shuffle),
                        );
                    }
                }
                taken += free.count_ones() as usize;
            }
        }
    }
}

impl Kernel for Avx2<'_> {
    type Gene = u16;

    fn width(&self) -> usize {
        self.width
    }

    fn cross(
        &mut self,
        parents: [&[u16]; 2],
        mask: &Mask,
        [first, second]: [&mut [u16]; 2],
    ) -> [Cost; 2] {
        // SAFETY: `new` found the CPU features.
        unsafe { self.cross_vectors(parents, mask.words(), [first, second]) };
        [self.cost(first), self.cost(second)]
    }

    fn cost(&self, chromosome: &[u16]) -> Cost {
        match &self.narrow {
            // SAFETY: `new` found the CPU features.
            Some(narrow) => unsafe { narrow_cost(narrow, chromosome) },
            None => self
                .instance
                .cost_of(chromosome[..self.instance.job_count()].iter().map(|&job| job.into())),
        }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load_shuffle(table: &Shuffles, bits: u8) -> __m128i {
    // SAFETY: each entry is 16 bytes, aligned to 16.
    unsafe { _mm_load_si128(table.0[usize::from(bits)].as_ptr().cast()) }
}

/// # Safety
/// `from` must be readable and `to` writable for 8 genes.
#[inline]
#[target_feature(enable = "avx2")]
unsafe fn compress(from: *const u16, bits: u8, to: *mut u16) {
    // SAFETY: the caller's promise.
    unsafe {
        _mm_storeu_si128(
            to.cast(),
            _mm_shuffle_epi8(_mm_loadu_si128(from.cast()), load_shuffle(&COMPRESS, bits)),
        )
    }
}

/// Packs the genes of `parent` that `unmarked` flags, block by block, to the front of `list`.
#[inline]
#[target_feature(enable = "avx2,popcnt,bmi2")]
fn list_flagged(parent: &[u16], list: &mut [u16], unmarked: impl Fn(&[u16; BLOCK]) -> [u8; 4]) {
    let list = list[..parent.len()].as_mut_ptr();
    let mut count = 0;
    for genes in parent.as_chunks::<BLOCK>().0 {
        for (eighth, bits) in unmarked(genes).into_iter().enumerate() {
            // SAFETY: 8 genes remain in the block, and `count` is at most the number already read.
            unsafe { compress(genes.as_ptr().add(eighth * 8), bits, list.add(count)) };
            count += bits.count_ones() as usize;
        }
    }
}

/// Holds the marks of `128 * TABLES` jobs as bits in registers, and looks up 32 genes at once.
#[inline]
#[target_feature(enable = "avx2,popcnt,bmi2")]
fn list_unmarked_by_shuffle<const TABLES: usize>(
    parent: &[u16],
    marks: &mut [u8],
    list: &mut [u16],
) {
    let mut tables = [_mm256_setzero_si256(); TABLES];
    let mut previous = _mm_setzero_si128();
    for (table, marks) in tables.iter_mut().zip(marks.as_chunks_mut::<128>().0) {
        // SAFETY: each quarter is 32 of the 128 bytes.
        let quarter = |index: usize| unsafe {
            _mm256_movemask_epi8(_mm256_loadu_si256(marks.as_ptr().add(32 * index).cast()))
        };
        let bits = _mm_setr_epi32(quarter(0), quarter(1), quarter(2), quarter(3));
        marks.fill(0);
        // A byte index hits its own table and all before it, so their XORs telescope.
        *table = _mm256_broadcastsi128_si256(_mm_xor_si128(bits, previous));
        previous = bits;
    }
    let powers_of_two = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
    list_flagged(parent, list, |genes| {
        // SAFETY: a block is two vectors.
        let (low, high) = unsafe {
            (
                _mm256_loadu_si256(genes.as_ptr().cast()),
                _mm256_loadu_si256(genes[16..].as_ptr().cast()),
            )
        };
        let seven = _mm256_set1_epi16(7);
        let bit_index =
            _mm256_packus_epi16(_mm256_and_si256(low, seven), _mm256_and_si256(high, seven));
        let mut byte_index =
            _mm256_packus_epi16(_mm256_srli_epi16::<3>(low), _mm256_srli_epi16::<3>(high));
        let mut bytes = _mm256_setzero_si256();
        for table in tables {
            bytes = _mm256_xor_si256(bytes, _mm256_shuffle_epi8(table, byte_index));
            byte_index = _mm256_sub_epi8(byte_index, _mm256_set1_epi8(16));
        }
        let marked = _mm256_and_si256(bytes, _mm256_shuffle_epi8(powers_of_two, bit_index));
        let unmarked =
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(marked, _mm256_setzero_si256())).to_le_bytes();
        // Packing interleaves the halves of its two vectors.
        [unmarked[0], unmarked[2], unmarked[1], unmarked[3]]
    });
}

/// For more jobs than registers can hold the marks of.
#[target_feature(enable = "avx2,popcnt,bmi2")]
fn list_unmarked_by_load(parent: &[u16], kept: &mut KeptJobs, list: &mut [u16]) {
    let marks = &*kept.marks;
    list_flagged(parent, list, |genes| {
        let mut flags = [0; BLOCK];
        for (flag, &gene) in flags.iter_mut().zip(genes) {
            *flag = marks[usize::from(gene)];
        }
        // SAFETY: `flags` is 32 bytes.
        (!_mm256_movemask_epi8(unsafe { _mm256_loadu_si256(flags.as_ptr().cast()) })).to_le_bytes()
    });
    kept.marks[..parent.len()].fill(0);
}

#[target_feature(enable = "avx2,popcnt,bmi2")]
fn narrow_cost(narrow: &NarrowJobs, chromosome: &[u16]) -> Cost {
    let words = &*narrow.words;
    let last_lane = _mm256_set1_epi16(0x0F0E);
    let mut start = _mm256_set1_epi16(TIME_ORIGIN);
    let mut sums = _mm256_setzero_si256();
    for genes in chromosome.as_chunks::<16>().0 {
        let word = |lane: usize| words[usize::from(genes[lane])] as i32;
        let even = _mm256_setr_epi32(
            word(0),
            word(2),
            word(4),
            word(6),
            word(8),
            word(10),
            word(12),
            word(14),
        );
        let odd = _mm256_setr_epi32(
            word(1),
            word(3),
            word(5),
            word(7),
            word(9),
            word(11),
            word(13),
            word(15),
        );
        let low_halves = _mm256_blend_epi16::<0xAA>(even, _mm256_slli_epi32::<16>(odd));
        let due_dates = _mm256_blend_epi16::<0xAA>(_mm256_srli_epi32::<16>(even), odd);

        let mut ends = _mm256_and_si256(low_halves, _mm256_set1_epi16(0xFF));
        ends = _mm256_add_epi16(ends, _mm256_slli_si256::<2>(ends));
        ends = _mm256_add_epi16(ends, _mm256_slli_si256::<4>(ends));
        ends = _mm256_add_epi16(ends, _mm256_slli_si256::<8>(ends));
        let half_totals = _mm256_shuffle_epi8(ends, last_lane);
        let other_totals = _mm256_permute2x128_si256::<1>(half_totals, half_totals);
        ends = _mm256_add_epi16(
            ends,
            _mm256_blend_epi32::<0xF0>(_mm256_setzero_si256(), other_totals),
        );
        ends = _mm256_add_epi16(ends, start);
        start = _mm256_add_epi16(start, _mm256_add_epi16(half_totals, other_totals));

        let weights = _mm256_srli_epi16::<8>(low_halves);
        sums =
            _mm256_add_epi32(sums, _mm256_madd_epi16(_mm256_max_epi16(ends, due_dates), weights));
    }
    let sums = _mm_add_epi32(_mm256_castsi256_si128(sums), _mm256_extracti128_si256::<1>(sums));
    let sums = _mm_add_epi32(sums, _mm_shuffle_epi32::<0b0100_1110>(sums));
    narrow.finish(_mm_cvtsi128_si32(sums).wrapping_add(_mm_extract_epi32::<1>(sums)))
}
