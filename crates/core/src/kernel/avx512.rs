//! AVX-512 kernels: native compress and expand, and permutes in place of table look-ups.

use std::arch::x86_64::*;

use super::avx2::Avx2;
use super::narrow::{BLOCK, KeptJobs, NarrowJobs, TIME_ORIGIN};
use super::{Kernel, Mask, VectorPath};
use crate::{Cost, Instance};

/// Two registers hold this many marks as bits.
const MOST_GENES: usize = 1024;
/// Past this width, permuting through every table costs more than loading each job's word.
const MOST_GENES_FOR_PERMUTES: usize = 512;

/// The halves of 64 jobs' words, as two vectors each.
struct JobTable {
    low_halves: [[u16; BLOCK]; 2],
    due_dates: [[u16; BLOCK]; 2],
}

/// Exists only where the CPU has the features of [`VectorPath::Avx512`].
pub(super) struct Avx512<'a> {
    avx2: Avx2<'a>,
    /// Empty where the AVX2 cost is used.
    tables: Vec<JobTable>,
    kept: [KeptJobs; 2],
    free_jobs: [Vec<u16>; 2],
}

impl<'a> Avx512<'a> {
    pub(super) fn new(instance: &'a Instance) -> Option<Self> {
        if !VectorPath::Avx512.is_available() || instance.job_count() > MOST_GENES {
            return None;
        }
        let avx2 = Avx2::new(instance)?;
        let width = avx2.width();
        let table = |words: &[u32]| {
            let halves = |shift: u32| {
                [0, BLOCK].map(|at| std::array::from_fn(|lane| (words[at + lane] >> shift) as u16))
            };
            JobTable { low_halves: halves(0), due_dates: halves(16) }
        };
        let tables = match &avx2.narrow {
            Some(narrow) if width <= MOST_GENES_FOR_PERMUTES => {
                narrow.words.chunks(2 * BLOCK).take(width.div_ceil(2 * BLOCK)).map(table).collect()
            }
            _ => Vec::new(),
        };
        let kept = [KeptJobs::new(width), KeptJobs::new(width)];
        Some(Self { avx2, tables, kept, free_jobs: [vec![0; width], vec![0; width]] })
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi2,popcnt,bmi2")]
    fn cross_vectors(&mut self, parents: [&[u16]; 2], mask: &[u32], children: [&mut [u16]; 2]) {
        let width = self.avx2.width();
        let parents =
            [parents[0][..width].as_chunks::<BLOCK>().0, parents[1][..width].as_chunks().0];
        for (own, kept) in self.kept.iter_mut().enumerate() {
            let mut count = 0;
            for (genes, &bits) in parents[1 - own].iter().zip(mask) {
                count += append(load(genes), bits, &mut kept.list[count..]);
            }
            kept.mark(count);
        }
        for ((kept, parent), free_jobs) in
            self.kept.iter_mut().zip(parents).zip(&mut self.free_jobs)
        {
            let [low_marks, high_marks] = take_marks(&mut kept.marks[..width.next_multiple_of(64)]);
            let mut count = 0;
            for genes in parent {
                let genes = load(genes);
                let words =
                    _mm512_permutex2var_epi16(low_marks, _mm512_srli_epi16::<4>(genes), high_marks);
                let bit = _mm512_sllv_epi16(
                    _mm512_set1_epi16(1),
                    _mm512_and_si512(genes, _mm512_set1_epi16(15)),
                );
                count +=
                    append(genes, _mm512_testn_epi16_mask(words, bit), &mut free_jobs[count..]);
            }
        }
        for (own, child) in children.into_iter().enumerate() {
            let mut taken = 0;
            for ((child, other), &bits) in
                child.chunks_exact_mut(BLOCK).zip(parents[1 - own]).zip(mask)
            {
                store(
                    _mm512_mask_expand_epi16(
                        load(other),
                        !bits,
                        load(&self.free_jobs[own][taken..]),
                    ),
                    child,
                );
                taken += bits.count_zeros() as usize;
            }
        }
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi2,popcnt,bmi2")]
    fn narrow_cost(&self, narrow: &NarrowJobs, chromosome: &[u16]) -> Cost {
        let zero = _mm512_setzero_si512();
        let mut start = _mm512_set1_epi16(TIME_ORIGIN);
        let mut sums = zero;
        for genes in chromosome.as_chunks::<BLOCK>().0 {
            let genes = load(genes);
            let table_numbers = _mm512_srli_epi16::<6>(genes);
            // Each lane holds its gene until its own table replaces that with the job's data.
            let (mut low_halves, mut due_dates) = (genes, genes);
            for (table, number) in self.tables.iter().zip(0..) {
                let lanes = _mm512_cmpeq_epi16_mask(table_numbers, _mm512_set1_epi16(number));
                let look_up = |held, [low, high]: &[[u16; BLOCK]; 2]| {
                    _mm512_mask2_permutex2var_epi16(load(low), held, lanes, load(high))
                };
                low_halves = look_up(low_halves, &table.low_halves);
                due_dates = look_up(due_dates, &table.due_dates);
            }

            // Prefix sums within each 64 bits, then of those four-job totals.
            let mut ends = _mm512_and_si512(low_halves, _mm512_set1_epi16(0xFF));
            ends = _mm512_add_epi16(ends, _mm512_slli_epi64::<16>(ends));
            ends = _mm512_add_epi16(ends, _mm512_slli_epi64::<32>(ends));
            let own_totals = _mm512_shuffle_epi8(
                ends,
                _mm512_set4_epi32(0x0F0E_0F0E, 0x0F0E_0F0E, 0x0706_0706, 0x0706_0706),
            );
            let mut totals =
                _mm512_add_epi16(own_totals, _mm512_alignr_epi64::<7>(own_totals, zero));
            totals = _mm512_add_epi16(totals, _mm512_alignr_epi64::<6>(totals, zero));
            totals = _mm512_add_epi16(totals, _mm512_alignr_epi64::<4>(totals, zero));
            ends = _mm512_add_epi16(
                _mm512_add_epi16(ends, start),
                _mm512_sub_epi16(totals, own_totals),
            );
            start = _mm512_add_epi16(start, _mm512_permutexvar_epi64(_mm512_set1_epi64(7), totals));

            let weights = _mm512_srli_epi16::<8>(low_halves);
            sums = _mm512_add_epi32(
                sums,
                _mm512_madd_epi16(_mm512_max_epi16(ends, due_dates), weights),
            );
        }
        narrow.finish(_mm512_reduce_add_epi32(sums))
    }
}

impl Kernel for Avx512<'_> {
    type Gene = u16;

    fn width(&self) -> usize {
        self.avx2.width()
    }

    fn cross(&mut self, parents: [&[u16]; 2], mask: &Mask, children: [&mut [u16]; 2]) {
        // SAFETY: `new` found the CPU features.
        unsafe { self.cross_vectors(parents, mask.blocks(), children) }
    }

    fn cost(&self, chromosome: &[u16]) -> Cost {
        match &self.avx2.narrow {
            // SAFETY: `new` found the CPU features.
            Some(narrow) if !self.tables.is_empty() => unsafe {
                self.narrow_cost(narrow, chromosome)
            },
            _ => self.avx2.cost(chromosome),
        }
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load(genes: &[u16]) -> __m512i {
    // SAFETY: the slice is one vector long.
    unsafe { _mm512_loadu_si512(genes[..BLOCK].as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store(genes: __m512i, to: &mut [u16]) {
    // SAFETY: the slice is one vector long.
    unsafe { _mm512_storeu_si512(to[..BLOCK].as_mut_ptr().cast(), genes) }
}

/// Writes the genes that `bits` marks to the front of `to`, and returns how many they are.
/// Compressing straight to memory is very slow on Zen 4, hence the register and a plain store.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
fn append(genes: __m512i, bits: u32, to: &mut [u16]) -> usize {
    store(_mm512_mask_compress_epi16(genes, bits, genes), to);
    bits.count_ones() as usize
}

/// Turns a byte for each job into a bit, and clears the bytes.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn take_marks(marks: &mut [u8]) -> [__m512i; 2] {
    let mut registers = [_mm512_setzero_si512(); 2];
    for (register, marks) in registers.iter_mut().zip(marks.chunks_mut(MOST_GENES / 2)) {
        for (lane, marks) in marks.as_chunks_mut::<64>().0.iter_mut().enumerate() {
            // SAFETY: the chunk is one vector long.
            let bits = _mm512_movepi8_mask(unsafe { _mm512_loadu_si512(marks.as_ptr().cast()) });
            *register = _mm512_mask_set1_epi64(*register, 1 << lane, bits as i64);
            marks.fill(0);
        }
    }
    registers
}
