//! The ways in which an experiment gets a run: from a solver, from a program, or from a table.

mod assignment;
mod program;
mod recorded;

pub(crate) use assignment::{Assignment, Finished};
pub(crate) use program::{Evidence, FileLists, Program};
pub(crate) use recorded::{RECORDED, Recorded, is_possible_cost};
use smtwt_core::{Budget, Digest, Features, VectorPath};

use crate::registry::{Algorithm, Parts, Settings};
use crate::reuse::fingerprint::{self, Fingerprint};

pub(crate) enum Method {
    Solver(Algorithm),
    Program(Program),
    Recorded(Recorded),
}

impl Method {
    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Solver(algorithm) => &algorithm.name,
            Self::Program(_) => Program::NAME,
            Self::Recorded(_) => RECORDED,
        }
    }

    /// Every value in force, defaults included.
    pub(crate) fn settings(&self) -> &Settings {
        match self {
            Self::Solver(algorithm) => &algorithm.settings,
            Self::Program(program) => &program.settings,
            Self::Recorded(recorded) => &recorded.settings,
        }
    }

    pub(crate) fn solver(&self) -> Option<&Algorithm> {
        if let Self::Solver(algorithm) = self { Some(algorithm) } else { None }
    }

    /// Its algorithm, if that uses a function that needs a worker process.
    pub(crate) fn for_worker(&self) -> Option<&Algorithm> {
        self.solver().filter(|algorithm| !algorithm.worker_functions.is_empty())
    }

    /// Says why an instance of `jobs` jobs with these `features` cannot be attempted.
    pub(crate) fn admit(&self, jobs: usize, features: Features) -> Result<(), String> {
        match self {
            Self::Solver(algorithm) => smtwt_core::admit(&*algorithm.solver, jobs, features),
            Self::Program(program) => program.admit(features),
            Self::Recorded(_) => Ok(()),
        }
    }

    /// Whether it can see an instance's values as they were given, and not only scaled to integers.
    pub(crate) fn sees_units(&self) -> bool {
        match self {
            Self::Solver(algorithm) => algorithm.has_users_code,
            Self::Program(_) => true,
            Self::Recorded(_) => false,
        }
    }

    /// The limits on an instance of `jobs` jobs, without the target.
    pub(crate) fn budget(&self, jobs: usize) -> Budget {
        match self {
            Self::Solver(algorithm) => algorithm.budget(jobs),
            Self::Program(program) => program.limits.budget(jobs),
            Self::Recorded(_) => Budget::default(),
        }
    }

    /// A guess at a run's nanoseconds, the same on every machine.
    pub(crate) fn expected_work(&self, jobs: usize) -> u64 {
        let budget = self.budget(jobs);
        let own = match self {
            Self::Solver(algorithm) => algorithm.solver.expected_work(jobs, &budget),
            Self::Program(_) => budget.time.map_or(1e9, |_| f64::MAX),
            Self::Recorded(_) => 0.0,
        };
        // The constant stands for a run's set-up and its line in the journal.
        own.min(budget.time.map_or(1e12, |time| time.as_nanos() as f64)).min(1e12) as u64 + 5_000
    }

    pub(crate) fn fingerprint(&self, vector_path: VectorPath) -> Fingerprint {
        match self {
            Self::Solver(algorithm) => fingerprint::of_solver(algorithm, vector_path),
            Self::Program(program) => program.fingerprint.clone(),
            Self::Recorded(recorded) => Fingerprint {
                hash: recorded.fingerprint,
                parts: Parts::from([("what its table records".into(), recorded.fingerprint)]),
            },
        }
    }

    /// What it does on instances with these `features`, if its fingerprint does not cover that.
    pub(crate) fn probe(&self, features: Features, vector_path: VectorPath) -> Option<u64> {
        let algorithm = self.solver().filter(|algorithm| !algorithm.is_hashed)?;
        Some(fingerprint::probes(Digest::new(), algorithm, features, vector_path).finish())
    }

    /// The parts of its fingerprint that have changed during its runs.
    pub(crate) fn changed_files(&self) -> Vec<(&str, Evidence)> {
        match self {
            Self::Program(program) => program.changed_files(),
            Self::Solver(_) | Self::Recorded(_) => Vec::new(),
        }
    }

    pub(crate) fn run(&self, assignment: &Assignment<'_>) -> Result<Finished, String> {
        let &Assignment { instance, units, seed, reference, surroundings, vector_path, .. } =
            assignment;
        match self {
            Self::Solver(algorithm) => {
                let options =
                    algorithm.options(seed, instance.job_count(), units, reference, vector_path);
                let mut surroundings = surroundings;
                surroundings.decimals = units.decimals();
                algorithm.run(instance, &options, surroundings).map(Finished::from)
            }
            Self::Program(program) => program.run(assignment),
            Self::Recorded(recorded) => {
                Ok(recorded.runs(surroundings.instance_name)[surroundings.run as usize - 1].clone())
            }
        }
    }
}
