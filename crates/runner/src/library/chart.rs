//! A schedule as a Gantt chart.

use smtwt_core::{JobId, Slot};
use smtwt_formats::Problem;
use smtwt_report::{Bar, ReportError};

/// The SVG of `sequence`, which must be a permutation of the problem's jobs. `cost` is shown as given.
pub fn gantt(
    problem: &Problem,
    sequence: &[JobId],
    cost: impl std::fmt::Display,
    job_name: impl Fn(JobId) -> String,
) -> Result<String, ReportError> {
    let instance = &problem.instance;
    let time = |time| problem.units.time(time).approximate();
    let bar = |slot: Slot| {
        let due_date = instance.jobs()[slot.job as usize].due_date;
        let mut bar =
            Bar::new(job_name(slot.job), time(slot.start)..time(slot.end), time(due_date))
                .with_setup(time(slot.free_at)..time(slot.free_at + slot.setup));
        if let Some(dates) = instance.release_dates() {
            bar = bar.with_release_date(time(dates[slot.job as usize]));
        }
        if let Some(family) = problem.family_name(slot.job) {
            bar = bar.with_family(family);
        }
        bar
    };
    let bars: Vec<Bar> = instance.timeline(sequence).map(bar).collect();
    smtwt_report::gantt(&format!("{}: total weighted tardiness {cost}", problem.name), &bars)
}
