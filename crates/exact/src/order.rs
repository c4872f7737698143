//! What is known of the canonical sequence: who precedes whom, and when each job can end.

use crate::model::{Model, Rank};
use crate::window::Window;

/// A square matrix of bits.
struct Relation {
    words: usize,
    bits: Vec<u64>,
}

impl Relation {
    fn new(size: usize) -> Self {
        Self { words: size.div_ceil(64), bits: vec![0; size * size.div_ceil(64)] }
    }

    fn row(&self, row: usize) -> &[u64] {
        &self.bits[row * self.words..][..self.words]
    }

    #[inline]
    fn has(&self, row: usize, column: usize) -> bool {
        self.bits[row * self.words + column / 64] >> (column % 64) & 1 == 1
    }

    fn add(&mut self, row: usize, column: usize) {
        self.bits[row * self.words + column / 64] |= 1 << (column % 64);
    }
}

pub(crate) struct Order {
    pub(crate) windows: Vec<Window>,
    successors: Relation,
    predecessors: Relation,
}

impl Order {
    pub(crate) fn new(model: &Model) -> Self {
        let count = model.jobs.len();
        let windows = model
            .jobs
            .iter()
            .map(|job| Window { earliest: job.processing_time, latest: model.horizon });
        Self {
            windows: windows.collect(),
            successors: Relation::new(count),
            predecessors: Relation::new(count),
        }
    }

    #[inline]
    pub(crate) fn precedes(&self, first: Rank, second: Rank) -> bool {
        self.successors.has(first.into(), second.into())
    }

    /// Whether a job of `set`, which has a bit for each rank, must follow `job`.
    #[inline]
    pub(crate) fn has_successor_in(&self, job: Rank, set: &[u64]) -> bool {
        // Most jobs have none, so a loop without an early exit is the quicker one.
        let words = self.successors.row(job.into()).iter().zip(set);
        words.fold(0, |any, (successors, set)| any | successors & set) != 0
    }

    /// For each job, a flag for each that may run directly before it.
    pub(crate) fn neighbours(&self) -> Vec<Vec<bool>> {
        let count = self.windows.len();
        let may_precede = |first: usize, second: usize| {
            let between = self.successors.row(first).iter().zip(self.predecessors.row(second));
            first != second
                && !self.successors.has(second, first)
                && between.fold(0, |any, (after, before)| any | after & before) == 0
        };
        (0..count)
            .map(|second| (0..count).map(|first| may_precede(first, second)).collect())
            .collect()
    }

    /// Takes in the windows `seen` in a relaxation and draws one round of conclusions. Returns
    /// whether a window shrank further, or `None` if no sequence fits what is known.
    pub(crate) fn tighten(&mut self, model: &Model, seen: &[Window]) -> Option<bool> {
        for (window, seen) in self.windows.iter_mut().zip(seen) {
            window.earliest = window.earliest.max(seen.earliest);
            window.latest = window.latest.min(seen.latest);
        }
        self.check_windows()?;
        let count = model.jobs.len();
        let before = self.windows.clone();
        for first in 0..count {
            for second in (0..count).filter(|&second| second != first) {
                if !self.successors.has(first, second) && self.must_precede(model, first, second) {
                    self.successors.add(first, second);
                    self.predecessors.add(second, first);
                }
            }
        }
        for (rank, job) in model.jobs.iter().enumerate() {
            let mut work_before = 0;
            let mut work_after = 0;
            let mut window = self.windows[rank];
            for (index, (other, theirs)) in model.jobs.iter().zip(&before).enumerate() {
                if self.predecessors.has(rank, index) {
                    work_before += other.processing_time;
                    window.earliest =
                        window.earliest.max(theirs.earliest.saturating_add(job.processing_time));
                }
                if self.successors.has(rank, index) {
                    work_after += other.processing_time;
                    window.latest = window.latest.min(theirs.latest - other.processing_time);
                }
            }
            window.earliest = window.earliest.max(work_before + job.processing_time);
            window.latest = window.latest.min(model.horizon - work_after);
            self.windows[rank] = window;
        }
        self.check_windows()?;
        Some(self.windows != before)
    }

    fn check_windows(&self) -> Option<()> {
        self.windows.iter().all(|window| window.earliest <= window.latest).then_some(())
    }

    /// Emmons's rules, as Rinnooy Kan, Lageweg and Lenstra extend them to weights. Each supposes
    /// that `second` ran earlier, and finds a sequence that is cheaper or more canonical.
    fn must_precede(&self, model: &Model, first: usize, second: usize) -> bool {
        let early = &model.jobs[first];
        let late = &model.jobs[second];
        let early_window = self.windows[first];
        let late_window = self.windows[second];
        let no_room = late_window.earliest > early_window.latest - early.processing_time;
        // Moving `second` to just after `first` would leave it on time.
        let can_wait = first < second && late.due_date >= early_window.latest;
        // Swapping the two would not raise the cost, or, with both tardy, would lower it.
        let no_worse = early.processing_time <= late.processing_time && early.weight >= late.weight;
        let better = early.weight > late.weight
            || (early.processing_time < late.processing_time && early.weight > 0);
        let both_tardy = late_window.earliest > early.due_date.max(late.due_date);
        no_room || can_wait || (no_worse && (first < second || (better && both_tardy)))
    }
}
