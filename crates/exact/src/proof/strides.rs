//! How far to raise the cutoff from one search over sets to the next.
//!
//! Only the last search makes the proof, so the others should be few and small. Their number of sets
//! grows a little slower than exponentially with the cutoff, which lets two searches predict a third.

/// Each search is meant to take this many times the sets of the one before.
const GROWTH: f64 = 6.0;
const MOST_STRETCH: f64 = 4.0;
/// Counts well below this say little about growth.
const FEW_SETS: f64 = 30_000.0;
/// The share of the last rate of growth that is expected to go on.
const DAMPING: f64 = 0.7;

/// Any strides are sound.
pub(super) struct Strides {
    stride: i64,
    /// Of the last search.
    sets: usize,
    /// Between the last two searches: the logarithm of the sets, for each unit of the cutoff.
    rate: f64,
}

impl Strides {
    pub(super) fn over(gap: i64) -> Self {
        Self { stride: gap / 64 + 1, sets: 0, rate: 0.0 }
    }

    pub(super) fn is_first(&self) -> bool {
        self.sets == 0
    }

    /// A search that nearly closes the gap costs nearly as much as one that does.
    pub(super) fn next(&self, gap: i64) -> i64 {
        if gap < 2 * self.stride { gap } else { self.stride }
    }

    pub(super) fn expected_sets(&self, stride: i64) -> f64 {
        self.sets as f64 * libm::exp(DAMPING * self.rate * stride as f64)
    }

    /// A search one whole stride further took this many sets.
    pub(super) fn record(&mut self, sets: usize) {
        let mut stretch = 2.0;
        if self.sets > 0 {
            let ratio = (sets as f64 + FEW_SETS) / (self.sets as f64 + FEW_SETS);
            let growth = libm::log(ratio).max(0.01);
            self.rate = growth / self.stride as f64;
            stretch = (libm::log(GROWTH) / growth).min(MOST_STRETCH);
        }
        self.stride = (self.stride as f64 * stretch) as i64 + 1;
        self.sets = sets;
    }
}
