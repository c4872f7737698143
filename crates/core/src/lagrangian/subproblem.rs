//! The Lagrangian subproblem of the preemptive relaxation: when a job's work is cheapest, with the
//! multiplier of that time added. The multipliers are linear between evenly spaced times, the *knots*.

use super::preemptive::ScaledJob;

const LANES: usize = 16;

/// The knots in blocks of [`LANES`], so that a block's costs are worked out at once.
pub(super) struct Subproblem<'a> {
    multipliers: &'a [f64],
    /// Times and multipliers. Past the last knot the multiplier is infinite.
    blocks: Vec<[[f64; LANES]; 2]>,
    /// For the last job, the least cost in each block.
    least: Vec<f64>,
}

/// What a unit of a job's work costs, with the multiplier, if it is on time and if it is late.
pub(super) struct UnitCosts {
    /// The last knot at or before the job's due date.
    pub(super) before: usize,
    /// Where the due date lies between that knot and the next, from 0 to 1.
    pub(super) share_of_next: f64,
    pub(super) on_time: f64,
    /// At the cheapest knot after the due date.
    pub(super) late: f64,
}

impl<'a> Subproblem<'a> {
    pub(super) fn new(multipliers: &'a [f64]) -> Self {
        let block = |block: usize| {
            let knot = |lane: usize| block * LANES + lane;
            [
                std::array::from_fn(|lane| knot(lane) as f64 / (multipliers.len() - 1) as f64),
                std::array::from_fn(|lane| {
                    multipliers.get(knot(lane)).copied().unwrap_or(f64::INFINITY)
                }),
            ]
        };
        let count = multipliers.len().div_ceil(LANES);
        Self { multipliers, blocks: (0..count).map(block).collect(), least: vec![0.0; count] }
    }

    #[inline(always)]
    fn late_costs(&self, block: usize, job: &ScaledJob) -> [f64; LANES] {
        let [times, multipliers] = &self.blocks[block];
        let mut costs = [0.0; LANES];
        for lane in 0..LANES {
            let cost = job.rate * (times[lane] - job.due) + multipliers[lane];
            costs[lane] = if times[lane] > job.due { cost } else { f64::INFINITY };
        }
        costs
    }

    #[inline(always)]
    pub(super) fn solve(&mut self, job: &ScaledJob) -> UnitCosts {
        let smaller = |one: f64, other: f64| if one < other { one } else { other };
        let position = job.due * (self.multipliers.len() - 1) as f64;
        let before = (position as usize).min(self.multipliers.len() - 2);
        let mut late = f64::INFINITY;
        for block in before / LANES..self.blocks.len() {
            // Keeps the compiler from vectorising across blocks instead of lanes.
            std::hint::black_box(());
            let costs = self.late_costs(block, job);
            let four: [f64; 4] = std::array::from_fn(|lane| {
                smaller(
                    smaller(costs[lane], costs[lane + 4]),
                    smaller(costs[lane + 8], costs[lane + 12]),
                )
            });
            self.least[block] = smaller(smaller(four[0], four[2]), smaller(four[1], four[3]));
            late = smaller(late, self.least[block]);
        }
        let share_of_next = position - before as f64;
        let rise = self.multipliers[before + 1] - self.multipliers[before];
        let on_time = self.multipliers[before] + share_of_next * rise;
        UnitCosts { before, share_of_next, on_time, late }
    }

    /// Visits each knot where the job that was solved last costs at most `limit`, with that cost.
    #[inline(always)]
    pub(super) fn each_late(
        &self,
        job: &ScaledJob,
        before: usize,
        limit: f64,
        mut visit: impl FnMut(usize, f64),
    ) {
        for block in (before / LANES..self.blocks.len()).filter(|&block| self.least[block] <= limit)
        {
            let costs = self.late_costs(block, job).into_iter().enumerate();
            costs
                .filter(|cost| cost.1 <= limit)
                .for_each(|(lane, cost)| visit(block * LANES + lane, cost));
        }
    }
}
