//! A line for each run as its instance ends, and then each program's totals.

use smtwt_core::Cost;

use super::outcome::{MOST_MEGABYTES, Outcome, check};
use crate::timing::{Samples, header};

struct Row {
    outcome: Outcome,
    optimum: Option<Cost>,
}

pub(crate) struct Table {
    /// For each program, a row for each instance.
    programs: Vec<Vec<Row>>,
}

impl Table {
    pub(crate) fn start(title: &str) -> Self {
        println!("{title}\n");
        header("instance | optimum | program | cost | bound | gap % | s | peak MB");
        Self { programs: Vec::new() }
    }

    /// Every instance must come with the same programs. Panics at a wrong cost or bound.
    pub(crate) fn add(&mut self, name: &str, optimum: Option<Cost>, outcomes: Vec<Outcome>) {
        let known = optimum.map_or(String::new(), |optimum| optimum.to_string());
        for outcome in &outcomes {
            let Outcome { program, cost, bound, seconds, megabytes } = outcome;
            let gap = outcome.gap();
            println!(
                "| {name} | {known} | {program} | {cost} | {bound} | {gap:.2} | {seconds:.2} | {megabytes:.0} |"
            );
        }
        if let Err(fault) = check(&outcomes, optimum) {
            panic!("WRONG RESULT on {name}: {fault}");
        }
        self.programs.resize_with(outcomes.len(), Vec::new);
        for (rows, outcome) in self.programs.iter_mut().zip(outcomes) {
            rows.push(Row { outcome, optimum });
        }
    }

    /// Prints the totals.
    pub(crate) fn finish(self) {
        let Some(last) = self.programs.last() else { return };
        println!(
            "\nWhole processes. A proof counts within {MOST_MEGABYTES} MB. A gap is a share of the cost. Speed is by total time, proved or not, against the last row.\n"
        );
        header(
            "program | instances | proved | at the known optimum | mean gap % | worst | total s | worst | peak MB | speed",
        );
        let reference = samples(last, |outcome| outcome.seconds).mean();
        for rows in &self.programs {
            let proved = rows.iter().filter(|row| row.outcome.is_proved()).count();
            let known = rows.iter().filter(|row| row.optimum.is_some()).count();
            let optimal = rows.iter().filter(|row| row.optimum == Some(row.outcome.cost)).count();
            let gaps = samples(rows, Outcome::gap);
            let seconds = samples(rows, |outcome| outcome.seconds);
            println!(
                "| {} | {} | {proved} | {optimal} of {known} | {:.2} | {:.2} | {:.1} | {:.1} | {:.0} | {:.2}x |",
                rows[0].outcome.program,
                rows.len(),
                gaps.mean(),
                gaps.worst(),
                seconds.0.iter().sum::<f64>(),
                seconds.worst(),
                samples(rows, |outcome| outcome.megabytes).worst(),
                reference / seconds.mean()
            );
        }
        println!();
    }
}

fn samples(rows: &[Row], figure: impl Fn(&Outcome) -> f64) -> Samples {
    Samples(rows.iter().map(|row| figure(&row.outcome)).collect())
}
