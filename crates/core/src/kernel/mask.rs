//! The positions that a crossover keeps.

use crate::Rng;

/// A set of positions, 32 to a block. Bits past the last position are 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mask {
    blocks: Vec<u32>,
}

impl Mask {
    /// Becomes a uniform choice of `len / 2` of `len` positions. Fair bits with uniformly chosen
    /// surplus bits flipped are uniform by symmetry, and need about sqrt(len) draws, not len / 2.
    #[inline]
    pub(crate) fn draw_half(&mut self, len: usize, rng: &mut Rng) {
        // A power of two of blocks lets a position be drawn as plain bits.
        self.blocks.resize(len.next_power_of_two().max(64) / 32, 0);
        let used = len.div_ceil(64) * 2;
        let mut count = 0;
        for (pair, left) in self.blocks[..used].chunks_exact_mut(2).zip((1..=len).rev().step_by(64))
        {
            let bits = rng.bits() >> 64usize.saturating_sub(left);
            count += bits.count_ones() as usize;
            (pair[0], pair[1]) = (bits as u32, (bits >> 32) as u32);
        }
        self.blocks[used..].fill(0);

        let surplus_bit = u32::from(count > len / 2);
        let mut surplus = count.abs_diff(len / 2);
        let all_positions = len.next_power_of_two() - 1;
        while surplus > 0 {
            let bits = rng.bits();
            for shift in [0, 21, 42] {
                let position = (bits >> shift) as usize & all_positions;
                let block = &mut self.blocks[position / 32];
                let is_surplus = (*block >> (position % 32)) & 1 == surplus_bit;
                let flip = is_surplus & (position < len) & (surplus > 0);
                *block ^= u32::from(flip) << (position % 32);
                surplus -= usize::from(flip);
            }
        }
    }

    #[inline]
    pub(crate) fn blocks(&self) -> &[u32] {
        &self.blocks
    }

    #[cfg(test)]
    pub(crate) fn of(len: usize, positions: impl IntoIterator<Item = usize>) -> Self {
        let mut blocks = vec![0; len.div_ceil(32)];
        positions.into_iter().for_each(|position| blocks[position / 32] |= 1 << (position % 32));
        Self { blocks }
    }

    #[inline]
    pub(crate) fn contains(&self, position: usize) -> bool {
        (self.blocks[position / 32] >> (position % 32)) & 1 == 1
    }
}

// Each of the three positions in a draw has 21 bits.
const _: () = assert!(crate::Instance::MAX_JOBS <= 1 << 21);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_half_the_positions_are_drawn() {
        let (mut mask, mut rng) = (Mask::default(), Rng::new(1));
        for len in (1..300).chain([70_000, 5, 200, 130]) {
            mask.draw_half(len, &mut rng);
            let set: Vec<usize> =
                (0..mask.blocks.len() * 32).filter(|&position| mask.contains(position)).collect();
            assert_eq!(set.len(), len / 2);
            assert!(set.iter().all(|&position| position < len));
        }
    }

    #[test]
    fn every_subset_is_equally_likely() {
        let (mut mask, mut rng) = (Mask::default(), Rng::new(1));
        let mut counts = std::collections::BTreeMap::<u32, f64>::new();
        for _ in 0..35_000 {
            mask.draw_half(7, &mut rng);
            *counts.entry(mask.blocks[0]).or_default() += 1.0;
        }
        let chi_square: f64 = counts.values().map(|count| (count - 1000.0).powi(2) / 1000.0).sum();
        assert_eq!(counts.len(), 35);
        assert!(chi_square < 65.2, "{chi_square} is past the 0.1% point for 34 degrees of freedom");
    }
}
