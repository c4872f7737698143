//! Rows or vectors, and how many jobs: from a section's lines to its instances' columns.

use super::layout::Arrangements;
use super::lines::Section;
use super::matrix::refuse_setup_times;
use super::values::{Block, Numbers, Value};
use crate::cells::{Grid, Notation, Row, is_number};
use crate::error::{Result, listed, refuse};
use crate::options::{Choice, Columns};
use crate::reader::Reader;
use crate::words::{Certainty, Meaning, Role, meaning};
use crate::{Layout, ReadOption};

pub(super) fn blocks(
    grid: &Grid<'_>,
    section: &Section<'_>,
    notation: Notation,
    reader: &mut Reader<'_>,
) -> Result<Vec<Block>> {
    let order = match &reader.options.columns {
        Some(Columns(Choice::InOrder(order))) => Some(&order[..]),
        Some(_) => refuse!(
            Needs(Columns),
            "it has no header with those headings; list the columns in order, as in --columns p,w,d"
        ),
        None => None,
    };
    let indent = |row: &Row<'_>| row.cells.iter().take_while(|cell| cell.is_blank()).count();
    let indent = section.rows.iter().map(|row| indent(row)).min().unwrap_or(0);
    let job_rows: Vec<&Row<'_>> =
        section.rows.iter().copied().filter(|row| row.cells.len() > indent + 2).collect();
    let has_names = has_name_column(&job_rows, indent, order);
    if has_names && order.is_none() {
        refuse_labelled_rows(&job_rows, indent)?;
    }
    let width = match order {
        Some(order) if order[0] == Some(Role::Name) => order.len() - 1,
        Some(order) => order.len(),
        None => 3,
    };
    let mut numbers = Numbers {
        grid,
        lines: Vec::new(),
        names: Vec::new(),
        width,
        is_order_given: order.is_some(),
    };
    for row in &section.rows {
        let mut first_value = indent;
        if has_names && row.cells.len() > indent + 2 {
            numbers.names.push(row.cell(indent).text.to_string());
            first_value += 1;
        }
        let value = |column: usize| {
            let number = notation
                .parse(row.cell(column), "value")
                .map_err(|error| error.within(grid.place(row.number, column)))?;
            Ok(Value { number, row: row.number as u32, column: column as u32 })
        };
        let line = (first_value..row.cells.len()).map(value).collect::<Result<_>>()?;
        numbers.lines.push(line);
    }
    numbers.blocks(section.count, reader)
}

/// Whether the column `first` names the jobs: `order` says so, or it holds text, or it counts
/// rows of four values.
fn has_name_column(rows: &[&Row<'_>], first: usize, order: Option<&[Option<Role>]>) -> bool {
    match order {
        Some([Some(Role::Name), ..]) => return true,
        Some(order) if order.len() > 3 => return false,
        _ => {}
    }
    let Some(top) = rows.first() else { return false };
    let has_text_name = |row: &&Row<'_>| {
        let has_spare_value = row.cells.len() > first + 3;
        !is_number(row.cell(first)) && (has_spare_value || order.is_none())
    };
    if rows.iter().all(has_text_name) {
        return true;
    }
    let Ok(start) = top.cell(first).text.parse::<usize>() else { return false };
    let has_number = |(row, number): (&&Row<'_>, usize)| {
        row.cell(first).text.parse() == Ok(number) && row.cells.len() == first + 4
    };
    rows.len() > 1 && rows.iter().zip(start..).all(has_number)
}

