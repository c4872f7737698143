//! The cost of chromosomes, in the narrowest lanes that the instance fits.
//!
//! Each half of a vector holds a stretch of genes of its own, so that no running sum has to cross
//! the halves. The stretches are two chromosomes, or the front and the back of one.

use std::arch::x86_64::*;

use crate::kernel::narrow::{NarrowJobs, TIME_ORIGIN};
use crate::kernel::scalar::ScalarJobs;
use crate::kernel::wide::WideJobs;
use crate::kernel::{Gene, VectorPath};
use crate::{Cost, Instance};

/// For chromosomes whose width is a multiple of 16. Exists only where the CPU has AVX2, POPCNT and BMI2.
pub(in crate::kernel) struct Evaluator(Lanes);

enum Lanes {
    Narrow(NarrowJobs),
    Wide(WideJobs),
    Scalar(ScalarJobs),
}

impl Evaluator {
    pub(in crate::kernel) fn new(instance: &Instance) -> Option<Self> {
        VectorPath::Avx2.is_available().then(|| {
            let lanes = NarrowJobs::new(instance)
                .map(Lanes::Narrow)
                .or_else(|| WideJobs::new(instance).map(Lanes::Wide));
            Self(lanes.unwrap_or_else(|| Lanes::Scalar(ScalarJobs::new(instance))))
        })
    }

    #[inline]
    pub(in crate::kernel) fn costs<G: Gene>(&self, chromosomes: [&[G]; 2]) -> [Cost; 2] {
        match &self.0 {
            Lanes::Narrow(jobs) => {
                // SAFETY: `new` found the CPU features.
                let [first, second] = unsafe { narrow_sums::<G, false>(jobs, chromosomes) };
                [jobs.finish(first), jobs.finish(second)]
            }
            Lanes::Wide(jobs) => {
                // SAFETY: `new` found the CPU features.
                let [first, second] = unsafe { wide_sums::<G, false>(jobs, chromosomes) };
                [jobs.finish(first), jobs.finish(second)]
            }
            Lanes::Scalar(jobs) => [jobs.cost(chromosomes[0]), jobs.cost(chromosomes[1])],
        }
    }

    pub(in crate::kernel) fn cost<G: Gene>(&self, chromosome: &[G]) -> Cost {
        let halves = chromosome.split_at(chromosome.len() / 2).into();
        match &self.0 {
            Lanes::Narrow(jobs) => {
                // SAFETY: `new` found the CPU features.
                let [front, back] = unsafe { narrow_sums::<G, true>(jobs, halves) };
                jobs.finish(front.wrapping_add(back))
            }
            Lanes::Wide(jobs) => {
                // SAFETY: `new` found the CPU features.
                let [front, back] = unsafe { wide_sums::<G, true>(jobs, halves) };
                jobs.finish(front.wrapping_add(back))
            }
            Lanes::Scalar(jobs) => jobs.cost(chromosome),
        }
    }
}

/// The `index`-th group of `N` genes of each stretch. A second stretch that `IS_BACK` is walked from its
/// end, because only the time at which it ends is known: the horizon.
#[inline(always)]
fn groups<G, const N: usize, const IS_BACK: bool>(
    stretches: [&[G]; 2],
) -> impl Iterator<Item = [&[G; N]; 2]> {
    let first = stretches[0].as_chunks::<N>().0;
    let second = &stretches[1].as_chunks::<N>().0[..first.len()];
    (0..first.len()).map(move |index| {
        [&first[index], &second[if IS_BACK { first.len() - 1 - index } else { index }]]
    })
}

