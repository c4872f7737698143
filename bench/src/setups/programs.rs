//! Runs each program that proves, in a process of its own.

use std::path::{Path, PathBuf};

use smtwt_core::{Cost, Instance, JobId};

use crate::contest::outcome::Outcome;
use crate::contest::scope::Scope;
use crate::contest::{self, number_after};
use crate::workshop::{Workshop, field, own_build};

/// The passes and the widths of the beams.
const PRICED_BEAM_ARGUMENTS: &str = "700 1e3 1e4 1e5";
/// Its exit code.
const SIPSI_OUT_OF_TIME: i32 = 2;

/// `exact` with each number of threads.
pub(super) fn exact(
    workshop: &Workshop,
    scope: &Scope,
    instance: &Instance,
    seconds: usize,
) -> Vec<Outcome> {
    workshop.csv(instance);
    let run = |threads| contest::exact(workshop, &own_build(), seconds, threads);
    scope.threads().map(run).collect()
}

pub(super) fn priced_beam(workshop: &Workshop, instance: &Instance) -> Outcome {
    write_for_yardsticks(workshop, instance);
    let program = workshop.yardstick("priced_beam");
    let arguments = format!("instance.txt {PRICED_BEAM_ARGUMENTS}");
    let usage = workshop.measure(Path::new(program.get_program()), &arguments);
    let cost = field(&usage.stdout, 0) as Cost;
    let is_proved = field(&usage.stdout, 2) == 1.0;
    // It adds in single precision, so its bound is rounded down.
    let bound = if is_proved { cost } else { (field(&usage.stdout, 1) as Cost).clamp(0, cost - 1) };
    Outcome::new("priced_beam", cost, bound, &usage)
}

/// The user's build of SiPSi. Says so if there is none.
pub(super) fn find_sipsi() -> Option<PathBuf> {
    let Some(path) = std::env::var_os("SIPSI") else {
        println!("SiPSi is left out: build it, and name the program in SIPSI.\n");
        return None;
    };
    println!("Where SiPSi proves nothing, its bound is given as 0.\n");
    Some(std::path::absolute(path).expect("SIPSI is a path"))
}

pub(super) fn sipsi(
    workshop: &Workshop,
    program: &Path,
    instance: &Instance,
    seconds: usize,
) -> Outcome {
    let mut text = format!("{}\n", instance.job_count());
    for (id, job) in (0..).zip(instance.jobs()) {
        let release = instance.release_date(id);
        text += &format!("{} {release} {} {}\n", job.processing_time, job.due_date, job.weight);
    }
    workshop.write("instance.dat", &text);
    let arguments = format!("-tl {seconds} instance.dat");
    let usage = workshop.measure_allowing(program, &arguments, &[0, SIPSI_OUT_OF_TIME]);
    let cost = number_after(&usage.stdout, "\nf=")
        .unwrap_or_else(|| panic!("no cost in {}", usage.stdout));
    let bound = number_after(&usage.stdout, "Optimal solution: ").unwrap_or(0);
    Outcome::new("SiPSi", cost, bound, &usage)
}

/// The number of jobs, a row for each job, and the setups after the idle machine and after each job.
pub(super) fn write_for_yardsticks(workshop: &Workshop, instance: &Instance) -> PathBuf {
    let ids = 0..instance.job_count() as JobId;
    let mut text = format!("{}\n", instance.job_count());
    for (id, job) in ids.clone().zip(instance.jobs()) {
        let release = instance.release_date(id);
        text += &format!("{} {} {} {release}\n", job.processing_time, job.weight, job.due_date);
    }
    for previous in std::iter::once(None).chain(ids.clone().map(Some)) {
        text.extend(ids.clone().map(|job| format!("{} ", instance.setup(previous, job))));
        text.push('\n');
    }
    workshop.write("instance.txt", &text)
}
