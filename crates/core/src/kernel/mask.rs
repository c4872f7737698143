//! The positions that a crossover keeps.

use std::hint::select_unpredictable;

use crate::Rng;

/// A set of positions, 64 to a word. Bits past the last position are 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mask {
    words: Vec<u64>,
    len: usize,
}

impl Mask {
    /// Becomes a uniform choice of `len / 2` of `len` positions. Fair bits with uniformly chosen
    /// surplus bits flipped are uniform by symmetry, and need about sqrt(len) draws, not len / 2.
    #[inline(always)]
    pub(crate) fn draw_half(&mut self, len: usize, stream: &mut Rng) {
        // A power of two of words lets a position be drawn by masking bits.
        let all_positions = len.next_power_of_two() - 1;
        if self.len != len {
            *self = Self { words: vec![0; all_positions / 64 + 1], len };
        }
        let words = &mut self.words[..=all_positions / 64];
        // A copy of the stream can stay in registers.
        let mut rng = stream.clone();
        let last = (len - 1) / 64;
        let spare_bits = len.wrapping_neg() % 64;
        let mut count = 0;
        for word in &mut words[..last] {
            *word = rng.bits();
            count += word.count_ones() as usize;
        }
        words[last] = rng.bits() >> spare_bits;
        count += words[last].count_ones() as usize;

        // The loop below can only clear bits. With too few set, it works on the complement.
        let inversion = select_unpredictable(count > len / 2, 0, u64::MAX);
        let invert = |words: &mut [u64]| {
            words[..last].iter_mut().for_each(|word| *word ^= inversion);
            words[last] ^= inversion >> spare_bits;
        };
        invert(words);
        let mut surplus = count.abs_diff(len / 2) as u64;
        while surplus > 0 {
            let bits = rng.bits();
            for shift in [0, 21, 42] {
                let position = (bits >> shift) as usize & all_positions;
                let word = &mut words[position / 64];
                // The position loses its bit whether it had one or not, so no branch is needed.
                surplus -= (*word >> (position % 64)) & 1;
                *word &= !(1 << (position % 64));
                if surplus == 0 {
                    break;
                }
            }
        }
        invert(words);
        *stream = rng;
    }

    #[inline]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    #[cfg(test)]
    pub(crate) fn of(len: usize, positions: impl IntoIterator<Item = usize>) -> Self {
        let mut words = vec![0; len.next_power_of_two().div_ceil(64)];
        positions.into_iter().for_each(|position| words[position / 64] |= 1 << (position % 64));
        Self { words, len }
    }

    #[cfg(test)]
    pub(crate) fn contains(&self, position: usize) -> bool {
        (self.words[position / 64] >> (position % 64)) & 1 == 1
    }
}

// Each of the three positions in a draw has 21 bits.
const _: () = assert!(crate::Instance::MAX_JOBS <= 1 << 21);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_half_the_positions_are_drawn() {
        let mut mask = Mask::default();
        let mut rng = Rng::new(1);
        for len in (1..300).chain([70_000, 5, 200, 130]) {
            mask.draw_half(len, &mut rng);
            let set: Vec<usize> =
                (0..mask.words.len() * 64).filter(|&position| mask.contains(position)).collect();
            assert_eq!(set.len(), len / 2);
            assert!(set.iter().all(|&position| position < len));
        }
    }

    #[test]
    fn every_subset_is_equally_likely() {
        let mut mask = Mask::default();
        let mut rng = Rng::new(1);
        let mut counts = std::collections::BTreeMap::<u64, f64>::new();
        for _ in 0..35_000 {
            mask.draw_half(7, &mut rng);
            *counts.entry(mask.words[0]).or_default() += 1.0;
        }
        let chi_square: f64 = counts.values().map(|count| (count - 1000.0).powi(2) / 1000.0).sum();
        assert_eq!(counts.len(), 35);
        assert!(chi_square < 65.2, "{chi_square} is past the 0.1% point for 34 degrees of freedom");
    }
}
