//! A matrix of setups under bare numbers, and whether a row of initial setups tops it.

use crate::cells::{Cell, Grid, Notation, Row, is_number, rough_value};
use crate::error::{Result, refuse};
use crate::options::{Choice, Columns};
use crate::read::timing::{Matrix, check_side};
use crate::reader::Reader;
use crate::words::{Role, TimingRole, timing_role};
use crate::{Decimal, ReadOption};

/// A file in its two parts.
pub(super) struct Parts<'a> {
    pub(super) jobs: Grid<'a>,
    pub(super) matrix: Matrix,
    /// It is in Rubin and Ragatz's layout, which has the times and then the due dates.
    pub(super) is_unweighted: bool,
}

/// What stands before the jobs.
#[derive(Clone, Copy)]
struct Head {
    jobs: usize,
    /// The index of the row after it.
    end: usize,
    kind: HeadKind,
}

#[derive(Clone, Copy, PartialEq)]
enum HeadKind {
    /// The jobs are as many as the last line's values.
    Missing,
    Count,
    /// The count, two other numbers, and any words.
    RubinRagatz,
}

/// `None` unless the grid ends in a square with a row for each job.
pub(super) fn split_off<'a>(grid: &Grid<'a>, reader: &mut Reader<'_>) -> Result<Option<Parts<'a>>> {
    let heads = heads(grid);
    let found = heads.iter().find_map(|&head| Some((head, square_start(grid, head)?)));
    let Some((head, square)) = found else {
        for &head in &heads {
            check_size(grid, head)?;
        }
        return Ok(None);
    };
    check_side(head.jobs)?;
    let label = (head.end..square).find(|&row| names_setups(&grid.rows[row]));
    let start = match label {
        Some(label) => label + 1,
        None => initial_row(grid, head, square, reader)?.unwrap_or(square),
    };
    if label.is_none() && !has_empty_diagonal(&grid.rows[square..], head.jobs) {
        let place = grid.place(grid.rows[square].number, 0);
        let doubt = "the square that starts here was read as setups, though its diagonal is not 0";
        reader.warn(None, format!("{place}: {doubt}"));
    }
    let cells: Vec<(&Cell<'_>, usize, usize)> = (grid.rows[start..].iter())
        .flat_map(|row| row.cells.iter().zip(0..).map(|(cell, column)| (cell, row.number, column)))
        .filter(|found| !found.0.is_blank())
        .collect();
    let notation = Notation::of(grid.rows.iter().flat_map(|row| &row.cells), grid, reader);
    let at = |row: usize, column: usize| cells[row * head.jobs + column];
    let lengths: Vec<usize> = cells.chunks(head.jobs).map(<[_]>::len).collect();
    let matrix = Matrix::new(
        &lengths,
        |row, column| notation.parse(at(row, column).0, "setup"),
        |row, column| grid.place(at(row, column).1, at(row, column).2),
    )?;
    let mut jobs = grid.top(label.unwrap_or(start));
    if head.kind == HeadKind::RubinRagatz {
        jobs.rows[head.end - 1].cells.truncate(1);
    }
    let is_unweighted =
        head.kind == HeadKind::RubinRagatz && values(&grid.rows[head.end..start]) == 2 * head.jobs;
    Ok(Some(Parts { jobs, matrix, is_unweighted }))
}

/// The ways in which the first lines can be taken, the likeliest first.
fn heads(grid: &Grid<'_>) -> Vec<Head> {
    let is_start = |row: &Row<'_>| row.stated_count().is_some() || is_number(row.cell(0));
    let Some(index) = grid.rows.iter().take(100).position(is_start) else { return Vec::new() };
    let first = &grid.rows[index];
    let head = |jobs: u128, kind| Some(Head { jobs: jobs.try_into().ok()?, end: index + 1, kind });
    if let Some(jobs) = first.stated_count() {
        return Vec::from_iter(head(jobs, HeadKind::Count));
    }
    let mut heads = Vec::new();
    if first.cells.iter().take_while(|cell| is_number(cell)).count() == 3 {
        let jobs = Decimal::parse(&first.cell(0).text).and_then(Decimal::count);
        heads.extend(jobs.and_then(|jobs| head(jobs, HeadKind::RubinRagatz)));
    }
    let side = grid.rows.last().map_or(0, |row| row.filled().count());
    if side > 2 {
        heads.push(Head { jobs: side, end: index, kind: HeadKind::Missing });
    }
    heads
}

fn values(rows: &[Row<'_>]) -> usize {
    rows.iter().flat_map(|row| &row.cells).filter(|cell| is_number(cell)).count()
}

/// The index of the row from which on there are just `count` cells.
fn start_of_last(rows: &[Row<'_>], count: usize) -> Option<usize> {
    let mut left = count;
    for (index, row) in rows.iter().enumerate().rev() {
        left = left.checked_sub(row.filled().count())?;
        if left == 0 {
            return Some(index);
        }
    }
    None
}

fn has_empty_diagonal(square: &[Row<'_>], side: usize) -> bool {
    let mut diagonal = square.iter().flat_map(Row::filled).step_by(side + 1);
    diagonal.all(|cell| rough_value(cell).map_or(cell.says_none(), |time| time <= 0.0))
}

/// As the line `Setup times:` does.
fn names_setups(row: &Row<'_>) -> bool {
    let words: Vec<&str> = row.filled().map(|cell| &*cell.text).collect();
    !row.cells.iter().any(is_number) && timing_role(&words.join(" ")) == Some(TimingRole::Setup)
}

fn square_start(grid: &Grid<'_>, head: Head) -> Option<usize> {
    let side = head.jobs;
    let rows = &grid.rows[head.end..];
    let (above, square) = rows.split_at(start_of_last(rows, side.checked_mul(side)?)?);
    let has_whole_lines = square.iter().all(|row| row.filled().count() == side);
    let is_matrix = match head.kind {
        HeadKind::Missing => has_whole_lines && has_empty_diagonal(square, side),
        // Short lines may be more jobs than the count says.
        _ => has_empty_diagonal(square, side) || (has_whole_lines && side > 4),
    };
    // Under any other words, such as `solution:`, stands something else.
    let is_title = |row: &&Row<'_>| !row.cells.iter().any(is_number);
    let mut titles = above.iter().skip_while(|row| is_title(row)).filter(is_title);
    if side < 2 || !is_matrix || !titles.all(names_setups) {
        return None;
    }
    let before = values(above);
    let follows_jobs = before.is_multiple_of(side) && (2..=6).contains(&(before / side));
    follows_jobs.then_some(head.end + above.len())
}

/// Refuses a file in Rubin and Ragatz's layout with a few values too many or too few. Otherwise its
/// first line would be read as a title, and its matrix as more jobs.
fn check_size(grid: &Grid<'_>, head: Head) -> Result<()> {
    if head.kind != HeadKind::RubinRagatz || grid.rows[head.end - 1].cells.len() == 3 {
        return Ok(());
    }
    let jobs = head.jobs;
    let found = values(&grid.rows[head.end..]);
    if jobs > 3 && found.abs_diff(jobs.saturating_mul(jobs.saturating_add(3))) / 2 <= jobs {
        refuse!(
            "{}: it says {jobs} jobs, but its {found} values are not their times, their due dates and {} rows of {jobs} setups",
            grid.place(grid.rows[head.end - 1].number, 0),
            jobs + 1
        );
    }
    Ok(())
}

/// Where the initial setups start, if the values above the square end in them.
fn initial_row(
    grid: &Grid<'_>,
    head: Head,
    square: usize,
    reader: &mut Reader<'_>,
) -> Result<Option<usize>> {
    let jobs = head.jobs;
    let above = &grid.rows[head.end..square];
    let are_job_rows = |rows: &[Row<'_>]| {
        let width = rows.first().map_or(0, |row| row.cells.len());
        rows.len() == jobs && width != jobs && rows.iter().all(|row| row.cells.len() == width)
    };
    let Some(index) = start_of_last(above, jobs) else { return Ok(None) };
    let start = head.end + index;
    let vectors = values(above) / jobs;
    let gap_before = |row: usize| grid.rows[row].number - grid.rows[row - 1].number;
    let place = grid.place(grid.rows[start].number, 0);
    let is_initial = match &reader.options.columns {
        _ if vectors == 2 => false,
        _ if head.kind == HeadKind::RubinRagatz => true,
        _ if are_job_rows(above) => false,
        _ if are_job_rows(&above[..index]) => true,
        Some(Columns(Choice::InOrder(order))) => {
            vectors > order.iter().filter(|&&role| role != Some(Role::Name)).count()
        }
        _ if gap_before(square) > gap_before(grid.rows.len() - 1) => false,
        _ if gap_before(start) > gap_before(square) => true,
        _ if vectors == 3 => refuse!(
            Needs(Columns),
            "{place}: above the matrix of setup times, this could be the jobs' third vector or their initial setups; pass --columns p,w,d or p,d,w if it is the first, and --columns p,d if the second"
        ),
        _ => {
            let doubt = "was read as the initial setups; if it is not, list it in --columns";
            reader.warn(ReadOption::Columns, format!("{place} {doubt}"));
            true
        }
    };
    Ok(is_initial.then_some(start))
}
