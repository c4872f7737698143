//! Runs averaged on each instance, exactly, and then over groups of instances by polars.

use polars::prelude::*;

use crate::{Chosen, Metric, ReportError, Results};

/// One algorithm's runs on one instance. Sums of costs pass 64 bits, and must be exact for ties.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) runs: u64,
    pub(crate) total_cost: i128,
    pub(crate) hits: u64,
    worst_cost: i64,
    evaluations: f64,
    seconds: f64,
    seconds_to_best: f64,
}

/// What instances can be grouped by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Factor {
    Jobs,
    Rdd,
    Tf,
    /// Its levels are indices into [`Scores::group_names`].
    Group,
}

impl Factor {
    pub(crate) fn column(self) -> &'static str {
        ["jobs", "rdd", "tf", "group"][self as usize]
    }
}

/// One algorithm's means over a group of instances, each instance counting once.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub(crate) algorithm: usize,
    /// The value of each factor that was grouped by.
    pub(crate) levels: Vec<f64>,
    pub(crate) instances: Vec<usize>,
    pub(crate) improvement: f64,
    /// In percent, over the instances whose reference is above 0.
    pub(crate) gap: Option<f64>,
    /// The largest of those instances' mean gaps.
    pub(crate) max_gap: Option<f64>,
    /// The largest gap of any one run on them.
    pub(crate) worst_run_gap: Option<f64>,
    /// The mean cost and the mean reference, in the user's units.
    pub(crate) cost: f64,
    reference: f64,
    /// The instances whose reference is 0.
    pub(crate) zero_optima: usize,
    /// The sum over instances of the share of runs that reach the reference.
    pub(crate) hits: f64,
    pub(crate) evaluations: f64,
    pub(crate) seconds: Option<f64>,
    pub(crate) seconds_to_best: Option<f64>,
    pub(crate) all_baselines_zero: bool,
}

impl Group {
    pub(crate) fn score(&self, metric: Metric) -> Option<f64> {
        if metric == Metric::Gap { self.gap } else { Some(self.improvement) }
    }

    /// How far the mean cost is above the mean reference, in percent.
    pub(crate) fn gap_of_means(&self) -> Option<f64> {
        (self.reference > 0.0).then(|| 100.0 * (self.cost - self.reference) / self.reference)
    }

    /// The score, turned so that more is better.
    pub(crate) fn merit(&self, metric: Metric) -> f64 {
        metric.sign() * self.score(metric).unwrap_or(0.0)
    }
}

pub(crate) struct Scores<'a> {
    pub(crate) results: &'a Results,
    pub(crate) references: Vec<Chosen>,
    /// In the order in which they first come.
    pub(crate) group_names: Vec<&'a str>,
    /// By instance, then by algorithm.
    tallies: Vec<Tally>,
    /// A row for each tally that has runs.
    frame: DataFrame,
}

impl<'a> Scores<'a> {
    pub(crate) fn new(results: &'a Results) -> Result<Self, ReportError> {
        let references = results.references();
        let algorithms = results.algorithms.len();
        let mut tallies = vec![Tally::default(); results.instances.len() * algorithms];
        for run in &results.runs {
            let tally = &mut tallies[run.instance * algorithms + run.algorithm];
            tally.runs += 1;
            tally.total_cost += i128::from(run.cost);
            tally.worst_cost = tally.worst_cost.max(run.cost);
            if run.cost <= references[run.instance].reference.cost {
                tally.hits += 1;
            }
            tally.evaluations += run.evaluations as f64;
            tally.seconds += run.seconds;
            tally.seconds_to_best += run.seconds_to_best.unwrap_or(f64::NAN);
        }
        let mut group_names = Vec::new();
        for name in results.instances.iter().filter_map(|info| info.group.as_deref()) {
            group_names.extend((!group_names.contains(&name)).then_some(name));
        }
        let mut scores =
            Self { results, references, group_names, tallies, frame: DataFrame::empty() };
        scores.frame = scores.frame_of_tallies().map_err(ReportError::rendering)?;
        Ok(scores)
    }

