//! The cost of a chromosome, block by block, with byte permutes in place of table look-ups.

use std::arch::x86_64::*;

use super::PAGE;
use super::block::{Block, load};
use crate::kernel::Gene;
use crate::kernel::narrow::{NarrowJobs, TIME_ORIGIN};

/// Each of the four bytes of the jobs' narrow words, by page and job.
#[repr(align(64))]
pub(super) struct Tables<const PAGES: usize>([[[u8; PAGE]; PAGES]; 4]);

impl<const PAGES: usize> Tables<PAGES> {
    pub(super) fn new(narrow: &NarrowJobs) -> Box<Self> {
        let mut tables = Box::new(Self([[[0; PAGE]; PAGES]; 4]));
        for (job, word) in narrow.words[..PAGE * PAGES].iter().enumerate() {
            for (table, byte) in tables.0.iter_mut().zip(word.to_le_bytes()) {
                table[job / PAGE][job % PAGE] = byte;
            }
        }
        tables
    }

    /// Processing times, weights, and the low and high bytes of due dates.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn look_up<G: Gene>(&self, genes: Block<G>) -> [__m512i; 4] {
        // Each lane holds its gene until its own page replaces that with the job's byte.
        let mut bytes = [genes.bytes::<0>(); 4];
        let pages = genes.bytes::<7>();
        for page in 0..PAGES {
            let lanes = if PAGES == 1 {
                u64::MAX
            } else {
                _mm512_cmpeq_epi8_mask(pages, _mm512_set1_epi8(page as i8))
            };
            for (bytes, table) in bytes.iter_mut().zip(&self.0) {
                *bytes = _mm512_mask2_permutex2var_epi8(
                    load(&table[page]),
                    *bytes,
                    lanes,
                    load(&table[page][64..]),
                );
            }
        }
        bytes
    }
}

/// The time and the cost so far.
#[derive(Clone, Copy)]
pub(super) struct Tally {
    start: __m512i,
    sums: __m512i,
}

impl Tally {
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub(super) fn new() -> Self {
        Self { start: _mm512_set1_epi16(TIME_ORIGIN), sums: _mm512_setzero_si512() }
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    pub(super) fn add<G: Gene, const PAGES: usize>(
        &mut self,
        genes: Block<G>,
        tables: &Tables<PAGES>,
    ) {
        self.add_jobs(tables.look_up(genes));
    }

    /// As [`add`](Self::add), with a byte of `durations` in place of each processing time.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    pub(super) fn add_lasting<G: Gene, const PAGES: usize>(
        &mut self,
        genes: Block<G>,
        durations: __m512i,
        tables: &Tables<PAGES>,
    ) {
        let [_, weights, due_lows, due_highs] = tables.look_up(genes);
        self.add_jobs([durations, weights, due_lows, due_highs]);
    }

    /// Each 16-bit lane serves an even and an odd position, so one prefix sum covers a block.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn add_jobs(&mut self, [times, weights, due_lows, due_highs]: [__m512i; 4]) {
        const EVEN_BYTES: u64 = u64::MAX / 3;
        let zero = _mm512_setzero_si512();

        // Prefix sums within each 64 bits, then of those eight-job totals.
        let mut ends = _mm512_maddubs_epi16(times, _mm512_set1_epi8(1));
        ends = _mm512_add_epi16(ends, _mm512_slli_epi64::<16>(ends));
        ends = _mm512_add_epi16(ends, _mm512_slli_epi64::<32>(ends));
        let own_totals = _mm512_shuffle_epi8(
            ends,
            _mm512_set4_epi32(0x0F0E_0F0E, 0x0F0E_0F0E, 0x0706_0706, 0x0706_0706),
        );
        let mut totals = _mm512_add_epi16(own_totals, _mm512_alignr_epi64::<7>(own_totals, zero));
        totals = _mm512_add_epi16(totals, _mm512_alignr_epi64::<6>(totals, zero));
        totals = _mm512_add_epi16(totals, _mm512_alignr_epi64::<4>(totals, zero));
        let odd_ends = _mm512_add_epi16(
            _mm512_sub_epi16(_mm512_add_epi16(ends, self.start), own_totals),
            totals,
        );
        let even_ends = _mm512_sub_epi16(odd_ends, _mm512_srli_epi16::<8>(times));
        self.start =
            _mm512_add_epi16(self.start, _mm512_permutexvar_epi64(_mm512_set1_epi64(7), totals));

        let even_dues =
            _mm512_mask_blend_epi8(EVEN_BYTES, _mm512_slli_epi16::<8>(due_highs), due_lows);
        let odd_dues =
            _mm512_mask_blend_epi8(EVEN_BYTES, due_highs, _mm512_srli_epi16::<8>(due_lows));
        let even_weights = _mm512_and_si512(weights, _mm512_set1_epi16(0xFF));
        let even = _mm512_madd_epi16(_mm512_max_epi16(even_ends, even_dues), even_weights);
        let odd = _mm512_madd_epi16(
            _mm512_max_epi16(odd_ends, odd_dues),
            _mm512_srli_epi16::<8>(weights),
        );
        self.sums = _mm512_add_epi32(self.sums, _mm512_add_epi32(even, odd));
    }

    /// What [`NarrowJobs::finish`] takes.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub(super) fn weighted_ends(self) -> i32 {
        _mm512_reduce_add_epi32(self.sums)
    }
}
