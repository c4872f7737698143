//! A set of jobs as bits in registers, built without a store for each job.
//!
//! Within a word, a job's bit is the outer product of two one-hot bytes: that of its byte, and that
//! of its bit in the byte. No job occurs twice, so the union of eight is a sum over GF(2), which
//! is one 8 x 8 matrix product. GFNI makes eight of those at once.

use std::arch::x86_64::*;

use super::PAGE;
use super::block::{BLOCK, Block, load};
use crate::kernel::Gene;

/// Bytes of 1, 2, 4 and so on.
const RISING_BITS: i64 = 0x8040_2010_0804_0201_u64 as i64;

#[repr(align(64))]
struct OneHot([[u8; 128]; 16]);

/// For each word and each byte of a set: that byte's place in the word, or 0 outside the word.
static BYTE_IN_WORD: OneHot = {
    let mut table = [[0; 128]; 16];
    let mut byte = 0;
    while byte < 128 {
        table[byte / 8][byte] = 1 << (byte % 8);
        byte += 1;
    }
    OneHot(table)
};

pub(super) struct JobSet<const PAGES: usize>([__m512i; 2]);

impl<const PAGES: usize> JobSet<PAGES> {
    const WORDS: usize = PAGES * PAGE / 64;

    /// The first `count` of `list`, which is padded to whole blocks.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,gfni,bmi2")]
    pub(super) fn of<G: Gene>(list: &[G], count: usize) -> Self {
        let rising = _mm512_set1_epi64(RISING_BITS);
        // The instruction reads a matrix from its last row, so this transposes and reverses.
        let falling = _mm512_set1_epi64(RISING_BITS.swap_bytes());
        let mut sums = [[_mm512_setzero_si512(); 2]; PAGES];
        let sums = sums.as_flattened_mut();
        for (genes, first) in list.as_chunks().0.iter().zip((0..count).step_by(BLOCK)) {
            let genes = Block::load(genes);
            let listed = _bzhi_u64(u64::MAX, (count - first).min(BLOCK) as u32);
            let bits = _mm512_maskz_permutexvar_epi8(listed, genes.bytes::<0>(), rising);
            let bit_planes = _mm512_gf2p8affine_epi64_epi8::<0>(falling, bits);
            let bytes = genes.bytes::<3>();
            for (sum, table) in sums.iter_mut().zip(&BYTE_IN_WORD.0) {
                let one_hot = Self([load(table), load(&table[64..])]).bytes_at(bytes);
                let byte_planes = _mm512_gf2p8affine_epi64_epi8::<0>(rising, one_hot);
                *sum = _mm512_xor_si512(
                    *sum,
                    _mm512_gf2p8affine_epi64_epi8::<0>(byte_planes, bit_planes),
                );
            }
        }
        // Each word is the sum of a vector's eight lanes. Three halvings leave one lane for each.
        let even = _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14);
        let odd = _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15);
        for halving in 1..=3 {
            for index in 0..(Self::WORDS >> halving).max(1) {
                let first = sums[2 * index];
                let second = sums[2 * index + 1];
                let halves = [
                    _mm512_permutex2var_epi64(first, even, second),
                    _mm512_permutex2var_epi64(first, odd, second),
                ];
                sums[index] = _mm512_xor_si512(halves[0], halves[1]);
            }
        }
        Self([sums[0], sums[1]])
    }

    /// A bit for each of `genes` that is not in the set.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    pub(super) fn lacks<G: Gene>(&self, genes: Block<G>) -> u64 {
        let bits = _mm512_permutexvar_epi8(genes.bytes::<0>(), _mm512_set1_epi64(RISING_BITS));
        _mm512_testn_epi8_mask(self.bytes_at(genes.bytes::<3>()), bits)
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn bytes_at(&self, indices: __m512i) -> __m512i {
        if Self::WORDS <= 8 {
            _mm512_permutexvar_epi8(indices, self.0[0])
        } else {
            _mm512_permutex2var_epi8(self.0[0], indices, self.0[1])
        }
    }
}