    fn frame_of_tallies(&self) -> PolarsResult<DataFrame> {
        let algorithms = self.results.algorithms.len();
        let column = |name: &str, value: &dyn Fn(usize, usize, &Tally) -> Option<f64>| {
            let rows = self.tallies.iter().enumerate().filter(|(_, tally)| tally.runs > 0);
            let values = rows.map(|(row, tally)| {
                value(row / algorithms, row % algorithms, tally).filter(|value| !value.is_nan())
            });
            Column::new(name.into(), values.collect::<Vec<_>>())
        };
        let mean = |name: &str, total: fn(&Tally) -> f64| {
            column(name, &|_, _, tally| Some(total(tally) / tally.runs as f64))
        };
        let info = |instance: usize| &self.results.instances[instance];
        let group = |instance| {
            self.group_names.iter().position(|&name| Some(name) == info(instance).group.as_deref())
        };
        let in_units = |instance: usize, cost: f64| {
            Some(cost / libm::exp10(info(instance).cost_decimals.into()))
        };
        DataFrame::new_infer_height(vec![
            column("instance", &|instance, _, _| Some(instance as f64)),
            column("algorithm", &|_, algorithm, _| Some(algorithm as f64)),
            column("jobs", &|instance, _, _| Some(info(instance).jobs as f64)),
            column("rdd", &|instance, _, _| info(instance).cell.map(|cell| cell.0)),
            column("tf", &|instance, _, _| info(instance).cell.map(|cell| cell.1)),
            column("group", &|instance, _, _| group(instance).map(|index| index as f64)),
            column("baseline", &|instance, _, _| Some(info(instance).baseline as f64)),
            column("improvement", &|instance, algorithm, _| {
                self.score(Metric::Improvement, instance, algorithm)
            }),
            column("gap", &|instance, algorithm, _| self.score(Metric::Gap, instance, algorithm)),
            column("worst_run_gap", &|instance, _, tally| {
                let reference = self.references[instance].reference.cost;
                Metric::Gap.score(tally.worst_cost.into(), 1, info(instance).baseline, reference)
            }),
            column("cost", &|instance, _, tally| {
                in_units(instance, tally.total_cost as f64 / tally.runs as f64)
            }),
            column("reference", &|instance, _, _| {
                in_units(instance, self.references[instance].reference.cost as f64)
            }),
            column("is_zero", &|instance, _, _| {
                Some((self.references[instance].reference.cost == 0).into())
            }),
            mean("hits", |tally| tally.hits as f64),
            mean("evaluations", |tally| tally.evaluations),
            mean("seconds", |tally| tally.seconds),
            mean("seconds_to_best", |tally| tally.seconds_to_best),
        ])
    }

    pub(crate) fn is_complete(&self) -> bool {
        !self.tallies.is_empty() && self.tallies.iter().all(|tally| tally.runs > 0)
    }

    pub(crate) fn tally(&self, instance: usize, algorithm: usize) -> &Tally {
        &self.tallies[instance * self.results.algorithms.len() + algorithm]
    }

    /// The mean score of an algorithm's runs on an instance.
    pub(crate) fn score(&self, metric: Metric, instance: usize, algorithm: usize) -> Option<f64> {
        let tally = self.tally(instance, algorithm);
        let reference = self.references[instance].reference;
        metric.score(
            tally.total_cost,
            tally.runs,
            self.results.instances[instance].baseline,
            reference.cost,
        )
    }

    pub(crate) fn improvement(&self, instance: usize, algorithm: usize) -> f64 {
        self.score(Metric::Improvement, instance, algorithm).unwrap_or(0.0)
    }

