//! A square of numbers after the jobs that could not be read as their setups.

use super::values::Numbers;
use crate::error::{Result, refuse};

/// `count` is the stated number of jobs.
pub(super) fn refuse_setup_times(numbers: &Numbers<'_>, count: Option<u128>) -> Result<()> {
    let lines = &numbers.lines;
    let side = lines.last().map_or(0, Vec::len);
    let Some(top) = lines.len().checked_sub(side).filter(|&top| top > 0 && side > 1) else {
        return Ok(());
    };
    let is_square = lines[top..].iter().all(|line| line.len() == side);
    let before: usize = lines[..top].iter().map(Vec::len).sum();
    // Two or more values for each job, and perhaps a row of setups for the first job.
    let follows_jobs = is_square && before.is_multiple_of(side) && before >= 2 * side;
    let has_empty_diagonal =
        || (0..side).all(|job| lines[top + job][job].number.approximate() <= 0.0);
    let is_beyond_count = count == Some(side as u128) && before >= numbers.width * side;
    if follows_jobs && (is_beyond_count || (side > 2 && has_empty_diagonal())) {
        refuse!(
            AnotherProblem,
            "{}: what follows the jobs looks like a matrix of setup times, but does not fit them; put the number of jobs on the first line, or give the matrix with --setups",
            numbers.place(lines[top][0])
        );
    }
    Ok(())
}