/// Where the "names" in the column `first` are headings, each row is a quantity and each column
/// a job.
fn refuse_labelled_rows(rows: &[&Row<'_>], first: usize) -> Result<()> {
    if !(3..=5).contains(&rows.len()) || rows.iter().any(|row| is_number(row.cell(first))) {
        return Ok(());
    }
    let labels = || rows.iter().map(|row| &*row.cell(first).text);
    let is_heading = |label: &str| {
        label.len() > 1
            && matches!(
                meaning(label),
                Meaning::Read(_, Certainty::Clear) | Meaning::OtherProblem(_)
            )
    };
    let top = rows[0];
    let counts_from_1 = top.cells[first + 1..]
        .iter()
        .zip(1..)
        .all(|(cell, number): (_, u8)| cell.text.parse() == Ok(number));
    let top_numbers_jobs = counts_from_1 && top.cell(first).text.len() > 2;
    if top_numbers_jobs || labels().any(is_heading) {
        refuse!(
            Needs(Columns),
            "{} look like the labels of rows, with a job in each column; say which is which, as in --columns p=LABEL,w=LABEL,d=LABEL, or pass --columns job,p,w,d if they are jobs",
            listed(labels())
        );
    }
    Ok(())
}

impl Numbers<'_> {
    fn blocks(
        mut self,
        stated: Option<(u128, usize)>,
        reader: &mut Reader<'_>,
    ) -> Result<Vec<Block>> {
        let mut count = stated.or_else(|| self.take_count(reader));
        if let Some((instances, row)) = count
            && self.has_counted_instances(instances)
        {
            if !self.is_order_given {
                refuse!(
                    AnotherProblem,
                    "{}: with a count of instances above each count of jobs, it looks like OR-Library's problem of earliness and tardiness with a common due date, whose rows are a time and two penalties; if its rows do hold due dates, give their order with --columns",
                    self.grid.place(row, 0)
                );
            }
            count = self.take_count(reader);
        }
        refuse_setup_times(&self, count.map(|count| count.0))?;
        let lines = &self.lines;
        let of_width = lines.iter().filter(|line| line.len() == self.width).count();
        let mismatch = |(jobs, row): (u128, usize), found: String| {
            refuse!("{}: it says {jobs} jobs, but {found}", self.grid.place(row, 0))
        };

        let is_even = lines.iter().all(|line| line.len() == lines[0].len());
        if !self.names.is_empty() && is_even && of_width == 0 && !lines.is_empty() {
            return self.ask_for_columns(lines[0].len());
        }
        if reader.options.layout != Some(Layout::Vectors)
            && (!self.names.is_empty()
                || (of_width > 0 && 2 * of_width >= lines.len() && !self.is_wrapped()))
        {
            return self.rows(count, reader, &mismatch);
        }
        let values: Vec<Value> = lines.concat();
        let is_each = |jobs: u128, each: u128| jobs.checked_mul(each) == Some(values.len() as u128);
        if let Some(count) = count {
            return match count.0.checked_mul(self.width as u128) {
                Some(needed) if needed == values.len() as u128 && needed > 0 => {
                    Ok(self.flat(&values, count.0 as usize, reader))
                }
                _ if is_each(count.0, 4) && !self.is_order_given => self.ask_for_columns(4),
                _ if count.0 > 0 && is_each(count.0, 2) && is_even => self.ask_for_columns(2),
                _ if is_even && lines.len() == self.width => {
                    mismatch(count, format!("its vectors have {}", lines[0].len()))
                }
                _ => {
                    let found =
                        format!("{} values follow, not {} for each job", values.len(), self.width);
                    match self.first_odd_line() {
                        Some(odd_line) => {
                            refuse!("{odd_line}; the file says {} jobs, but {found}", count.0)
                        }
                        None => mismatch(count, found),
                    }
                }
            };
        }
        let jobs = match reader.options.jobs {
            Some(jobs)
                if jobs
                    .checked_mul(self.width)
                    .is_some_and(|each| each > 0 && values.len().is_multiple_of(each)) =>
            {
                jobs
            }
            Some(jobs) => refuse!(
                Needs(Jobs),
                "its {} values are no whole number of instances of {jobs} jobs, as --jobs says",
                values.len()
            ),
            None if lines.len() == self.width && lines[0].len() > 1 && !is_even => {
                let odd = lines.iter().min_by_key(|line| line.len()).expect("there are lines");
                refuse!(
                    "{}: it has {} values, where another line has {}",
                    self.place(odd[0]),
                    odd.len(),
                    lines.iter().map(Vec::len).max().unwrap_or(0)
                )
            }
            None if lines.len() == self.width && is_even => lines[0].len(),
            None => self.infer_jobs(&values, is_even, reader)?,
        };
        Ok(self.flat(&values, jobs, reader))
    }

    /// Whether the lines are so many instances, each a count and then that many rows.
    fn has_counted_instances(&self, instances: u128) -> bool {
        let mut found = 0;
        let mut rest = &self.lines[..];
        while let [first, after @ ..] = rest {
            let [count] = first[..] else { return false };
            let rows = after.iter().take_while(|line| line.len() == self.width).count();
            if rows == 0 || count.number.count() != Some(rows as u128) {
                return false;
            }
            found += 1;
            rest = &after[rows..];
        }
        found > 0 && found == instances
    }

    /// Whether the lines are vectors that each end in a short line, whose width may happen to be a row's.
    pub(super) fn is_wrapped(&self) -> bool {
        let Some(short) = self.lines.iter().position(|line| line.len() < self.lines[0].len())
        else {
            return false;
        };
        let mut lines = self.lines.iter().zip(self.lines[..=short].iter().cycle());
        self.lines.len().is_multiple_of((short + 1) * self.width)
            && lines.all(|(line, pattern)| line.len() == pattern.len())
    }

    /// Takes a first line `n` or `n 3`. Among single numbers, the first is a count if one is spare.
    fn take_count(&mut self, reader: &mut Reader<'_>) -> Option<(u128, usize)> {
        let (first, rest) = self.lines.split_first()?;
        let jobs = first.first()?.number.count()?;
        let values = self.lines.iter().map(Vec::len).sum::<usize>();
        let is_count = match first.len() {
            1 if rest.iter().any(|line| line.len() > 1) => true,
            2 if first[1].number.count() == Some(self.width as u128)
                && rest.first().is_some_and(|next| next.len() != 2) =>
            {
                if !self.is_order_given {
                    reader.warn(ReadOption::Columns, "files that start with `n 3` often hold release, processing and delivery times, which are another problem; if this one does not, say so with --columns");
                }
                true
            }
            // "n p1 p2 ..." on one line, or one number a line.
            _ if rest.iter().all(|line| line.len() == 1) || rest.is_empty() => {
                let is_whole_without = reader
                    .options
                    .jobs
                    .is_some_and(|jobs| values.is_multiple_of(jobs.saturating_mul(self.width)));
                let fits = |each: usize| jobs.checked_mul(each as u128) == Some(values as u128 - 1);
                if (values % self.width == 1 || fits(4)) && !is_whole_without && values > 1 {
                    let row = self.lines[0].remove(0).row as usize;
                    self.lines.retain(|line| !line.is_empty());
                    return Some((jobs, row));
                }
                false
            }
            _ => false,
        };
        if !is_count {
            return None;
        }
        let count_line = self.lines.remove(0);
        Some((jobs, count_line[0].row as usize))
    }

    /// One job a line. A line with one number starts another instance of that many jobs.
    fn rows(
        &self,
        mut count: Option<(u128, usize)>,
        reader: &mut Reader<'_>,
        mismatch: &dyn Fn((u128, usize), String) -> Result<Vec<Block>>,
    ) -> Result<Vec<Block>> {
        let mut blocks = Vec::new();
        let mut rest = &self.lines[..];
        let mut names = self.names.iter().cloned();
        loop {
            let length = rest.iter().take_while(|line| line.len() == self.width).count();
            let (rows, after) = rest.split_at(length);
            let next_count = after
                .first()
                .filter(|line| line.len() == 1 && after.len() > 1)
                .and_then(|line| Some((line[0].number.count()?, line[0].row as usize)));
            let is_whole = count.is_some_and(|count| count.0 == rows.len() as u128);
            if let Some(odd) = after.first()
                && (next_count.is_none() || !is_whole)
            {
                refuse!("{}: it has {} values, not {}", self.place(odd[0]), odd.len(), self.width);
            }
            if let Some(count) = count
                && !is_whole
            {
                let could_be_vectors = count.0 == 3 && rows.len() == 2 && !self.is_order_given;
                let advice = if could_be_vectors {
                    "; pass --columns p,d if they are the times and the due dates"
                } else {
                    ""
                };
                return mismatch(count, format!("{} rows follow{advice}", rows.len()));
            }
            let columns = (0..self.width)
                .map(|column| rows.iter().map(|row| row[column]).collect())
                .collect();
            blocks.push(Block { names: names.by_ref().take(rows.len()).collect(), columns });
            if next_count.is_none() {
                break;
            }
            count = next_count;
            rest = &after[1..];
        }
        // Three lines of three are three jobs either way round, so only the values can tell.
        if blocks.len() == 1
            && self.lines.len() == self.width
            && self.names.is_empty()
            && reader.options.layout.is_none()
        {
            let vectors = vec![Block { names: Vec::new(), columns: self.lines.clone() }];
            return Arrangements { rows: blocks, vectors }.choose_for_square(reader);
        }
        Ok(blocks)
    }
}
