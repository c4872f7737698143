//! The worker's side: it makes one run at a time, on the thread that calls it.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use smtwt_core::Surroundings;
use smtwt_formats::Problem;

use super::messages::{FromWorker, Order, ToWorker};
use super::watchdog::{Deadline, Watchdog, lock};
use crate::Registry;
use crate::library::vector_path;
use crate::methods::Finished;

const NO_RUN: &str = "the worker process has no run to make";

/// This process, as started by [`Host::command`](super::Host::command).
pub struct Worker {
    input: Mutex<BufReader<File>>,
    order: Mutex<Option<Order>>,
    watchdog: Arc<Watchdog>,
}

impl Worker {
    /// Takes copies of stdin and stdout. The caller must then point the originals elsewhere.
    pub fn connect() -> io::Result<Self> {
        let (input, output) = standard_streams()?;
        let watchdog = Arc::new(Watchdog::new(output));
        let watching = watchdog.clone();
        std::thread::Builder::new().spawn(move || watching.watch())?;
        Ok(Self { input: Mutex::new(BufReader::new(input)), order: Mutex::default(), watchdog })
    }

    /// Waits for a run, and names the functions that it needs. `None` once there are no more.
    pub fn next_run(&self) -> Option<Vec<String>> {
        let ToWorker::Run(order) = receive(&mut lock(&self.input))? else { return None };
        let functions = order.functions.clone();
        *lock(&self.order) = Some(*order);
        Some(functions)
    }

    /// The instance of the run that [`next_run`](Self::next_run) announced.
    pub fn problem(&self) -> Result<Problem, String> {
        let order = lock(&self.order);
        let order = order.as_ref().ok_or(NO_RUN)?;
        Ok(Problem::in_units(&order.instance_name, order.instance()?, order.units))
    }

    /// Gets the [host's answer](super::Host::answer), during a run. `None` if the host has gone.
    pub fn ask(&self, question: &str) -> Option<String> {
        let mut input = lock(&self.input);
        self.watchdog.send(&FromWorker::Question(question.into()));
        match receive(&mut input)? {
            ToWorker::Answer(answer) => Some(answer),
            ToWorker::Run(_) => None,
        }
    }

    /// Says that the run uses something that its fingerprint does not cover. The algorithm's runs
    /// are reused only while the [host's digest](super::Host::digest) of `name` is this one.
    pub fn report_source(&self, name: &str, digest: &str) {
        self.watchdog.send(&FromWorker::Source { name: name.into(), digest: digest.into() });
    }

    /// Makes the run that [`next_run`](Self::next_run) announced, and sends its result.
    pub fn run(&self, registry: &Registry) {
        let order = lock(&self.order).take();
        let result = match order {
            Some(order) => self.solve(&order, registry),
            None => Err(NO_RUN.into()),
        };
        self.watchdog.set(None);
        self.watchdog.send(&FromWorker::Ended(result.map(Into::into)));
    }

    /// Fails the run that [`next_run`](Self::next_run) announced.
    pub fn fail(&self, cause: &str) {
        self.watchdog.send(&FromWorker::Ended(Err(cause.into())));
    }

    fn solve(&self, order: &Order, registry: &Registry) -> Result<Finished, String> {
        let algorithm = registry
            .algorithm_ignoring_unknown_keys(&order.algorithm, &order.settings)
            .map_err(|bad| bad.message)?;
        let instance = order.instance()?;
        let vector_path = vector_path().map_err(|error| error.0)?;
        let jobs = instance.job_count();
        let options =
            algorithm.options(order.seed, jobs, order.units, order.reference, vector_path);
        let mut surroundings = Surroundings::default();
        surroundings.instance_name = &order.instance_name;
        surroundings.run = order.run;
        surroundings.decimals = order.units.decimals();
        if let Some(limit) = options.budget.time {
            surroundings.checkpoint = Some(&self.watchdog.checkpoint);
            let deadline = Deadline { started: Instant::now(), limit, grace: algorithm.grace };
            self.watchdog.set(Some(deadline));
        }
        algorithm.run(&instance, &options, surroundings).map(Finished::from)
    }
}

fn receive(input: &mut BufReader<File>) -> Option<ToWorker> {
    let line = input.lines().map_while(Result::ok).find(|line| !line.is_empty())?;
    serde_json::from_str(&line).ok()
}

#[cfg(unix)]
fn standard_streams() -> io::Result<(File, File)> {
    use std::os::fd::AsFd;
    let input = io::stdin().as_fd().try_clone_to_owned()?;
    let output = io::stdout().as_fd().try_clone_to_owned()?;
    Ok((input.into(), output.into()))
}

#[cfg(windows)]
fn standard_streams() -> io::Result<(File, File)> {
    use std::os::windows::io::AsHandle;
    let input = io::stdin().as_handle().try_clone_to_owned()?;
    let output = io::stdout().as_handle().try_clone_to_owned()?;
    Ok((input.into(), output.into()))
}
