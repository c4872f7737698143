//! Which row of a matrix belongs to which job or family.

use super::labelled::Labels;
use super::{Families, Matrix};
use crate::Decimal;
use crate::error::{Result, listed, quoted, refuse};
use crate::read::draft::Draft;
use crate::reader::Reader;
use crate::words::{SETUP_TIMES, is_idle_machine};

/// The jobs in groups, each with its row of the matrix.
struct Match {
    families: Families,
    rows: Vec<usize>,
    is_by_job: bool,
}

impl Matrix {
    /// Whether it has a label for each of the draft's jobs, or for each of its families.
    pub(in crate::read) fn has_labels_of(&self, draft: &Draft) -> bool {
        self.labels.as_ref().is_some_and(|labels| match_labels(labels, draft).is_ok())
    }

    /// Makes these the setups of `draft`, and says how they were read.
    pub(in crate::read) fn give_to(
        &self,
        draft: &mut Draft,
        reader: &mut Reader<'_>,
    ) -> Result<()> {
        if draft.timing.setups.is_some() {
            refuse!("the jobs have setups of their own, and a matrix as well; give only one");
        }
        let found = match &self.labels {
            Some(labels) => match_labels(labels, draft)?,
            None => self.match_positions(draft, reader)?,
        };
        let idle_row = self.idle_row(&found);
        let initial = idle_row.map_or(self.initial(), |row| self.row(row));
        self.give_with_initial(&found.families, &found.rows, initial, &mut draft.timing)?;
        draft.state_unit(SETUP_TIMES, self.unit);
        draft.families = None;
        if draft.timing.has_setups() {
            self.explain(&found, idle_row, draft, reader);
        }
        Ok(())
    }

    /// The idle machine may stand in the square like a job.
    fn idle_row(&self, found: &Match) -> Option<usize> {
        if !self.initial().is_empty() {
            return None;
        }
        // Among families, 0 may be one that has no job today.
        let is_idle = |name: &str| is_idle_machine(name) && (found.is_by_job || name != "0");
        let names = self.labels.as_ref()?.names();
        (0..names.len()).find(|&row| is_idle(&names[row]) && !found.rows.contains(&row))
    }

    fn explain(
        &self,
        found: &Match,
        idle_row: Option<usize>,
        draft: &Draft,
        reader: &mut Reader<'_>,
    ) {
        let between = if found.is_by_job { "jobs" } else { "families" };
        let direction = if self.columns_are_from {
            "columns are \"from\" and rows are \"to\", as its labels say"
        } else {
            "rows are \"from\" and columns are \"to\""
        };
        let has_initial = idle_row.is_some() || !self.initial().is_empty();
        let initial = match &self.labels {
            _ if !has_initial => "",
            Some(_) => "; those from the idle machine are the initial setups",
            None => "; the top row holds the initial setups",
        };
        if !self.is_list {
            reader.note(format!("in the matrix of setups between {between}, {direction}{initial}"));
        }
        if self.is_direction_in_doubt {
            let doubt = "the matrix's corner says only \"to\", which was taken to mean its columns";
            reader.warn(
                None,
                format!("{doubt}; write `from \\ to` there, or `to \\ from` if it means the rows"),
            );
        }
        if !found.is_by_job && found.rows.len() < self.side() && self.side() == draft.job_count() {
            reader.warn(
                None,
                "the matrix has as many columns as there are jobs, but was read as one between families; remove the families if it is between jobs",
            );
        }
        let names = self.labels.as_ref().map_or(&[][..], Labels::names);
        let is_spare = |row: &usize| Some(*row) != idle_row && !found.rows.contains(row);
        let spare = listed((0..names.len()).filter(is_spare).map(|row| &*names[row]));
        if !spare.is_empty() {
            reader.note(format!("no job uses the setups of {spare}"));
        }
    }

    /// Without labels, jobs have their rows in their order, and families by their numbers.
    fn match_positions(&self, draft: &Draft, reader: &mut Reader<'_>) -> Result<Match> {
        let side = self.side();
        let jobs = draft.job_count();
        let by_job = || Match {
            families: Families::numbered(1, jobs),
            rows: (0..jobs).collect(),
            is_by_job: true,
        };
        let Some(families) = &draft.families else {
            if side != jobs {
                refuse!(
                    "{}: the matrix of setups has {side} columns, but there are {jobs} jobs and no families",
                    self.place
                );
            }
            return Ok(by_job());
        };
        let number = |name: &String| usize::try_from(Decimal::parse(name)?.count()?).ok();
        let Some(numbers) = families.names.iter().map(number).collect::<Option<Vec<_>>>() else {
            if side == jobs {
                return Ok(by_job());
            }
            let named = families.names.iter().position(|name| number(name).is_none()).unwrap_or(0);
            refuse!(
                "{}: the family {} is no number, and the matrix of setups has no labels; label its rows and columns",
                families.places[named],
                quoted(&families.names[named])
            );
        };
        let first = if numbers.contains(&0) || !numbers.contains(&side) { 0 } else { 1 };
        if let Some(family) = numbers.iter().position(|number| number - first >= side) {
            refuse!(
                "{}: the family is {}, but the matrix of setups has only {first} to {}",
                families.places[family],
                numbers[family],
                first + side - 1
            );
        }
        if !numbers.contains(&0) && !numbers.contains(&side) {
            let doubt = "families were counted from 0, but could count from 1; if they do, take 1 from each";
            reader.warn(None, doubt);
        }
        let rows = numbers.iter().map(|number| number - first).collect();
        Ok(Match { families: families.clone(), rows, is_by_job: false })
    }
}

/// Families come first. Jobs without names count from 1, or from 0.
fn match_labels(labels: &Labels, draft: &Draft) -> Result<Match> {
    let matched = |families: Families, is_by_job| {
        let rows = labels.rows_of(&families)?;
        Ok(if is_by_job {
            Match { families, rows, is_by_job }
        } else {
            merged(&families, &rows, labels)
        })
    };
    let by_job = || {
        let jobs = draft.job_count();
        if draft.names.is_empty() && labels.find(&jobs.to_string()).is_none() {
            let from_0 = matched(Families::numbered(0, jobs), true);
            if let Ok(found) = from_0 {
                return Ok(Match { families: Families::numbered(1, jobs), ..found });
            }
        }
        matched(draft.jobs_as_families(|job| format!("job {}", job + 1))?, true)
    };
    match &draft.families {
        Some(families) => {
            matched(families.clone(), false).or_else(|fault| by_job().map_err(|_| fault))
        }
        None => by_job().map_err(|fault: crate::ReadError| {
            fault.followed_by("if it is between families, head the jobs' column of them `family`")
        }),
    }
}

/// Families that differ only in their spelling become one, under the matrix's label.
fn merged(families: &Families, rows: &[usize], labels: &Labels) -> Match {
    let mut found = Match { families: Families::default(), rows: Vec::new(), is_by_job: false };
    for &family in &families.numbers {
        let row = rows[family as usize];
        found.families.push(&labels.names()[row], String::new);
        if found.families.names.len() > found.rows.len() {
            found.rows.push(row);
        }
    }
    found
}
