//! Columns that are not read, but look like setups.

use std::collections::HashSet;

use crate::cells::{Grid, Row, is_number};
use crate::error::{Result, listed, quoted, refuse};
use crate::reader::Reader;
use crate::words::{TimingRole, names_setup_matrix, timing_role};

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
        for heading in headings.into_iter().filter(|heading| names_setup_matrix(heading)) {
            let advice = "may hold setup times, which are left out; if so, call it `setup_time`";
            reader.warn(None, format!("{} {advice}", quoted(heading)));
        }
        Ok(())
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
