//! A parcel's choices at some prices.

use super::fluid::Parcel;

const LANES: usize = 16;

/// The knots in blocks, for finding a parcel's cheapest.
pub(super) struct Menu<'a> {
    prices: &'a [f64],
    /// Times and prices. Past the last knot the price is infinite.
    blocks: Vec<[[f64; LANES]; 2]>,
    /// For the last parcel, the least cost in each block.
    least: Vec<f64>,
}

/// What a parcel pays on time, between the knot `before` and the next, and at best when late.
pub(super) struct Offer {
    pub(super) before: usize,
    pub(super) share_of_next: f64,
    pub(super) on_time: f64,
    pub(super) late: f64,
}

impl<'a> Menu<'a> {
    pub(super) fn new(prices: &'a [f64]) -> Self {
        let block = |block: usize| {
            let knot = |lane: usize| block * LANES + lane;
            [
                std::array::from_fn(|lane| knot(lane) as f64 / (prices.len() - 1) as f64),
                std::array::from_fn(|lane| {
                    prices.get(knot(lane)).copied().unwrap_or(f64::INFINITY)
                }),
            ]
        };
        let count = prices.len().div_ceil(LANES);
        Self { prices, blocks: (0..count).map(block).collect(), least: vec![0.0; count] }
    }

    #[inline(always)]
    fn late_costs(&self, block: usize, parcel: &Parcel) -> [f64; LANES] {
        let [times, prices] = &self.blocks[block];
        let mut costs = [0.0; LANES];
        for lane in 0..LANES {
            let cost = parcel.rate * (times[lane] - parcel.due) + prices[lane];
            costs[lane] = if times[lane] > parcel.due { cost } else { f64::INFINITY };
        }
        costs
    }

    #[inline(always)]
    pub(super) fn offer(&mut self, parcel: &Parcel) -> Offer {
        let smaller = |one: f64, other: f64| if one < other { one } else { other };
        let position = parcel.due * (self.prices.len() - 1) as f64;
        let before = (position as usize).min(self.prices.len() - 2);
        let mut late = f64::INFINITY;
        for block in before / LANES..self.blocks.len() {
            // Keeps the compiler from vectorising across blocks instead of lanes.
            std::hint::black_box(());
            let costs = self.late_costs(block, parcel);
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
        Offer {
            before,
            share_of_next,
            on_time: self.prices[before]
                + share_of_next * (self.prices[before + 1] - self.prices[before]),
            late,
        }
    }

    /// Visits each knot where the parcel of the last offer costs at most `limit`, with that cost.
    #[inline(always)]
    pub(super) fn each_late(
        &self,
        parcel: &Parcel,
        before: usize,
        limit: f64,
        mut visit: impl FnMut(usize, f64),
    ) {
        for block in (before / LANES..self.blocks.len()).filter(|&block| self.least[block] <= limit)
        {
            let costs = self.late_costs(block, parcel).into_iter().enumerate();
            costs
                .filter(|cost| cost.1 <= limit)
                .for_each(|(lane, cost)| visit(block * LANES + lane, cost));
        }
    }
}
