//! Rows or vectors, and how many jobs: from a section's lines to its instances' columns.

use super::lines::Section;
use super::order::due_date_column;
use super::{Block, Value};
use crate::error::{Result, refuse};
use crate::read::grid::{Grid, Row};
use crate::read::numbers::{Notation, is_number};
use crate::read::options::{Choice, Columns, Role};
use crate::read::{Layout, Reader};

const FOURTH: &str = "a fourth may be earliness weights or release dates, which make it another problem; if not, pass --columns with - for the one to skip";

/// A section's numbers, line by line.
struct Numbers<'a> {
    grid: &'a Grid<'a>,
    lines: Vec<Vec<Value>>,
    /// One for each line, or none.
    names: Vec<String>,
    /// The values of each job.
    width: usize,
    is_order_given: bool,
}

pub(super) fn blocks(
    grid: &Grid<'_>,
    section: &Section<'_>,
    notation: Notation,
    reader: &mut Reader<'_>,
) -> Result<Vec<Block>> {
    let order = match &reader.options.columns {
        Some(Columns(Choice::InOrder(order))) => Some(order),
        Some(_) => refuse!(
            "it has no header with those headings; list the columns in order, as in --columns p,w,d"
        ),
        None => None,
    };
    let indent = |row: &Row<'_>| row.cells.iter().take_while(|cell| cell.is_blank()).count();
    let indent = section.rows.iter().map(|row| indent(row)).min().unwrap_or(0);
    // A first column of text, or one that counts four-value rows, names the jobs.
    let full = || section.rows.iter().filter(|row| row.cells.len() > indent + 2);
    let counts_from = |start: usize| {
        full().zip(start..).all(|(row, number)| {
            row.cell(indent).text.parse() == Ok(number) && row.cells.len() == indent + 4
        })
    };
    let has_names = match order {
        Some(order) if order[0] == Some(Role::Name) => true,
        Some(order) if order.len() > 3 => false,
        _ => {
            full().count() > 0
                && (full().all(|row| !is_number(row.cell(indent)) && row.cells.len() > indent + 3)
                    || (full().count() > 1 && (counts_from(1) || counts_from(0))))
        }
    };
    let width = order.map_or(3, |order| order.len() - usize::from(order[0] == Some(Role::Name)));
    let mut numbers = Numbers {
        grid,
        lines: Vec::new(),
        names: Vec::new(),
        width,
        is_order_given: order.is_some(),
    };
    for row in &section.rows {
        let is_named = has_names && row.cells.len() > indent + 2;
        numbers.names.extend(is_named.then(|| row.cell(indent).text.to_string()));
        let value = |column: usize| {
            let number = notation
                .parse(row.cell(column), "value", reader)
                .map_err(|error| error.within(grid.place(row.number, column)))?;
            Ok(Value { number, row: row.number as u32, column: column as u32 })
        };
        numbers.lines.push(
            (indent + usize::from(is_named)..row.cells.len()).map(value).collect::<Result<_>>()?,
        );
    }
    numbers.blocks(section.count, reader)
}

