//! What a report is made from. Costs are integers in each instance's smallest unit.

use serde::{Deserialize, Serialize};
use smtwt_formats::PublishedValue;

use crate::{Layout, Metric, OwnSeries};

/// An experiment's finished runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Results {
    /// The experiment's name.
    pub name: String,
    /// The experiment's seed, which also seeds any resampling.
    pub seed: u64,
    /// The command that makes these results again.
    pub rerun: String,
    /// The experiment file, for the page to show.
    pub experiment_text: String,
    /// The algorithms' labels.
    pub algorithms: Vec<String>,
    /// The instances.
    pub instances: Vec<InstanceInfo>,
    /// The runs, in any order.
    pub runs: Vec<Run>,
    /// More about each algorithm. It may be left empty.
    pub details: Vec<AlgorithmInfo>,
    /// What a comparison goes by.
    pub metric: Metric,
    /// The algorithm that the others are set against, if not the best.
    pub control: Option<usize>,
    /// Reasons to doubt the numbers, for the top of the report.
    pub warnings: Vec<String>,
    /// Whether the saved figures have their titles.
    pub has_titles: bool,
    /// What the algorithms recorded themselves.
    pub series: OwnSeries,
    /// A paper's values, to be given verdicts.
    pub published: Vec<PublishedValue>,
    /// What [`arranged`](Self::arranged) was given.
    pub(crate) layout: Layout,
    /// The runs of the algorithms that the layout leaves out.
    pub(crate) hidden_runs: Vec<Run>,
}

/// What a report needs to know of an algorithm.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AlgorithmInfo {
    /// What its evaluations count, such as sequences or moves. Empty if they are not its own count.
    pub evaluation_kind: String,
    /// A clock limits its runs.
    pub has_time_limit: bool,
    /// Its runs stop at their instance's reference.
    pub has_target: bool,
    /// Its one run on an instance is the only one that it can make.
    pub is_deterministic: bool,
    /// Its place in a grid of settings, if it is in one.
    pub grid_point: Option<GridPoint>,
}

/// One combination of the values that an experiment lists for an algorithm's parameters.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GridPoint {
    /// Tells the experiment's grids apart.
    pub grid: usize,
    /// What the labels of the grid's points begin with.
    pub label: String,
    /// Each parameter that varies and that this point reads, with its value.
    pub values: Vec<(String, String)>,
}

impl Results {
    /// Results without instances or runs yet.
    pub fn new(name: impl Into<String>, algorithms: Vec<String>) -> Self {
        Self {
            name: name.into(),
            seed: 1,
            rerun: String::new(),
            experiment_text: String::new(),
            algorithms,
            instances: Vec::new(),
            runs: Vec::new(),
            details: Vec::new(),
            metric: Metric::default(),
            control: None,
            warnings: Vec::new(),
            has_titles: true,
            series: OwnSeries::default(),
            published: Vec::new(),
            layout: Layout::default(),
            hidden_runs: Vec::new(),
        }
    }

    /// The program that made these results, which knows any operators of the user's own.
    pub(crate) fn program(&self) -> &str {
        let name = match self.rerun.split_once(" run ") {
            Some((name, _)) => name,
            None => self.rerun.split(' ').next().unwrap_or_default(),
        };
        if name.is_empty() { "smtwt" } else { name }
    }

    /// Also those that are not shown.
    pub(crate) fn all_runs(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().chain(&self.hidden_runs)
    }

    /// For each instance, the cost of its best run.
    pub(crate) fn best_runs(&self) -> Vec<i64> {
        let mut best = vec![i64::MAX; self.instances.len()];
        for run in self.all_runs() {
            best[run.instance] = run.cost.min(best[run.instance]);
        }
        best
    }
}

