//! Sixteen integers at a time, written so that the compiler turns them into vector instructions.

use std::num::Wrapping;
use std::ops::{Add, Mul, Sub};

pub(super) const WIDTH: usize = 16;

/// Call this in a loop over [`Lanes`]. Otherwise the compiler may vectorise across the loop's
/// rounds with gathers, which is five times slower than within each.
#[inline(always)]
pub(super) fn keep_loop_scalar() {
    std::hint::black_box(());
}

/// An integer that wraps, so that lanes past the end of a range may hold anything.
pub(super) trait Number:
    Copy + Default + Ord + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    const MAX: Self;

    /// `value` must fit.
    fn of(value: i64) -> Self;

    /// The number must fit.
    fn get(self) -> i64;
}

macro_rules! number {
    ($($integer:ty),*) => {$(
        impl Number for Wrapping<$integer> {
            const MAX: Self = Self(<$integer>::MAX);

            #[inline(always)]
            fn of(value: i64) -> Self {
                Self(value as $integer)
            }

            #[inline(always)]
            fn get(self) -> i64 {
                self.0 as i64
            }
        }
    )*};
}

number!(i32, i64, i128);

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Lanes<T>(pub(super) [T; WIDTH]);

impl<T: Number> Lanes<T> {
    #[inline(always)]
    pub(super) fn all(value: T) -> Self {
        Self([value; WIDTH])
    }

    #[inline(always)]
    pub(super) fn counting_from(first: usize) -> Self {
        Self::each(|lane| T::of((first + lane) as i64))
    }

    #[inline(always)]
    fn each(lane: impl Fn(usize) -> T) -> Self {
        let mut lanes = Self::default();
        for index in 0..WIDTH {
            lanes.0[index] = lane(index);
        }
        lanes
    }

    #[inline(always)]
    pub(super) fn min(self, other: Self) -> Self {
        Self::each(|lane| self.0[lane].min(other.0[lane]))
    }

    #[inline(always)]
    pub(super) fn max(self, other: Self) -> Self {
        Self::each(|lane| self.0[lane].max(other.0[lane]))
    }

    /// `then` where `self` is below `limit`, else `otherwise`.
    #[inline(always)]
    pub(super) fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        Self::each(|lane| {
            std::hint::select_unpredictable(
                self.0[lane] < limit.0[lane],
                then.0[lane],
                otherwise.0[lane],
            )
        })
    }

    /// A bit for each lane that is below `limit`.
    #[inline(always)]
    pub(super) fn below(self, limit: T) -> u16 {
        let mut bits = 0;
        for lane in 0..WIDTH {
            // Without a branch, the loop compiles to one vector comparison.
            let is_below = self.0[lane] < limit;
            bits |= u16::from(is_below) << lane;
        }
        bits
    }

    #[inline(always)]
    pub(super) fn least(self) -> T {
        self.0.into_iter().fold(T::MAX, T::min)
    }

    #[inline(always)]
    pub(super) fn sum(self) -> T {
        self.0.into_iter().fold(T::default(), T::add)
    }
}

macro_rules! operator {
    ($($name:ident $method:ident),*) => {$(
        impl<T: Number> $name for Lanes<T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::each(|lane| self.0[lane].$method(other.0[lane]))
            }
        }
    )*};
}

operator!(Add add, Sub sub, Mul mul);
