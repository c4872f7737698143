//! The numbers in a schedule's rows.

use smtwt_core::{Features, Slot};
use smtwt_formats::{Decimal, Problem};

#[derive(Clone, Copy)]
pub(super) enum Column {
    Start,
    Completion,
    DueDate,
    WeightedTardiness,
    Setup,
    ReleaseDate,
    Idle,
}

impl Column {
    pub(super) const ALWAYS: [Self; 4] =
        [Self::Start, Self::Completion, Self::DueDate, Self::WeightedTardiness];

    /// Those that show what an instance has beyond the plain problem.
    pub(super) fn added_for(features: Features) -> Vec<Self> {
        let mut columns = Vec::new();
        if features.contains(Features::SETUPS) {
            columns.push(Self::Setup);
        }
        if features.contains(Features::RELEASE_DATES) {
            columns.extend([Self::ReleaseDate, Self::Idle]);
        }
        columns
    }

    /// Its heading in CSV.
    pub(super) fn key(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Completion => "completion",
            Self::DueDate => "due_date",
            Self::WeightedTardiness => "weighted_tardiness",
            Self::Setup => "setup",
            Self::ReleaseDate => "release_date",
            Self::Idle => "idle",
        }
    }

    pub(super) fn value(self, problem: &Problem, slot: Slot) -> Decimal {
        let Problem { instance, units, .. } = problem;
        match self {
            Self::Start => units.time(slot.start),
            Self::Completion => units.time(slot.end),
            Self::DueDate => units.time(instance.jobs()[slot.job as usize].due_date),
            Self::WeightedTardiness => units.cost(slot.cost),
            Self::Setup => units.time(slot.setup),
            Self::ReleaseDate => units.time(instance.release_date(slot.job)),
            Self::Idle => units.time(slot.idle()),
        }
    }
}
