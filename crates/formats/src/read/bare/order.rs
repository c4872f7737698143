//! Which bare column is the weight and which the due date.

use super::values::{Block, Value};
use crate::ReadOption;
use crate::error::{Result, refuse};
use crate::options::{Choice, Columns};
use crate::reader::Reader;
use crate::words::Role;

/// The column of each numeric [`Role`]. One order holds for all of a file's instances.
pub(super) fn columns(blocks: &[Block], reader: &mut Reader<'_>) -> Result<[Option<usize>; 3]> {
    if let Some(Columns(Choice::InOrder(order))) = &reader.options.columns {
        let order = order.strip_prefix(&[Some(Role::Name)]).unwrap_or(order);
        return Ok(Role::NUMERIC.map(|role| order.iter().position(|&other| other == Some(role))));
    }
    let Some(due) = due_date_column(blocks) else {
        refuse!(
            Needs(Columns),
            "no column looks like due dates, as neither the second nor the third is twice the other on average; pass --columns p,w,d or --columns p,d,w"
        );
    };
    let order = if due == 2 { "p,w,d" } else { "p,d,w" };
    check_counting(blocks, reader)?;
    check_lateness(blocks, due, reader)?;
    reader.guess(ReadOption::Columns, format!("it has no header; read as {order}, taking the larger values for due dates (--columns overrides this)"));
    Ok([Some(0), Some(3 - due), Some(due)])
}

/// A column that counts up by one is more likely the jobs' numbers. Three values may do so by chance.
fn check_counting(blocks: &[Block], reader: &mut Reader<'_>) -> Result<()> {
    let jobs = blocks.iter().map(|block| block.columns[0].len()).min().unwrap_or(0);
    let counts_up = |&column: &usize| {
        let is_step = |pair: &[Value]| {
            pair[0].number.count().is_some_and(|value| pair[1].number.count() == Some(value + 1))
        };
        blocks.iter().all(|block| block.columns[column].windows(2).all(is_step))
    };
    let Some(column) = (0..3).find(counts_up).filter(|_| jobs >= 3) else { return Ok(()) };
    let doubt = format!(
        "its {} column counts up by one, so it may number the jobs; pass --columns {} if so, and otherwise --columns p,w,d or p,d,w",
        ["first", "second", "third"][column],
        ["job,p,d", "p,-,d", "p,d,-"][column]
    );
    if jobs >= 5 || (column == 0 && jobs == 4) {
        refuse!(Needs(Columns), "{doubt}");
    }
    reader.warn(ReadOption::Columns, doubt);
    Ok(())
}

/// Large weights pass for due dates, which then lie past the end of every schedule.
fn check_lateness(blocks: &[Block], due: usize, reader: &mut Reader<'_>) -> Result<()> {
    // A time of 0 or less is a plainer fault, and is named later.
    if blocks
        .iter()
        .flat_map(|block| &block.columns[0])
        .any(|time| time.number.approximate() <= 0.0)
    {
        return Ok(());
    }
    let share_beyond = |horizons: f64| {
        let (mut beyond, mut all) = (0, 0);
        for block in blocks {
            let horizon: f64 = block.columns[0].iter().map(|time| time.number.approximate()).sum();
            beyond += block.columns[due]
                .iter()
                .filter(|date| date.number.approximate() >= horizons * horizon)
                .count();
            all += block.columns[due].len();
        }
        beyond as f64 / all as f64
    };
    let way_out = "so they may be the weights; pass --columns p,w,d or --columns p,d,w";
    if share_beyond(1.0) == 1.0 {
        refuse!(
            Needs(Columns),
            "with the larger values as due dates no job could ever be late, {way_out}"
        );
    } else if share_beyond(2.0) > 0.5 {
        reader.warn(
            ReadOption::Columns,
            format!("most values taken for due dates lie far past the last job's end, {way_out}"),
        );
    }
    Ok(())
}

/// The second or the third column, if it is clearly the larger, or alone has negative values.
pub(super) fn due_date_column(blocks: &[Block]) -> Option<usize> {
    let values = |column: usize| {
        blocks
            .iter()
            .flat_map(move |block| &block.columns[column])
            .map(|value| value.number.approximate())
    };
    let [second, third] = [1, 2].map(|column| values(column).map(f64::abs).sum::<f64>());
    match [1, 2].map(|column| values(column).any(|value| value < 0.0)) {
        _ if third > 0.0 && third >= 2.0 * second => Some(2),
        _ if second > 0.0 && second >= 2.0 * third => Some(1),
        [true, false] => Some(1),
        [false, true] => Some(2),
        _ => None,
    }
}
