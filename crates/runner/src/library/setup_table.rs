//! Setups as lists, for a worker process or a pickle.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use smtwt_core::{InstanceError, JobId, Setups};

/// All that [`Setups`] hold, in space that goes by families and not by jobs.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SetupTable {
    /// By job.
    pub families: Vec<u32>,
    /// By job, its place in `times`. Jobs with the same setups share one.
    pub columns: Vec<u32>,
    /// By column, and then by the family that ran before.
    pub times: Vec<Vec<i64>>,
    /// By job.
    pub initial: Vec<i64>,
}

impl SetupTable {
    /// The table of `setups`.
    pub fn of(setups: &Setups) -> Self {
        let mut numbers = HashMap::<Vec<i64>, u32>::new();
        let column_of = |job| {
            let families = 0..setups.family_count() as u32;
            let times = families.map(|family| setups.after_family(family, job)).collect();
            let next = numbers.len() as u32;
            *numbers.entry(times).or_insert(next)
        };
        let columns = (0..setups.job_count() as JobId).map(column_of).collect();
        let mut times = vec![Vec::new(); numbers.len()];
        for (column, number) in numbers {
            times[number as usize] = column;
        }
        Self {
            families: setups.families().into(),
            columns,
            times,
            initial: setups.initial().into(),
        }
    }

    /// The setups that it was made [`of`](Self::of). Panics if its lists do not fit each other.
    pub fn setups(&self) -> Result<Setups, InstanceError> {
        let setup = |family: u32, job: JobId| {
            self.times[self.columns[job as usize] as usize][family as usize]
        };
        Setups::after_families(&self.families, setup)?.with_initial(self.initial.clone())
    }
}

#[test]
fn a_table_gives_back_its_setups() {
    for families in [[0, 1, 2, 3, 4], [1, 0, 1, 2, 0], [0; 5]] {
        let setup = |family: u32, job: JobId| i64::from((3 * family + job) % 4);
        let setups = Setups::after_families(&families, setup).unwrap();
        let setups = setups.with_initial(vec![4, 0, 2, 2, 1]).unwrap();
        assert_eq!(SetupTable::of(&setups).setups(), Ok(setups));
    }
}
