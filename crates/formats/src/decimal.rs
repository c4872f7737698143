//! Exact decimal numbers, and the scale between a file's units and an instance's integers.

use serde::{Deserialize, Serialize};
use smtwt_core::Cost;

/// The share of a value that is taken for a float's noise.
pub(crate) const NOISE: f64 = 1e-12;

/// A number with finitely many decimals, held exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Decimal {
    /// Ends in 0 only if `decimals` is 0, so that equal numbers are equal here.
    digits: i128,
    decimals: u32,
}

impl Decimal {
    pub(crate) const ZERO: Self = Self { digits: 0, decimals: 0 };

    /// `digits` divided by 10 to the power `decimals`.
    pub fn new(mut digits: i128, mut decimals: u32) -> Self {
        while decimals > 0 && digits % 10 == 0 {
            digits /= 10;
            decimals -= 1;
        }
        Self { digits, decimals }
    }

    /// Reads `12`, `-0.5` or `1.2e3`. Anything else, or more than 36 digits, gives `None`.
    pub fn parse(text: &str) -> Option<Self> {
        if let Ok(whole) = text.parse::<i64>() {
            return Some(Self { digits: whole.into(), decimals: 0 });
        }
        let (number, exponent) = match text.split_once(['e', 'E']) {
            Some((number, exponent)) => (number, exponent.parse::<i16>().ok()?),
            None => (text, 0),
        };
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        if !fraction.bytes().all(|byte| byte.is_ascii_digit()) || whole.len() + fraction.len() > 36
        {
            return None;
        }
        let digits: i128 = format!("{whole}{fraction}").parse().ok()?;
        match fraction.len() as i32 - i32::from(exponent) {
            decimals @ 0..=60 => Some(Self::new(digits, decimals as u32)),
            61.. => None,
            zeros => {
                Some(Self::new(digits.checked_mul(10i128.checked_pow(zeros.unsigned_abs())?)?, 0))
            }
        }
    }

    pub(crate) fn decimals(self) -> u32 {
        self.decimals
    }

    pub(crate) fn is_negative(self) -> bool {
        self.digits < 0
    }

    /// The nearest float, or nearly.
    pub fn approximate(self) -> f64 {
        self.digits as f64 / 10f64.powi(self.decimals as i32)
    }

    /// The number as a count, if it is a whole one.
    pub(crate) fn count(self) -> Option<u128> {
        if self.decimals > 0 {
            return None;
        }
        self.digits.try_into().ok()
    }

    pub(crate) fn significant_digits(self) -> u32 {
        self.digits.unsigned_abs().checked_ilog10().map_or(0, |power| power + 1)
    }

    /// Whether it has so many digits that a computer must have printed it from a float.
    pub(crate) fn is_long(self) -> bool {
        self.decimals > 0 && self.significant_digits() >= 12
    }

    /// Without the decimals past the 15 digits that a float is sure of.
    pub(crate) fn to_float_digits(self) -> Self {
        self.rounded(self.decimals.saturating_sub(self.significant_digits().saturating_sub(15)))
    }

    /// What a spreadsheet's float stood for: 2.8 for 2.8000000000000003. A number whose decimals
    /// do not end, such as a third, keeps all its digits.
    pub(crate) fn denoised(self) -> Self {
        if !self.is_long() {
            return self;
        }
        let value = self.to_float_digits();
        if !value.is_long() {
            return value;
        }
        // A difference of floats can be wrong in more digits than its last.
        let shorter = self.rounded(self.decimals.saturating_sub(self.significant_digits() - 9));
        let distance = (shorter.approximate() - self.approximate()).abs();
        let is_near = distance <= NOISE * self.approximate().abs();
        if is_near && shorter.significant_digits() < 9 { shorter } else { self }
    }

    /// Whether it is a float that would vanish in a sum with `size`.
    pub(crate) fn is_negligible_beside(self, size: f64) -> bool {
        self.is_long() && self.approximate().abs() <= NOISE * size
    }

    /// Whether it is what remains of 0 when floats of about `size` are subtracted, as
    /// 5.551115123125783e-17 is. Such a remainder is a small multiple of a power of two.
    pub(crate) fn is_noise_beside(self, size: f64) -> bool {
        if !self.is_negligible_beside(size) {
            return false;
        }
        let value = self.approximate().abs();
        let multiple = value / value.log2().floor().exp2() * 1024.0;
        (multiple - multiple.round()).abs() < 1e-7
    }

