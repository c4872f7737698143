//! What every reader is given, and what it has to tell the user.

use crate::{ReadOption, ReadOptions};

/// Something that the user should know about how a file was read.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Remark {
    /// It does not name the file.
    pub text: String,
    /// The reading looks wrong. Otherwise this is a routine note.
    pub is_warning: bool,
    /// The option that the text advises.
    pub option: Option<ReadOption>,
}

pub(crate) struct Reader<'a> {
    pub(crate) options: &'a ReadOptions,
    pub(crate) remarks: Vec<Remark>,
    /// The unit of time that the file has stated for each of a job's values.
    pub(crate) units: [Option<&'static str>; 3],
    /// The order in which columns without headings were read, unless it was given.
    pub(crate) guessed_order: Option<&'static str>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(options: &'a ReadOptions) -> Self {
        Self { options, remarks: Vec::new(), units: [None; 3], guessed_order: None }
    }

    pub(crate) fn note(&mut self, text: impl Into<String>) {
        self.keep(Remark { text: text.into(), is_warning: false, option: None });
    }

    /// A note on a guess that `option` overrides.
    pub(crate) fn guess(&mut self, option: ReadOption, text: impl Into<String>) {
        self.keep(Remark { text: text.into(), is_warning: false, option: Some(option) });
    }

    pub(crate) fn warn(&mut self, option: impl Into<Option<ReadOption>>, text: impl Into<String>) {
        self.keep(Remark { text: text.into(), is_warning: true, option: option.into() });
    }

    /// Keeps each remark once, and no more of a kind than anyone would read.
    fn keep(&mut self, remark: Remark) {
        let alike = self.remarks.iter().filter(|other| other.is_warning == remark.is_warning);
        if alike.count() < 20 && !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }
}
