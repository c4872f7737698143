//! Files about instances, read through the same tables as the instances themselves.

mod known_costs;
mod listings;
mod precision;
mod published;
mod recorded;
mod references;
mod schedule;

pub use known_costs::{KnownCost, KnownCosts};
pub use precision::Precision;
pub use published::{PublishedMetric, PublishedValue, read_published};
pub use recorded::{RecordedRun, RecordedRuns};
pub use references::References;
pub use schedule::{JobsBy, read_schedule};
