//! `--dry-run`: a plan's size, and its time on this machine.

use std::time::Duration;

use super::{Task, Work};
use crate::console::{counted, printable};

const SAMPLES: usize = 7;
const SAMPLE_TIME: Duration = Duration::from_millis(40);

impl Work<'_> {
    /// Describes the plan, with a time scaled up from a few short runs of each algorithm.
    pub(crate) fn forecast(&self) -> String {
        let (plan, instances) = (&self.plan, self.plan.instances.len());
        let (mut lines, mut total) = (String::new(), 0.0);
        for (index, algorithm) in plan.algorithms.iter().enumerate() {
            let seconds = self.seconds_for_one_run_each(index) * algorithm.runs as f64;
            lines += &format!(
                "  {}: {}, about {}\n",
                printable(&algorithm.label, ' '),
                counted(algorithm.runs as usize * instances, "run"),
                duration(seconds)
            );
            total += seconds;
        }
        let threads = rayon::current_num_threads();
        format!(
            "{}: {}, {}, {}\n{lines}estimated time: about {} on {}, if no run is reused\n",
            printable(&plan.name, ' '),
            counted(instances, "instance"),
            counted(plan.algorithms.len(), "algorithm"),
            counted(plan.tasks().count(), "run"),
            duration(total / threads as f64),
            counted(threads, "thread"),
        )
    }

    fn seconds_for_one_run_each(&self, algorithm: usize) -> f64 {
        let (solver, instances) =
            (&self.experiment.contenders[algorithm].algorithm, &self.plan.instances);
        let task = |instance| Task { instance, algorithm, run: 1 };
        let (mut seconds, mut work) = (0.0, 0.0);
        // An odd stride meets every cell of a grid, and not the same one of each size.
        for task in
            (0..instances.len()).rev().step_by(instances.len().div_ceil(SAMPLES) | 1).map(task)
        {
            let mut options = solver.options(1, instances[task.instance].units, self.vector_path);
            options.budget = options.budget_for(&*solver.solver, instances[task.instance].jobs);
            let is_cut = options.budget.time.is_none_or(|time| time > SAMPLE_TIME);
            options.budget.time = if is_cut { Some(SAMPLE_TIME) } else { options.budget.time };
            let Ok(solution) = solver.run(&self.instance(task), &options) else { continue };
            options.budget.evaluations = Some(solution.evaluations);
            let whole = self.plan.work(task) as f64;
            let done = if is_cut && !solution.repeatable {
                solver.solver.expected_work(solution.sequence.len(), &options.budget).min(whole)
            } else {
                whole
            };
            // A cut run counts at its full length, or the runs that end early would outweigh it.
            seconds += solution.elapsed.as_secs_f64() * whole / done.max(1.0);
            work += whole;
        }
        let each = |instance: usize| {
            let (budget, work_here) =
                (solver.budget(instances[instance].jobs), self.plan.work(task(instance)) as f64);
            match budget.time.map(|time| time.as_secs_f64()) {
                Some(limit) if work_here >= limit * 1e9 => limit,
                limit => (work_here * seconds / f64::max(work, 1.0)).min(limit.unwrap_or(f64::MAX)),
            }
        };
        (0..instances.len()).map(each).sum()
    }
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..1.0 => format!("{:.0} ms", (seconds * 1e3).max(1.0)),
        ..120.0 => format!("{seconds:.1} s"),
        ..7200.0 => format!("{:.0} min", seconds / 60.0),
        _ => format!("{:.1} h", seconds / 3600.0),
    }
}
