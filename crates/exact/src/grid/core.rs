//! The most promising nodes of a grid, on which multipliers are tried quickly. Nothing here is a bound.
//!
//! Its two halves are labelled at the same time. So the second goes on from the labels that the first
//! had in the pass before, and the path is only nearly the shortest.

use rayon::ThreadPool;
use smtwt_core::{Search, Stop};

use super::labels::Labels;
use super::{Grid, LANES};
use crate::relaxation::{Core, Path};

pub(crate) struct GridCore<'a> {
    grid: Grid<'a>,
    cells: usize,
    /// The first block of the second half.
    middle: usize,
    second_half: Labels,
    pool: Option<ThreadPool>,
}

impl<'a> GridCore<'a> {
    /// `grid` has been pruned to its promising nodes.
    pub(super) fn new(mut grid: Grid<'a>, search: &Search<'_>) -> Self {
        let cells = grid.cells_in(0..grid.blocks.len());
        let mut middle = 0;
        let mut cells_before = 0;
        while 2 * cells_before < cells {
            cells_before += grid.blocks[middle].len();
            middle += 1;
        }
        grid.backward = Labels::default();
        let second_half = grid.forward.clone();
        Self { grid, cells, middle, second_half, pool: crate::threads::pool(search) }
    }
}

impl Core for GridCore<'_> {
    fn short_path(
        &mut self,
        multipliers: &[i64],
        search: &mut Search<'_>,
    ) -> Result<Option<Path>, Stop> {
        search.spend((self.cells * LANES) as u64, self.cells)?;
        let Self { grid, middle, second_half, pool, .. } = self;
        let node_costs = grid.node_costs(multipliers);
        let mut first_half = std::mem::take(&mut grid.forward);
        let border = *middle * LANES + 1;
        let longest = node_costs.iter().map(|node| node.time).max().unwrap_or(0);
        second_half.copy_from(&first_half, border.saturating_sub(longest)..border);

        let vectors = search.vector_path();
        let label = |blocks, labels: &mut Labels| {
            vectors.vectorise(
                #[inline(always)]
                || grid.label_forward(blocks, &node_costs, labels),
            );
        };
        let mut label_first = || label(0..*middle, &mut first_half);
        let mut label_second = || label(*middle..grid.blocks.len(), second_half);
        match pool {
            Some(pool) => pool.in_place_scope(|scope| {
                scope.spawn(|_| label_second());
                label_first();
            }),
            None => {
                label_first();
                label_second();
            }
        }
        first_half.copy_from(second_half, border..grid.blocks.len() * LANES + 1);
        grid.forward = first_half;
        Ok(grid.trace_back(&node_costs).map(|jobs| {
            let mut step = 0;
            let mut length = 0.0;
            for &job in &jobs {
                let node = &node_costs[usize::from(job)];
                step += node.time;
                length += node.at(grid.timeline.span(step).earliest as f64);
            }
            Path { length: length as i64 + multipliers.iter().sum::<i64>(), jobs }
        }))
    }
}
