//! Which bare column is the weight and which the due date.

use super::values::Block;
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
    let counts_jobs = |block: &Block| {
        block.columns[0].len() >= 5
            && block.columns[0]
                .iter()
                .zip(1..)
                .all(|(value, number)| value.number.count() == Some(number))
    };
    if blocks.iter().all(counts_jobs) {
        refuse!(
            Needs(Columns),
            "its first column counts 1, 2, 3, so it may number the jobs; pass --columns job,p,d if so, and otherwise --columns p,w,d or p,d,w"
        );
    }
    let order = if due == 2 { "p,w,d" } else { "p,d,w" };
    reader.guess(ReadOption::Columns, format!("it has no header; read as {order}, taking the larger values for due dates (--columns overrides this)"));
    Ok([Some(0), Some(3 - due), Some(due)])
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
