//! One dynasearch step: the best set of swaps and insertions on segments that do not overlap.
//!
//! A move changes no completion time outside its segment, so the changes in cost add up, and
//! the best set ending by each position follows from those before it (Congram, Potts and van de
//! Velde 2002; insertions by Grosso, Della Croce and Tadei 2004). For each last position, all
//! first positions are evaluated at once in lanes.

use std::hint::select_unpredictable;

use super::lanes::{Lanes, Number, WIDTH, keep_loop_scalar};
use crate::{Cost, Instance, JobId, Search, Stop};

/// Moves span at most about this many positions, so that a step on a huge instance is O(n).
pub(super) const REACH: usize = 1024;

/// What happens to the segment from `first` to some last position.
#[derive(Clone, Copy)]
enum Move {
    Swap { first: usize },
    FirstGoesLast { first: usize },
    LastGoesFirst { first: usize },
}

/// Sixteen consecutive positions of the sequence, one in each lane.
#[derive(Clone, Copy, Default)]
struct Block<T> {
    position: Lanes<T>,
    time: Lanes<T>,
    weight: Lanes<T>,
    /// Completion time less due date.
    lateness: Lanes<T>,
    end: Lanes<T>,
    cost: Lanes<T>,
    /// The cost up to and including the position.
    cost_so_far: Lanes<T>,
    tardy_weight_so_far: Lanes<T>,
    /// The best change in cost by moves that end before the position.
    change_before: Lanes<T>,
    /// The change for the later jobs, up to the current last position, if this job left.
    relief: Lanes<T>,
    /// The change for the jobs from here on if the job at the current last position came first.
    delay: Lanes<T>,
    /// Totals with a move to the current last position. A swap's leaves out the jobs between.
    going_last: Lanes<T>,
    coming_first: Lanes<T>,
    swapping: Lanes<T>,
    swap_bound: Lanes<T>,
}

/// Scratch space for steps in numbers of type `T`, which must hold [`largest_value`].
#[derive(Clone, Default)]
pub(super) struct Stepper<T> {
    blocks: Vec<Block<T>>,
    /// The last move of the best set that ends at each position, if one ends there.
    choices: Vec<Option<Move>>,
}

/// No time, cost or bound in a step is further from 0 than this.
pub(super) fn largest_value(instance: &Instance) -> i128 {
    let mut longest = 0;
    let mut weight = 0;
    for job in instance.jobs() {
        longest = job.processing_time.max(longest);
        if job.due_date < instance.horizon() {
            weight += i128::from(job.weight);
        }
    }
    let costs = i128::from(instance.cost_ceiling()) + i128::from(longest) * weight;
    2 * costs.max(instance.horizon().into())
}

impl<T: Number> Stepper<T> {
    /// Makes the best set of moves and returns the change in cost. If the budget ends midway,
    /// the moves found until then are made. Each segment that is evaluated is one evaluation.
    #[inline(always)]
    pub(super) fn step(
        &mut self,
        sequence: &mut [JobId],
        search: &mut Search<'_>,
    ) -> (Cost, Result<(), Stop>) {
        self.load(sequence, search.instance());
        let mut change = T::default();
        let mut outcome = search.spend(1, sequence.len());
        for last in 1..sequence.len() {
            let block = &mut self.blocks[last / WIDTH];
            block.change_before.0[last % WIDTH] = change;
            // If the last job costs nothing, a move that leaves it alone is at least as good.
            if block.cost.0[last % WIDTH] > T::default() {
                let segments = last - first_block(last) * WIDTH;
                outcome = search.spend(segments as u64, segments / 4);
                if outcome.is_err() {
                    break;
                }
                change = self.choose_move(last, change);
            }
        }
        self.apply(sequence);
        (change.get(), outcome)
    }

    #[inline(always)]
    fn load(&mut self, sequence: &[JobId], instance: &Instance) {
        self.blocks.resize(sequence.len().div_ceil(WIDTH), Block::default());
        self.choices.clear();
        self.choices.resize(sequence.len(), None);
        let mut end = 0;
        let mut cost_so_far = T::default();
        let mut tardy_weight = T::default();
        for (index, (block, jobs)) in self.blocks.iter_mut().zip(sequence.chunks(WIDTH)).enumerate()
        {
            block.position = Lanes::counting_from(index * WIDTH);
            block.relief = Lanes::default();
            block.change_before = Lanes::default();
            for (lane, &job) in jobs.iter().enumerate() {
                let job = &instance.jobs()[job as usize];
                end += job.processing_time;
                // Clamping a due date changes every schedule's cost alike.
                let lateness = end - job.due_date.clamp(0, instance.horizon());
                let cost = T::of(job.weight * lateness.max(0));
                cost_so_far = cost_so_far + cost;
                let weight_if_tardy = select_unpredictable(lateness > 0, job.weight, 0);
                tardy_weight = tardy_weight + T::of(weight_if_tardy);
                block.time.0[lane] = T::of(job.processing_time);
                block.weight.0[lane] = T::of(job.weight);
                block.lateness.0[lane] = T::of(lateness);
                block.end.0[lane] = T::of(end);
                block.cost.0[lane] = cost;
                block.cost_so_far.0[lane] = cost_so_far;
                block.tardy_weight_so_far.0[lane] = tardy_weight;
            }
        }
    }

