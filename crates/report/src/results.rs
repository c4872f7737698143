//! What a report is made from. Costs are integers in each instance's smallest unit.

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
        }
    }

    /// The program that made these results, which knows any operators of the user's own.
    pub(crate) fn program(&self) -> &str {
        self.rerun
            .split(" run ")
            .next()
            .filter(|name| name.len() < self.rerun.len())
            .or(self.rerun.split(' ').next())
            .filter(|name| !name.is_empty())
            .unwrap_or("smtwt")
    }

    /// For each instance, the cost of its best run.
    pub(crate) fn best_runs(&self) -> Vec<i64> {
        let mut best = vec![i64::MAX; self.instances.len()];
        self.runs.iter().for_each(|run| best[run.instance] = run.cost.min(best[run.instance]));
        best
    }

    /// For each instance, the cost that gaps are measured against: its standard if it has one,
    /// even where a run beat it, and otherwise the best run.
    pub(crate) fn yardsticks(&self) -> Vec<i64> {
        self.instances
            .iter()
            .zip(self.best_runs())
            .map(|(info, best)| info.standard().map_or(best, |known| known.cost))
            .collect()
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
    /// Its RDD and TF, if it was generated.
    pub cell: Option<(f64, f64)>,
    /// How its due dates were drawn, if it was generated.
    pub due_dates: Option<&'static str>,
    /// The cheaper of EDD and WSPT.
    pub baseline: i64,
    /// The cost of a schedule that a solver found and the harness checked, and its bound.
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
            due_dates: None,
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

    /// The better of the reference and the listed cost, unless a bound refutes that.
    pub(crate) fn standard(&self) -> Option<Reference> {
        let lower_bound = self.reference.and_then(|known| known.lower_bound);
        let listed = self.listed_cost.filter(|&cost| Some(cost) >= lower_bound);
        let cost = listed.into_iter().chain(self.reference.map(|known| known.cost)).min()?;
        Some(Reference::new(cost, lower_bound))
    }

    /// The %Imp of the mean of `count` costs that sum to `total`; 0 where the baseline is 0.
    pub(crate) fn improvement(&self, total: i128, count: u64) -> f64 {
        let baseline = i128::from(self.baseline) * i128::from(count);
        if baseline == 0 { 0.0 } else { (100 * (baseline - total)) as f64 / baseline as f64 }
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
    /// The solving time.
    pub seconds: f64,
}

impl Run {
    /// A run of one evaluation that took no time.
    pub fn new(instance: usize, algorithm: usize, cost: i64) -> Self {
        Self { instance, algorithm, cost, evaluations: 1, seconds: 0.0 }
    }
}
