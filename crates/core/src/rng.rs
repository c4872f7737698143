//! The seeded random stream that generators, operators and solvers draw from.

use rand::seq::SliceRandom;
use rand::{Rng as _, RngExt, SeedableRng, TryRng};
use rand_pcg::Pcg64Mcg;

/// A PCG stream that gives the same draws on every platform. It has the traits of [`rand`] too.
#[derive(Clone, Debug)]
pub struct Rng(Pcg64Mcg);

impl Rng {
    /// The stream of `seed`.
    pub fn new(seed: u64) -> Self {
        Self(Pcg64Mcg::seed_from_u64(seed))
    }

    /// 64 fair bits.
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A uniform number in `0..bound`. Panics if `bound` is 0.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.random_range(0..bound as u64) as usize
    }

    /// A uniform number in `low..=high`. Panics if there is none.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        self.0.random_range(low..=high)
    }

    /// A uniform number in `0..bound` other than `taken`. Panics if `bound` is below 2.
    #[inline]
    pub fn below_except(&mut self, bound: usize, taken: usize) -> usize {
        let drawn = self.below(bound - 1);
        std::hint::select_unpredictable(drawn < taken, drawn, drawn + 1)
    }

    /// Two different uniform numbers in `0..bound`. Panics if `bound` is below 2.
    #[inline]
    pub fn two_below(&mut self, bound: usize) -> (usize, usize) {
        let first = self.below(bound);
        (first, self.below_except(bound, first))
    }

    /// A uniform number from 0 up to, but without, 1.
    #[inline]
    pub fn fraction(&mut self) -> f64 {
        self.0.random()
    }

    /// True with the given probability. A certain outcome draws nothing.
    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        probability >= 1.0 || (probability > 0.0 && self.fraction() < probability)
    }

    /// Puts `items` in a uniformly random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shuffle(&mut self.0);
    }
}

impl TryRng for Rng {
    type Error = std::convert::Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
        self.0.try_next_u32()
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
        self.0.try_next_u64()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Self::Error> {
        self.0.try_fill_bytes(bytes)
    }
}

impl SeedableRng for Rng {
    type Seed = <Pcg64Mcg as SeedableRng>::Seed;

    fn from_seed(seed: Self::Seed) -> Self {
        Self(Pcg64Mcg::from_seed(seed))
    }
}
