//! The families that a file gives its jobs.

use std::collections::HashMap;

/// Families are numbered in the order of their first jobs.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::read) struct Families {
    /// What the file calls them.
    pub(in crate::read) heading: String,
    /// By job.
    pub(in crate::read) numbers: Vec<u32>,
    /// By family.
    pub(in crate::read) names: Vec<String>,
    /// By family, where it first stands.
    pub(in crate::read) places: Vec<String>,
    known: HashMap<String, u32>,
}

impl Families {
    /// A family for each of the `jobs`, called by its number from `first`.
    pub(in crate::read) fn numbered(first: usize, jobs: usize) -> Self {
        let mut families = Self::default();
        for job in first..first + jobs {
            families.push(&job.to_string(), String::new);
        }
        families
    }

    /// Adds a job of the family `name`.
    pub(in crate::read) fn push(&mut self, name: &str, place: impl FnOnce() -> String) {
        let number = self.known.get(name).copied().unwrap_or_else(|| {
            let number = self.names.len() as u32;
            self.known.insert(name.into(), number);
            self.names.push(name.into());
            self.places.push(place());
            number
        });
        self.numbers.push(number);
    }

    /// The number of jobs in each family.
    pub(in crate::read) fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.names.len()];
        for &number in &self.numbers {
            sizes[number as usize] += 1;
        }
        sizes
    }
}
