//! Reasons to doubt that a comparison is fair, gathered as the runs stream by.

use std::collections::{BTreeMap, BTreeSet};

use smtwt_core::StopReason;
use smtwt_report::Study;

use crate::library::COUNTS_MOVES;
use crate::plan::{Plan, PlannedAlgorithm, Task};
use crate::store::Machine;
use crate::store::{Details, Outcome};
use crate::text::counted;

const MOST_NAMES: usize = 4;
const MOST_NOTES: usize = 20;

pub(super) struct Fairness<'a> {
    plan: &'a Plan,
    /// Those that made time-limited runs, and all.
    timed_machines: BTreeSet<String>,
    machines: BTreeSet<String>,
    /// For each instance, the machine of its first time-limited run, and whether another made one.
    homes: BTreeMap<usize, (String, bool)>,
    /// The algorithms that a limit on evaluations has stopped.
    counted_out: BTreeSet<usize>,
    /// The algorithms that any limit has stopped, and all programs.
    limited: BTreeSet<usize>,
    /// The recorded algorithms that have times.
    timed_elsewhere: BTreeSet<usize>,
    /// The algorithms whose runs have said that they count moves.
    move_counters: BTreeSet<usize>,
    /// By algorithm and note, the number of runs.
    notes: BTreeMap<(usize, String), usize>,
}

impl<'a> Fairness<'a> {
    pub(super) fn new(plan: &'a Plan) -> Self {
        Self {
            plan,
            timed_machines: BTreeSet::new(),
            machines: BTreeSet::new(),
            homes: BTreeMap::new(),
            counted_out: BTreeSet::new(),
            limited: BTreeSet::new(),
            timed_elsewhere: BTreeSet::new(),
            move_counters: BTreeSet::new(),
            notes: BTreeMap::new(),
        }
    }

    pub(super) fn add(&mut self, task: Task, outcome: &Outcome, details: &Details<'_>) {
        let algorithm = &self.plan.algorithms[task.algorithm];
        if !self.is_shown(algorithm) && !algorithm.supplies_references {
            return;
        }
        for note in details.notes() {
            if note == COUNTS_MOVES {
                self.move_counters.insert(task.algorithm);
            } else {
                *self.notes.entry((task.algorithm, note.into())).or_default() += 1;
            }
        }
        if algorithm.supplies_references {
            return;
        }
        let is = |reason: StopReason| outcome.stop == reason.name();
        if is(StopReason::Evaluations) {
            self.counted_out.insert(task.algorithm);
        }
        // A program may keep to a limit by itself, or take as long as it likes.
        let is_limited = is(StopReason::Evaluations)
            || is(StopReason::Rounds)
            || !outcome.repeatable
            || algorithm.is_program();
        if is_limited {
            self.limited.insert(task.algorithm);
        }
        self.timed_elsewhere.extend(
            (algorithm.is_recorded() && !outcome.seconds.is_nan()).then_some(task.algorithm),
        );
        if !details.machine.is_empty() && !self.machines.contains(details.machine) {
            self.machines.insert(details.machine.into());
        }
        if algorithm.has_time_limit()
            && let Some(machine) = Machine::parse(details.machine)
        {
            self.timed_machines.insert(details.machine.into());
            let home =
                self.homes.entry(task.instance).or_insert_with(|| (machine.host.clone(), false));
            home.1 |= home.0 != machine.host;
        }
    }

