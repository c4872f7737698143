//! Eight numbers at once, which the compiler turns into vector instructions.

use std::ops::{Add, Mul, Sub};

pub(super) const LANES: usize = 8;

/// Each operation rounds as its scalar form does, so every vector path gives the same numbers.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Lanes(pub(super) [f32; LANES]);

impl Lanes {
    pub(super) const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub(super) fn splat(value: f32) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    fn zip(mut self, other: Self, operation: impl Fn(f32, f32) -> f32) -> Self {
        for lane in 0..LANES {
            self.0[lane] = operation(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    pub(super) fn max(self, other: Self) -> Self {
        self.zip(other, |one, other| if one > other { one } else { other })
    }

    #[inline(always)]
    pub(super) fn min(self, other: Self) -> Self {
        self.zip(other, |one, other| if one < other { one } else { other })
    }

    /// A bit for each lane that is below `limit`.
    #[inline(always)]
    pub(super) fn below(self, limit: f32) -> u32 {
        let mut bits = 0;
        for lane in 0..LANES {
            bits |= if self.0[lane] < limit { 1 << lane } else { 0 };
        }
        bits
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $sign:tt) => {
        impl $name for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, |one, other| one $sign other)
            }
        }
    };
}

operator!(Add, add, +);
operator!(Sub, sub, -);
operator!(Mul, mul, *);
