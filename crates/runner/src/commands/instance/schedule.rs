//! A schedule as text, CSV or a Gantt chart, in the units of its file.

use smtwt_core::{Cost, Features, JobId, Slot, Solution};
use smtwt_formats::{Decimal, Problem, csv_field};
use unicode_width::UnicodeWidthStr;

use super::columns::Column;
use crate::error::{Context, Result};
use crate::text::{counted, printable};

pub(super) struct Schedule<'a> {
    pub(super) problem: &'a Problem,
    pub(super) sequence: &'a [JobId],
    pub(super) cost: Cost,
    /// The algorithm, its seed and its result, unless the schedule was made elsewhere.
    pub(super) run: Option<(&'a str, u64, &'a Solution)>,
}

/// How far `cost` is above `bound` in percent, rounded up to two digits. `None` if the bound is 0.
fn share_above(cost: Cost, bound: Cost) -> Option<Decimal> {
    let excess = 100 * (cost - bound) as u128;
    let bound = u128::try_from(bound).ok().filter(|&bound| bound > 0)?;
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
    fn slots(&self) -> impl Iterator<Item = Slot> {
        self.problem.instance.timeline(self.sequence)
    }

    fn cells(&self, slot: Slot, columns: &[Column]) -> Vec<String> {
        columns.iter().map(|column| column.value(self.problem, slot).to_string()).collect()
    }

    /// The time that goes to setups, if the instance has any.
    pub(super) fn setup_time(&self) -> Option<Decimal> {
        self.problem.instance.setups()?;
        Some(self.problem.units.time(self.slots().map(|slot| slot.setup).sum()))
    }

    /// The time that the machine waits for jobs, if the instance has release dates.
    pub(super) fn idle_time(&self) -> Option<Decimal> {
        self.problem.instance.release_dates()?;
        Some(self.problem.units.time(self.slots().map(|slot| slot.idle()).sum()))
    }

    pub(super) fn lower_bound(&self) -> Option<Cost> {
        self.run.and_then(|run| run.2.lower_bound)
    }

    pub(super) fn proof(&self) -> Option<String> {
        let scope = if self.problem.is_rounded() { " for the rounded values" } else { "" };
        self.lower_bound().map(|bound| {
            if bound == self.cost {
                format!("proved optimal{scope}")
            } else {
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

    /// The first line for [`csv`](Self::csv).
    pub(super) fn csv_header(features: Features) -> String {
        let keys = |columns: &[Column]| -> String {
            columns.iter().map(|column| format!(",{}", column.key())).collect()
        };
        format!("job{},instance{}\n", keys(&Column::ALWAYS), keys(&Column::added_for(features)))
    }

    /// `features` are those of all instances in the table, whose rows must be equally long.
    pub(super) fn csv(&self, features: Features) -> String {
        let instance = csv_field(&self.problem.name);
        let added = Column::added_for(features);
        let line = |slot: Slot| {
            let mut fields = vec![csv_field(&self.problem.job_name(slot.job)).into_owned()];
            fields.extend(self.cells(slot, &Column::ALWAYS));
            fields.push(instance.to_string());
            fields.extend(self.cells(slot, &added));
            fields.join(",") + "\n"
        };
        self.slots().map(line).collect()
    }

    fn table(&self) -> String {
        let mut columns = Vec::from(Column::ALWAYS);
        columns.extend(Column::added_for(self.problem.instance.features()));
        let headings = columns.iter().map(|column| column.key().replace('_', " "));
        let mut rows = vec![("job".to_string(), headings.collect())];
        rows.extend(
            self.slots().map(|slot| (self.problem.job_name(slot.job), self.cells(slot, &columns))),
        );
        let name_width = rows.iter().map(|(name, _)| name.width()).max().unwrap_or(0).min(60);
        let widths: Vec<usize> = (0..columns.len())
            .map(|column| rows.iter().map(|(_, cells)| cells[column].len()).max().unwrap_or(0))
            .collect();
        let line = |(name, cells): &(String, Vec<String>)| {
            let name = printable(name, ' ');
            let padding = " ".repeat(name_width.saturating_sub(name.width()));
            let cells: String = cells
                .iter()
                .zip(&widths)
                .map(|(cell, &width)| format!("  {cell:>width$}"))
                .collect();
            format!("{name}{padding}{cells}\n")
        };
        rows.iter().map(line).collect()
    }

    /// A line on the time in which no job runs. A plain instance has none.
    fn lost_time(&self) -> String {
        match (self.setup_time(), self.idle_time()) {
            (Some(setups), Some(idle)) => {
                format!("in all, setup time {setups} and idle time {idle}\n")
            }
            (Some(setups), None) => format!("in all, setup time {setups}\n"),
            (None, Some(idle)) => format!("in all, idle time {idle}\n"),
            (None, None) => String::new(),
        }
    }

    pub(super) fn text(&self) -> String {
        let units = self.problem.units;
        let baseline = smtwt_core::baseline(&self.problem.instance);
        // Programs read dynasearch's cost as a line of its own.
        let separator = if self.run.is_some_and(|run| run.0 == "dynasearch") { "\n" } else { ", " };
        let proof = self.proof().map(|proof| format!("{separator}{proof}")).unwrap_or_default();
        format!(
            "{}: {}{}\n{}{}cost {}{proof}\nimprovement {:.2}% on the baseline {} (the cheaper of EDD and WSPT)\n",
            printable(&self.problem.name, ' '),
            counted(self.sequence.len(), "job"),
            self.run.map(|run| format!(", solved by {}", run.0)).unwrap_or_default(),
            self.table(),
            self.lost_time(),
            units.cost(self.cost),
            smtwt_core::improvement(baseline, self.cost),
            units.cost(baseline),
        )
    }

    pub(super) fn gantt(&self) -> Result<String> {
        let cost = self.problem.units.cost(self.cost);
        crate::library::gantt(self.problem, self.sequence, cost, |job| self.problem.job_name(job))
            .at("--gantt")
    }
}
