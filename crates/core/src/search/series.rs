//! A user's own measurements during a run.

use super::Progress;

const MOST_SERIES: usize = 16;

/// Values against evaluations, thinned to the last before each [checkpoint](Progress::checkpoint).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Series {
    /// What the user calls it.
    pub name: String,
    /// The evaluations made, and the value then, which is finite.
    pub points: Vec<(u64, f64)>,
}

impl Series {
    /// A series that was recorded elsewhere.
    #[doc(hidden)]
    pub fn new(name: String, points: Vec<(u64, f64)>) -> Self {
        Self { name, points }
    }
}

impl PartialEq for Series {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.points) == (&other.name, &other.points)
    }
}

/// No value is NaN.
impl Eq for Series {}

pub(super) fn extend(
    all: &mut Vec<Series>,
    name: &str,
    evaluations: u64,
    value: f64,
) -> Result<(), &'static str> {
    if !value.is_finite() {
        return Err("a value of a series was no finite number, and was left out");
    }
    let index = all.iter().position(|series| series.name == name).unwrap_or(all.len());
    if index == MOST_SERIES {
        return Err("only the first 16 series were kept");
    } else if index == all.len() {
        all.push(Series { name: name.into(), points: Vec::new() });
    }
    let points = &mut all[index].points;
    points.pop_if(|last| Progress::checkpoint(last.0) >= evaluations);
    points.push((evaluations, value));
    Ok(())
}
