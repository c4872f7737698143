//! How near their own bounds the solvers end on many jobs, and on real values.

use smtwt_core::Rng;

use crate::timing::{Samples, header};
use crate::workshop::{Workshop, generated};

const LEVELS: [f64; 5] = [0.2, 0.4, 0.6, 0.8, 1.0];
const COLUMNS: &str = "with a gap | proved | mean gap % | worst | mean s | worst | peak MB";

#[derive(Default)]
struct Tally {
    gaps: Samples,
    seconds: Samples,
    megabytes: f64,
}

impl Tally {
    fn solve(&mut self, workshop: &Workshop, options: &str) {
        let usage =
            workshop.smtwt(&format!("solve instance.csv --format json --threads 1 {options}"));
        let number = |key: &str| {
            usage
                .stdout
                .split(key)
                .nth(1)
                .and_then(|rest| rest.split(',').next()?.parse::<f64>().ok())
                .expect("a number")
        };
        let cost = number("\"cost\":");
        let bound = number("\"lower_bound\":");
        // Above a bound of 0 there is no relative gap.
        self.gaps.0.extend(
            (cost == bound)
                .then_some(0.0)
                .or((bound > 0.0).then(|| 100.0 * (cost - bound) / bound)),
        );
        self.seconds.0.push(usage.seconds);
        self.megabytes = self.megabytes.max(usage.megabytes);
    }

    fn print(&self, what: &str) {
        let Self { gaps, seconds, megabytes } = self;
        let proved = gaps.0.iter().filter(|&&gap| gap == 0.0).count();
        println!(
            "| {what} | {} | {proved} | {:.3} | {:.3} | {:.1} | {:.1} | {megabytes:.0} |",
            gaps.0.len(),
            gaps.mean(),
            gaps.worst(),
            seconds.mean(),
            seconds.worst()
        );
    }
}

pub(crate) fn gaps(workshop: &Workshop) {
    println!(
        "Whole processes on one core, an instance a cell. The gap is to the run's own bound.\n"
    );
    header(&format!("jobs | command | TF | {COLUMNS}"));
    for (jobs, options) in [
        (10_000, "--algorithm dynasearch"),
        (10_000, "--algorithm exact --time-limit 5"),
        (100_000, "--algorithm exact --time-limit 5"),
    ] {
        for tfs in [&LEVELS[2..], &LEVELS[..2]] {
            let mut tally = Tally::default();
            for (rdd, &tf) in LEVELS.into_iter().flat_map(|rdd| tfs.iter().map(move |tf| (rdd, tf)))
            {
                workshop.csv(&generated(jobs, rdd, tf, 5));
                tally.solve(workshop, options);
            }
            tally.print(&format!("{jobs} | {options} | {tfs:?}"));
        }
    }
}

pub(crate) fn real_values(workshop: &Workshop) {
    println!("p and w from U(0, 1) and d from U(0, 0.4 n), at six decimals, on one core.\n");
    header(&format!("jobs | limit, s | {COLUMNS}"));
    for (jobs, seconds, count) in [(100, 2, 20), (500, 10, 8)] {
        let mut tally = Tally::default();
        for seed in 0..count {
            let mut rng = Rng::new(seed);
            let row = |_| {
                format!(
                    "{:.6},{:.6},{:.6}\n",
                    rng.fraction().max(1e-6),
                    rng.fraction(),
                    0.4 * f64::from(jobs) * rng.fraction()
                )
            };
            workshop.write(
                "instance.csv",
                &format!("p,w,d\n{}", (0..jobs).map(row).collect::<String>()),
            );
            tally.solve(workshop, &format!("--algorithm exact --time-limit {seconds}"));
        }
        tally.print(&format!("{jobs} | {seconds}"));
    }
}
