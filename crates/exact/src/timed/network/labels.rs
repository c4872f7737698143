//! The shortest paths from each node to the finish, or from the start to each node.
//!
//! A node has two labels: its shortest path, and its shortest by another neighbour. That lets a path
//! avoid going from one job to another and straight back.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, mask32x16};

use super::Mask;
use crate::timed::grid::{Grid, LANES};
use crate::timed::scale::{Length, MOST_LENGTH, NO_PATH};

/// A length for each lane.
pub(super) type Lanes<S> = i32x16<S>;

/// `lengths` in the lanes of `mask`, and no path in the others.
#[inline(always)]
pub(super) fn only<S: Simd>(mask: Mask, lengths: Lanes<S>) -> Lanes<S> {
    let simd = lengths.simd;
    mask32x16::from_bitmask(simd, mask.into()).select(lengths, Lanes::splat(simd, NO_PATH))
}

#[inline(always)]
pub(super) fn lanes_at<S: Simd>(simd: S, table: &[Length], cell: usize) -> Lanes<S> {
    Lanes::from_slice(simd, &table[cell..cell + LANES])
}

/// The labels of the lanes of a strip.
#[derive(Clone, Copy)]
pub(super) struct Paths<S: Simd> {
    pub(super) best: Lanes<S>,
    second: Lanes<S>,
    /// The neighbouring job on the best path.
    neighbour: Lanes<S>,
}

impl<S: Simd> Paths<S> {
    /// Paths of this length that have no neighbour.
    #[inline(always)]
    pub(super) fn of_length(simd: S, length: Length) -> Self {
        let lengths = Lanes::splat(simd, length);
        Self { best: lengths, second: lengths, neighbour: Lanes::splat(simd, -1) }
    }

    /// The shortest whose neighbour is not `job`.
    #[inline(always)]
    pub(super) fn avoiding(&self, job: u16) -> Lanes<S> {
        self.neighbour.simd_eq(i32::from(job)).select(self.second, self.best)
    }

    /// Takes in paths by way of `job`, which no earlier one has as its neighbour.
    #[inline(always)]
    pub(super) fn add(&mut self, lengths: Lanes<S>, job: u16) {
        let job = Lanes::splat(lengths.simd, job.into());
        self.neighbour = lengths.simd_lt(self.best).select(job, self.neighbour);
        self.second = self.second.min(self.best.max(lengths));
        self.best = self.best.min(lengths);
    }

    /// As [`add`](Self::add), where earlier ones may have come by `job` too: into a waiting cell.
    #[inline(always)]
    pub(super) fn merge(&mut self, lengths: Lanes<S>, job: u16) {
        let old = *self;
        self.add(lengths, job);
        self.second = old.neighbour.simd_eq(i32::from(job)).select(old.second, self.second);
    }

    /// The paths with a node more. No part of a plan is shorter than `-MOST_LENGTH`, so a label that
    /// is raised to that is still a lower bound on plans, and cannot overflow.
    #[inline(always)]
    pub(super) fn extended(&self, node: Lanes<S>) -> Self {
        Self {
            best: (self.best + node).max(-MOST_LENGTH).min(NO_PATH),
            second: (self.second + node).max(-MOST_LENGTH).min(NO_PATH),
            neighbour: self.neighbour,
        }
    }
}

/// Labels by cell. Only those that the last pass wrote mean anything.
#[derive(Default)]
pub(in crate::timed) struct Labels {
    memory: Vec<Length>,
    /// Where the first table begins, so that a strip lies within one line of the cache.
    offset: usize,
    cells: usize,
}

impl Labels {
    pub(in crate::timed) const BYTES_PER_CELL: u64 = 12;

    /// The tables, with room for the cells of `grid`.
    #[inline(always)]
    pub(super) fn tables_for(&mut self, grid: &Grid) -> Tables<&mut [Length]> {
        self.cells = grid.costs.len();
        if self.memory.len() < 3 * self.cells + LANES {
            self.memory = vec![0; 3 * self.cells + LANES];
            self.offset = self.memory.as_ptr().align_offset(LANES * size_of::<Length>()) % LANES;
        }
        let (best, rest) = self.memory[self.offset..].split_at_mut(self.cells);
        let (second, rest) = rest.split_at_mut(self.cells);
        Tables { best, second, neighbour: &mut rest[..self.cells] }
    }

    #[inline(always)]
    pub(super) fn tables(&self) -> Tables<&[Length]> {
        let (best, rest) = self.memory[self.offset..].split_at(self.cells);
        let (second, rest) = rest.split_at(self.cells);
        Tables { best, second, neighbour: &rest[..self.cells] }
    }
}

pub(super) struct Tables<T> {
    pub(super) best: T,
    pub(super) second: T,
    pub(super) neighbour: T,
}

impl<T: AsRef<[Length]>> Tables<T> {
    #[inline(always)]
    pub(super) fn read<S: Simd>(&self, simd: S, cell: usize) -> Paths<S> {
        Paths {
            best: lanes_at(simd, self.best.as_ref(), cell),
            second: lanes_at(simd, self.second.as_ref(), cell),
            neighbour: lanes_at(simd, self.neighbour.as_ref(), cell),
        }
    }
}

impl Tables<&mut [Length]> {
    #[inline(always)]
    pub(super) fn write<S: Simd>(&mut self, cell: usize, paths: Paths<S>) {
        paths.best.store_slice(&mut self.best[cell..cell + LANES]);
        paths.second.store_slice(&mut self.second[cell..cell + LANES]);
        paths.neighbour.store_slice(&mut self.neighbour[cell..cell + LANES]);
    }

    /// Leaves the other lanes as they are, since they may belong to another part of a split strip.
    #[inline(always)]
    pub(super) fn write_lanes<S: Simd>(&mut self, cell: usize, lanes: Mask, paths: Paths<S>) {
        let simd = paths.best.simd;
        let lanes = mask32x16::from_bitmask(simd, lanes.into());
        let old = self.read(simd, cell);
        let merged = Paths {
            best: lanes.select(paths.best, old.best),
            second: lanes.select(paths.second, old.second),
            neighbour: lanes.select(paths.neighbour, old.neighbour),
        };
        self.write(cell, merged);
    }

    /// Going backward: a path that comes too soon goes on as from the release.
    #[inline(always)]
    pub(super) fn spread_to_waiting_cells(&mut self, release: usize) {
        for table in [&mut self.best, &mut self.second, &mut self.neighbour] {
            let value = table[release];
            table[release - LANES..release].fill(value);
        }
    }

    /// Going forward: the paths that came too soon go on from the release.
    #[inline(always)]
    pub(super) fn gather_waiting_cells(&mut self, release: usize) {
        for cell in release - LANES..release {
            let mut second = self.second[release].min(self.second[cell]);
            if self.neighbour[cell] != self.neighbour[release] {
                second = second.min(self.best[release].max(self.best[cell]));
            }
            self.second[release] = second;
            if self.best[cell] < self.best[release] {
                self.best[release] = self.best[cell];
                self.neighbour[release] = self.neighbour[cell];
            }
        }
    }
}
