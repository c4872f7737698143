//! Linear, logarithmic and categorical axes as one plotters coordinate.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

#[derive(Clone, Copy, Debug)]
enum Scale {
    Linear,
    Logarithmic,
    /// Linear near 0, and logarithmic beyond about 0.01 either way.
    Compressed,
}

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub(super) title: String,
    pub(super) low: f64,
    pub(super) high: f64,
    scale: Scale,
    pub(super) ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Covers `values` with a margin, with ticks at round numbers.
    pub(crate) fn linear(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = span(values).unwrap_or((0.0, 1.0));
        let margin = if high > low { (high - low) * 0.04 } else { 1.0 };
        let low = low - margin;
        let high = high + margin;
        let magnitude = libm::exp10(libm::log10((high - low) / 7.0).floor());
        let step = [1.0, 2.0, 5.0, 10.0]
            .map(|factor| factor * magnitude)
            .into_iter()
            .find(|step| (high - low) / step <= 7.0)
            .unwrap_or(10.0 * magnitude);
        let decimals = (-libm::log10(step * 1.001).floor()).max(0.0) as usize;
        let tick = |value: f64| {
            let label = if (1e3..1e5).contains(&step) && value != 0.0 {
                format!("{}k", value / 1e3)
            } else if step >= 1e5 && value != 0.0 {
                format!("{:e}", value as f32)
            } else {
                format!("{value:.decimals$}")
            };
            (value, label)
        };
        let ticks = ((low / step).ceil() as i64..=(high / step).floor() as i64)
            .map(|index| tick(index as f64 * step))
            .collect();
        Self { title: title.into(), low, high, scale: Scale::Linear, ticks }
    }

    /// Covers the positive `values`, with ticks at powers of ten.
    pub(crate) fn logarithmic(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = span(values).unwrap_or((1.0, 10.0));
        let low = low / 1.15;
        let high = high * 1.15;
        let label = |power: usize| {
            format!("{}{}", 10u32.pow(power as u32 % 3), ["", "k", "M", "G", "T"][power / 3])
        };
        let ticks = (0..15).map(|power| (10u64.pow(power as u32) as f64, label(power)));
        let ticks = ticks.filter(|tick| (low..=high).contains(&tick.0)).collect();
        Self { title: title.into(), low, high, scale: Scale::Logarithmic, ticks }.thinned(7)
    }

    /// Covers the positive `seconds`, with ticks at powers of ten.
    pub(crate) fn seconds(values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = span(values).unwrap_or((1e-3, 1.0));
        // At least one power of ten, so that there is a tick to read.
        let low = low.min(high / 10.0) / 1.15;
        let high = high * 1.15;
        let label = |power: usize| {
            let (exponent, unit) = match power {
                0..3 => (power, "µs"),
                3..6 => (power - 3, "ms"),
                _ => (power - 6, "s"),
            };
            format!("{} {unit}", 10u32.pow(exponent as u32))
        };
        let ticks = (0..12).map(|power| (10u64.pow(power as u32) as f64 / 1e6, label(power)));
        let ticks = ticks.filter(|tick| (low..=high).contains(&tick.0)).collect();
        Self { title: "time".into(), low, high, scale: Scale::Logarithmic, ticks }.thinned(6)
    }

    fn thinned(mut self, most: usize) -> Self {
        self.ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
        let step = self.ticks.len().div_ceil(most).max(1);
        let anchor = self.ticks.iter().position(|tick| tick.0 == 0.0).unwrap_or(0);
        self.ticks = self.ticks.into_iter().skip(anchor % step).step_by(step).collect();
        self
    }

    /// From 0 to the distances in `values`: linear, unless they span several magnitudes.
    pub(crate) fn of_gaps(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        const WIDEST_LINEAR_RATIO: f64 = 30.0;
        let (low, high) = span(values).unwrap_or((0.0, 0.0));
        if low > 0.0 && high <= WIDEST_LINEAR_RATIO * low {
            Self::linear(title, [0.0, high])
        } else {
            Self::compressed(&format!("{title} (log)"), [low, high])
        }
    }

    /// For `values` that span many magnitudes and include 0.
    pub(super) fn compressed(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = span(values.into_iter().chain([0.0, 0.1])).expect("there are values");
        let low = low * 1.3 - 0.003;
        let high = high * 1.3;
        let powers = [0.01, 0.1].into_iter().chain((0..8).map(|power| f64::from(10u32.pow(power))));
        // A tick at 0.01 would touch the one at 0.
        let ticks = powers
            .filter(|&tick| tick > 0.01 || high - low < 1.0)
            .flat_map(|tick| [-tick, tick])
            .chain([0.0])
            .filter(|tick| (low..=high).contains(tick));
        Self { title: title.into(), low, high, scale: Scale::Compressed, ticks: Vec::new() }
            .with_ticks(ticks)
            .thinned(7)
    }

    /// Users' names as the rows of a chart, from the bottom up.
    pub(crate) fn names<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        Self::categories("", names.into_iter().map(|name| super::text::shortened(name, 150)))
    }

    /// Puts `names` at 0, 1, 2 and so on.
    pub(crate) fn categories(title: &str, names: impl IntoIterator<Item = String>) -> Self {
        let ticks: Vec<(f64, String)> = (0..).map(f64::from).zip(names).collect();
        Self {
            title: title.into(),
            low: -0.5,
            high: ticks.len() as f64 - 0.5,
            scale: Scale::Linear,
            ticks,
        }
    }

    /// Replaces the ticks with one at each of `values`.
    pub(crate) fn with_ticks(self, values: impl IntoIterator<Item = f64>) -> Self {
        Self { ticks: values.into_iter().map(|value| (value, value.to_string())).collect(), ..self }
    }

    /// How far along the axis `value` lies, from 0 to 1.
    pub(super) fn share(&self, value: f64) -> f64 {
        let scaled = |value: f64| match self.scale {
            Scale::Linear => value,
            Scale::Logarithmic => libm::log(value),
            Scale::Compressed => libm::asinh(value * 100.0),
        };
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
        // plotters asks a second time for minor grid lines, and these axes have none.
        if hint.weight().allow_light_points() {
            return Vec::new();
        }
        self.ticks.iter().map(|tick| tick.0).collect()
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

#[test]
fn gaps_of_one_magnitude_get_a_linear_axis_and_others_one_that_says_it_is_not() {
    let narrow = Axis::of_gaps("gap", [40.0, 100.0]);
    assert_eq!(narrow.title, "gap");
    assert!((narrow.share(50.0) - 0.5).abs() < 1e-9);
    for values in [[0.0, 100.0], [0.5, 100.0], [-1.0, 2.0]] {
        assert_eq!(Axis::of_gaps("gap", values).title, "gap (log)");
    }
}
