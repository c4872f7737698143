//! The first relaxation: any job may follow any other. It needs no arcs, so a pass is O(nT).
//!
//! Its times are the steps of a timeline, and a node costs what its job does at the step's earliest time.

mod labels;

use std::hint::{black_box, select_unpredictable};

use smtwt_core::{Search, Stop};

use self::labels::{Labels, larger, smaller};
use crate::model::{Model, Rank};
use crate::order::{Order, Window};
use crate::relaxation::{Path, Relaxation};
use crate::suffixes::Prefixes;
use crate::timeline::Timeline;

/// Consecutive times that are labelled at once. Jobs shorter than this are added one by one.
const LANES: usize = 8;

#[repr(align(64))]
struct Penalties([[f64; LANES]; 256]);

/// For each set of live lanes: 0 there, and infinity elsewhere.
static PENALTIES: Penalties = {
    let mut table = [[0.0; LANES]; 256];
    let mut entry = 0;
    while entry < 256 * LANES {
        if (entry / LANES) >> (entry % LANES) & 1 == 0 {
            table[entry / LANES][entry % LANES] = f64::INFINITY;
        }
        entry += 1;
    }
    Penalties(table)
};

/// One job's nodes in a block of times.
#[derive(Clone, Copy)]
struct Cell {
    job: Rank,
    live: u8,
}

/// A job's node at time t costs `max(slope * t + intercept, floor)`.
struct Price {
    time: usize,
    name: f64,
    slope: f64,
    intercept: f64,
    floor: f64,
}

impl Price {
    #[inline(always)]
    fn at(&self, end: f64) -> f64 {
        larger(self.slope * end + self.intercept, self.floor)
    }
}

/// The lanes of the block from `first` that lie in `window`.
#[inline(always)]
fn lanes_within(window: Window, first: i64) -> u8 {
    let lanes_before = |end: i64| ((1u16 << (end - first).clamp(0, LANES as i64)) - 1) as u8;
    lanes_before(window.latest + 1) & !lanes_before(window.earliest)
}

fn windows_in_steps(timeline: &Timeline, order: &Order) -> Vec<Window> {
    order
        .windows
        .iter()
        .enumerate()
        .map(|(rank, &window)| timeline.steps_within(rank, window))
        .collect()
}

pub(crate) struct Grid<'a> {
    model: &'a Model,
    pub(crate) timeline: Timeline,
    /// Block b holds the times from `LANES * b + 1`, with its short jobs first.
    blocks: Vec<Vec<Cell>>,
    forward: Labels,
    /// As of the last pruning.
    pub(crate) backward: Labels,
}

impl<'a> Grid<'a> {
    /// What the proof needs before any arc exists.
    pub(crate) fn bytes(model: &Model, grain: i64) -> u64 {
        let per_block = 11 * LANES * size_of::<f64>()
            + size_of::<Vec<Cell>>()
            + model.jobs.len() * size_of::<Cell>();
        // The order's tables take under two bytes for each pair of jobs.
        (((model.horizon / grain) as u64 + model.jobs.len() as u64) / LANES as u64 + 3)
            .saturating_mul(per_block as u64)
            .saturating_add(2 * model.jobs.len().pow(2) as u64)
    }

    pub(crate) fn new(
        model: &'a Model,
        grain: i64,
        order: &Order,
        search: &mut Search<'_>,
    ) -> Result<Self, Stop> {
        let (count, timeline) = (model.jobs.len(), Timeline::new(model, grain));
        let mut work_from = vec![0; count + 1];
        for (rank, job) in model.jobs.iter().enumerate().rev() {
            work_from[rank] = work_from[rank + 1] + job.processing_time;
        }
        let mut jobs: Vec<Rank> = (0..count as Rank).collect();
        jobs.sort_by_key(|&job| model.job(job).processing_time);
        let (mut blocks, windows) = (Vec::new(), windows_in_steps(&timeline, order));
        for first in (1..=timeline.len).step_by(LANES) {
            search.spend(1, LANES * count)?;
            let spans: [Window; LANES] = std::array::from_fn(|lane| timeline.span(first + lane));
            let punctual =
                spans.map(|span| model.jobs.partition_point(|job| job.due_date < span.latest));
            let cell = |&job: &Rank| {
                let mut live = lanes_within(windows[usize::from(job)], first as i64);
                for lane in (0..LANES).take(if live == 0 { 0 } else { LANES }) {
                    // By the lemma on waiting, the higher ranks that would be on time here come later.
                    let later = work_from[punctual[lane].max(usize::from(job) + 1)];
                    live &= !(u8::from(spans[lane].earliest > model.horizon - later) << lane);
                }
                (live != 0).then_some(Cell { job, live })
            };
            let mut cells: Vec<Cell> = jobs.iter().filter_map(cell).collect();
            cells.shrink_to_fit();
            blocks.push(cells);
        }
        let len = (blocks.len() + 1) * LANES + 1;
        let mut forward = Labels::new(len);
        forward.offer(0, -1.0, 0.0);
        Ok(Self { model, timeline, blocks, forward, backward: Labels::new(len) })
    }

