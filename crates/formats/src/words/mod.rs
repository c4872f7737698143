//! What the words in a file mean. Every reader shares this, and it knows none of them.

mod headings;
mod keys;
mod lexicon;
mod ranks;
mod role;
mod statements;
mod summaries;
mod timing;
mod units;

pub(crate) use headings::{Certainty, Meaning, meaning, role_of_heading};
pub use keys::key_of_heading;
pub(crate) use lexicon::{Concept, Terms, known_non_ascii_words};
pub(crate) use ranks::describes_rank;
pub(crate) use role::Role;
pub(crate) use statements::{other_problem, stated_count};
pub(crate) use summaries::{SummaryLabel, summary_label};
pub(crate) use timing::{
    Direction, RELEASE_DATES, SETUP_TIMES, TimingRole, directions, is_idle_machine,
    names_setup_matrix, timing_role,
};
pub(crate) use units::{is_unit, stated_unit, unit};
