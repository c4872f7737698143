//! Which bare column is the weight and which the due date.

use super::values::{Block, Value};
use crate::ReadOption;
use crate::error::{Result, refuse};
use crate::options::{Choice, Columns};
use crate::read::fit::Fit;
use crate::read::plausibility::share_beyond;
use crate::reader::Reader;
use crate::words::Role;

const WAY_OUT: &str = "pass --columns p,w,d or --columns p,d,w";

/// The orders that are guessed between.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    DueDatesLast,
    DueDatesSecond,
}

impl Order {
    const BOTH: [Self; 2] = [Self::DueDatesLast, Self::DueDatesSecond];

    fn name(self) -> &'static str {
        match self {
            Self::DueDatesLast => "p,w,d",
            Self::DueDatesSecond => "p,d,w",
        }
    }

    /// The column of each numeric [`Role`].
    fn columns(self) -> [usize; 3] {
        match self {
            Self::DueDatesLast => [0, 1, 2],
            Self::DueDatesSecond => [0, 2, 1],
        }
    }

    fn other(self) -> Self {
        match self {
            Self::DueDatesLast => Self::DueDatesSecond,
            Self::DueDatesSecond => Self::DueDatesLast,
        }
    }

    fn due_dates(self, blocks: &[Block]) -> impl Iterator<Item = f64> {
        let column = self.columns()[Role::Due as usize];
        let values = blocks.iter().flat_map(move |block| &block.columns[column]);
        values.map(|value| value.number.approximate())
    }

    fn fit(self, blocks: &[Block]) -> Fit {
        fit(blocks, self.columns())
    }
}

/// The column of each numeric [`Role`]. One order holds for all of a file's instances.
pub(super) fn columns(blocks: &[Block], reader: &mut Reader<'_>) -> Result<[Option<usize>; 3]> {
    if let Some(columns) = given_columns(reader) {
        return Ok(columns);
    }
    let (order, is_sure) = guess(blocks)?;
    check_counting(blocks, reader)?;
    refuse_large_weights(blocks, order)?;
    let name = order.name();
    if is_sure {
        let text = format!("it has no header; read as {name} (--columns overrides this)");
        reader.guess(ReadOption::Columns, text);
    } else {
        let other = order.other().name();
        let text = format!("it has no header; read as {name}, but it could be {other}; {WAY_OUT}");
        reader.warn(ReadOption::Columns, text);
    }
    if reader.guessed_order.replace(name).is_some_and(|earlier| earlier != name) {
        let text = format!("its tables were read in different column orders; {WAY_OUT}");
        reader.warn(ReadOption::Columns, text);
    }
    Ok(order.columns().map(Some))
}

fn given_columns(reader: &Reader<'_>) -> Option<[Option<usize>; 3]> {
    let Some(Columns(Choice::InOrder(order))) = &reader.options.columns else { return None };
    let order = order.strip_prefix(&[Some(Role::Name)]).unwrap_or(order);
    Some(Role::NUMERIC.map(|role| order.iter().position(|&other| other == Some(role))))
}

/// The order, and whether the values leave no doubt of it.
fn guess(blocks: &[Block]) -> Result<(Order, bool)> {
    let by_size = larger_column(blocks);
    let Some(usual) = by_size.or_else(|| column_with_zeros(blocks)) else {
        refuse!(
            Needs(Columns),
            "no column looks like due dates, as neither the second nor the third is twice the other on average; {WAY_OUT}"
        );
    };
    let usual_fit = usual.fit(blocks);
    let alternative_fit = usual.other().fit(blocks);
    if alternative_fit.overturns(usual_fit) {
        return Ok((usual.other(), false));
    }
    Ok((usual, by_size.is_some() && usual_fit.rules_out(alternative_fit)))
}

/// The order whose due dates are clearly the larger values, or alone have negative ones.
pub(super) fn larger_column(blocks: &[Block]) -> Option<Order> {
    let size = |order: Order| order.due_dates(blocks).map(f64::abs).sum::<f64>();
    let is_larger = |&order: &Order| size(order) > 0.0 && size(order) >= 2.0 * size(order.other());
    Order::BOTH.into_iter().find(is_larger).or_else(|| only_order_with(blocks, |date| date < 0.0))
}

/// Tight due dates are cut at 0, and may then be no larger than the weights.
fn column_with_zeros(blocks: &[Block]) -> Option<Order> {
    let order = only_order_with(blocks, |date| date == 0.0)?;
    order.fit(blocks).rules_out(order.other().fit(blocks)).then_some(order)
}

fn only_order_with(blocks: &[Block], is_such_date: fn(f64) -> bool) -> Option<Order> {
    let has_one = |order: Order| order.due_dates(blocks).any(is_such_date);
    Order::BOTH.into_iter().find(|&order| has_one(order) && !has_one(order.other()))
}

/// The fit in the user's order, or else in the better one. `None` unless there are just the three values.
pub(super) fn best_fit(blocks: &[Block], reader: &Reader<'_>) -> Option<Fit> {
    if blocks.iter().any(|block| block.columns.len() != 3) {
        return None;
    }
    if let Some([time, weight, due]) = given_columns(reader) {
        return Some(fit(blocks, [time?, weight?, due?]));
    }
    let [last, second] = Order::BOTH.map(|order| order.fit(blocks));
    Some(last.or_better(second))
}

fn fit(blocks: &[Block], columns: [usize; 3]) -> Fit {
    Fit::of(blocks.iter().map(|block| block.approximate_jobs(columns)))
}

/// A column that counts up by one is more likely the jobs' numbers. Three values may do so by chance.
fn check_counting(blocks: &[Block], reader: &mut Reader<'_>) -> Result<()> {
    let jobs = blocks.iter().map(|block| block.columns[0].len()).min().unwrap_or(0);
    if jobs < 3 {
        return Ok(());
    }
    let counts_up = |&column: &usize| {
        let is_step = |pair: &[Value]| {
            pair[0].number.count().is_some_and(|value| pair[1].number.count() == Some(value + 1))
        };
        blocks.iter().all(|block| block.columns[column].windows(2).all(is_step))
    };
    let Some(column) = (0..3).find(counts_up) else { return Ok(()) };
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
fn refuse_large_weights(blocks: &[Block], order: Order) -> Result<()> {
    let instances: Vec<Vec<[f64; 3]>> =
        blocks.iter().map(|block| block.approximate_jobs(order.columns()).collect()).collect();
    // A time of 0 or less gets a clearer error later.
    let has_valid_times = instances.iter().flatten().all(|[time, ..]| *time > 0.0);
    if has_valid_times && share_beyond(&instances, 1.0) == 1.0 {
        let fit = order.fit(blocks);
        if !fit.is_ordinary() && order.other().fit(blocks).is_better_than(fit) {
            refuse!(
                Needs(Columns),
                "with the larger values as due dates no job could ever be late, so they may be the weights; {WAY_OUT}"
            );
        }
    }
    Ok(())
}