/// What a report needs to know of an instance.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InstanceInfo {
    /// Its name.
    pub name: String,
    /// Its number of jobs.
    pub jobs: usize,
    /// The user's name for the set that it belongs to.
    pub group: Option<String>,
    /// How many of a cost's digits are decimals in the units of its file.
    pub cost_decimals: u32,
    /// Its RDD and TF: as generated if `due_dates` is set, and otherwise estimated.
    pub cell: Option<(f64, f64)>,
    /// How its due dates were drawn, if it was generated.
    pub due_dates: Option<&'static str>,
    /// What it has beyond the plain problem, in words, such as `setups and release dates`.
    pub features: String,
    /// Tells apart the ways in which setups and release dates were drawn. Empty if none were.
    pub timing_recipe: String,
    /// The cheaper of EDD and WSPT.
    pub baseline: i64,
    /// The cost of a checked schedule from outside the compared runs, and its bound.
    pub reference: Option<Reference>,
    /// The optimum according to a user's file, which nothing has checked.
    pub listed_cost: Option<i64>,
    /// Its values have fewer digits than its file's, so proofs hold for the rounded values alone.
    pub is_rounded: bool,
}

impl InstanceInfo {
    /// An instance from a file, without a reference.
    pub fn new(name: impl Into<String>, jobs: usize, baseline: i64) -> Self {
        Self {
            name: name.into(),
            jobs,
            cell: None,
            group: None,
            cost_decimals: 0,
            due_dates: None,
            features: String::new(),
            timing_recipe: String::new(),
            baseline,
            reference: None,
            listed_cost: None,
            is_rounded: false,
        }
    }

    /// Keeps the lower cost and the higher bound of the reference and `found`.
    pub fn learn(&mut self, found: Reference) {
        let known = self.reference.unwrap_or(found);
        self.reference = Some(Reference::new(
            known.cost.min(found.cost),
            known.lower_bound.max(found.lower_bound),
        ));
    }

    /// A cost in the units of the instance's file, with every digit.
    pub(crate) fn shown(&self, cost: i64) -> String {
        let unit = 10i128.saturating_pow(self.cost_decimals);
        let decimals = self.cost_decimals as usize;
        let digits = format!("{}.{:0decimals$}", i128::from(cost) / unit, i128::from(cost) % unit);
        digits.trim_end_matches('0').trim_end_matches('.').into()
    }

    /// The %Imp of the mean of `count` costs that sum to `total`; 0 where the baseline is 0.
    pub(crate) fn improvement(&self, total: i128, count: u64) -> f64 {
        Metric::Improvement.score(total, count, self.baseline, 0).unwrap_or(0.0)
    }
}

/// A cost to measure runs against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    /// The best known cost.
    pub cost: i64,
    /// A proved bound on the optimum. Where it equals `cost`, that is the optimum.
    pub lower_bound: Option<i64>,
}

impl Reference {
    /// A best known cost, and what has been proved.
    pub fn new(cost: i64, lower_bound: Option<i64>) -> Self {
        Self { cost, lower_bound }
    }

    /// Whether the cost is a proved optimum.
    pub fn is_proved(&self) -> bool {
        self.cost == 0 || self.lower_bound == Some(self.cost)
    }
}

/// One finished run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Run {
    /// An index into [`Results::instances`].
    pub instance: usize,
    /// An index into [`Results::algorithms`].
    pub algorithm: usize,
    /// The cost reached.
    pub cost: i64,
    /// The evaluations made.
    pub evaluations: u64,
    /// The solving time; NaN if it is not known.
    pub seconds: f64,
    /// When it found its best sequence, if that is known.
    pub seconds_to_best: Option<f64>,
    /// The bound that it proved.
    pub lower_bound: Option<i64>,
    /// False for a cost that came without a sequence.
    pub is_checked: bool,
}

impl Run {
    /// A run of one evaluation that took no time.
    pub fn new(instance: usize, algorithm: usize, cost: i64) -> Self {
        Self {
            instance,
            algorithm,
            cost,
            evaluations: 1,
            seconds: 0.0,
            seconds_to_best: None,
            lower_bound: None,
            is_checked: true,
        }
    }
}
