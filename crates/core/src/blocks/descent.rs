//! Descent by block moves and swaps, which looks only where the sequence has changed.

use std::collections::VecDeque;

use super::neighbourhood::{Breadth, Neighbourhood};
use crate::operators::LocalSearch;
use crate::{Cost, Features, JobId, Move, Schedule, Search, Stop};

const BREADTH: Breadth = Breadth { reach: 100, joins: 6, short_block: 2, swap_reach: 4 };
/// The reaches of a first descent, in turn, as far as the sequence is long.
const WIDENING_REACHES: [usize; 3] = [BREADTH.reach, 400, 1600];
/// A first descent widens its reach once a sweep gains less than this share of the cost.
const LEAST_GAIN: f64 = 0.003;

/// Descent by exchanges of adjacent blocks of any length, and by swaps. It tries the exchanges that
/// make a short setup or move a short block, and not all.
#[derive(Clone, Default)]
pub struct BlockDescent {
    neighbourhood: Neighbourhood,
    /// The jobs before which a cut is still to be tried. The end of the sequence counts as job n.
    pending: VecDeque<JobId>,
    is_pending: Vec<bool>,
    positions: Vec<u32>,
}

impl BlockDescent {
    /// Starts again, on a schedule that may have changed anywhere.
    pub(super) fn start(&mut self, schedule: &Schedule) {
        let jobs = schedule.sequence().len();
        self.neighbourhood.forget();
        self.pending.clear();
        self.is_pending.clear();
        self.is_pending.resize(jobs + 1, false);
        self.positions.resize(jobs + 1, 0);
        self.positions[jobs] = jobs as u32;
        self.locate(0..jobs, schedule);
    }

    fn locate(&mut self, positions: std::ops::Range<usize>, schedule: &Schedule) {
        for position in positions {
            self.positions[schedule.sequence()[position] as usize] = position as u32;
        }
    }

    fn add_cut(&mut self, cut: usize, schedule: &Schedule) {
        let job = schedule.sequence().get(cut).copied().unwrap_or(cut as JobId);
        if !std::mem::replace(&mut self.is_pending[job as usize], true) {
            self.pending.push_back(job);
        }
    }

    /// Makes `step`, and queues a cut wherever it gives a job a new neighbour.
    pub(super) fn apply(
        &mut self,
        step: Move,
        schedule: &mut Schedule,
        search: &mut Search<'_>,
    ) -> Result<(), Stop> {
        schedule.apply(step, search)?;
        self.neighbourhood.forget();
        self.locate(step.changed(), schedule);
        let mut cut = step.changed().start;
        self.add_cut(cut, schedule);
        for piece in step.pieces() {
            cut += piece.len();
            self.add_cut(cut, schedule);
        }
        Ok(())
    }

    /// Makes improving moves until no pending cut has one.
    pub(super) fn descend(
        &mut self,
        schedule: &mut Schedule,
        search: &mut Search<'_>,
    ) -> Result<(), Stop> {
        self.descend_within(BREADTH, schedule, search)
    }

    fn descend_within(
        &mut self,
        breadth: Breadth,
        schedule: &mut Schedule,
        search: &mut Search<'_>,
    ) -> Result<(), Stop> {
        let waits = search.instance().release_dates().is_some();
        while schedule.cost() > 0
            && let Some(job) = self.pending.pop_front()
        {
            self.is_pending[job as usize] = false;
            let anchor = self.positions[job as usize] as usize;
            let neighbourhood = &mut self.neighbourhood;
            let step = search.vector_path().vectorise(
                #[inline(always)]
                || {
                    if waits {
                        neighbourhood.best_move::<true>(anchor, breadth, schedule, search)
                    } else {
                        neighbourhood.best_move::<false>(anchor, breadth, schedule, search)
                    }
                },
            )?;
            if let Some(step) = step {
                self.apply(step, schedule, search)?;
            }
        }
        Ok(())
    }

    /// Descends from every cut, until a sweep of them all gains no more than this share of the cost.
    fn sweep(
        &mut self,
        breadth: Breadth,
        least_gain: f64,
        schedule: &mut Schedule,
        search: &mut Search<'_>,
    ) -> Result<(), Stop> {
        loop {
            let before = schedule.cost();
            for cut in 0..=schedule.sequence().len() {
                self.add_cut(cut, schedule);
            }
            self.descend_within(breadth, schedule, search)?;
            if (before - schedule.cost()) as f64 <= least_gain * before as f64 {
                return Ok(());
            }
        }
    }

    /// The first descent of a search. On many jobs, some are far from their place, and no kick would
    /// bring them there.
    pub(super) fn sweep_widely(
        &mut self,
        schedule: &mut Schedule,
        search: &mut Search<'_>,
    ) -> Result<(), Stop> {
        let jobs = search.instance().job_count();
        let reaches_all = |reach: usize| jobs <= 2 * reach;
        if reaches_all(BREADTH.reach) {
            return self.sweep(BREADTH, 0.0, schedule, search);
        }
        for reach in WIDENING_REACHES {
            self.sweep(Breadth { reach, ..BREADTH }, LEAST_GAIN, schedule, search)?;
            if reaches_all(reach) {
                break;
            }
        }
        Ok(())
    }
}

impl LocalSearch for BlockDescent {
    fn improve(
        &mut self,
        sequence: &mut [JobId],
        _: Cost,
        search: &mut Search<'_>,
    ) -> Result<Cost, Stop> {
        search.check(sequence, "the start of a descent")?;
        let mut schedule = Schedule::unpaid(sequence.into(), search.instance());
        self.start(&schedule);
        let outcome = self.sweep(BREADTH, 0.0, &mut schedule, search);
        sequence.copy_from_slice(schedule.sequence());
        outcome.map(|()| schedule.cost())
    }

    fn handles(&self) -> Features {
        Features::SETUPS | Features::RELEASE_DATES
    }
}
