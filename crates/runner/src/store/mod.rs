//! The output folder: who may write it, and what survives a crash.
//!
//! ```text
//! manifest.json            whose folder this is, and in which format
//! logs/                    what programs printed besides sequences
//! journal/plan.json        the plan that the results answer
//! journal/I-of-N.runs      finished runs, appended by shard I of N alone
//! journal/sources.jsonl    what runs in worker processes loaded, which is checked before reuse
//! journal/shards.txt       N, as last used
//! journal/outputs.json     the result files that we wrote, and so may remove
//! journal/*.written        for one fingerprint, the files that the program was seen to write
//! journal/*.lock           locked by running processes; the files themselves mean nothing
//! ```

mod folder;
mod inputs;
mod journal;
mod machine;
mod manifest;
mod ownership;
mod partial;
mod record;

pub(crate) use folder::{Claim, Folder, journal_files, portable_name, remove};
pub(crate) use journal::{Journal, JournalWriter};
pub(crate) use machine::Machine;
pub(crate) use manifest::Manifest;
pub(crate) use ownership::JOURNAL;
pub(crate) use partial::PartialFile;
pub(crate) use record::{Details, Outcome, Record};
