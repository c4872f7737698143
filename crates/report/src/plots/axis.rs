//! Linear, logarithmic and categorical axes as one plotters coordinate.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub(super) title: String,
    pub(super) low: f64,
    pub(super) high: f64,
    is_logarithmic: bool,
    pub(super) ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Covers `values` with a margin, with ticks at round numbers.
    pub(crate) fn linear(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = span(values).unwrap_or((0.0, 1.0));
        let margin = if high > low { (high - low) * 0.04 } else { 1.0 };
        let (low, high) = (low - margin, high + margin);
        let magnitude = libm::exp10(libm::log10((high - low) / 7.0).floor());
        let step = [1.0, 2.0, 5.0, 10.0]
            .map(|factor| factor * magnitude)
            .into_iter()
            .find(|step| (high - low) / step <= 7.0)
            .unwrap_or(10.0 * magnitude);
        let decimals = (-libm::log10(step * 1.001).floor()).max(0.0) as usize;
        let tick = |value: f64| {
            (
                value,
                if step >= 1e5 {
                    format!("{:e}", value as f32)
                } else {
                    format!("{value:.decimals$}")
                },
            )
        };
        let ticks = ((low / step).ceil() as i64..=(high / step).floor() as i64)
            .map(|index| tick(index as f64 * step))
            .collect();
        Self { title: title.into(), low, high, is_logarithmic: false, ticks }
    }

    /// Covers the positive `values`, with ticks at powers of ten.
    pub(crate) fn logarithmic(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = span(values).unwrap_or((1.0, 10.0));
        let (low, high) = (low / 1.15, high * 1.15);
        let label = |power: usize| {
            format!("{}{}", 10u32.pow(power as u32 % 3), ["", "k", "M", "G", "T"][power / 3])
        };
        let ticks = (0..15).map(|power| (10u64.pow(power as u32) as f64, label(power)));
        let ticks = ticks.filter(|tick| (low..=high).contains(&tick.0)).collect();
        Self { title: title.into(), low, high, is_logarithmic: true, ticks }
    }

    /// Puts `names` at 0, 1, 2 and so on.
    pub(crate) fn categories(title: &str, names: impl IntoIterator<Item = String>) -> Self {
        let ticks: Vec<(f64, String)> = (0..).map(f64::from).zip(names).collect();
        Self {
            title: title.into(),
            low: -0.5,
            high: ticks.len() as f64 - 0.5,
            is_logarithmic: false,
            ticks,
        }
    }

    /// Replaces the ticks with one at each of `values`.
    pub(crate) fn with_ticks(self, values: impl IntoIterator<Item = f64>) -> Self {
        Self { ticks: values.into_iter().map(|value| (value, value.to_string())).collect(), ..self }
    }

    pub(super) fn without_title(self) -> Self {
        Self { title: String::new(), ..self }
    }

    /// How far along the axis `value` lies, from 0 to 1.
    pub(super) fn share(&self, value: f64) -> f64 {
        let scaled = |value: f64| if self.is_logarithmic { libm::log(value) } else { value };
        (scaled(value) - scaled(self.low)) / (scaled(self.high) - scaled(self.low))
    }
}

fn span(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    values.into_iter().map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        start + (self.share(*value).clamp(0.0, 1.0) * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        self.ticks
            .iter()
            .map(|tick| tick.0)
            .filter(|_| !hint.weight().allow_light_points())
            .collect()
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks
            .iter()
            .find(|tick| tick.0 == *value)
            .map(|tick| tick.1.clone())
            .unwrap_or_default()
    }
}