    /// By how much `a` beats `b` in the experiment's metric. It is one division of exact integers,
    /// so that equal differences are equal floats and a tie is exactly 0.
    pub(crate) fn lead(&self, instance: usize, a: usize, b: usize) -> Option<f64> {
        let a = self.tally(instance, a);
        let b = self.tally(instance, b);
        let is_gap = self.results.metric == Metric::Gap;
        let a_runs = i128::from(a.runs);
        let b_runs = i128::from(b.runs);
        let base = if is_gap {
            self.references[instance].reference.cost
        } else {
            self.results.instances[instance].baseline
        };
        match i128::from(base) * a_runs * b_runs {
            0 => (!is_gap).then_some(0.0),
            scale => {
                Some((100 * (b.total_cost * a_runs - a.total_cost * b_runs)) as f64 / scale as f64)
            }
        }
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

    /// polars sums each group on one thread in the order of its rows, so no thread count shows.
    #[expect(deprecated, reason = "the lazy engine would double the first build")]
    fn aggregate(&self, factors: &[Factor]) -> PolarsResult<Vec<Group>> {
        if self.frame.height() == 0 {
            return Ok(Vec::new());
        }
        let grouped = self
            .frame
            .group_by_stable(factors.iter().map(|factor| factor.column()).chain(["algorithm"]))?;
        let of = |columns: &[&str]| grouped.clone().select(columns.iter().copied());
        let averaged = [
            "improvement",
            "gap",
            "cost",
            "reference",
            "evaluations",
            "seconds",
            "seconds_to_best",
        ];
        let means = of(&averaged).mean()?;
        let sums = of(&["hits", "is_zero"]).sum()?;
        let maxima = of(&["gap", "worst_run_gap", "baseline"]).max()?;
        let instances = floats(&self.frame, "instance")?;
        let levels = factors
            .iter()
            .map(|factor| floats(&means, factor.column()))
            .collect::<PolarsResult<Vec<_>>>()?;
        let mean_of = |column: &str| floats(&means, &format!("{column}_mean"));
        let algorithm = floats(&means, "algorithm")?;
        let improvement = mean_of("improvement")?;
        let gap = mean_of("gap")?;
        let cost = mean_of("cost")?;
        let reference = mean_of("reference")?;
        let evaluations = mean_of("evaluations")?;
        let seconds = mean_of("seconds")?;
        let seconds_to_best = mean_of("seconds_to_best")?;
        let hits = floats(&sums, "hits_sum")?;
        let zeros = floats(&sums, "is_zero_sum")?;
        let max_gap = floats(&maxima, "gap_max")?;
        let baseline = floats(&maxima, "baseline_max")?;
        let worst_run_gap = floats(&maxima, "worst_run_gap_max")?;
        let group = |(row, members): (usize, GroupsIndicator<'_>)| {
            let members: Vec<IdxSize> = match members {
                GroupsIndicator::Idx((_, rows)) => rows.to_vec(),
                GroupsIndicator::Slice([first, length]) => (first..first + length).collect(),
            };
            Some(Group {
                algorithm: algorithm[row]? as usize,
                levels: levels.iter().map(|levels| levels[row]).collect::<Option<_>>()?,
                instances: members
                    .iter()
                    .filter_map(|&member| Some(instances[member as usize]? as usize))
                    .collect(),
                improvement: improvement[row]?,
                gap: gap[row],
                max_gap: max_gap[row],
                worst_run_gap: worst_run_gap[row],
                cost: cost[row]?,
                reference: reference[row]?,
                zero_optima: zeros[row]? as usize,
                hits: hits[row]?,
                evaluations: evaluations[row]?,
                seconds: seconds[row],
                seconds_to_best: seconds_to_best[row],
                all_baselines_zero: baseline[row]? == 0.0,
            })
        };
        Ok(grouped.get_groups().iter().enumerate().filter_map(group).collect())
    }
}

pub(crate) fn floats(frame: &DataFrame, column: &str) -> PolarsResult<Vec<Option<f64>>> {
    Ok(frame.column(column)?.f64()?.iter().collect())
}
