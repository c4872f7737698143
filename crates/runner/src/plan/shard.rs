//! Splitting a plan evenly by expected work.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Plan, Task};

/// Part `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shard {
    pub(crate) index: usize,
    pub(crate) count: usize,
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { index: 1, count: 1 };
    pub(crate) const MOST: usize = 100_000;

    pub(crate) fn new(index: usize, count: usize) -> Result<Self, String> {
        if (1..=count).contains(&index) && count <= Self::MOST {
            Ok(Self { index, count })
        } else {
            Err(format!("write I/N, with I from 1 to N and N at most {}, such as 2/8", Self::MOST))
        }
    }
}

impl std::str::FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers = text
            .split_once('/')
            .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        let (index, count) = numbers.unwrap_or((0, 0));
        Self::new(index, count)
    }
}

impl std::fmt::Display for Shard {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}/{}", self.index, self.count)
    }
}

impl Plan {
    /// Every run with its shard's index, longest first, each given to the shard with least work so
    /// far. An instance's time-limited runs stay together, or a faster machine would look like a
    /// better algorithm. So do a reference and the runs that stop at it. The
    /// split depends on the plan alone, so shards need not talk to each other.
    pub(crate) fn split(&self, count: usize) -> impl Iterator<Item = (Task, usize)> {
        let has_targets = self.algorithms.iter().any(|algorithm| algorithm.targets_reference());
        let timed: Vec<bool> = self
            .algorithms
            .iter()
            .map(|algorithm| {
                if algorithm.supplies_references {
                    has_targets
                } else {
                    algorithm.has_time_limit() || algorithm.targets_reference()
                }
            })
            .collect();
        // For each instance, the work of its time-limited runs and their shard.
        let mut bundles = vec![(0u64, None); self.instances.len()];
        let mut tasks: Vec<Task> = self.tasks().collect();
        for &task in tasks.iter().filter(|task| timed[task.algorithm]) {
            bundles[task.instance].0 = bundles[task.instance].0.saturating_add(self.work(task));
        }
        tasks.sort_by_cached_key(|&task| {
            Reverse(if timed[task.algorithm] { bundles[task.instance].0 } else { self.work(task) })
        });
        let mut loads: BinaryHeap<_> = (1..=count).map(|index| Reverse((0u64, index))).collect();
        let mut give = move |work: u64| {
            let mut lightest = loads.peek_mut().expect("there is at least one shard");
            lightest.0.0 = lightest.0.0.saturating_add(work);
            lightest.0.1
        };
        tasks.into_iter().map(move |task| match &mut bundles[task.instance] {
            (work, shard) if timed[task.algorithm] => {
                (task, *shard.get_or_insert_with(|| give(*work)))
            }
            _ => (task, give(self.work(task))),
        })
    }
}