    pub(super) fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        // The paper's studies give each method the paper's own budget.
        if self.plan.study == Study::Comparison {
            warnings.extend(self.unequal_budgets().into_iter().chain(self.unlike_evaluations()));
            warnings.extend(self.uneven_kernels());
            warnings.extend(self.uneven_languages());
            warnings.extend(self.crowding().into_iter().chain(self.several_machines()));
            let elsewhere = self.timed_elsewhere.iter().map(|&algorithm| self.name(algorithm));
            warnings.extend(elsewhere.map(|name| format!("The times of {name} were measured elsewhere, so they cannot be compared with the others.")));
        }
        let notes = self.notes.iter().take(MOST_NOTES);
        warnings.extend(notes.map(|((algorithm, note), runs)| {
            format!("In {} of {}, {note}.", counted(*runs, "run"), self.name(*algorithm))
        }));
        warnings
    }

    /// What an algorithm's evaluations count, if that is known.
    pub(super) fn evaluation_kind(&self, algorithm: usize) -> Option<&'a str> {
        if self.move_counters.contains(&algorithm) {
            return Some("moves");
        }
        self.plan.algorithms[algorithm].evaluation_kind.as_deref()
    }

    fn is_shown(&self, algorithm: &PlannedAlgorithm) -> bool {
        let chosen = &self.plan.presentation.layout.algorithms;
        chosen.is_empty() || chosen.contains(&algorithm.label)
    }

    /// The algorithms that are shown and have a time limit, with their indices.
    fn timed(&self) -> impl Iterator<Item = (usize, &'a PlannedAlgorithm)> {
        let algorithms = self.plan.compared().iter().enumerate();
        algorithms.filter(|(_, algorithm)| algorithm.has_time_limit() && self.is_shown(algorithm))
    }

    fn name(&self, algorithm: usize) -> String {
        let label = &self.plan.algorithms[algorithm].label;
        format!("“{}”", self.plan.presentation.layout.rename.get(label).unwrap_or(label))
    }

    /// Such as `“a” has 1 s; “b” and 2 others have 2 s`. `None` if they all have the same.
    fn contrast<'b>(
        &self,
        kinds: impl Iterator<Item = (usize, &'b str)>,
        verbs: [&str; 2],
    ) -> Option<String> {
        let mut holders = Vec::<(&str, Vec<usize>)>::new();
        for (algorithm, kind) in kinds {
            match holders.iter_mut().find(|holder| holder.0 == kind) {
                Some(holder) => holder.1.push(algorithm),
                None => holders.push((kind, vec![algorithm])),
            }
        }
        let clause = |(kind, algorithms): &(&str, Vec<usize>)| match algorithms.len() {
            1 => format!("{} {} {kind}", self.name(algorithms[0]), verbs[0]),
            count => format!(
                "{} and {} {} {kind}",
                self.name(algorithms[0]),
                counted(count - 1, "other"),
                verbs[1]
            ),
        };
        let more = if holders.len() > MOST_NAMES { "; and so on" } else { "" };
        (holders.len() > 1).then(|| {
            holders.iter().take(MOST_NAMES).map(clause).collect::<Vec<_>>().join("; ") + more
        })
    }

    fn unequal_budgets(&self) -> Option<String> {
        let sizes = self.plan.algorithms.first()?.work.keys();
        sizes.into_iter().find_map(|jobs| {
            let budgets = self.limited.iter().filter_map(|&algorithm| {
                let planned = &self.plan.algorithms[algorithm];
                match planned.budgets.get(jobs) {
                    Some(budget) => Some((algorithm, budget.as_str())),
                    None => planned.is_program().then_some((algorithm, "no limit")),
                }
            });
            Some(format!(
                "The budgets are not equal: at {jobs} jobs, {}.",
                self.contrast(budgets, ["has", "have"])?
            ))
        })
    }

    fn unlike_evaluations(&self) -> Option<String> {
        let kind = |&algorithm: &usize| Some((algorithm, self.evaluation_kind(algorithm)?));
        let kinds = self.counted_out.iter().filter_map(kind);
        Some(format!(
            "The budgets count different things: {}. Equal time is fairer.",
            self.contrast(kinds, ["counts", "count"])?
        ))
    }

    fn uneven_kernels(&self) -> Option<String> {
        let timed_gas = || self.timed().filter(|(_, algorithm)| algorithm.name == "ga");
        let has_kernels = |(_, algorithm): &(usize, &PlannedAlgorithm)| {
            let is = |key: &str, value: &str| {
                algorithm.settings.get(key).is_some_and(|own| own.to_string() == value)
            };
            is("crossover", "position") && !is("kernels", "false")
        };
        let (fast, planned) = timed_gas().find(has_kernels)?;
        let crossover = planned.settings.get("crossover");
        let (slow, _) =
            timed_gas().find(|(_, other)| other.settings.get("crossover") != crossover)?;
        Some(format!(
            "{} runs its crossover on vector kernels and {} cannot, so equal time favours the first. Give it `kernels = false` to compare the ideas.",
            self.name(fast),
            self.name(slow)
        ))
    }

    /// Only among algorithms that count the same, since otherwise time is the fairer budget.
    fn uneven_languages(&self) -> Option<String> {
        self.timed().filter(|(_, algorithm)| algorithm.uses_worker).find_map(|(slow, _)| {
            let kind = self.evaluation_kind(slow)?;
            let (fast, _) = self.timed().find(|&(index, other)| {
                !other.uses_worker && self.evaluation_kind(index) == Some(kind)
            })?;
            Some(format!(
                "{} runs Python code and {} does not, so equal time compares the languages too. Both count {kind}, so equal evaluations would compare the ideas.",
                self.name(slow),
                self.name(fast)
            ))
        })
    }

    fn crowding(&self) -> Option<String> {
        let machine = self
            .timed_machines
            .iter()
            .filter_map(|field| Machine::parse(field))
            .find(|machine| machine.threads > machine.cores)?;
        Some(format!(
            "Time-limited runs were made on {} with only {}, so each had less time than its limit says.",
            counted(machine.threads, "thread"),
            counted(machine.cores, "core")
        ))
    }

    fn several_machines(&self) -> Option<String> {
        let distinct = |fields: &BTreeSet<String>, part: fn(Machine) -> String| {
            fields
                .iter()
                .filter_map(|field| Machine::parse(field))
                .map(part)
                .collect::<BTreeSet<_>>()
                .len()
        };
        let hosts = distinct(&self.timed_machines, |machine| machine.host);
        let split = self.homes.values().filter(|home| home.1).count();
        match distinct(&self.machines, |machine| machine.cpu) {
            _ if split > 0 => Some(format!(
                "On {}, time-limited runs come from different machines, so a faster machine may look like a better algorithm.",
                counted(split, "instance")
            )),
            _ if hosts > 1 => Some(format!(
                "Time-limited runs come from {hosts} different machines, though each instance's all come from one."
            )),
            kinds @ 2.. => Some(format!(
                "The runs come from different machines, with {kinds} kinds of processor, so their times are not alike."
            )),
            _ => None,
        }
    }
}
