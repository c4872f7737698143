//! Which of a parent's genes are not among the jobs that its child keeps.

use std::arch::x86_64::*;

use super::BLOCK;
use crate::kernel::narrow::{ByGene, zeroed_by_gene};

/// The jobs whose bits one byte shuffle looks up.
const PAGE: usize = 128;

/// The most jobs that have a bit each in one vector.
pub(super) const FEW_JOBS: usize = 2 * PAGE;

/// A job shifted by this is the offset of its vector in [`SINGLETONS`].
pub(super) const OFFSET_SHIFT: i32 = 5;

#[repr(align(32))]
struct Singletons([u8; (1 << 16) + 32]);

/// For each of [`FEW_JOBS`], a vector with its bit alone. The rest is there for any offset to be safe.
static SINGLETONS: Singletons = {
    let mut bytes = [0; (1 << 16) + 32];
    let mut job = 0;
    while job < FEW_JOBS {
        bytes[(job << OFFSET_SHIFT) + job / 8] = 1 << (job % 8);
        job += 1;
    }
    Singletons(bytes)
};

/// The bits of few jobs, given by their `offsets`.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn union(offsets: &[u16]) -> __m256i {
    // SAFETY: 32 bytes follow every 16-bit offset.
    let singleton = |offset: u16| unsafe {
        _mm256_loadu_si256(SINGLETONS.0.as_ptr().add(offset.into()).cast())
    };
    let mut bits = _mm256_setzero_si256();
    let (eights, rest) = offsets.as_chunks::<8>();
    for eight in eights {
        for &offset in eight {
            bits = _mm256_or_si256(bits, singleton(offset));
        }
    }
    for &offset in rest {
        bits = _mm256_or_si256(bits, singleton(offset));
    }
    bits
}

/// Sets a bit of `flags` for each of `genes` that is not in a [`union`].
#[inline]
#[target_feature(enable = "avx2,popcnt,bmi2")]
pub(super) fn flag_outside(union: __m256i, genes: &[[u16; BLOCK]], flags: &mut [[u8; 2]]) {
    flag_by_shuffle(
        [_mm256_castsi256_si128(union), _mm256_extracti128_si256::<1>(union)],
        genes,
        flags,
    );
}

/// A set of more than [`FEW_JOBS`].
pub(super) struct JobSet {
    /// A job is in the set if its mark is the current one, so a new set needs no clearing.
    /// The marks are words because scattered stores of bytes take twice as long on AMD's CPUs.
    marks: ByGene<u32>,
    current: u8,
    width: usize,
}

impl JobSet {
    pub(super) fn new(width: usize) -> Self {
        Self { marks: zeroed_by_gene(), current: 0, width }
    }

    /// Becomes the set of `jobs`.
    #[inline(always)]
    pub(super) fn assign(&mut self, jobs: &[u16]) {
        if self.current == u8::MAX {
            self.marks[..self.width].fill(0);
            self.current = 0;
        }
        self.current += 1;
        let marks = &mut *self.marks;
        let current = u32::from(self.current);
        let (eights, rest) = jobs.as_chunks::<8>();
        for genes in eights {
            genes.iter().for_each(|&gene| marks[usize::from(gene)] = current);
        }
        rest.iter().for_each(|&gene| marks[usize::from(gene)] = current);
    }

    /// Sets a bit of `flags` for each of `genes` that the set lacks.
    #[inline]
    #[target_feature(enable = "avx2,popcnt,bmi2")]
    pub(super) fn flag_missing(&self, genes: &[[u16; BLOCK]], flags: &mut [[u8; 2]]) {
        match self.width.div_ceil(PAGE) {
            ..=4 => flag_by_shuffle(self.pages::<4>(), genes, flags),
            5..=8 => flag_by_shuffle(self.pages::<8>(), genes, flags),
            _ => self.flag_by_load(genes, flags),
        }
    }

    /// A bit for each of 32 `marks` that is the current one.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn bits(&self, marks: &[u32; 32]) -> i32 {
        // SAFETY: each quarter is 8 of the 32 marks.
        let quarter =
            |index: usize| unsafe { _mm256_loadu_si256(marks[8 * index..].as_ptr().cast()) };
        let bytes = _mm256_packus_epi16(
            _mm256_packus_epi32(quarter(0), quarter(1)),
            _mm256_packus_epi32(quarter(2), quarter(3)),
        );
        // Packing interleaves the halves of its two vectors.
        let bytes = _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
        _mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(self.current as i8)))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn pages<const PAGES: usize>(&self) -> [__m128i; PAGES] {
        let mut pages = [_mm_setzero_si128(); PAGES];
        for (page, marks) in pages.iter_mut().zip(self.marks.as_chunks::<32>().0.as_chunks::<4>().0)
        {
            *page = _mm_setr_epi32(
                self.bits(&marks[0]),
                self.bits(&marks[1]),
                self.bits(&marks[2]),
                self.bits(&marks[3]),
            );
        }
        pages
    }

    /// For more jobs than registers can hold the bits of.
    #[target_feature(enable = "avx2,popcnt,bmi2")]
    fn flag_by_load(&self, genes: &[[u16; BLOCK]], flags: &mut [[u8; 2]]) {
        let current = _mm256_set1_epi32(self.current.into());
        for (flags, genes) in
            flags.as_flattened_mut().iter_mut().zip(genes.as_flattened().as_chunks::<8>().0)
        {
            let mark = |lane: usize| self.marks[usize::from(genes[lane])] as i32;
            let marks = _mm256_setr_epi32(
                mark(0),
                mark(1),
                mark(2),
                mark(3),
                mark(4),
                mark(5),
                mark(6),
                mark(7),
            );
            *flags =
                !_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(marks, current))) as u8;
        }
    }
}

/// Holds the `pages` of a set's bits in registers, and looks up 32 genes at once.
#[inline]
#[target_feature(enable = "avx2,popcnt,bmi2")]
fn flag_by_shuffle<const PAGES: usize>(
    pages: [__m128i; PAGES],
    genes: &[[u16; BLOCK]],
    flags: &mut [[u8; 2]],
) {
    let mut tables = [_mm256_setzero_si256(); PAGES];
    let mut previous = _mm_setzero_si128();
    for (table, page) in tables.iter_mut().zip(pages) {
        // A byte index hits its own table and all before it, so their XORs telescope.
        *table = _mm256_broadcastsi128_si256(_mm_xor_si128(page, previous));
        previous = page;
    }
    let powers_of_two = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
    let missing = |first: &[u16; BLOCK], second: &[u16; BLOCK]| {
        // Packing interleaves the halves of its two vectors, so they are loaded crosswise.
        // SAFETY: a block is two halves.
        let (low, high) = unsafe {
            (
                _mm256_loadu2_m128i(second.as_ptr().cast(), first.as_ptr().cast()),
                _mm256_loadu2_m128i(second[8..].as_ptr().cast(), first[8..].as_ptr().cast()),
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

        _mm256_movemask_epi8(_mm256_cmpeq_epi8(marked, _mm256_setzero_si256())).to_le_bytes()
    };
    let (pairs, odd) = genes.as_chunks::<2>();
    let (flag_pairs, odd_flags) = flags.as_chunks_mut::<2>();
    for (flags, [first, second]) in flag_pairs.iter_mut().zip(pairs) {
        flags.as_flattened_mut().copy_from_slice(&missing(first, second));
    }
    if let ([flags], [last]) = (odd_flags, odd) {
        flags.copy_from_slice(&missing(last, last)[..2]);
    }
}
