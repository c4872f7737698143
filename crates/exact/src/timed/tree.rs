//! Branch and bound: the open subproblems, and the turns in which threads work on them.

use std::sync::Mutex;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use smtwt_core::{Cost, JobId, Search, Stop};

use super::meter::{self, Meter};
use super::model::Model;
use super::scale::Scale;
use super::sets::Widths;
use super::subproblem::{Progress, Subproblem};
use super::upper;
use super::worker::{Worker, Workspace};

/// The most subproblems of a turn. It does not depend on the threads, so neither does the result.
const MOST_TASKS: usize = 8;
/// After this many steps, a subproblem gives the heuristic and the progress report their turn.
const SLICE: u64 = 30_000_000;

pub(super) struct Tree<'a> {
    model: &'a Model<'a>,
    scale: Scale,
    memory: u64,
    open: Vec<Subproblem>,
    /// The least bound of the subproblems that had to be given up.
    least_given_up: Cost,
    /// All plans, once their bound has levelled off.
    root: Option<Subproblem>,
    /// One for each thread that has been used.
    workspaces: Vec<Workspace>,
    pool: Option<ThreadPool>,
}

/// What a task has done, besides its result.
struct Report<T> {
    result: Result<T, Stop>,
    found: Option<(Vec<JobId>, Cost)>,
    spent: u64,
}

impl<'a> Tree<'a> {
    pub(super) fn new(model: &'a Model<'a>, scale: Scale, all: Subproblem, memory: u64) -> Self {
        Self {
            model,
            scale,
            memory,
            open: vec![all],
            least_given_up: Cost::MAX,
            root: None,
            workspaces: Vec::new(),
            pool: None,
        }
    }

    pub(super) fn has_work(&self) -> bool {
        !self.open.is_empty()
    }

    /// Works on the most promising subproblems.
    pub(super) fn take_turn(&mut self, search: &mut Search<'_>) -> Result<(), Stop> {
        let mut tasks = self.next_tasks();
        let best = search.best().map(|(sequence, _)| sequence.to_vec()).unwrap_or_default();
        let (results, outcome) =
            self.work_on(&mut tasks, search, |task, worker| task.advance(SLICE, &best, worker));
        for (task, progress) in tasks.into_iter().zip(results) {
            match progress {
                Some(Progress::Closed) => {}
                None | Some(Progress::Unfinished) => self.open.push(task),
                Some(Progress::Stuck) => self.least_given_up = self.least_given_up.min(task.bound),
                Some(Progress::Split(split)) => {
                    self.open.extend(task.parts(split));
                    self.root.get_or_insert(task);
                }
            }
        }
        self.report_bound(search);
        outcome
    }

    /// A beam over all plans, if their multipliers are ready. Returns whether they were.
    pub(super) fn search_sets(
        &mut self,
        width: usize,
        search: &mut Search<'_>,
    ) -> Result<bool, Stop> {
        let Some(mut root) = self.root.take() else { return Ok(false) };
        let widths = Widths { proof: width, beam: width };
        let tasks = std::slice::from_mut(&mut root);
        let (_, outcome) =
            self.work_on(tasks, search, |root, worker| root.search_sets(widths, worker));
        search.prove_bound(root.bound.min(upper(search)));
        self.root = Some(root);
        self.report_bound(search);
        outcome.map(|()| true)
    }

    fn report_bound(&mut self, search: &mut Search<'_>) {
        let upper = upper(search);
        self.open.retain(|subproblem| subproblem.bound < upper);
        let bounds = self.open.iter().map(|subproblem| subproblem.bound);
        search.prove_bound(bounds.fold(upper.min(self.least_given_up), Cost::min));
    }

    /// Those of the lowest bounds. Once memory runs short the deepest come first, as they close
    /// soonest. Past the limit, the highest bounds are given up.
    fn next_tasks(&mut self) -> Vec<Subproblem> {
        let mut bytes: u64 = self.open.iter().chain(&self.root).map(Subproblem::bytes).sum();
        self.open.sort_by_key(|subproblem| subproblem.bound);
        while bytes > self.memory / 2
            && self.open.len() > 1
            && let Some(given_up) = self.open.pop()
        {
            bytes -= given_up.bytes().min(bytes);
            self.least_given_up = self.least_given_up.min(given_up.bound);
        }
        let mut count = MOST_TASKS.min(self.open.len());
        if bytes > self.memory / 4 {
            self.open.sort_by_key(|subproblem| std::cmp::Reverse(subproblem.depth));
            count = count.min(2);
        }
        self.open.drain(..count).collect()
    }

    /// Does `work` on each task, all against the same upper bound, and hands the search what they
    /// found and spent. A task that was stopped has no result.
    fn work_on<T: Send>(
        &mut self,
        tasks: &mut [Subproblem],
        search: &mut Search<'_>,
        work: impl Fn(&mut Subproblem, &mut Worker<'_>) -> Result<T, Stop> + Sync,
    ) -> (Vec<Option<T>>, Result<(), Stop>) {
        let sharers = tasks.len();
        let largest = tasks.iter().map(Subproblem::workspace_bytes).fold(1, u64::max);
        let affordable = (self.memory / 4 / largest).max(1) as usize;
        let threads = search.threads().min(sharers).min(affordable);
        if threads > 1 && self.pool.is_none() {
            self.pool =
                ThreadPoolBuilder::new().num_threads(search.threads().min(MOST_TASKS)).build().ok();
        }
        self.workspaces.truncate(affordable);
        self.workspaces.resize_with(threads.max(self.workspaces.len()), Workspace::default);

        let Self { model, scale, memory, .. } = *self;
        let shared: &Search<'_> = search;
        let mut reports: Vec<Option<Report<T>>> = tasks.iter().map(|_| None).collect();
        let queue = Mutex::new(tasks.iter_mut().zip(&mut reports));
        let next_task = || queue.lock().expect("no task runs while the queue is locked").next();
        let serve = |workspace: &mut Workspace| {
            while let Some((task, report)) = next_task() {
                let mut worker = Worker {
                    model,
                    scale,
                    vectors: shared.vector_path(),
                    workspace,
                    meter: Meter::new(shared, sharers),
                    upper: upper(shared),
                    found: None,
                    memory: memory / 4 / sharers as u64,
                };
                let result = work(task, &mut worker);
                let found = worker.found.map(|sequence| (sequence, worker.upper));
                *report = Some(Report { result, found, spent: worker.meter.spent() });
            }
        };
        let workspaces = &mut self.workspaces[..threads];
        match &self.pool {
            Some(pool) if threads > 1 => pool.install(|| workspaces.par_iter_mut().for_each(serve)),
            _ => serve(&mut workspaces[0]),
        }

        let mut results = Vec::new();
        let mut outcome = Ok(());
        let mut spent = 0;
        for report in reports.into_iter().flatten() {
            if let Some((sequence, cost)) = report.found {
                search.offer(sequence, cost);
            }
            spent += report.spent;
            match report.result {
                Ok(result) => results.push(Some(result)),
                Err(stop) => {
                    results.push(None);
                    outcome = Err(stop);
                }
            }
        }
        let payment = meter::pay(spent, search);
        (results, payment.and(outcome))
    }
}
