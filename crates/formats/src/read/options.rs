//! What a user can settle about a file that does not settle it itself.

use std::str::FromStr;

use crate::ReadError;
use crate::error::{Result, quoted, refuse};

/// What the user has settled about a file. The default settles nothing.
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

/// What a column that is read holds. The numeric ones index a job's three values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Time = 0,
    Weight = 1,
    Due = 2,
    Name = 3,
}

impl Role {
    pub(super) const NUMERIC: [Self; 3] = [Self::Time, Self::Weight, Self::Due];

    pub(super) fn meaning(self) -> &'static str {
        ["processing time", "weight", "due date", "job name"][self as usize]
    }

    pub(super) fn symbol(self) -> &'static str {
        ["p", "w", "d", "job"][self as usize]
    }
}

/// Which column is which: in order, as `job,p,-,d,w` with `-` for a column to skip, or by
/// heading, as `p=Dauer,w=Kosten`. Leaving `w` out of an order, or `w=none`, makes all weights 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(pub(super) Choice);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    InOrder(Vec<Option<Role>>),
    ByHeading(Vec<(Role, String)>),
}

impl FromStr for Columns {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self> {
        const SYNTAX: &str = "list the columns in order, as job,p,w,d with - for one to skip, or name their headings, as p=Hours,w=Fine";
        let role = |word: &str| match super::table::role_of_heading(word) {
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