    pub(crate) fn node_count(&self) -> u64 {
        self.blocks.iter().flatten().map(|cell| u64::from(cell.live.count_ones())).sum()
    }

    /// The jobs that may end at `end`.
    pub(crate) fn jobs_at(&self, end: usize) -> impl Iterator<Item = Rank> {
        let cells = self.blocks[(end - 1) / LANES].iter();
        cells.filter(move |cell| cell.live >> ((end - 1) % LANES) & 1 == 1).map(|cell| cell.job)
    }

    fn prices(&self, multipliers: &[i64]) -> Vec<Price> {
        let jobs = self.model.jobs.iter().zip(multipliers).enumerate();
        jobs.map(|(rank, (job, multiplier))| {
            let slope = job.weight as f64 * self.model.lengths.factor();
            Price {
                time: self.timeline.steps[rank],
                name: rank as f64,
                slope,
                intercept: -slope * job.due_date as f64 - *multiplier as f64,
                floor: -multiplier as f64,
            }
        })
        .collect()
    }

    #[inline(always)]
    fn label_forward(&mut self, prices: &[Price], search: &mut Search<'_>) -> Result<(), Stop> {
        let labels = &mut self.forward;
        for (cells, first) in self.blocks.iter().zip((1..).step_by(LANES)) {
            search.spend((cells.len() * LANES) as u64, cells.len())?;
            let short =
                cells.iter().take_while(|cell| prices[usize::from(cell.job)].time < LANES).count();
            let (mut best, mut second, mut job) =
                ([f64::INFINITY; LANES], [f64::INFINITY; LANES], [-1.0; LANES]);
            let ends: [f64; LANES] =
                std::array::from_fn(|lane| self.timeline.span(first + lane).earliest as f64);
            for cell in &cells[short..] {
                // Keeps the compiler from vectorising across cells instead of lanes.
                black_box(());
                let price = &prices[usize::from(cell.job)];
                let from = first + LANES - price.time;
                let from_best = &labels.best[from..from + LANES];
                let (from_job, from_second) =
                    (&labels.job[from..from + LANES], &labels.second[from..from + LANES]);
                let penalties = &PENALTIES.0[usize::from(cell.live)];
                for lane in 0..LANES {
                    let before = select_unpredictable(
                        from_job[lane] == price.name,
                        from_second[lane],
                        from_best[lane],
                    );
                    let length = before + (price.at(ends[lane]) + penalties[lane]);
                    second[lane] = smaller(second[lane], larger(best[lane], length));
                    job[lane] = select_unpredictable(length < best[lane], price.name, job[lane]);
                    best[lane] = smaller(length, best[lane]);
                }
            }
            labels.best[first + LANES..][..LANES].copy_from_slice(&best);
            labels.second[first + LANES..][..LANES].copy_from_slice(&second);
            labels.job[first + LANES..][..LANES].copy_from_slice(&job);
            for (lane, end) in (first..first + LANES).enumerate() {
                for cell in cells[..short].iter().filter(|cell| cell.live >> lane & 1 == 1) {
                    let price = &prices[usize::from(cell.job)];
                    let length = labels.beside(end - price.time, price.name) + price.at(ends[lane]);
                    labels.offer(end, price.name, length);
                }
            }
        }
        Ok(())
    }

