//! What the words in a file mean. Every reader shares this, and it knows none of them.

mod headings;
mod role;
mod statements;

pub(crate) use headings::{Meaning, Rank, meaning, role_of_heading, time_unit, unit};
pub(crate) use role::Role;
pub(crate) use statements::stated_count;
