//! The best move that cuts the sequence at a given place, the anchor.
//!
//! An exchange of two adjacent blocks makes three new joins in a ring: the job before the anchor gets
//! the job after a second cut, the job before that gets the job after a third, and the job before the
//! third gets the job after the anchor. A good exchange seldom makes three long setups, and it is
//! looked for from each of its cuts. So only a few second cuts are tried, each with every third.

use std::ops::Range;

use super::lanes::{LANES, Lanes};
use super::window::{Cuts, Window, estimate};
use crate::{Cost, Instance, Move, Schedule, Search, Stop};

/// What a unit of delay adds to an estimate, so that of equal moves those that save setups win.
const WORTH_OF_TIME: f32 = 1e-3;

/// How far a search for a move looks.
#[derive(Clone, Copy, Debug)]
pub(super) struct Breadth {
    /// The positions on either side of the anchor.
    pub(super) reach: usize,
    /// The second cuts that are chosen for their short setups.
    pub(super) joins: usize,
    /// Blocks of up to this many jobs are moved whatever their setups.
    pub(super) short_block: usize,
    /// The positions on either side with which the job after the anchor is swapped.
    pub(super) swap_reach: usize,
}

#[derive(Clone, Default)]
pub(super) struct Neighbourhood {
    window: Window,
    is_current: bool,
    from_anchor: Vec<Lanes>,
    into_anchor: Vec<Lanes>,
    from_second: Vec<Lanes>,
    /// Each with its rank: the lower, the more promising.
    second_cuts: Vec<(f32, usize)>,
    /// Third cuts whose estimate is good, with that estimate.
    promising: Vec<(f32, usize)>,
}

/// The best move so far.
struct Choice {
    step: Option<Move>,
    cost: Cost,
}

impl Neighbourhood {
    /// Must be called whenever the schedule has changed.
    pub(super) fn forget(&mut self) {
        self.is_current = false;
    }

    /// A move that lowers the cost, or keeps it and saves setups.
    #[inline(always)]
    pub(super) fn best_move<const WAITS: bool>(
        &mut self,
        anchor: usize,
        breadth: Breadth,
        schedule: &mut Schedule,
        search: &mut Search<'_>,
    ) -> Result<Option<Move>, Stop> {
        let instance = search.instance();
        self.look_around(anchor, breadth.reach, schedule, instance);
        self.choose_second_cuts(anchor, breadth);
        let mut choice = Choice { step: None, cost: schedule.cost() };
        for index in 0..self.second_cuts.len() {
            let second = self.second_cuts[index].1;
            let limit = (choice.cost - schedule.cost()) as f32;
            let estimated =
                self.estimate_third_cuts::<WAITS>(anchor, second, limit, schedule, instance);
            search.charge(estimated as u64, estimated)?;
            for &(estimate, third) in &self.promising {
                if estimate < (choice.cost - schedule.cost()) as f32 {
                    choice.consider([anchor, second, third], schedule, search)?;
                }
            }
            if choice.cost < schedule.cost() {
                return Ok(choice.step);
            }
        }
        let jobs = schedule.sequence().len();
        if anchor < jobs {
            let others = anchor.saturating_sub(breadth.swap_reach)
                ..jobs.min(anchor + breadth.swap_reach + 1);
            for other in others.filter(|other| other.abs_diff(anchor) > 1) {
                let swap = Move::Swap(anchor, other);
                if let Some(cost) = schedule.price_below(swap, choice.cost, search)? {
                    choice = Choice { step: Some(swap), cost };
                }
            }
        }
        Ok(choice.step)
    }

    #[inline(always)]
    fn look_around(
        &mut self,
        anchor: usize,
        reach: usize,
        schedule: &Schedule,
        instance: &Instance,
    ) {
        // Near anchors share a window.
        let stride = reach.div_ceil(2);
        let centre = anchor / stride * stride;
        let cuts = schedule.sequence().len() + 1;
        let span = match cuts <= 2 * reach {
            true => 0..cuts,
            false => centre.saturating_sub(reach)..cuts.min(centre + stride + reach),
        };
        if !self.is_current || self.window.span != span {
            self.window.load(span, schedule, instance);
            self.is_current = true;
        }
        let chunks = self.window.cuts.len();
        for times in [&mut self.from_anchor, &mut self.into_anchor, &mut self.from_second] {
            times.clear();
            times.resize(chunks, Lanes::ZERO);
        }
        self.window.setups_from(anchor, 0..chunks, schedule, instance, &mut self.from_anchor);
        self.window.setups_into(anchor, schedule, instance, &mut self.into_anchor);
    }