    fn trace_back(&self, prices: &[Price]) -> Option<Vec<Rank>> {
        let (mut jobs, mut end) = (Vec::<Rank>::new(), self.timeline.len);
        while end > 0 {
            let mut job = self.forward.job[end + LANES] as Rank;
            if jobs.last() == Some(&job) {
                let length = |job: Rank| {
                    let price = &prices[usize::from(job)];
                    self.forward.beside(end - price.time, price.name)
                        + price.at(self.timeline.span(end).earliest as f64)
                };
                let others = self.jobs_at(end).filter(|&other| other != job);
                job = others.min_by(|&one, &other| length(one).total_cmp(&length(other)))?;
            }
            jobs.push(job);
            end -= prices[usize::from(job)].time;
        }
        jobs.reverse();
        Some(jobs)
    }
}

impl Prefixes for Grid<'_> {
    #[inline(always)]
    fn each_job_at(&self, step: usize, mut visit: impl FnMut(Rank, f64)) {
        self.jobs_at(step).for_each(|job| {
            visit(
                job,
                self.forward.beside(step - self.timeline.steps[usize::from(job)], job.into()),
            )
        });
    }
}

impl Relaxation for Grid<'_> {
    fn shortest_path(
        &mut self,
        multipliers: &[i64],
        search: &mut Search<'_>,
    ) -> Result<Option<Path>, Stop> {
        let prices = self.prices(multipliers);
        search.vector_path().vectorise(
            #[inline(always)]
            || self.label_forward(&prices, search),
        )?;
        let length = self.forward.best[self.timeline.len + LANES];
        if length.is_infinite() {
            return Ok(None);
        }
        let jobs =
            self.trace_back(&prices).ok_or_else(|| Stop::Fault("a label has no path".into()))?;
        Ok(Some(Path {
            length: (length.floor() as i64).max(-1 << 60) - self.model.lengths.margin
                + multipliers.iter().sum::<i64>(),
            jobs,
        }))
    }

    fn prune(
        &mut self,
        multipliers: &[i64],
        cutoff: i64,
        search: &mut Search<'_>,
    ) -> Result<Vec<Window>, Stop> {
        let (prices, limit) = (
            self.prices(multipliers),
            (cutoff + self.model.lengths.margin - multipliers.iter().sum::<i64>()) as f64,
        );
        let mut windows = vec![Window::EMPTY; prices.len()];
        self.backward = Labels::new(self.forward.best.len());
        self.backward.offer(self.timeline.len, -1.0, 0.0);
        for (block, cells) in self.blocks.iter_mut().enumerate().rev() {
            search.spend(1, cells.len() * LANES)?;
            for lane in (0..LANES).rev() {
                let end = block * LANES + 1 + lane;
                let time = self.timeline.span(end).earliest as f64;
                for cell in cells.iter_mut().filter(|cell| cell.live >> lane & 1 == 1) {
                    let price = &prices[usize::from(cell.job)];
                    let rest = self.backward.beside(end, price.name) + price.at(time);
                    let hopeless = self.forward.beside(end - price.time, price.name) + rest > limit;
                    cell.live &= !(u8::from(hopeless) << lane);
                    self.backward.offer(
                        end - price.time,
                        price.name,
                        select_unpredictable(hopeless, f64::INFINITY, rest),
                    );
                }
            }
            cells.retain(|cell| cell.live != 0);
            for cell in cells {
                let span = |lane: u32| self.timeline.span(block * LANES + 1 + lane as usize);
                windows[usize::from(cell.job)].include(span(cell.live.trailing_zeros()).earliest);
                windows[usize::from(cell.job)].include(span(cell.live.ilog2()).latest);
            }
        }
        Ok(windows)
    }

    fn rounding_loss(&self, sequence: &[Rank]) -> i64 {
        self.timeline.rounding_loss(self.model, sequence)
    }

    fn restrict(&mut self, order: &Order) {
        let windows = windows_in_steps(&self.timeline, order);
        for (cells, first) in self.blocks.iter_mut().zip((1..).step_by(LANES)) {
            cells.retain_mut(|cell| {
                cell.live &= lanes_within(windows[usize::from(cell.job)], first);
                cell.live != 0
            });
        }
    }
}
