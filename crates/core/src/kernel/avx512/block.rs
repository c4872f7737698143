//! Sixty-four genes in registers: one vector of bytes, or two of 16-bit lanes.

use std::arch::x86_64::*;
use std::marker::PhantomData;

use crate::kernel::Gene;

pub(super) const BLOCK: usize = 64;

/// The place of each 16-bit lane's low byte, across two vectors.
const LOW_BYTES: [u8; BLOCK] = {
    let mut places = [0; BLOCK];
    let mut lane = 0;
    while lane < BLOCK {
        places[lane] = 2 * lane as u8;
        lane += 1;
    }
    places
};

#[derive(Clone, Copy)]
pub(super) struct Block<G>([__m512i; 2], PhantomData<G>);

impl<G: Gene> Block<G> {
    const IS_BYTES: bool = size_of::<G>() == 1;

    #[inline]
    #[target_feature(enable = "avx512f")]
    pub(super) fn load(genes: &[G; BLOCK]) -> Self {
        let first = load(genes);
        Self([first, if Self::IS_BYTES { first } else { load(&genes[BLOCK / 2..]) }], PhantomData)
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    pub(super) fn store(self, to: &mut [G; BLOCK]) {
        store(self.0[0], to);
        if !Self::IS_BYTES {
            store(self.0[1], &mut to[BLOCK / 2..]);
        }
    }

    /// Writes the genes that `bits` marks to the front of `to`, and returns how many they are.
    /// Compressing straight to memory is very slow on Zen 4, hence the register and an ordinary store.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
    pub(super) fn append(self, bits: u64, to: &mut [G]) -> usize {
        let [first, second] = self.0;
        let to = &mut to[..BLOCK];
        if Self::IS_BYTES {
            store(_mm512_mask_compress_epi8(first, bits, first), to);
        } else {
            let low = bits as u32;
            let high = (bits >> 32) as u32;
            store(_mm512_mask_compress_epi16(first, low, first), to);
            store(
                _mm512_mask_compress_epi16(second, high, second),
                &mut to[low.count_ones() as usize..],
            );
        }
        bits.count_ones() as usize
    }

    /// Replaces the genes that `bits` marks with the first ones of `from`.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
    pub(super) fn filled(self, bits: u64, from: &[G]) -> Self {
        let [first, second] = self.0;
        let from = &from[..BLOCK];
        if Self::IS_BYTES {
            return Self([_mm512_mask_expand_epi8(first, bits, load(from)), second], PhantomData);
        }
        let low = bits as u32;
        let high = (bits >> 32) as u32;
        let later = load(&from[low.count_ones() as usize..]);
        Self(
            [
                _mm512_mask_expand_epi16(first, low, load(from)),
                _mm512_mask_expand_epi16(second, high, later),
            ],
            PhantomData,
        )
    }

    /// Of each gene, the byte that starts at bit `SHIFT`.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    pub(super) fn bytes<const SHIFT: u32>(self) -> __m512i {
        let first = _mm512_srli_epi16::<SHIFT>(self.0[0]);
        let second = _mm512_srli_epi16::<SHIFT>(self.0[1]);
        if Self::IS_BYTES {
            _mm512_and_si512(first, _mm512_set1_epi8((u8::MAX >> SHIFT) as i8))
        } else {
            _mm512_permutex2var_epi8(first, load(&LOW_BYTES), second)
        }
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
pub(super) fn load<G: Gene>(genes: &[G]) -> __m512i {
    // SAFETY: the slice is one vector long, and genes are integers.
    unsafe { _mm512_loadu_si512(genes[..64 / size_of::<G>()].as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store<G: Gene>(genes: __m512i, to: &mut [G]) {
    // SAFETY: the slice is one vector long, and genes are integers.
    unsafe { _mm512_storeu_si512(to[..64 / size_of::<G>()].as_mut_ptr().cast(), genes) }
}
