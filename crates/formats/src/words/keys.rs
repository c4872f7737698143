//! What a name stands for, for a container of arrays that another program opens.

use super::{Certainty, Meaning, Role, TimingRole, meaning, names_setup_matrix, timing_role};

/// The key of the JSON layout that `heading` means, such as `due_dates` for "job_due_time". It is
/// an error, which names the data, if the heading belongs to a problem that is not covered.
#[doc(hidden)]
pub fn key_of_heading(heading: &str) -> Result<Option<&'static str>, &'static str> {
    Ok(Some(match (timing_role(heading), meaning(heading)) {
        (Some(TimingRole::Release), _) => "release_dates",
        (Some(TimingRole::Family), _) => "families",
        (Some(TimingRole::InitialSetup), _) => "initial_setups",
        _ if names_setup_matrix(heading) => "setup_times",
        (_, Meaning::OtherProblem(data)) => return Err(data),
        (_, Meaning::Read(Role::Time, Certainty::Clear)) => "processing_times",
        (_, Meaning::Read(Role::Weight, Certainty::Clear)) => "weights",
        (_, Meaning::Read(Role::Due, Certainty::Clear)) => "due_dates",
        _ => return Ok(None),
    }))
}
