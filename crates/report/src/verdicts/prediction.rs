//! What a published value could have been, and the verdict on what it is.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use crate::table::Cell;

/// How many times a paper is simulated.
pub(crate) const DRAWS: usize = 10_000;

/// Fills `drawn` with indices below `known` from a Pólya urn: each one drawn goes back with a copy.
/// That is the Bayesian bootstrap's predictive draw, which also carries the uncertainty of having
/// only a sample to draw from.
pub(crate) fn draw_from_urn(known: usize, drawn: &mut [usize], rng: &mut Pcg64Mcg) {
    for count in 0..drawn.len() {
        let index = rng.random_range(0..(known + count) as u64) as usize;
        drawn[count] = if index < known { index } else { drawn[index - known] };
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Consistent,
    Above,
    Below,
}

impl Verdict {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Consistent => "consistent",
            Self::Above => "above",
            Self::Below => "below",
        }
    }
}

/// The simulated values of one quantity, and their central 95%.
pub(crate) struct Prediction {
    sorted: Vec<f64>,
    /// Half of the last digit of the published value.
    rounding: f64,
    pub(crate) mean: f64,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Prediction {
    /// With no values, it is 0.
    pub(crate) fn new(mut values: Vec<f64>, rounding: f64) -> Self {
        values.sort_by(f64::total_cmp);
        let sorted = if values.is_empty() { vec![0.0] } else { values };
        let tail = sorted.len() / 40;
        let mean = sorted.iter().sum::<f64>() / sorted.len() as f64;
        Self { mean, low: sorted[tail], high: sorted[sorted.len() - 1 - tail], sorted, rounding }
    }

    pub(crate) fn verdict(&self, value: f64) -> Verdict {
        if value > self.high + self.rounding {
            Verdict::Above
        } else if value < self.low - self.rounding {
            Verdict::Below
        } else {
            Verdict::Consistent
        }
    }

    /// The two-sided chance of a value at least as far out. The value itself counts as one draw,
    /// so that the chance is never 0.
    pub(crate) fn tail_chance(&self, value: f64) -> f64 {
        let at_most = self.sorted.partition_point(|&other| other <= value + self.rounding);
        let at_least =
            self.sorted.len() - self.sorted.partition_point(|&other| other < value - self.rounding);
        (2.0 * (at_most.min(at_least) + 1) as f64 / (self.sorted.len() + 1) as f64).min(1.0)
    }
}

impl Prediction {
    /// Mean, low, high and the verdict on `published`.
    pub(crate) fn cells(&self, published: f64, decimals: usize) -> [Cell; 4] {
        let [mean, low, high] =
            [self.mean, self.low, self.high].map(|value| Cell::fixed(value, decimals));
        [mean, low, high, Cell::text(self.verdict(published).name())]
    }
}

/// The verdicts on a paper, beside the misses that it would have if it were one more draw of ours.
pub(crate) struct Tally {
    pub(crate) verdicts: Vec<Verdict>,
    pub(crate) chance: Prediction,
}

impl Tally {
    /// `misses` counts those of one simulated paper. Values that share runs or instances miss
    /// together, so the count varies more than a binomial one.
    pub(crate) fn new(
        verdicts: Vec<Verdict>,
        draws: usize,
        misses: impl Fn(usize) -> usize,
    ) -> Self {
        Self {
            verdicts,
            chance: Prediction::new((0..draws).map(|draw| misses(draw) as f64).collect(), 0.0),
        }
    }

    pub(crate) fn count(&self, verdict: Verdict) -> usize {
        self.verdicts.iter().filter(|&&own| own == verdict).count()
    }

    pub(crate) fn sentences(&self) -> String {
        let [consistent, above, below] = [Verdict::Consistent, Verdict::Above, Verdict::Below]
            .map(|verdict| self.count(verdict));
        let all = self.verdicts.len();
        let misses = above + below;
        let Prediction { mean, low, high, .. } = &self.chance;
        let reading =
            if self.chance.verdict(misses as f64) == Verdict::Above { "more" } else { "no more" };
        format!(
            "{consistent} of {all} published values are consistent with ours; {above} lie above and {below} below. \
             Chance alone would give {mean:.0} misses ({low:.0} to {high:.0}), so {misses} is {reading} than chance explains."
        )
    }
}

#[test]
fn a_verdict_says_where_the_published_value_lies() {
    let prediction = Prediction::new((0..1000).map(f64::from).collect(), 0.005);
    assert_eq!((prediction.low, prediction.high), (25.0, 974.0));
    assert_eq!(
        [24.9, 24.996, 974.1].map(|value| prediction.verdict(value)),
        [Verdict::Below, Verdict::Consistent, Verdict::Above]
    );
    assert_eq!(prediction.tail_chance(-5.0), 2.0 / 1001.0);
}
