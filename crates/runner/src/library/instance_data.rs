//! Instances as exact data, which no reader has to interpret: for a worker, or an output folder.

use serde::{Deserialize, Serialize};
use smtwt_core::{Instance, InstanceError, Job};
use smtwt_formats::{Problem, Units};

use super::SetupTable;

#[derive(Serialize, Deserialize)]
pub(crate) struct InstanceData {
    jobs: Vec<[i64; 3]>,
    tightness: f64,
    release_dates: Option<Vec<i64>>,
    setups: Option<SetupTable>,
}

impl InstanceData {
    pub(crate) fn new(instance: &Instance) -> Self {
        let jobs = instance.jobs().iter();
        Self {
            jobs: jobs.map(|job| [job.processing_time, job.weight, job.due_date]).collect(),
            tightness: instance.tightness(),
            release_dates: instance.release_dates().map(<[i64]>::to_vec),
            setups: instance.setups().map(SetupTable::of),
        }
    }

    pub(crate) fn instance(&self) -> Result<Instance, InstanceError> {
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

#[derive(Serialize, Deserialize)]
struct ProblemData {
    name: String,
    units: Units,
    is_rounded: bool,
    instance: InstanceData,
}

/// The content of the file that an experiment's key `data` names. It is meant for
/// [`Request::attachments`](super::Request::attachments).
pub fn problems_as_data(problems: &[Problem]) -> Vec<u8> {
    let data = |problem: &Problem| ProblemData {
        name: problem.name.clone(),
        units: problem.units,
        is_rounded: problem.is_rounded(),
        instance: InstanceData::new(&problem.instance),
    };
    serde_json::to_vec(&problems.iter().map(data).collect::<Vec<_>>()).expect("it is serialisable")
}

/// The reverse of [`problems_as_data`].
pub(crate) fn problems_of_data(content: &[u8]) -> Result<Vec<Problem>, String> {
    let all: Vec<ProblemData> = serde_json::from_slice(content).map_err(|cause| {
        format!("it is not as smtwt stores instances ({cause}); other files go under `file`")
    })?;
    let problem = |data: ProblemData| {
        let instance = crate::registry::panics::catch(|| data.instance.instance())?;
        let instance = instance.map_err(|fault| format!("{}: {fault}", data.name))?;
        let problem = Problem::in_units(data.name, instance, data.units);
        Ok(if data.is_rounded { problem.marked_as_rounded() } else { problem })
    };
    all.into_iter().map(problem).collect()
}

#[test]
fn an_instance_arrives_with_its_setups_and_release_dates() {
    use smtwt_generator::{Recipe, Share, Spread};

    let half = Share::new(0.5).unwrap();
    for families in [None, Some(1), Some(4), Some(11)] {
        let recipe = Recipe::new(12, half, half).unwrap();
        let recipe = recipe.with_timing("1-9".parse().ok(), families, Spread::new(0.5).ok());
        let instance = recipe.unwrap().generate(1);
        let line = serde_json::to_string(&InstanceData::new(&instance)).unwrap();
        let sent: InstanceData = serde_json::from_str(&line).unwrap();
        assert_eq!(sent.instance(), Ok(instance));
    }
}
