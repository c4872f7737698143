//! Columns that are not read, but look like setups or release dates.

use std::collections::HashSet;

use crate::cells::{Cell, Grid, Row, is_number};
use crate::error::{Result, listed, quoted, refuse};
use crate::read::timing::{Hint, holds_times};
use crate::reader::Reader;
use crate::words::{SETUP_TIMES, TimingRole, names_setup_matrix, timing_role};

/// A table's columns that nothing reads.
pub(super) struct Unread<'a> {
    pub(super) grid: &'a Grid<'a>,
    pub(super) header: &'a Row<'a>,
    pub(super) body: &'a [Row<'a>],
    pub(super) columns: Vec<usize>,
}

impl Unread<'_> {
    /// `name_columns` hold the jobs' names and their families.
    pub(super) fn check(
        &self,
        name_columns: [Option<usize>; 2],
        reader: &mut Reader<'_>,
    ) -> Result<()> {
        let has_numbers =
            |&&column: &&usize| self.body.iter().any(|row| is_number(row.cell(column)));
        let numeric = self.columns.iter().filter(has_numbers);
        let headings: Vec<&str> = numeric.map(|&column| &*self.header.cell(column).text).collect();
        if headings.len() > 1 {
            for column in name_columns.into_iter().flatten() {
                self.refuse_names_as_headings(&headings, column)?;
            }
            self.refuse_titled_matrix()?;
        }
        for &column in &self.columns {
            self.warn_of_hint(column, reader);
        }
        Ok(())
    }

    fn warn_of_hint(&self, column: usize, reader: &mut Reader<'_>) {
        let heading = &*self.header.cell(column).text;
        let cells = || self.body.iter().filter(|row| !row.is_comment).map(|row| row.cell(column));
        if !cells().any(holds_times) {
            return;
        }
        let hint = if names_setup_matrix(heading) {
            Some(Hint::weak(SETUP_TIMES))
        } else {
            Hint::of(heading)
        };
        let is_list = |cell: &Cell<'_>| cell.text.starts_with('[');
        let has_value_for_each_job =
            |cell: &Cell<'_>| is_list(cell) && cell.text.split(',').count() == self.body.len();
        let may_be_matrix = match hint {
            Some(hint) => hint.what == SETUP_TIMES && cells().any(is_list),
            None => self.body.len() > 2 && cells().all(has_value_for_each_job),
        };
        if may_be_matrix {
            let finding = format!("{} may hold setup times, which are left out", quoted(heading));
            let advice = "if so, give them as one matrix, under `setup_times` or with --setups";
            reader.warn(None, format!("{finding}; {advice}"));
        } else if let Some(hint) = hint {
            hint.warn(heading, reader);
        }
    }

    /// Columns headed by the jobs or families, as `A` or `s_A`, are setups in a direction that only
    /// the user knows.
    fn refuse_names_as_headings(&self, headings: &[&str], name_column: usize) -> Result<()> {
        let prefixes =
            ["", "s", "s_", "S", "S_", "to ", "to_", "from ", "from_", "after ", "after_"];
        let labels: HashSet<&str> = (headings.iter())
            .flat_map(|heading| prefixes.map(|prefix| heading.strip_prefix(prefix)))
            .flatten()
            .collect();
        let names = self.body.iter().map(|row| &*row.cell(name_column).text);
        let names: HashSet<&str> = names.filter(|name| !name.is_empty()).collect();
        // Not all, since totals and footnotes are among the names.
        let matches = names.intersection(&labels).count();
        if matches > 1 && 2 * matches > names.len() {
            refuse!(
                AnotherProblem,
                "{}: {} look like setup times, but do not say which way; head them `setup_after_NAME` if a row holds the setups into its job, or give the matrix with --setups",
                self.grid.place(self.header.number, self.columns[0]),
                listed(headings.iter().copied())
            );
        }
        Ok(())
    }

    /// A second table may stand beside the jobs, under a title of its own.
    fn refuse_titled_matrix(&self) -> Result<()> {
        for &column in self.columns.iter().filter(|&&column| self.header.cell(column).is_blank()) {
            let is_title = |row: &&Row<'_>| {
                let cell = row.cell(column);
                !is_number(cell) && timing_role(&cell.text) == Some(TimingRole::Setup)
            };
            if let Some(row) = self.body.iter().take(100).find(is_title) {
                refuse!(
                    AnotherProblem,
                    "{}: {} stands beside the jobs; move that table to a sheet of its own, or to a file for --setups",
                    self.grid.place(row.number, column),
                    quoted(&row.cell(column).text)
                );
            }
        }
        Ok(())
    }
}
