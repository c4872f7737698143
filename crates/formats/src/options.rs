//! What a user can say about a file that leaves something open.

use std::str::FromStr;

use crate::ReadError;
use crate::error::{Result, quoted, refuse};
use crate::words::{Certainty, Meaning, Role, meaning, role_of_heading};

/// What the user says about a file. The default says nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Which column, or vector, is which.
    pub columns: Option<Columns>,
    /// The number of jobs in each instance.
    pub jobs: Option<usize>,
    /// How bare numbers are arranged.
    pub layout: Option<Layout>,
    /// What separates a number's decimals.
    pub decimal: Option<DecimalMark>,
    /// The one sheet of a workbook to read.
    pub sheet: Option<String>,
    /// Where the setups are, if not with the jobs.
    pub setups: Option<SetupSource>,
}

/// A table of setups: a matrix whose rows are "from", or the columns from, to and time. Its labels
/// are the jobs' families or names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SetupSource {
    /// A file of its own.
    File {
        /// What messages call it.
        name: String,
        /// Its content: text or a workbook.
        bytes: Vec<u8>,
    },
    /// The sheet of this name in the jobs' workbook.
    Sheet(String),
}

impl ReadOptions {
    /// What a heading means, where the user's word counts before our own.
    pub(crate) fn meaning(&self, heading: &str) -> Meaning {
        let Some(Columns(Choice::ByHeading(pairs))) = &self.columns else {
            return meaning(heading);
        };
        let named = pairs.iter().find(|pair| pair.1.to_lowercase() == heading.to_lowercase());
        named.map_or_else(|| meaning(heading), |pair| Meaning::Read(pair.0, Certainty::Clear))
    }
}

/// How bare numbers are arranged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// One job after another.
    Rows,
    /// All of one quantity, then all of the next.
    Vectors,
}

impl FromStr for Layout {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "rows" => Ok(Self::Rows),
            "vectors" => Ok(Self::Vectors),
            _ => refuse!("{} is no layout: use rows or vectors", quoted(text)),
        }
    }
}

/// What separates a number's decimals. The other sign may group its thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl FromStr for DecimalMark {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "point" => Ok(Self::Point),
            "comma" => Ok(Self::Comma),
            _ => refuse!("{} is no decimal mark: use point or comma", quoted(text)),
        }
    }
}

/// Which column is which: in order, as `job,p,-,d,w` with `-` for a column to skip, or by
/// heading, as `p=Dauer,w=Kosten`. Leaving `w` out of an order, or `w=none`, makes all weights 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(pub(crate) Choice);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    InOrder(Vec<Option<Role>>),
    ByHeading(Vec<(Role, String)>),
}

impl FromStr for Columns {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self> {
        const SYNTAX: &str = "list the columns in order, as job,p,w,d with - for one to skip, or name their headings, as p=Hours,w=Fine";
        let role = |word: &str| match role_of_heading(word) {
            Some(role) => Ok(role),
            None => refuse!("{} is none of job, p, w and d; {SYNTAX}", quoted(word.trim())),
        };
        let items = text.split(',').map(str::trim);
        let (choice, roles) = if text.contains('=') {
            let pair = |item: &str| match item.split_once('=') {
                Some((key, heading)) => Ok((role(key)?, heading.trim().to_string())),
                None => refuse!("{SYNTAX}"),
            };
            let pairs: Vec<_> = items.map(pair).collect::<Result<_>>()?;
            let roles = pairs.iter().map(|pair| pair.0).collect();
            (Choice::ByHeading(pairs), roles)
        } else {
            let order: Vec<_> = items
                .map(|item| {
                    if ["-", "_", "", "skip"].contains(&item) {
                        Ok(None)
                    } else {
                        role(item).map(Some)
                    }
                })
                .collect::<Result<_>>()?;
            let roles: Vec<Role> = order.iter().flatten().copied().collect();
            if !roles.contains(&Role::Time) || !roles.contains(&Role::Due) {
                refuse!("both p and d are needed; {SYNTAX}");
            }
            (Choice::InOrder(order), roles)
        };
        match roles.iter().enumerate().find(|(index, role)| roles[..*index].contains(role)) {
            Some((_, role)) => refuse!("{} is given twice", role.symbol()),
            None => Ok(Self(choice)),
        }
    }
}
