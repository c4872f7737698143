//! An instance on its way to a worker.

use serde::{Deserialize, Serialize};
use smtwt_core::{Instance, InstanceError, Job};

use crate::library::SetupTable;

#[derive(Serialize, Deserialize)]
pub(super) struct SentInstance {
    jobs: Vec<[i64; 3]>,
    tightness: f64,
    release_dates: Option<Vec<i64>>,
    setups: Option<SetupTable>,
}

impl SentInstance {
    pub(super) fn new(instance: &Instance) -> Self {
        let jobs = instance.jobs().iter();
        Self {
            jobs: jobs.map(|job| [job.processing_time, job.weight, job.due_date]).collect(),
            tightness: instance.tightness(),
            release_dates: instance.release_dates().map(<[i64]>::to_vec),
            setups: instance.setups().map(SetupTable::of),
        }
    }

    pub(super) fn received(&self) -> Result<Instance, InstanceError> {
        let jobs = self.jobs.iter().map(|&[time, weight, due]| Job::new(time, weight, due));
        let mut instance = Instance::new(jobs.collect())?;
        if let Some(dates) = &self.release_dates {
            instance = instance.with_release_dates(dates.clone())?;
        }
        if let Some(setups) = &self.setups {
            instance = instance.with_setups(setups.setups()?)?;
        }
        Ok(instance.with_nominal_tightness(self.tightness))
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
