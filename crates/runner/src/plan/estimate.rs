//! `--dry-run`: an experiment's size, and its time on this machine, from a few seconds of samples.

use std::collections::{BTreeMap, HashMap};
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use smtwt_core::{Budget, Features, Status, StopReason, Surroundings, VectorPath};

use crate::error::Result;
use crate::experiment::{Experiment, InstanceSet, InstanceSource, ListedAlgorithm};
use crate::methods::Method;
use crate::text::{counted, printable};

/// What each thread may spend on samples.
const SAMPLING_TIME: Duration = Duration::from_secs(4);
const MOST_SIZES: usize = 4;
const SAMPLES_PER_SIZE: usize = 8;
/// Measured: journalling a run and reporting on it, for the run and for each of its jobs.
const SECONDS_PER_RUN: f64 = 2e-5;
const SECONDS_PER_JOB_IN_A_RUN: f64 = 1e-7;
/// Measured: generating an instance, evaluating its baseline and saving it.
const SECONDS_PER_JOB_IN_AN_INSTANCE: f64 = 4e-7;
/// Measured: the same for each setup in a generated instance's file.
const SECONDS_PER_SETUP: f64 = 1e-7;

type BySize<'a> = BTreeMap<usize, Vec<InstanceSource<'a>>>;

/// Describes the experiment. It makes only the instances that it samples.
pub(crate) fn forecast(experiment: &Experiment, vector_path: VectorPath) -> Result<String> {
    let sources: Vec<_> = experiment.instances.iter().flat_map(InstanceSet::sources).collect();
    experiment.admit(&sources)?;
    // A run on a plain instance says little about one with setups, so each kind has its own samples.
    let mut kinds = HashMap::<Features, BySize<'_>>::new();
    for &source in &sources {
        kinds.entry(source.features()).or_default().entry(source.jobs()).or_default().push(source);
    }
    let algorithms = &experiment.algorithms;
    let threads = rayon::current_num_threads();
    let allowance = SAMPLING_TIME / (algorithms.len().div_ceil(threads) * kinds.len()) as u32;
    let sampler = |listed| Sampler { listed, seed: experiment.seed, vector_path };
    let times: Vec<Option<f64>> = algorithms
        .par_iter()
        .map(|listed| kinds.values().map(|sizes| sampler(listed).total(sizes, allowance)).sum())
        .collect();

    let instances = sources.len();
    let jobs: f64 = sources.iter().map(|source| source.jobs() as f64).sum();
    let setups: f64 = sources.iter().map(generated_setups).sum();
    let runs_of = |listed: &ListedAlgorithm| match listed.method {
        Method::Recorded(_) => {
            sources.iter().map(|source| listed.runs_on(&source.name()) as usize).sum()
        }
        _ => listed.runs as usize * instances,
    };
    let runs: usize = algorithms.iter().map(runs_of).sum();
    let mut text = format!(
        "{}: {}, {}, {}\n",
        printable(&experiment.name, ' '),
        counted(instances, "instance"),
        counted(algorithms.len(), "algorithm"),
        counted(runs, "run"),
    );
    for (listed, time) in algorithms.iter().zip(&times) {
        let time = time.map_or("whose time cannot be told from a short sample".into(), |time| {
            format!("about {}", duration(time))
        });
        text += &format!(
            "  {}: {}, {time}\n",
            printable(&listed.label, ' '),
            counted(runs_of(listed), "run")
        );
    }
    let busy_threads = threads.min(runs) as f64;
    let making = jobs * SECONDS_PER_JOB_IN_AN_INSTANCE + setups * SECONDS_PER_SETUP;
    let total = (times.iter().flatten().sum::<f64>() + making) / busy_threads
        + runs as f64 * (SECONDS_PER_RUN + jobs / instances as f64 * SECONDS_PER_JOB_IN_A_RUN);
    let opening = if times.contains(&None) { "cannot tell; the rest takes about" } else { "about" };
    Ok(format!(
        "{text}estimated time: {opening} {} on {}, if no run is reused\n",
        duration(total),
        counted(threads, "thread")
    ))
}

/// How many setups the file of a generated instance holds.
fn generated_setups(source: &InstanceSource<'_>) -> f64 {
    match source {
        InstanceSource::Generated(recipe) if recipe.setup_times.is_some() => {
            recipe.jobs as f64 * recipe.families.map_or(recipe.jobs as f64, f64::from)
        }
        _ => 0.0,
    }
}

struct Sampler<'a> {
    listed: &'a ListedAlgorithm,
    seed: u64,
    vector_path: VectorPath,
}