    #[inline(always)]
    fn choose_second_cuts(&mut self, anchor: usize, breadth: Breadth) {
        let span = self.window.span.clone();
        let short_blocks = anchor + 1..span.end.min(anchor + 1 + breadth.short_block);
        self.second_cuts.clear();
        let mut worst = f32::MAX;
        for (index, &setup) in self.window.setups.iter().enumerate() {
            let cut = span.start + index;
            let new_setup = self.from_anchor[index / LANES].0[index % LANES];
            // Of equally short setups, those near by disturb the least.
            let rank = new_setup - 0.5 * setup + 1e-3 * cut.abs_diff(anchor) as f32;
            if rank >= worst || cut + 1 == anchor || (anchor..short_blocks.end).contains(&cut) {
                continue;
            }
            let place = self.second_cuts.partition_point(|other| other.0 <= rank);
            self.second_cuts.insert(place, (rank, cut));
            if self.second_cuts.len() >= breadth.joins {
                self.second_cuts.truncate(breadth.joins);
                worst = self.second_cuts.last().map_or(f32::MIN, |last| last.0);
            }
        }
        self.second_cuts.extend(short_blocks.map(|cut| (0.0, cut)));
    }

    /// Lists the third cuts whose estimated change is below `limit`. Returns how many there are to try.
    #[inline(always)]
    fn estimate_third_cuts<const WAITS: bool>(
        &mut self,
        anchor: usize,
        second: usize,
        limit: f32,
        schedule: &Schedule,
        instance: &Instance,
    ) -> usize {
        let Self { window, into_anchor, from_second, promising, .. } = self;
        let span = window.span.clone();
        let index = second - span.start;
        let join = Lanes::splat(self.from_anchor[index / LANES].0[index % LANES]);
        let at_anchor = window.cut(anchor);
        let at_second = window.cut(second);
        promising.clear();
        let mut count = 0;
        // Around the ring, the anchor is followed by the second cut and then the third.
        // `scan!` estimates a range of third cuts, given the three cuts and the three new setups in the
        // order of their positions.
        macro_rules! scan {
            ($thirds:expr, |$third:ident, $from_second:ident, $into_anchor:ident| $cuts:expr, $setups:expr) => {
                let thirds: Range<usize> = $thirds;
                count += thirds.len();
                let chunks =
                    (thirds.start - span.start) / LANES..(thirds.end - span.start).div_ceil(LANES);
                window.setups_from(second, chunks.clone(), schedule, instance, from_second);
                for chunk in chunks {
                    let $third: &Cuts = &window.cuts[chunk];
                    let $from_second = from_second[chunk];
                    let $into_anchor = into_anchor[chunk];
                    let (change, delay) = estimate::<WAITS>($cuts, &window.end, $setups);
                    let change = change + delay * Lanes::splat(WORTH_OF_TIME);
                    let mut lanes = change.below(limit);
                    while lanes != 0 {
                        let lane = lanes.trailing_zeros() as usize;
                        lanes &= lanes - 1;
                        let cut = span.start + chunk * LANES + lane;
                        if thirds.contains(&cut) {
                            promising.push((change.0[lane], cut));
                        }
                    }
                }
            };
        }
        if anchor < second {
            scan!(
                second + 1..span.end,
                |third, from, into| [&at_anchor, &at_second, third],
                [join, into, from]
            );
            scan!(
                span.start..anchor,
                |third, from, into| [third, &at_anchor, &at_second],
                [into, from, join]
            );
        } else {
            scan!(
                second + 1..anchor,
                |third, from, into| [&at_second, third, &at_anchor],
                [from, join, into]
            );
        }
        count
    }
}

impl Choice {
    #[inline(always)]
    fn consider(
        &mut self,
        mut cuts: [usize; 3],
        schedule: &mut Schedule,
        search: &mut Search<'_>,
    ) -> Result<(), Stop> {
        cuts.sort_unstable();
        let [first, middle, last] = cuts;
        let step = Move::Block(middle, last - middle, first);
        let may_tie = self.step.is_none() && saves_setups(cuts, schedule, search.instance());
        let limit = if may_tie { self.cost.saturating_add(1) } else { self.cost };
        if let Some(cost) = schedule.price_below(step, limit, search)? {
            *self = Self { step: Some(step), cost };
        }
        Ok(())
    }
}

fn saves_setups(
    [first, middle, last]: [usize; 3],
    schedule: &Schedule,
    instance: &Instance,
) -> bool {
    let setup = |from: usize, into: usize| {
        let job = schedule.sequence().get(into);
        job.map_or(0, |&job| instance.setup(schedule.job_before(from), job))
    };
    setup(first, middle) + setup(last, first) + setup(middle, last)
        < setup(first, first) + setup(middle, middle) + setup(last, last)
}
