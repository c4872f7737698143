//! Drawing the optional parts of an instance: setups and release dates.

use serde::{Deserialize, Serialize};
use smtwt_core::{JobId, Rng, Setups};

use crate::{RecipeError, Share, Span};

/// How far release dates are spread, as a share of the machine's work: from 0 to 10.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "f64", into = "f64")]
pub struct Spread(u32);

impl Spread {
    pub(crate) const MOST: f64 = 10.0;

    /// `value` may have six decimals.
    pub fn new(value: f64) -> Result<Self, RecipeError> {
        let millionths = (value * Share::WHOLE as f64).round();
        let is_exact = millionths / Share::WHOLE as f64 == value;
        if is_exact && (0.0..=Self::MOST).contains(&value) {
            Ok(Self(millionths as u32))
        } else {
            Err(RecipeError::Spread(value))
        }
    }

    pub(crate) fn is_zero(self) -> bool {
        self.0 == 0
    }

    /// Uniform dates from 0 to this share of `work`.
    pub(crate) fn draw(self, jobs: usize, work: i64, rng: &mut Rng) -> Vec<i64> {
        let latest = i128::from(work) * i128::from(self.0) / i128::from(Share::WHOLE);
        (0..jobs).map(|_| rng.between(0, latest as i64)).collect()
    }
}

impl TryFrom<f64> for Spread {
    type Error = RecipeError;

    fn try_from(value: f64) -> Result<Self, RecipeError> {
        Self::new(value)
    }
}

impl From<Spread> for f64 {
    fn from(spread: Spread) -> Self {
        f64::from(spread.0) / Share::WHOLE as f64
    }
}

impl std::fmt::Display for Spread {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f64::from(*self).fmt(formatter)
    }
}

/// Uniform setups between `families`, or between jobs. Families are as equal in size as they can be,
/// and need no setup within.
pub(crate) fn draw_setups(jobs: usize, span: Span, families: Option<u32>, rng: &mut Rng) -> Setups {
    let count = families.unwrap_or(jobs as u32);
    let mut family_of_job: Vec<u32> = (0..jobs as u32).map(|job| job % count).collect();
    if families.is_some() {
        rng.shuffle(&mut family_of_job);
    }
    let mut draw_row = |own: Option<u32>| -> Vec<i64> {
        let draw = |to| if Some(to) == own { 0 } else { rng.between(span.lowest, span.highest) };
        (0..count).map(draw).collect()
    };
    let initial = draw_row(None);
    let times: Vec<Vec<i64>> = (0..count).map(|from| draw_row(Some(from))).collect();
    let initial = family_of_job.iter().map(|&family| initial[family as usize]).collect();
    Setups::between_families(&family_of_job, &times)
        .and_then(|setups| setups.with_initial(initial))
        .expect("a valid recipe has valid setups")
}

/// The setups of a tour of the families that always takes the quickest changeover. A good schedule
/// spends about that, and far less than a random one.
pub(crate) fn greedy_setup_time(setups: &Setups) -> i64 {
    let mut unvisited: Vec<JobId> = vec![0; setups.family_count()];
    for (job, &family) in (0..).zip(setups.families()) {
        unvisited[family as usize] = job;
    }
    let mut previous = None;
    let mut total = 0;
    while let Some((setup, index)) =
        unvisited.iter().map(|&job| setups.time(previous, job)).zip(0..).min()
    {
        total += setup;
        previous = Some(unvisited.remove(index));
    }
    total
}

/// When the machine is done if it runs jobs of these `times` in the order of their release.
pub(crate) fn earliest_makespan(times: impl Iterator<Item = i64>, release_dates: &[i64]) -> i64 {
    let mut jobs: Vec<(i64, i64)> = release_dates.iter().copied().zip(times).collect();
    jobs.sort_unstable();
    jobs.into_iter().fold(0, |now, (release, time)| now.max(release) + time)
}
