//! Interleaved rounds, so that a machine's changing speed hits all programs alike.

/// Something to time. It is given the round's number and returns its seconds.
pub(crate) type Timed<'a> = Box<dyn FnMut(u64) -> f64 + 'a>;

/// A program's seconds in each round.
#[derive(Clone, Debug, Default)]
pub(crate) struct Samples(pub(crate) Vec<f64>);

impl Samples {
    fn quantile(&self, share: f64) -> f64 {
        let mut sorted = self.0.clone();
        sorted.sort_by(f64::total_cmp);
        let at = share * (sorted.len() - 1) as f64;
        (sorted[at.floor() as usize] + sorted[at.ceil() as usize]) / 2.0
    }

    pub(crate) fn median(&self) -> f64 {
        self.quantile(0.5)
    }

    pub(crate) fn mean(&self) -> f64 {
        self.0.iter().sum::<f64>() / self.0.len() as f64
    }

    pub(crate) fn worst(&self) -> f64 {
        self.quantile(1.0)
    }

    /// The median times `scale`, and half the interquartile range as a share of it.
    pub(crate) fn show(&self, scale: f64) -> String {
        let spread = 50.0 * (self.quantile(0.75) - self.quantile(0.25)) / self.median();
        format!("{:.2} ±{spread:.0}%", self.median() * scale)
    }

    /// The median over rounds of how many times faster this was than `other`.
    pub(crate) fn speed_against(&self, other: &Self) -> f64 {
        Self(self.0.iter().zip(&other.0).map(|(own, other)| other / own).collect()).median()
    }
}

pub(crate) fn interleave(rounds: u64, programs: &mut [Timed<'_>]) -> Vec<Samples> {
    let mut samples = vec![Samples::default(); programs.len()];
    for round in 1..=rounds {
        samples
            .iter_mut()
            .zip(&mut *programs)
            .for_each(|(samples, program)| samples.0.push(program(round)));
    }
    samples
}

/// Starts a Markdown table whose columns are separated by ` | `.
pub(crate) fn header(columns: &str) {
    println!("| {columns} |\n|{}", "---|".repeat(columns.split(" | ").count()));
}
