//! Counting work, and noticing the end of the budget, on a thread that cannot change the search.

use smtwt_core::{Search, Stop};

/// About a third of a millisecond of work.
const STEPS_BETWEEN_CLOCK_READINGS: u64 = 200_000;

pub(super) struct Meter<'a> {
    search: &'a Search<'a>,
    allowance: u64,
    spent: u64,
    next_clock_reading: u64,
}

impl<'a> Meter<'a> {
    /// One of `sharers` meters that divide the search's evaluations between them.
    pub(super) fn new(search: &'a Search<'a>, sharers: usize) -> Self {
        let allowance = search.evaluations_left() / sharers as u64;
        Self { search, allowance, spent: 0, next_clock_reading: 0 }
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        if steps as u64 > self.allowance - self.spent {
            return Err(Stop::Budget);
        }
        self.spent += steps as u64;
        if self.spent >= self.next_clock_reading {
            self.next_clock_reading = self.spent + STEPS_BETWEEN_CLOCK_READINGS;
            if self.search.must_stop() {
                return Err(Stop::Budget);
            }
        }
        Ok(())
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent
    }
}

/// Pays for what meters have counted, and reads the clock, so that the run knows why it ends.
pub(super) fn pay(spent: u64, search: &mut Search<'_>) -> Result<(), Stop> {
    search.spend(spent, 0)?;
    search.spend(0, usize::MAX)
}
