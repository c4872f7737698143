//! When a job can end.

/// The earliest and the latest completion time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Window {
    pub(crate) earliest: i64,
    pub(crate) latest: i64,
}

impl Window {
    pub(crate) const EMPTY: Self = Self { earliest: i64::MAX, latest: 0 };

    #[inline]
    pub(crate) fn include(&mut self, end: i64) {
        self.earliest = self.earliest.min(end);
        self.latest = self.latest.max(end);
    }

    #[inline]
    pub(crate) fn contains(self, end: i64) -> bool {
        (self.earliest..=self.latest).contains(&end)
    }
}
