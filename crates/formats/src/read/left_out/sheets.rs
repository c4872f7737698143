//! The sheets of a workbook that hold no jobs.

use super::{Finding, Jobs, SAMPLE, report, statements, tables};
use crate::cells::Sheet;
use crate::error::{Result, quoted};
use crate::read::draft::Draft;
use crate::read::headed;
use crate::reader::Reader;

pub(in crate::read) fn check_sheets(
    sheets: &[&Sheet],
    drafts: &[Draft],
    reader: &mut Reader<'_>,
) -> Result<()> {
    if sheets.is_empty() {
        return Ok(());
    }
    let jobs = Jobs::of(drafts);
    let holds_other_jobs = |sheet: &Sheet| {
        headed::find_in_grid(&sheet.grid, reader.options).is_some_and(|found| found.is_complete())
    };
    let mut findings = Vec::new();
    for sheet in sheets.iter().filter(|sheet| !holds_other_jobs(sheet)) {
        let is_set_aside = reader.options.sheet.is_some() || !sheet.is_visible;
        for mut finding in find(sheet, &jobs, reader) {
            finding.place = format!("sheet {}: {}", quoted(&sheet.name), finding.place);
            finding.hint.is_sure &= !is_set_aside;
            findings.push(finding);
        }
    }
    report(findings, drafts, reader)
        .map_err(|error| error.followed_by("--sheet reads the jobs' sheet alone"))
}

fn find(sheet: &Sheet, jobs: &Jobs, reader: &Reader<'_>) -> Vec<Finding> {
    let grid = &sheet.grid;
    let mut findings = tables::headings(grid, jobs);
    for row in grid.rows.iter().take(SAMPLE) {
        // A row that starts with a job's name is about that job, even one called "Setup".
        if !jobs.has_name_of(row) {
            findings.extend(statements::in_row(grid, row));
        }
    }
    // A matrix that is surely one of setups has been taken for them.
    if let Some(mut matrix) = tables::matrix(grid, jobs, reader) {
        matrix.hint.is_sure = false;
        findings.push(matrix);
    }
    findings
}
