//! The canonical CSV.

use std::collections::{HashMap, HashSet};
use std::fmt::{Display, Write};

use smtwt_core::{JobId, Setups};

use super::{ROUNDED, csv_field};
use crate::Problem;

/// The problems as canonical CSV, `job,processing_time,weight,due_date`. Where they are needed,
/// `release_date`, `family`, `initial_setup` and a `setup_after_NAME` for each family or job follow.
/// Several problems get a first column `instance` as well, and rounded ones a last column `rounded`.
pub fn canonical_csv(problems: &[Problem]) -> String {
    let labels: Vec<Vec<String>> = problems.iter().map(family_labels).collect();
    let columns = Columns::of(problems, &labels);
    let mut text = columns.header();
    for ((problem, labels), number) in problems.iter().zip(&labels).zip(1..) {
        columns.write_rows(&mut text, problem, labels, number);
    }
    text
}

/// The optional columns that a file has.
struct Columns<'a> {
    has_instance: bool,
    has_release: bool,
    has_family: bool,
    has_initial: bool,
    /// The names after `setup_after_`, of all problems.
    predecessors: Vec<&'a str>,
    has_rounded: bool,
}

impl<'a> Columns<'a> {
    fn of(problems: &[Problem], labels: &'a [Vec<String>]) -> Self {
        let needs_family = |(problem, labels): (&Problem, &Vec<String>)| {
            let jobs = 0..problem.instance.job_count() as JobId;
            !labels.is_empty() && !labels.iter().cloned().eq(jobs.map(|job| problem.job_name(job)))
        };
        let mut setups = problems.iter().filter_map(|problem| problem.instance.setups());
        let mut seen = HashSet::new();
        let all_labels = labels.iter().flatten().map(String::as_str);
        Self {
            has_instance: problems.len() > 1,
            has_release: problems.iter().any(|problem| problem.instance.release_dates().is_some()),
            has_family: problems.iter().zip(labels).any(needs_family),
            has_initial: setups.any(|setups| setups.initial().iter().any(|&time| time > 0)),
            predecessors: all_labels.filter(|label| seen.insert(*label)).collect(),
            has_rounded: problems.iter().any(Problem::is_rounded),
        }
    }

    fn header(&self) -> String {
        let mut text = String::from(if self.has_instance { "instance," } else { "" });
        text.push_str("job,processing_time,weight,due_date");
        let optional = [
            (self.has_release, "release_date"),
            (self.has_family, "family"),
            (self.has_initial, "initial_setup"),
        ];
        for (_, heading) in optional.into_iter().filter(|column| column.0) {
            add(&mut text, heading);
        }
        for name in &self.predecessors {
            add(&mut text, csv_field(&format!("setup_after_{name}")));
        }
        if self.has_rounded {
            add(&mut text, ROUNDED);
        }
        text + "\n"
    }

    fn write_rows(&self, text: &mut String, problem: &Problem, labels: &[String], number: usize) {
        let Problem { instance, units, .. } = problem;
        let families: HashMap<&str, u32> = labels.iter().map(String::as_str).zip(0..).collect();
        let predecessors: Vec<Option<(&Setups, u32)>> = (self.predecessors.iter())
            .map(|name| instance.setups().zip(families.get(name).copied()))
            .collect();
        for (id, job) in (0..).zip(instance.jobs()) {
            if self.has_instance {
                write!(text, "{number},").expect("memory can be written");
            }
            text.push_str(&csv_field(&problem.job_name(id)));
            add(text, units.time(job.processing_time));
            add(text, units.weight(job.weight));
            add(text, units.time(job.due_date));
            if self.has_release {
                add(text, units.time(instance.release_date(id)));
            }
            if self.has_family {
                let family = instance.setups().map(|setups| setups.families()[id as usize]);
                add(text, csv_field(family.map_or("", |family| &labels[family as usize])));
            }
            if self.has_initial {
                add(text, units.time(instance.setup(None, id)));
            }
            for predecessor in &predecessors {
                match *predecessor {
                    Some((setups, family)) => {
                        add(text, units.time(setups.after_family(family, id)))
                    }
                    None => text.push(','),
                }
            }
            if self.has_rounded {
                add(text, problem.is_rounded());
            }
            text.push('\n');
        }
    }
}

fn add(text: &mut String, field: impl Display) {
    write!(text, ",{field}").expect("memory can be written");
}

/// What each family is called in the file: its name, its one job's name, or else its number.
fn family_labels(problem: &Problem) -> Vec<String> {
    let count = problem.instance.setups().map_or(0, Setups::family_count);
    let tell_apart = |names: &&Vec<String>| {
        let is_read_back = |name: &&String| !name.is_empty() && name.trim() == *name;
        let distinct: HashSet<&String> = names.iter().filter(is_read_back).collect();
        names.len() == count && distinct.len() == count
    };
    let names = [&problem.family_names, &problem.job_names].into_iter().find(tell_apart);
    names.cloned().unwrap_or_else(|| (1..=count).map(|number| number.to_string()).collect())
}