impl Sampler<'_> {
    /// The seconds of all its runs. A size without a sample is scaled from the nearest with one,
    /// by the solver's own guess at its work, but not from one that is far smaller.
    fn total(&self, sizes: &BySize<'_>, allowance: Duration) -> Option<f64> {
        let algorithm = &self.listed.method;
        let end = Instant::now() + allowance;
        if let Method::Recorded(_) = algorithm {
            return Some(0.0);
        }
        let mut sampled: Vec<_> =
            sizes.iter().rev().step_by(sizes.len().div_ceil(MOST_SIZES)).collect();
        let mut means = Vec::new();
        while let Some((&jobs, sources)) = sampled.pop() {
            let share = end.saturating_duration_since(Instant::now()) / (sampled.len() as u32 + 1);
            means.extend(self.mean(sources, share).map(|mean| (jobs, mean)));
        }
        let of_size = |(&jobs, sources): (&usize, &Vec<_>)| {
            let limit = algorithm.budget(jobs).time.map(|time| time.as_secs_f64());
            let distance = |other: usize| (other as f64 / jobs as f64).ln().abs();
            let nearest = means
                .iter()
                .filter(|mean| 6 * mean.0 > jobs)
                .min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)));
            let scaled = nearest.map(|&(other, mean)| {
                mean * algorithm.expected_work(jobs) as f64 / algorithm.expected_work(other) as f64
            });
            Some(scaled.into_iter().chain(limit).reduce(f64::min)? * sources.len() as f64)
        };
        Some(sizes.iter().map(of_size).sum::<Option<f64>>()? * self.listed.runs as f64)
    }

    /// `None` if any sample says nothing, as the others would be the easy ones.
    fn mean(&self, sources: &[InstanceSource<'_>], allowance: Duration) -> Option<f64> {
        let started = Instant::now();
        let mut seconds = Vec::new();
        for index in 0..sources.len().min(SAMPLES_PER_SIZE) {
            let left = allowance.saturating_sub(started.elapsed());
            if index > 0 && left < allowance / 4 {
                break;
            }
            // Steps of the golden ratio meet every part of a grid, however few are taken.
            let place = if sources.len() <= 2 {
                index
            } else {
                ((0.5 + 0.618_034 * index as f64).fract() * sources.len() as f64) as usize
            };
            let slice = if sources.len() == 1 { left } else { allowance / 3 };
            seconds.push(self.sample(&sources[place], slice.max(Duration::from_millis(2)))?);
        }
        Some(seconds.iter().sum::<f64>() / seconds.len() as f64)
    }

    /// The seconds of one run. One that `slice` cuts short is scaled up from its second half,
    /// since a search often starts slowly. A program is never started.
    fn sample(&self, source: &InstanceSource<'_>, slice: Duration) -> Option<f64> {
        let algorithm = self.listed.method.solver()?;
        let started = Instant::now();
        let instance = source.instance(self.seed);
        let halves = Mutex::new([None; 2]);
        let monitor = |status: &Status| {
            let half = if status.elapsed > slice / 2 { 1 } else { 0 };
            halves.lock().expect("nothing panics here")[half] = Some(*status);
            if status.elapsed > slice { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let options = algorithm.options(1, source.jobs(), source.units(), None, self.vector_path);
        let solution =
            algorithm.run(&instance, &options, Surroundings::monitored(&monitor)).ok()?;
        let spent = started.elapsed().as_secs_f64();
        if solution.stop != StopReason::Interrupted {
            return Some(spent);
        }
        let budget = algorithm.budget(source.jobs());
        let [half, end] = halves.into_inner().ok()?;
        let by_pace = half.zip(end).and_then(|(half, end)| time_left(&budget, &half, &end));
        let by_clock = budget.time.map(|time| time.as_secs_f64());
        by_pace.map(|left| spent + left).into_iter().chain(by_clock).reduce(f64::min)
    }
}

/// Until the first limit on evaluations or rounds, at the pace between `half` and `end`.
fn time_left(budget: &Budget, half: &Status, end: &Status) -> Option<f64> {
    let seconds = (end.elapsed - half.elapsed).as_secs_f64();
    let left = |limit: Option<u64>, before: u64, now: u64| {
        // Fewer rounds than this show no pace.
        (now >= before + 3)
            .then_some(limit?.saturating_sub(now) as f64 * seconds / (now - before) as f64)
    };
    let by_rounds = left(budget.rounds, half.rounds, end.rounds);
    let by_evaluations = left(budget.evaluations, half.evaluations, end.evaluations);
    by_rounds.into_iter().chain(by_evaluations).reduce(f64::min)
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..1.0 => format!("{:.0} ms", (seconds * 1e3).max(1.0)),
        ..120.0 => format!("{seconds:.1} s"),
        ..7200.0 => format!("{:.0} min", seconds / 60.0),
        _ => format!("{:.1} h", seconds / 3600.0),
    }
}
