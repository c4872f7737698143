//! Setups and release dates that stand outside the jobs' table, where nothing reads them.

mod sheets;
mod statements;
mod tables;

use std::collections::HashSet;

pub(super) use sheets::check_sheets;

use super::draft::Draft;
use super::timing::Hint;
use crate::ReadError;
use crate::cells::{Cell, Grid, Row, comment};
use crate::error::{Result, quoted};
use crate::reader::Reader;
use crate::words::SETUP_TIMES;

/// How many rows or comments are looked at, and how many cells or clauses of each.
const SAMPLE: usize = 100;

struct Finding {
    place: String,
    /// A matrix may have none.
    label: Option<String>,
    hint: Hint,
}

impl Finding {
    /// A file may repeat or describe what its jobs already have.
    fn is_left_out(&self, drafts: &[Draft], reader: &Reader<'_>) -> bool {
        let has_setups = |draft: &Draft| draft.timing.setups.is_some() || draft.timing.has_setups();
        match self.hint.what {
            SETUP_TIMES => reader.options.setups.is_none() && !drafts.iter().any(has_setups),
            _ => !drafts.iter().any(|draft| draft.timing.has_release_dates()),
        }
    }

    fn error(&self) -> ReadError {
        let error = match &self.label {
            Some(label) => ReadError::another_problem(label, self.hint.what),
            None => ReadError::new(
                crate::ReadErrorKind::AnotherProblem,
                "a matrix of setup times stands above the jobs; move it to a sheet of its own or to a file for --setups, or remove it to solve it without".into(),
            ),
        };
        error.within(&self.place)
    }

    fn warning(&self) -> String {
        let subject = self.label.as_deref().map_or("the table there".into(), quoted);
        let matrix = if self.hint.what == SETUP_TIMES { ", or a matrix with --setups" } else { "" };
        format!(
            "{}: {subject} may give {}, which are left out; if so, give the jobs a column `{}`{matrix}",
            self.place,
            self.hint.what,
            self.hint.heading()
        )
    }
}

/// Refuses what is sure, and warns of the rest.
fn report(mut findings: Vec<Finding>, drafts: &[Draft], reader: &mut Reader<'_>) -> Result<()> {
    findings.retain(|finding| finding.is_left_out(drafts, reader));
    if let Some(sure) = findings.iter().find(|finding| finding.hint.is_sure) {
        return Err(sure.error());
    }
    for finding in findings {
        reader.warn(None, finding.warning());
    }
    Ok(())
}

/// Looks at the comments of a text in any layout.
pub(super) fn check_comments(text: &str, drafts: &[Draft], reader: &mut Reader<'_>) -> Result<()> {
    let comments =
        text.lines().zip(1..).filter_map(|(line, number)| Some((comment(line)?, number)));
    let mut findings = Vec::new();
    for (text, number) in comments.take(SAMPLE) {
        // "#Setup,3,1,4" is a job, or one that is switched off.
        let may_be_job = !text.contains([':', '=']) && statements::starts_with_one_word(text);
        if !may_be_job {
            findings.extend(statements::find(text, &format!("line {number}")));
        }
    }
    report(findings, drafts, reader)
}

/// Looks at the rows above a table's header, which is `grid.rows[header]`, and at its `footnotes`.
pub(super) fn check_around_table(
    grid: &Grid<'_>,
    header: usize,
    footnotes: &[Row<'_>],
    drafts: &[Draft],
    reader: &mut Reader<'_>,
) -> Result<()> {
    let mut findings = Vec::new();
    if header > 0 {
        let titles = in_cells(grid.top(header));
        let jobs = Jobs::of(drafts);
        findings.extend(tables::matrix(&titles, &jobs, reader));
        findings.extend(tables::headings(&titles, &jobs));
    }
    let rows = grid.rows[..header].iter().chain(footnotes.iter().take(SAMPLE));
    for row in rows.filter(|row| comment(&row.cell(0).text).is_none()) {
        findings.extend(statements::in_row(grid, row));
    }
    report(findings, drafts, reader)
}

/// Above aligned columns each line is one cell, which suits a title but not a table.
fn in_cells(mut titles: Grid<'_>) -> Grid<'_> {
    if !titles.is_separated() {
        let is_title = |row: &Row<'_>| Hint::of(&row.cell(0).text).is_some();
        for row in titles.rows.iter_mut().filter(|row| !is_title(row)) {
            let words = row.filled().flat_map(|cell| cell.text.split_whitespace());
            row.cells = words.map(Cell::owned).collect();
        }
    }
    titles
}

/// What shows another table to be about the same jobs.
struct Jobs {
    /// Those of jobs and of families, in lower case.
    names: HashSet<String>,
    count: usize,
}

impl Jobs {
    fn of(drafts: &[Draft]) -> Self {
        let mut names = HashSet::new();
        for draft in drafts {
            let families = draft.families.iter().flat_map(|families| &families.names);
            names.extend(draft.names.iter().chain(families).map(|name| name.to_lowercase()));
            if draft.names.is_empty() {
                names.extend((1..=draft.job_count()).map(|job| job.to_string()));
            }
        }
        Self { names, count: drafts.first().map_or(0, Draft::job_count) }
    }

    fn has_name(&self, cell: &Cell<'_>) -> bool {
        self.names.contains(&cell.text.to_lowercase())
    }

    fn has_name_of(&self, row: &Row<'_>) -> bool {
        row.filled().next().is_some_and(|first| self.has_name(first))
    }
}