/// The sum of `w * max(C, d)` over each stretch, in 16-bit lanes.
#[target_feature(enable = "avx2,popcnt,bmi2")]
fn narrow_sums<G: Gene, const IS_BACK: bool>(jobs: &NarrowJobs, stretches: [&[G]; 2]) -> [i32; 2] {
    let words = &*jobs.words;
    let last_lane = _mm256_set1_epi16(0x0F0E);
    let second_time = TIME_ORIGIN.wrapping_add(if IS_BACK { jobs.horizon as i16 } else { 0 });
    let mut time = _mm256_set_m128i(_mm_set1_epi16(second_time), _mm_set1_epi16(TIME_ORIGIN));
    let mut sums = _mm256_setzero_si256();
    for genes in groups::<G, 8, IS_BACK>(stretches) {
        let every_other = |first: usize| {
            let word = |lane: usize| words[genes[lane / 4][first + lane % 4 * 2].index()] as i32;
            _mm256_setr_epi32(
                word(0),
                word(1),
                word(2),
                word(3),
                word(4),
                word(5),
                word(6),
                word(7),
            )
        };
        let even = every_other(0);
        let odd = every_other(1);
        let low_halves = _mm256_blend_epi16::<0xAA>(even, _mm256_slli_epi32::<16>(odd));
        let due_dates = _mm256_blend_epi16::<0xAA>(_mm256_srli_epi32::<16>(even), odd);

        let mut ends = _mm256_and_si256(low_halves, _mm256_set1_epi16(0xFF));
        ends = _mm256_add_epi16(ends, _mm256_slli_si256::<2>(ends));
        ends = _mm256_add_epi16(ends, _mm256_slli_si256::<4>(ends));
        ends = _mm256_add_epi16(ends, _mm256_slli_si256::<8>(ends));
        let totals = _mm256_shuffle_epi8(ends, last_lane);
        let later = _mm256_add_epi16(time, totals);
        let earlier = _mm256_sub_epi16(time, totals);
        ends = _mm256_add_epi16(
            ends,
            if IS_BACK { _mm256_blend_epi32::<0xF0>(time, earlier) } else { time },
        );
        time = if IS_BACK { _mm256_blend_epi32::<0xF0>(later, earlier) } else { later };

        let weights = _mm256_srli_epi16::<8>(low_halves);
        sums =
            _mm256_add_epi32(sums, _mm256_madd_epi16(_mm256_max_epi16(ends, due_dates), weights));
    }
    let sums = _mm256_add_epi32(sums, _mm256_shuffle_epi32::<0b0100_1110>(sums));
    let sums = _mm256_add_epi32(sums, _mm256_shuffle_epi32::<0b1011_0001>(sums));
    [_mm256_extract_epi32::<0>(sums), _mm256_extract_epi32::<4>(sums)]
}

/// The same in 32-bit lanes.
#[target_feature(enable = "avx2,popcnt,bmi2")]
fn wide_sums<G: Gene, const IS_BACK: bool>(jobs: &WideJobs, stretches: [&[G]; 2]) -> [i64; 2] {
    let second_time = if IS_BACK { jobs.horizon as i32 } else { 0 };
    let mut time = _mm256_set_m128i(_mm_set1_epi32(second_time), _mm_setzero_si128());
    let mut sums = _mm256_setzero_si256();
    for genes in groups::<G, 4, IS_BACK>(stretches) {
        let row = |half: usize, lane: usize| jobs.rows[genes[half][lane].index()].as_ptr().cast();
        // SAFETY: a row is 16 bytes.
        let rows = |lane: usize| unsafe { _mm256_loadu2_m128i(row(1, lane), row(0, lane)) };
        let a = rows(0);
        let b = rows(1);
        let c = rows(2);
        let d = rows(3);
        let front = _mm256_unpacklo_epi32(a, b);
        let back = _mm256_unpacklo_epi32(c, d);
        let due_dates = _mm256_unpackhi_epi64(front, back);

        let mut ends = _mm256_unpacklo_epi64(front, back);
        ends = _mm256_add_epi32(ends, _mm256_slli_si256::<4>(ends));
        ends = _mm256_add_epi32(ends, _mm256_slli_si256::<8>(ends));
        let totals = _mm256_shuffle_epi32::<0xFF>(ends);
        let later = _mm256_add_epi32(time, totals);
        let earlier = _mm256_sub_epi32(time, totals);
        ends = _mm256_add_epi32(
            ends,
            if IS_BACK { _mm256_blend_epi32::<0xF0>(time, earlier) } else { time },
        );
        time = if IS_BACK { _mm256_blend_epi32::<0xF0>(later, earlier) } else { later };

        let paid_until = _mm256_max_epu32(ends, due_dates);
        let even = _mm256_mul_epu32(paid_until, _mm256_unpackhi_epi64(a, c));
        let odd =
            _mm256_mul_epu32(_mm256_srli_epi64::<32>(paid_until), _mm256_unpackhi_epi64(b, d));
        sums = _mm256_add_epi64(sums, _mm256_add_epi64(even, odd));
    }
    let sums = _mm256_add_epi64(sums, _mm256_shuffle_epi32::<0b0100_1110>(sums));
    [_mm256_extract_epi64::<0>(sums), _mm256_extract_epi64::<2>(sums)]
}
