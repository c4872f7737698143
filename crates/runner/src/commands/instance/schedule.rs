//! A schedule as text, CSV or a Gantt chart, in the units of its file.

use smtwt_core::{Cost, Job, JobId, Solution};
use smtwt_formats::{Decimal, Problem, csv_field};
use smtwt_report::Bar;
use unicode_width::UnicodeWidthStr;

use crate::console::{counted, printable};
use crate::error::{Context, Result};

pub(super) struct Schedule<'a> {
    pub(super) problem: &'a Problem,
    pub(super) sequence: &'a [JobId],
    pub(super) cost: Cost,
    /// The algorithm, its seed and its result, unless the schedule was made elsewhere.
    pub(super) run: Option<(&'a str, u64, &'a Solution)>,
}

/// How far `cost` is above `bound` in percent, rounded up to two digits. `None` if the bound is 0.
fn share_above(cost: Cost, bound: Cost) -> Option<Decimal> {
    let (excess, bound) =
        (100 * (cost - bound) as u128, u128::try_from(bound).ok().filter(|&bound| bound > 0)?);
    let decimals = (0..20).find(|&decimals| excess * 10u128.pow(decimals) >= 10 * bound)?;
    Some(Decimal::new((excess * 10u128.pow(decimals)).div_ceil(bound) as i128, decimals))
}

#[test]
fn a_stated_distance_from_the_optimum_is_never_too_small() {
    let shares = [(1001, 1000), (100_101, 100_000), (3, 1), (Cost::MAX, Cost::MAX - 1), (5, 0)]
        .map(|(cost, bound)| share_above(cost, bound).map(|share| share.to_string()));
    assert_eq!(
        shares.map(Option::unwrap_or_default),
        ["0.1", "0.11", "200", "0.000000000000000011", ""]
    );
}

impl Schedule<'_> {
    /// Each job with its completion time.
    fn steps(&self) -> impl Iterator<Item = (JobId, Job, i64)> {
        self.sequence.iter().scan(0, |time, &id| {
            let job = self.problem.instance.jobs()[id as usize];
            *time += job.processing_time;
            Some((id, job, *time))
        })
    }

    fn rows(&self) -> impl Iterator<Item = [String; 5]> {
        let units = self.problem.units;
        self.steps().map(move |(id, job, end)| {
            let [start, completion, due_date] = [end - job.processing_time, end, job.due_date]
                .map(|time| units.time(time).to_string());
            [
                self.problem.job_name(id),
                start,
                completion,
                due_date,
                units.cost(job.cost_at(end)).to_string(),
            ]
        })
    }

    pub(super) fn lower_bound(&self) -> Option<Cost> {
        self.run.and_then(|run| run.2.lower_bound)
    }

    pub(super) fn proof(&self) -> Option<String> {
        let scope = if self.problem.is_rounded() { " for the rounded values" } else { "" };
        self.lower_bound().map(|bound| match bound == self.cost {
            true => format!("proved optimal{scope}"),
            false => {
                let within = share_above(self.cost, bound)
                    .map(|share| format!(", so within {share}% of optimal"))
                    .unwrap_or_default();
                format!(
                    "not proved optimal; lower bound {}{within}{scope}",
                    self.problem.units.cost(bound)
                )
            }
        })
    }

    pub(super) fn csv(&self) -> String {
        let instance = csv_field(&self.problem.name);
        self.rows()
            .map(|[job, values @ ..]| {
                format!("{},{},{instance}\n", csv_field(&job), values.join(","))
            })
            .collect()
    }

    pub(super) fn text(&self) -> String {
        let header =
            ["job", "start", "completion", "due date", "weighted tardiness"].map(String::from);
        let rows: Vec<[String; 5]> = [header].into_iter().chain(self.rows()).collect();
        let [name, start, end, due, cost] = std::array::from_fn(|column| {
            rows.iter().map(|row| row[column].width()).max().unwrap_or(0).min(60)
        });
        let line = |row: &[String; 5]| {
            format!(
                "{}{}  {:>start$}  {:>end$}  {:>due$}  {:>cost$}\n",
                printable(&row[0], ' '),
                " ".repeat(name.saturating_sub(printable(&row[0], ' ').width())),
                row[1],
                row[2],
                row[3],
                row[4]
            )
        };

        let (units, baseline) = (self.problem.units, smtwt_core::baseline(&self.problem.instance));
        // Programs read dynasearch's cost as a line of its own.
        let separator = if self.run.is_some_and(|run| run.0 == "dynasearch") { "\n" } else { ", " };
        let proof = self.proof().map(|proof| format!("{separator}{proof}")).unwrap_or_default();
        format!(
            "{}: {}{}\n{}cost {}{proof}\nimprovement {:.2}% on the baseline {} (the cheaper of EDD and WSPT)\n",
            printable(&self.problem.name, ' '),
            counted(self.sequence.len(), "job"),
            self.run.map(|run| format!(", solved by {}", run.0)).unwrap_or_default(),
            rows.iter().map(line).collect::<String>(),
            units.cost(self.cost),
            smtwt_core::improvement(baseline, self.cost),
            units.cost(baseline),
        )
    }

    pub(super) fn gantt(&self) -> Result<String> {
        let time = |time| self.problem.units.time(time).approximate();
        let bars: Vec<Bar> = self
            .steps()
            .map(|(id, job, end)| {
                Bar::new(
                    self.problem.job_name(id),
                    time(end - job.processing_time)..time(end),
                    time(job.due_date),
                )
            })
            .collect();
        smtwt_report::gantt(
            &format!(
                "{}: total weighted tardiness {}",
                self.problem.name,
                self.problem.units.cost(self.cost)
            ),
            &bars,
        )
        .at("--gantt")
    }
}
