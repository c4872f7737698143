//! Compress and expand for eight genes. AVX2 lacks both, so byte shuffles from tables stand in.

use std::arch::x86_64::*;

use super::BLOCK;

/// The genes that one shuffle moves, and that a byte of a mask covers.
const OCTET: usize = 8;

#[repr(align(16))]
struct Shuffles([[u8; 16]; 256]);

/// For each 8-bit mask: packs the marked 16-bit lanes to the front.
static COMPRESS: Shuffles = shuffles(true);
/// For each 8-bit mask: spreads the first lanes over the unmarked ones. Other bytes have bit 7 set.
static EXPAND: Shuffles = shuffles(false);

const fn shuffles(compress: bool) -> Shuffles {
    let mut table = [[0x80; 16]; 256];
    let mut entry = 0;
    while entry < 256 * OCTET {
        let mask = entry / OCTET;
        let lane = entry % OCTET;
        let moved = if compress { mask } else { !mask };
        if (moved >> lane) & 1 == 1 {
            let rank = (moved & ((1usize << lane) - 1)).count_ones() as usize;
            let (to, from) = if compress { (rank, lane) } else { (lane, rank) };
            table[mask][2 * to] = 2 * from as u8;
            table[mask][2 * to + 1] = 2 * from as u8 + 1;
        }
        entry += 1;
    }
    Shuffles(table)
}

/// The shuffles for a block, an octet in each half.
#[inline]
#[target_feature(enable = "avx2")]
fn shuffle_of(table: &Shuffles, bits: [u8; 2]) -> __m256i {
    let entry = |half: usize| table.0[usize::from(bits[half])].as_ptr().cast();
    // SAFETY: each entry is 16 bytes.
    unsafe { _mm256_loadu2_m128i(entry(1), entry(0)) }
}

/// Packs the genes of each of `sources` that `mask` marks to the front of its list, and counts them.
/// They are shifted left by `SHIFT` on the way.
#[inline]
#[target_feature(enable = "avx2,popcnt,bmi2")]
pub(super) fn compress<const N: usize, const SHIFT: i32>(
    sources: [&[u16]; N],
    mask: &[[u8; 2]],
    lists: [&mut [u16]; N],
) -> usize {
    let len = mask.len() * BLOCK;
    assert!((0..N).all(|index| sources[index].len() >= len && lists[index].len() >= len));
    let mut count = 0;
    for (block, bits) in mask.iter().enumerate() {
        let bits = [bits[0], bits[1]];
        let shuffle = shuffle_of(&COMPRESS, bits);
        let middle = count + bits[0].count_ones() as usize;
        for index in 0..N {
            let list = lists[index].as_mut_ptr();
            // SAFETY: no count passes the genes read before its octet, and both slices have `len`.
            unsafe {
                let genes = _mm256_loadu_si256(sources[index].as_ptr().add(block * BLOCK).cast());
                let packed = _mm256_shuffle_epi8(_mm256_slli_epi16::<SHIFT>(genes), shuffle);
                _mm_storeu_si128(list.add(count).cast(), _mm256_castsi256_si128(packed));
                _mm_storeu_si128(list.add(middle).cast(), _mm256_extracti128_si256::<1>(packed));
            }
        }
        count = middle + bits[1].count_ones() as usize;
    }
    count
}

/// Each child gets the genes of `kept` where `mask` marks, and elsewhere those of its list in order.
#[inline]
#[target_feature(enable = "avx2,popcnt,bmi2")]
pub(super) fn expand(
    kept: [&[u16]; 2],
    mask: &[[u8; 2]],
    lists: [&[u16]; 2],
    children: [&mut [u16]; 2],
) {
    let len = mask.len() * BLOCK;
    assert!(
        (0..2).all(|own| kept[own].len().min(lists[own].len()).min(children[own].len()) >= len)
    );
    let mut taken = 0;
    for (block, bits) in mask.iter().enumerate() {
        let bits = [bits[0], bits[1]];
        let at = block * BLOCK;
        let shuffle = shuffle_of(&EXPAND, bits);
        let middle = taken + OCTET - bits[0].count_ones() as usize;
        for own in 0..2 {
            let list = lists[own].as_ptr();
            // SAFETY: `taken <= at`, `middle <= at + OCTET`, and all three slices have `at + BLOCK`.
            unsafe {
                let listed = _mm256_loadu2_m128i(list.add(middle).cast(), list.add(taken).cast());
                let kept = _mm256_loadu_si256(kept[own].as_ptr().add(at).cast());
                let genes = _mm256_blendv_epi8(_mm256_shuffle_epi8(listed, shuffle), kept, shuffle);
                _mm256_storeu_si256(children[own].as_mut_ptr().add(at).cast(), genes);
            }
        }
        taken = middle + OCTET - bits[1].count_ones() as usize;
    }
}
