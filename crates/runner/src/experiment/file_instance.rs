//! An instance that was read from a file.

use smtwt_core::Cost;
use smtwt_formats::Problem;

use super::matching::Identity;

pub(crate) struct FileInstance {
    pub(crate) problem: Problem,
    pub(crate) reference: Option<Cost>,
    /// A name with the file's folder and extension, for when two files share a stem.
    pub(super) long_name: String,
    /// Among its file's instances, from 1.
    pub(super) number: u64,
    /// The file and the row that gave its reference.
    pub(super) reference_row: Option<String>,
}
impl FileInstance {
    pub(super) fn identity(&self) -> Identity<'_> {
        let Self { problem, long_name, number, .. } = self;
        Identity {
            name: &problem.name,
            long_name,
            number: *number,
            jobs: problem.instance.job_count(),
        }
    }
}
