//! The values of a job.

/// What a column that is read holds. The numeric ones index a job's three values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Time = 0,
    Weight = 1,
    Due = 2,
    Name = 3,
}

impl Role {
    pub(crate) const NUMERIC: [Self; 3] = [Self::Time, Self::Weight, Self::Due];

    pub(crate) fn noun(self) -> &'static str {
        ["processing time", "weight", "due date", "job name"][self as usize]
    }

    pub(crate) fn symbol(self) -> &'static str {
        ["p", "w", "d", "job"][self as usize]
    }
}