    pub(crate) fn rounded(self, decimals: u32) -> Self {
        match self.decimals.checked_sub(decimals).map(|dropped| 10i128.checked_pow(dropped)) {
            None => self,
            Some(None) => Self::new(0, 0),
            Some(Some(unit)) => {
                Self::new((self.digits + self.digits.signum() * (unit / 2)) / unit, decimals)
            }
        }
    }

    /// As [`scaled`](Self::scaled), but rounded to the nearest.
    pub fn nearest(self, decimals: u32) -> Option<i64> {
        if decimals == self.decimals {
            return self.digits.try_into().ok();
        }
        self.rounded(decimals).scaled(decimals)
    }

    /// The number in units of 10 to the power `-decimals`, rounded down; `None` past 64 bits.
    pub fn scaled(self, decimals: u32) -> Option<i64> {
        let scaled = match decimals.checked_sub(self.decimals) {
            Some(more) => self.digits.checked_mul(10i128.checked_pow(more)?)?,
            None => self
                .digits
                .div_euclid(10i128.checked_pow(self.decimals - decimals).unwrap_or(i128::MAX)),
        };
        scaled.try_into().ok()
    }
}

impl std::fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.decimals == 0 {
            return self.digits.fmt(formatter);
        }
        let digits =
            format!("{:0width$}", self.digits.unsigned_abs(), width = self.decimals as usize + 1);
        let (whole, fraction) = digits.split_at(digits.len() - self.decimals as usize);
        formatter.pad_integral(self.digits >= 0, "", &format!("{whole}.{fraction}"))
    }
}

/// How many decimals of a file's values were moved into its instance's integers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Units {
    pub(crate) time_decimals: u32,
    pub(crate) weight_decimals: u32,
}

impl Units {
    /// Units in which times and weights have this many decimals.
    pub fn with_decimals(times: u32, weights: u32) -> Self {
        Self { time_decimals: times, weight_decimals: weights }
    }

    /// The decimals of times and of weights.
    pub fn decimals(self) -> (u32, u32) {
        (self.time_decimals, self.weight_decimals)
    }

    /// A processing time, due date or completion time in the file's units.
    pub fn time(self, time: i64) -> Decimal {
        Decimal::new(time.into(), self.time_decimals)
    }

    /// A weight in the file's units.
    pub fn weight(self, weight: i64) -> Decimal {
        Decimal::new(weight.into(), self.weight_decimals)
    }

    /// A cost in the file's units.
    pub fn cost(self, cost: Cost) -> Decimal {
        Decimal::new(cost.into(), self.cost_decimals())
    }

    /// The decimals that a cost can have.
    pub fn cost_decimals(self) -> u32 {
        self.time_decimals + self.weight_decimals
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_and_shown_exactly() {
        for (text, shown) in [
            ("12", "12"),
            ("-0.50", "-0.5"),
            (".05", "0.05"),
            ("+3.", "3"),
            ("1.2E3", "1200"),
            ("25e-3", "0.025"),
        ] {
            assert_eq!(Decimal::parse(text).unwrap().to_string(), shown);
        }
        for text in ["", "-", ".", "1.2.3", "1.-2", "e5", "1e", "NaN", "inf", "1e99", "1 2", ".+5"]
        {
            assert_eq!(Decimal::parse(text), None, "{text}");
        }
    }

    #[test]
    fn float_noise_is_rounded_away_and_real_digits_are_kept() {
        let number = |text| Decimal::parse(text).unwrap();
        for (text, clean) in [
            ("2.8000000000000003", "2.8"),
            ("0.09999999999999964", "0.1"),
            ("123456789.10000001", "123456789.1"),
            ("2.8000000000000003e-20", "2.8e-20"),
        ] {
            assert_eq!(number(text).denoised(), number(clean));
        }
        for text in [
            "1234567890123.45",
            "9007199254740993",
            "0.00000000001",
            "1.234567890123e-13",
            "-0.6666666666666666",
            "33333.333333333336",
        ] {
            assert_eq!(number(text).denoised(), number(text));
        }
        assert!(number("5.551115123125783e-17").is_noise_beside(1.0));
        assert!(number("-2.77555756156289E-17").is_noise_beside(1.0));
        assert!(!number("5.551115123125783e-17").is_noise_beside(1e-15));
        assert!(!number("1.234567890123e-17").is_noise_beside(1.0));
    }

    #[test]
    fn scaling_rounds_down_and_refuses_overflow() {
        let scaled = |text, decimals| Decimal::parse(text).unwrap().scaled(decimals);
        assert_eq!(
            [scaled("1.25", 3), scaled("1.25", 1), scaled("-1.25", 1), scaled("1e18", 1)],
            [Some(1250), Some(12), Some(-13), None]
        );
    }
}
