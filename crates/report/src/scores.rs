//! Runs averaged per instance, exactly, and then over groups of instances with polars.

use polars::prelude::*;

use crate::{ReportError, Results};

/// One algorithm's runs on one instance.
#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    runs: u64,
    total_cost: i128,
    hits: u64,
    evaluations: f64,
    seconds: f64,
}

/// What instances can be grouped by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Factor {
    Jobs,
    Rdd,
    Tf,
}

impl Factor {
    pub(crate) fn column(self) -> &'static str {
        match self {
            Self::Jobs => "jobs",
            Self::Rdd => "rdd",
            Self::Tf => "tf",
        }
    }
}

/// One algorithm's means over a group of instances, each instance counting once.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub(crate) algorithm: usize,
    /// The value of each factor that was grouped by.
    pub(crate) levels: Vec<f64>,
    pub(crate) instances: usize,
    pub(crate) improvement: f64,
    /// In percent, over the instances whose yardstick is above 0.
    pub(crate) gap: Option<f64>,
    /// The instances whose yardstick is 0.
    pub(crate) zero_optima: usize,
    /// The sum over instances of the share of runs that reach the yardstick.
    pub(crate) hits: f64,
    pub(crate) evaluations: f64,
    pub(crate) seconds: f64,
    pub(crate) all_baselines_zero: bool,
}

pub(crate) struct Scores<'a> {
    pub(crate) results: &'a Results,
    /// By instance, then by algorithm.
    tallies: Vec<Tally>,
    frame: DataFrame,
}

impl<'a> Scores<'a> {
    pub(crate) fn new(results: &'a Results) -> Result<Self, ReportError> {
        let (yardsticks, algorithms) = (results.yardsticks(), results.algorithms.len());
        let mut tallies = vec![Tally::default(); results.instances.len() * algorithms];
        for run in &results.runs {
            let tally = &mut tallies[run.instance * algorithms + run.algorithm];
            tally.runs += 1;
            tally.total_cost += i128::from(run.cost);
            tally.hits += u64::from(run.cost <= yardsticks[run.instance]);
            tally.evaluations += run.evaluations as f64;
            tally.seconds += run.seconds;
        }
        let column = |name: &str, value: &dyn Fn(usize, usize, &Tally) -> Option<f64>| {
            let rows = tallies.iter().enumerate().filter(|(_, tally)| tally.runs > 0);
            let values: Vec<_> =
                rows.map(|(row, tally)| value(row / algorithms, row % algorithms, tally)).collect();
            Column::new(name.into(), values)
        };
        let info = |instance: usize| &results.instances[instance];
        let frame = DataFrame::new_infer_height(vec![
            column("algorithm", &|_, algorithm, _| Some(algorithm as f64)),
            column("jobs", &|instance, _, _| Some(info(instance).jobs as f64)),
            column("rdd", &|instance, _, _| info(instance).cell.map(|cell| cell.0)),
            column("tf", &|instance, _, _| info(instance).cell.map(|cell| cell.1)),
            column("baseline", &|instance, _, _| Some(info(instance).baseline as f64)),
            column("improvement", &|instance, _, tally| {
                Some(info(instance).improvement(tally.total_cost, tally.runs))
            }),
            column("gap", &|instance, _, tally| {
                let yardstick = i128::from(yardsticks[instance]) * i128::from(tally.runs);
                (yardstick > 0)
                    .then(|| (100 * (tally.total_cost - yardstick)) as f64 / yardstick as f64)
            }),
            column("hits", &|_, _, tally| Some(tally.hits as f64 / tally.runs as f64)),
            column("evaluations", &|_, _, tally| Some(tally.evaluations / tally.runs as f64)),
            column("seconds", &|_, _, tally| Some(tally.seconds / tally.runs as f64)),
        ]);
        Ok(Self { results, tallies, frame: frame.map_err(ReportError::rendering)? })
    }

    pub(crate) fn is_complete(&self) -> bool {
        !self.tallies.is_empty() && self.tallies.iter().all(|tally| tally.runs > 0)
    }

    /// The mean %Imp of `a` less that of `b`. It is one division of exact integers, so that equal
    /// differences are equal floats and a tie is exactly 0.
    pub(crate) fn difference(&self, instance: usize, a: usize, b: usize) -> f64 {
        let (a, b) = (self.tally(instance, a), self.tally(instance, b));
        let (a_runs, b_runs) = (i128::from(a.runs), i128::from(b.runs));
        match i128::from(self.results.instances[instance].baseline) * a_runs * b_runs {
            0 => 0.0,
            scale => (100 * (b.total_cost * a_runs - a.total_cost * b_runs)) as f64 / scale as f64,
        }
    }

    fn tally(&self, instance: usize, algorithm: usize) -> &Tally {
        &self.tallies[instance * self.results.algorithms.len() + algorithm]
    }

    /// The mean %Imp of an algorithm's runs on an instance.
    pub(crate) fn improvement(&self, instance: usize, algorithm: usize) -> f64 {
        let tally = self.tally(instance, algorithm);
        self.results.instances[instance].improvement(tally.total_cost, tally.runs)
    }

    /// Sorted by level, then by algorithm. Instances that lack one of the factors are left out.
    pub(crate) fn by(&self, factors: &[Factor]) -> Result<Vec<Group>, ReportError> {
        let mut groups = self.aggregate(factors).map_err(ReportError::rendering)?;
        groups.sort_by(|a, b| {
            (&a.levels, a.algorithm)
                .partial_cmp(&(&b.levels, b.algorithm))
                .expect("levels are finite")
        });
        Ok(groups)
    }

    fn aggregate(&self, factors: &[Factor]) -> PolarsResult<Vec<Group>> {
        let mut groups = Vec::new();
        if self.frame.height() == 0 {
            return Ok(groups);
        }
        let keys = factors.iter().map(|factor| factor.column()).chain(["algorithm"]);
        self.frame.group_by_stable(keys)?.apply(|rows| {
            let column = |name: &str| rows.column(name).and_then(Column::f64);
            let mean = |name: &str| column(name).map(|values| values.mean().unwrap_or(0.0));
            let levels: PolarsResult<Option<Vec<f64>>> =
                factors.iter().map(|factor| Ok(column(factor.column())?.get(0))).collect();
            if let Some(levels) = levels? {
                groups.push(Group {
                    algorithm: mean("algorithm")? as usize,
                    levels,
                    instances: rows.height(),
                    improvement: mean("improvement")?,
                    gap: column("gap")?.mean(),
                    zero_optima: column("gap")?.null_count(),
                    hits: column("hits")?.sum().unwrap_or(0.0),
                    evaluations: mean("evaluations")?,
                    seconds: mean("seconds")?,
                    all_baselines_zero: mean("baseline")? == 0.0,
                });
            }
            Ok(DataFrame::empty())
        })?;
        Ok(groups)
    }
}
