//! An instance on its way to a worker.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use smtwt_core::{Instance, InstanceError, Job, JobId, Setups};

#[derive(Serialize, Deserialize)]
pub(super) struct SentInstance {
    jobs: Vec<[i64; 3]>,
    tightness: f64,
    release_dates: Option<Vec<i64>>,
    setups: Option<SentSetups>,
}

/// Jobs with the same setups share a column, so that the size goes by families and not by jobs.
#[derive(Serialize, Deserialize)]
struct SentSetups {
    families: Vec<u32>,
    initial: Vec<i64>,
    column_of_job: Vec<usize>,
    /// Each holds a setup after every family.
    columns: Vec<Vec<i64>>,
}

impl SentInstance {
    pub(super) fn new(instance: &Instance) -> Self {
        let jobs = instance.jobs().iter();
        Self {
            jobs: jobs.map(|job| [job.processing_time, job.weight, job.due_date]).collect(),
            tightness: instance.tightness(),
            release_dates: instance.release_dates().map(<[i64]>::to_vec),
            setups: instance.setups().map(SentSetups::new),
        }
    }

    pub(super) fn received(&self) -> Result<Instance, InstanceError> {
        let jobs = self.jobs.iter().map(|&[time, weight, due]| Job::new(time, weight, due));
        let mut instance = Instance::new(jobs.collect())?;
        if let Some(dates) = &self.release_dates {
            instance = instance.with_release_dates(dates.clone())?;
        }
        if let Some(setups) = &self.setups {
            instance = instance.with_setups(setups.received()?)?;
        }
        Ok(instance.with_nominal_tightness(self.tightness))
    }
}

impl SentSetups {
    fn new(setups: &Setups) -> Self {
        let mut columns = Vec::new();
        let mut numbers = HashMap::new();
        let mut column_of_job = Vec::new();
        for job in 0..setups.job_count() as JobId {
            let families = 0..setups.family_count() as u32;
            let times: Vec<i64> = families.map(|family| setups.after_family(family, job)).collect();
            let number = numbers.entry(times).or_insert_with_key(|times| {
                columns.push(times.clone());
                columns.len() - 1
            });
            column_of_job.push(*number);
        }
        Self {
            families: setups.families().to_vec(),
            initial: setups.initial().to_vec(),
            column_of_job,
            columns,
        }
    }

    fn received(&self) -> Result<Setups, InstanceError> {
        let setup = |family: u32, job: JobId| {
            self.columns[self.column_of_job[job as usize]][family as usize]
        };
        Setups::after_families(&self.families, setup)?.with_initial(self.initial.clone())
    }
}

#[test]
fn an_instance_arrives_with_its_setups_and_release_dates() {
    use smtwt_generator::{Recipe, Share, Spread};

    let half = Share::new(0.5).unwrap();
    for families in [None, Some(1), Some(4), Some(11)] {
        let recipe = Recipe::new(12, half, half).unwrap();
        let recipe = recipe.with_timing("1-9".parse().ok(), families, Spread::new(0.5).ok());
        let instance = recipe.unwrap().generate(1);
        let line = serde_json::to_string(&SentInstance::new(&instance)).unwrap();
        let sent: SentInstance = serde_json::from_str(&line).unwrap();
        assert_eq!(sent.received(), Ok(instance));
    }
}