    /// The best change by moves that end at `last` or before, given that for those before.
    #[inline(always)]
    fn choose_move(&mut self, last: usize, mut best: T) -> T {
        let (best_insertion, best_swap_bound) = self.evaluate_segments(last);
        let blocks = (first_block(last)..last.div_ceil(WIDTH)).rev();
        if best_insertion < best {
            best = best_insertion;
            for index in blocks.clone() {
                let block = &self.blocks[index];
                let winners = block.going_last.min(block.coming_first).below(best + T::of(1));
                if let Some(lane) = winners.checked_ilog2() {
                    let first = index * WIDTH + lane as usize;
                    self.choices[last] = Some(if block.going_last.0[lane as usize] == best {
                        Move::FirstGoesLast { first }
                    } else {
                        Move::LastGoesFirst { first }
                    });
                    break;
                }
            }
        }
        if best_swap_bound < best {
            for index in blocks {
                let block = &self.blocks[index];
                let mut hopeful = block.swap_bound.below(best);
                while let Some(lane) = hopeful.checked_ilog2() {
                    hopeful ^= 1 << lane;
                    let first = index * WIDTH + lane as usize;
                    let total = block.swapping.0[lane as usize] + self.change_between(first, last);
                    if total < best {
                        best = total;
                        self.choices[last] = Some(Move::Swap { first });
                        hopeful &= block.swap_bound.below(best);
                    }
                }
            }
        }
        best
    }

    /// Fills in the totals for `last`, and returns the least for an insertion and a swap's bound.
    #[inline(always)]
    fn evaluate_segments(&mut self, last: usize) -> (T, T) {
        let own = &self.blocks[last / WIDTH];
        let lane = last % WIDTH;
        let time = Lanes::all(own.time.0[lane]);
        let weight = Lanes::all(own.weight.0[lane]);
        let end = Lanes::all(own.end.0[lane]);
        let lateness = Lanes::all(own.lateness.0[lane]);
        let cost = Lanes::all(own.cost.0[lane]);
        let cost_before = Lanes::all(own.cost_so_far.0[lane]) - cost;
        let tardy_weight_before = Lanes::all(own.tardy_weight_so_far.0[lane]) - weight;
        let position = Lanes::all(T::of(last as i64));
        let zero = Lanes::default();
        let never = Lanes::all(T::MAX);

        let blocks = &mut self.blocks[first_block(last)..last.div_ceil(WIDTH)];
        // The running sum has a loop of its own, as it would keep any other from being vectorised.
        for block in blocks.iter_mut() {
            keep_loop_scalar();
            let delay = block.weight * (block.lateness + time).max(zero) - block.cost;
            block.delay = block.position.if_below(position, delay, zero);
        }
        let mut sum = T::default();
        for block in blocks.iter_mut().rev() {
            for delay in block.delay.0.iter_mut().rev() {
                sum = sum + *delay;
                *delay = sum;
            }
        }

        let mut best_insertion = never;
        let mut best_swap_bound = never;
        for block in blocks {
            keep_loop_scalar();
            let span = end - block.end;
            let shift = time - block.time;
            let late = block.weight * (block.lateness + span).max(zero) - block.cost;
            let early = weight * (lateness - span + shift).max(zero) - cost;

            let relief = weight * (lateness - block.time).max(zero) - cost;
            block.relief = block.relief + block.position.if_below(position, relief, zero);

            let going_last = block.change_before + late + block.relief;
            let coming_first = block.change_before + early + block.delay;
            block.going_last = block.position.if_below(position, going_last, never);
            block.coming_first = block.position.if_below(position, coming_first, never);
            best_insertion = best_insertion.min(block.going_last).min(block.coming_first);

            // Cost is convex in time, so shifting the jobs between saves at most their tardy
            // weight per unit, and never more than they cost.
            block.swapping = block.change_before + late + early;
            let between = shift * (tardy_weight_before - block.tardy_weight_so_far);
            let bound = block.swapping + between.max(block.cost_so_far - cost_before);
            // Where the first job's leaving makes the last one punctual, that beats the swap.
            let bound = block.time.if_below(lateness, bound, never);
            block.swap_bound = block.position.if_below(position, bound, never);
            best_swap_bound = best_swap_bound.min(block.swap_bound);
        }
        (best_insertion.least(), best_swap_bound.least())
    }

    /// What swapping the jobs at `first` and `last` does to the cost of those between.
    #[inline(always)]
    fn change_between(&self, first: usize, last: usize) -> T {
        let time = |position: usize| self.blocks[position / WIDTH].time.0[position % WIDTH];
        let shift = Lanes::all(time(last) - time(first));
        let zero = Lanes::default();
        let low = Lanes::all(T::of(first as i64));
        let high = Lanes::all(T::of(last as i64));
        let mut sums = zero;
        for block in &self.blocks[first / WIDTH..last.div_ceil(WIDTH)] {
            keep_loop_scalar();
            let change = block.weight * (block.lateness + shift).max(zero) - block.cost;
            let change = block.position.if_below(high, change, zero);
            sums = sums + low.if_below(block.position, change, zero);
        }
        sums.sum()
    }

    fn apply(&self, sequence: &mut [JobId]) {
        let mut end = sequence.len();
        while let Some(last) = self.choices[..end].iter().rposition(Option::is_some) {
            end = match self.choices[last] {
                Some(Move::Swap { first }) => {
                    sequence.swap(first, last);
                    first
                }
                Some(Move::FirstGoesLast { first }) => {
                    sequence[first..=last].rotate_left(1);
                    first
                }
                Some(Move::LastGoesFirst { first }) => {
                    sequence[first..=last].rotate_right(1);
                    first
                }
                None => last,
            };
        }
    }
}

#[inline(always)]
fn first_block(last: usize) -> usize {
    last.saturating_sub(REACH) / WIDTH
}