impl Numbers<'_> {
    fn place(&self, value: Value) -> String {
        self.grid.place(value.row as usize, value.column as usize)
    }

    fn blocks(
        mut self,
        stated: Option<(u128, usize)>,
        reader: &mut Reader<'_>,
    ) -> Result<Vec<Block>> {
        let count = stated.or_else(|| self.take_count(reader));
        let lines = &self.lines;
        let of_width = lines.iter().filter(|line| line.len() == self.width).count();
        let mismatch = |(jobs, row): (u128, usize), found: String| {
            refuse!("{}: it says {jobs} jobs, but {found}", self.grid.place(row, 0))
        };

        if reader.options.layout != Some(Layout::Vectors)
            && (!self.names.is_empty()
                || (of_width > 0 && 2 * of_width >= lines.len() && !self.is_wrapped()))
        {
            return self.rows(count, reader, &mismatch);
        }
        let values: Vec<Value> = lines.concat();
        let is_even = lines.iter().all(|line| line.len() == lines[0].len());
        if let Some(count) = count {
            return match count.0.checked_mul(self.width as u128) {
                Some(needed) if needed == values.len() as u128 && needed > 0 => {
                    Ok(self.flat(&values, count.0 as usize, reader))
                }
                _ if count.0.checked_mul(4) == Some(values.len() as u128)
                    && !self.is_order_given =>
                {
                    refuse!("it has four values for each job, not three; {FOURTH}")
                }
                _ if is_even && lines.len() == self.width => {
                    mismatch(count, format!("its vectors have {}", lines[0].len()))
                }
                _ => mismatch(
                    count,
                    format!("{} values follow, not {} for each job", values.len(), self.width),
                ),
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

    /// Whether the lines are vectors that each end in a short line, whose width may happen to be a row's.
    fn is_wrapped(&self) -> bool {
        let Some(short) = self.lines.iter().position(|line| line.len() < self.lines[0].len())
        else {
            return false;
        };
        let mut lines = self.lines.iter().zip(self.lines[..=short].iter().cycle());
        self.lines.len().is_multiple_of((short + 1) * self.width)
            && lines.all(|(line, pattern)| line.len() == pattern.len())
    }

    /// Takes a first line `n` or `n 3`. Among single numbers, the first is a count if one is spare.
    fn take_count(&mut self, reader: &Reader<'_>) -> Option<(u128, usize)> {
        let (first, rest) = self.lines.split_first()?;
        let (jobs, values) =
            (first.first()?.number.count()?, self.lines.iter().map(Vec::len).sum::<usize>());
        let is_count = match first.len() {
            1 if rest.iter().any(|line| line.len() > 1) => true,
            2 if first[1].number.count() == Some(self.width as u128)
                && rest.first().is_some_and(|next| next.len() != 2) =>
            {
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
        is_count.then(|| (jobs, self.lines.remove(0)[0].row as usize))
    }

    /// One job a line. A line with one number starts another instance of that many jobs.
    fn rows(
        &self,
        mut count: Option<(u128, usize)>,
        reader: &mut Reader<'_>,
        mismatch: &dyn Fn((u128, usize), String) -> Result<Vec<Block>>,
    ) -> Result<Vec<Block>> {
        let (mut blocks, mut rest, mut names) =
            (Vec::new(), &self.lines[..], self.names.iter().cloned());
        loop {
            let (rows, after) =
                rest.split_at(rest.iter().take_while(|line| line.len() == self.width).count());
            let next_count = after
                .first()
                .filter(|line| line.len() == 1 && after.len() > 1)
                .and_then(|line| Some((line[0].number.count()?, line[0].row as usize)));
            let is_whole = count.is_some_and(|count| count.0 == rows.len() as u128);
            if let Some(odd) = after.first().filter(|_| next_count.is_none() || !is_whole) {
                refuse!("{}: it has {} values, not {}", self.place(odd[0]), odd.len(), self.width);
            }
            if let Some(count) = count.filter(|_| !is_whole) {
                return mismatch(count, format!("{} rows follow", rows.len()));
            }
            let columns = (0..self.width)
                .map(|column| rows.iter().map(|row| row[column]).collect())
                .collect();
            blocks.push(Block { names: names.by_ref().take(rows.len()).collect(), columns });
            if next_count.is_none() {
                break;
            }
            (count, rest) = (next_count, &after[1..]);
        }
        // Three lines of three are three jobs either way round, so only the values can tell.
        if let [block] = &mut blocks[..]
            && self.lines.len() == self.width
            && self.names.is_empty()
            && reader.options.layout.is_none()
        {
            let sideways = Block { names: Vec::new(), columns: self.lines.clone() };
            let is_clear = |block: &Block| {
                self.width == 3 && due_date_column(std::slice::from_ref(block)).is_some()
            };
            match (is_clear(block), is_clear(&sideways)) {
                (true, true) if !self.is_order_given => refuse!(
                    "its three lines could be three jobs or three vectors; pass --layout rows or --layout vectors, and --columns"
                ),
                (false, true) => {
                    reader.note("read each line as a vector; --layout rows reads each as a job");
                    *block = sideways;
                }
                _ => {
                    reader.note("read each line as a job; --layout vectors reads each as a vector")
                }
            }
        }
        Ok(blocks)
    }

    /// Instances of `jobs` jobs whose line breaks say nothing: vectors, unless the values show
    /// that they follow each other job by job.
    fn flat(&self, values: &[Value], jobs: usize, reader: &mut Reader<'_>) -> Vec<Block> {
        let is_by_job = match reader.options.layout {
            Some(layout) => layout == Layout::Rows,
            None if self.lines.len() == self.width || jobs < 3 => false,
            None => {
                let sizes = sizes(values);
                separation(&sizes, 1, self.width)
                    > separation(&sizes, jobs, self.width).max(0.25) * 2.0
            }
        };
        if is_by_job {
            reader.note("read the values job by job; --layout vectors reads them as vectors");
        }
        let column = |values: &[Value], column: usize| match is_by_job {
            true => values.iter().skip(column).step_by(self.width).copied().collect(),
            false => values[column * jobs..][..jobs].to_vec(),
        };
        values
            .chunks(jobs * self.width)
            .map(|values| Block {
                names: Vec::new(),
                columns: (0..self.width).map(|index| column(values, index)).collect(),
            })
            .collect()
    }

    /// The vector length under which times, weights and due dates differ most in size.
    fn infer_jobs(
        &self,
        values: &[Value],
        is_even: bool,
        reader: &mut Reader<'_>,
    ) -> Result<usize> {
        let (sizes, width, line_width) = (sizes(values), self.width, self.lines[0].len());
        let all = values.len() / width;
        let lengths = (1..=all.isqrt())
            .filter(|length| all.is_multiple_of(*length))
            .flat_map(|length| [length, all / length]);
        let mut scored: Vec<(f64, usize)> = lengths
            .filter(|_| values.len().is_multiple_of(width))
            .map(|length| (separation(&sizes, length, width), length))
            .collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.cmp(&a.1)));
        scored.dedup_by_key(|candidate| candidate.1);
        let best = scored.first().map_or(0.0, |best| best.0);
        let way_out = format!(
            "pass --columns, such as p,w,d with - for any to skip, or --jobs if they are {width} wrapped vectors"
        );
        if is_even && line_width > 1 && self.lines.len() > 1 {
            let (is_vectors, is_rows) =
                (self.lines.len() < 2 * width, separation(&sizes, 1, line_width) > best);
            match (is_rows, if is_rows { line_width } else { self.lines.len() }) {
                (false, _) if !is_vectors => {}
                (_, 4) => refuse!("it has four values for each job, not three; {FOURTH}"),
                (_, count) => refuse!("it has {count} values for each job, not {width}; {way_out}"),
            }
        }
        // A count, with one value missing further on, would shift every vector by one.
        if line_width == 1
            && all > 1
            && values[0].number.count() == Some(all as u128)
            && separation(&sizes[1..], all, width) > best
        {
            refuse!("{}: it says {all} jobs, but one value is missing", self.place(values[0]));
        }
        match scored[..] {
            [] => refuse!(
                "its {} values are not {width} for each job; one is missing or spare",
                values.len()
            ),
            [(_, only)] => Ok(only),
            [(best, length), (second, _), ..] if best >= 0.2 && best >= 1.5 * second => {
                let jobs = if length == 1 { all } else { length };
                reader.note(format!(
                    "it states no count; found {} of {jobs} jobs (--jobs overrides this)",
                    if jobs == all {
                        "1 instance".into()
                    } else {
                        format!("{} instances", all / jobs)
                    }
                ));
                Ok(jobs)
            }
            _ => refuse!(
                "it states no count, and its {} values do not show one; pass --jobs, and --columns for their order",
                values.len()
            ),
        }
    }
}

fn sizes(values: &[Value]) -> Vec<f64> {
    values.iter().map(|value| value.number.approximate().abs().ln_1p()).collect()
}

/// The share of the variance of `sizes` that lies between `groups` groups, which take turns in
/// stretches of `length`.
fn separation(sizes: &[f64], length: usize, groups: usize) -> f64 {
    let mean = sizes.iter().sum::<f64>() / sizes.len() as f64;
    let mut totals = vec![(0.0, 0.0); groups];
    for (index, stretch) in sizes.chunks(length).enumerate() {
        let total = &mut totals[index % groups];
        *total = (
            total.0 + stretch.iter().map(|size| size - mean).sum::<f64>(),
            total.1 + stretch.len() as f64,
        );
    }
    let between: f64 = totals.iter().map(|(sum, count)| sum * sum / count.max(1.0)).sum();
    between / sizes.iter().map(|size| (size - mean).powi(2)).sum::<f64>().max(1e-9)
}
