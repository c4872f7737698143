//! Which column of a table is read as what.

use super::hints::Unread;
use super::timing::TimingColumns;
use crate::cells::{Cell, Grid, Row, is_number, rough_value};
use crate::error::{Result, quoted, refuse};
use crate::options::{Choice, Columns};
use crate::reader::Reader;
use crate::words::{
    Certainty, Concept, Meaning, Role, Terms, describes_rank, meaning, timing_role,
};
use crate::write::ROUNDED;
use crate::{ReadError, ReadOption, ReadOptions};

pub(super) struct Assignment {
    /// A column for each [`Role`]; those of time and due date are always there.
    pub(super) columns: [Option<usize>; 4],
    pub(super) instance: Option<usize>,
    /// The column that says that the values are rounded ones.
    pub(super) rounded: Option<usize>,
    pub(super) timing: TimingColumns,
}

/// A column with a heading or a value.
struct Column<'a> {
    index: usize,
    heading: &'a str,
    meaning: Meaning,
    is_numeric: bool,
    /// It counts the rows from 0 or 1.
    is_index: bool,
}

impl Column<'_> {
    fn name(&self) -> String {
        if self.heading.is_empty() {
            format!("column {}", self.index + 1)
        } else {
            quoted(self.heading)
        }
    }
}

pub(super) fn assign(
    grid: &Grid<'_>,
    header: &Row<'_>,
    body: &[Row<'_>],
    reader: &mut Reader<'_>,
) -> Result<Assignment> {
    let columns = describe_columns(header, body);
    let place = grid.place(header.number, columns.first().map_or(0, |column| column.index));
    let Given { chosen, skipped } =
        given_columns(&columns, reader.options).map_err(|error| error.within(&place))?;
    let is_chosen = |column: &Column<'_>| {
        chosen.iter().flatten().flatten().any(|other| other.index == column.index)
    };
    let overridden = |role: Role| {
        chosen[role as usize].flatten().filter(|column| match column.meaning {
            Meaning::Read(read, Certainty::Clear) => read != role,
            other => matches!(other, Meaning::OtherProblem(_)),
        })
    };
    if let Some(other) = Role::NUMERIC.into_iter().find_map(overridden) {
        reader
            .warn(ReadOption::Columns, format!("--columns overrides the heading {}", other.name()));
    }
    let mut free: Vec<&Column<'_>> = columns.iter().filter(|column| !is_chosen(column)).collect();
    let mut timing = TimingColumns::default();
    free.retain(|column| {
        skipped.contains(&column.index) || !timing.take(column.heading, column.index)
    });
    if skipped.is_empty() {
        free.iter().try_for_each(|column| refuse_other_problem(grid, column, body))?;
    }
    for column in free.iter().filter(|column| skipped.contains(&column.index)) {
        if let Meaning::OtherProblem(what) = column.meaning
            && body.iter().any(|row| row.cell(column.index).is_set())
        {
            let finding = format!("--columns skips {}, so its {what} are left out", column.name());
            reader.warn(ReadOption::Columns, finding);
        }
    }

    let mut assigned = [None; 4];
    for role in [Role::Time, Role::Due, Role::Weight, Role::Name] {
        assigned[role as usize] = match chosen[role as usize] {
            Some(column) => column,
            None => by_heading(role, &free).map_err(|error| error.within(&place))?,
        };
    }
    refuse_missing(&assigned, &columns).map_err(|error| error.within(&place))?;
    if chosen[Role::Weight as usize].is_none()
        && let Some(weights) = assigned[Role::Weight as usize]
    {
        check_priority(weights, reader).map_err(|error| error.within(&place))?;
    }
    // Text under no heading, or an unknown one, in the first column is what the jobs are called.
    let first = free.first().filter(|first| {
        first.index == columns[0].index && first.meaning == Meaning::Unknown && !first.is_numeric
    });
    if assigned[Role::Name as usize].is_none() && chosen[Role::Name as usize].is_none() {
        assigned[Role::Name as usize] = first.copied();
    }
    let instance =
        free.iter().find(|column| column.meaning == Meaning::Instance).map(|column| column.index);
    let rounded = free.iter().find(|column| column.heading == ROUNDED).map(|column| column.index);
    let ignored: Vec<&Column<'_>> = free
        .into_iter()
        .filter(|column| {
            Some(column.index) != instance
                && Some(column.index) != rounded
                && assigned.iter().flatten().all(|read| read.index != column.index)
        })
        .collect();

    let unread = ignored.iter().map(|column| column.index).filter(|index| !skipped.contains(index));
    let names = assigned[Role::Name as usize].map(|column| column.index);
    Unread { grid, header, body, columns: unread.collect() }
        .check([names, timing.family], reader)?;
    if assigned[Role::Weight as usize].is_none() {
        let might_be_weights = |column: &&&Column<'_>| {
            column.is_numeric
                && !column.is_index
                && matches!(
                    column.meaning,
                    Meaning::Unknown | Meaning::Read(Role::Time | Role::Due, Certainty::Vague)
                )
        };
        if chosen[Role::Weight as usize].is_none()
            && let Some(column) = ignored.iter().find(might_be_weights)
        {
            refuse!(
                Needs(Columns),
                "{place}: no column is headed as a weight, but {} might be one; pass --columns w=HEADING, or --columns w=none for weights of 1",
                column.name()
            );
        }
        reader.note("there is no weight column, so every weight is 1");
    }
    for column in &ignored {
        warn_of_several_machines(column, body, reader);
    }
    if !ignored.is_empty() {
        reader.note(format!("ignored {}", list(ignored)));
    }
    Ok(Assignment {
        columns: assigned.map(|column| column.map(|column| column.index)),
        instance,
        rounded,
        timing,
    })
}

/// What `--columns` says.
#[derive(Default)]
struct Given<'a> {
    /// By [`Role`]: `None` leaves it to the headings, and `Some(None)` says that no column has it.
    chosen: [Option<Option<&'a Column<'a>>>; 4],
    /// The indices of the columns that it lists as `-`.
    skipped: Vec<usize>,
}

fn given_columns<'a>(columns: &'a [Column<'a>], options: &ReadOptions) -> Result<Given<'a>> {
    let mut given = Given::default();
    match &options.columns {
        Some(Columns(Choice::InOrder(order))) => {
            // An order that leaves out the names still leaves them to the headings.
            given.chosen = [Some(None), Some(None), Some(None), None];
            for (role, column) in order.iter().zip(in_order(order, columns)?) {
                match role {
                    Some(role) => given.chosen[*role as usize] = Some(Some(column)),
                    None => given.skipped.push(column.index),
                }
            }
        }
        Some(Columns(Choice::ByHeading(pairs))) => {
            for (role, heading) in pairs {
                let column = columns
                    .iter()
                    .find(|column| column.heading.to_lowercase() == heading.to_lowercase());
                let is_required = [Role::Time, Role::Due].contains(role);
                if column.is_none() && (heading != "none" || is_required) {
                    refuse!("no column is headed {}; there are {}", quoted(heading), list(columns));
                }
                given.chosen[*role as usize] = Some(column);
            }
        }
        None => {}
    }
    Ok(given)
}

fn warn_of_several_machines(column: &Column<'_>, body: &[Row<'_>], reader: &mut Reader<'_>) {
    if !Terms::outside_brackets(column.heading).has(Concept::Machine) {
        return;
    }
    let mut machines = body
        .iter()
        .filter(|row| !row.is_comment)
        .map(|row| &row.cell(column.index).text)
        .filter(|name| !name.is_empty());
    let Some(first) = machines.next() else { return };
    if machines.any(|other| other != first) {
        let name = column.name();
        reader.warn(
            None,
            format!("{name} names several machines, but all jobs are scheduled on one"),
        );
    }
}

/// A priority may be a weight, or a rank in which 1 is the most urgent.
fn check_priority(weights: &Column<'_>, reader: &mut Reader<'_>) -> Result<()> {
    if describes_rank(weights.heading) {
        refuse!(
            Needs(Columns),
            "{} is a rank, in which a small number is urgent, but a weight is larger the more urgent its job; add a column of weights and pass --columns w=HEADING, or pass --columns w=none for weights of 1",
            weights.name()
        );
    }
    if Terms::outside_brackets(weights.heading).has(Concept::Priority) {
        let name = weights.name();
        reader.note(format!("took {name} for the weights, so a larger number is more urgent"));
    }
    Ok(())
}

/// Names every column that is missing at once. The weights count only beside another.
fn refuse_missing(assigned: &[Option<&Column<'_>>; 4], columns: &[Column<'_>]) -> Result<()> {
    let is_unknown = |column: &Column<'_>| column.is_numeric && column.meaning == Meaning::Unknown;
    let mut missing = Role::NUMERIC.to_vec();
    missing.retain(|&role| assigned[role as usize].is_none());
    if missing.iter().all(|&role| role == Role::Weight) {
        return Ok(());
    } else if columns.iter().filter(|column| is_unknown(column)).count() < missing.len() {
        missing.retain(|&role| role != Role::Weight);
    }
    let nouns: Vec<&str> = missing.iter().map(|role| role.noun()).collect();
    let keys: Vec<String> =
        missing.iter().map(|role| format!("{}=HEADING", role.symbol())).collect();
    refuse!(
        Needs(Columns),
        "none of {} is headed as a {}; name {}, as in --columns {}",
        list(columns),
        nouns.join(" or a "),
        if missing.len() == 1 { "it" } else { "them" },
        keys.join(",")
    )
}

/// Counts of the filled cells of one column.
#[derive(Clone, Copy, Default)]
struct Tally {
    values: usize,
    numbers: usize,
    /// The cells whose value is their position, counted from 0.
    from_0: usize,
    /// The cells whose value is their position, counted from 1.
    from_1: usize,
}

impl Tally {
    fn add(&mut self, cell: &Cell<'_>) {
        let value = rough_value(cell);
        let position = self.values as f64;
        self.values += 1;
        if value.is_some() || cell.is_uncalculated() {
            self.numbers += 1;
        }
        if value == Some(position) {
            self.from_0 += 1;
        }
        if value == Some(position + 1.0) {
            self.from_1 += 1;
        }
    }
}

fn describe_columns<'a>(header: &'a Row<'_>, body: &[Row<'_>]) -> Vec<Column<'a>> {
    let mut tallies = vec![Tally::default(); header.cells.len()];
    let rows = body.iter().filter(|row| !row.is_comment && row.cells.iter().any(is_number));
    for row in rows.take(2000) {
        tallies.resize(tallies.len().max(row.cells.len()), Tally::default());
        for (tally, cell) in tallies.iter_mut().zip(&row.cells) {
            if !cell.is_blank() {
                tally.add(cell);
            }
        }
    }
    let column = |(index, tally): (usize, Tally)| {
        let Tally { values, numbers, from_0, from_1 } = tally;
        let heading = &*header.cell(index).text;
        if values == 0 && heading.is_empty() {
            return None;
        }
        Some(Column {
            index,
            heading,
            meaning: meaning(heading),
            is_numeric: 2 * numbers > values,
            is_index: from_0.max(from_1) == numbers && (index == 0 || numbers >= 5),
        })
    };
    tallies.into_iter().enumerate().filter_map(column).collect()
}

/// A short order, such as `p,w,d`, stands for the numeric columns beside the job's name.
fn in_order<'a>(order: &[Option<Role>], columns: &'a [Column<'a>]) -> Result<Vec<&'a Column<'a>>> {
    let is_value = |column: &&Column<'_>| {
        column.is_numeric
            && !matches!(
                column.meaning,
                Meaning::Read(Role::Name, _) | Meaning::Extra | Meaning::Instance
            )
    };
    let is_no_timing = |column: &&Column<'_>| timing_role(column.heading).is_none();
    let candidates: [Vec<_>; 4] = [
        columns.iter().collect(),
        columns.iter().filter(is_value).collect(),
        columns.iter().filter(is_no_timing).collect(),
        columns.iter().filter(is_value).filter(is_no_timing).collect(),
    ];
    let Some(matched) = candidates.into_iter().find(|candidates| candidates.len() == order.len())
    else {
        refuse!(
            Needs(Columns),
            "--columns lists {} columns, but there are {}: {}; write - for each one to skip",
            order.len(),
            columns.len(),
            list(columns)
        );
    };
    Ok(matched)
}

fn by_heading<'a>(role: Role, columns: &[&'a Column<'a>]) -> Result<Option<&'a Column<'a>>> {
    // At equal certainty, a column of numbers beats one of words, such as a priority of "high".
    let certainty = |column: &Column<'_>| match column.meaning {
        Meaning::Read(read, certainty) if read == role => {
            Some((certainty, column.is_numeric != (role == Role::Name)))
        }
        _ => None,
    };
    let best = columns.iter().filter_map(|column| certainty(column)).max();
    let candidates: Vec<&Column<'_>> = columns
        .iter()
        .copied()
        .filter(|column| best.is_some() && certainty(column) == best)
        .collect();
    if candidates.len() > 1 && role != Role::Name {
        refuse!(
            Needs(Columns),
            "{} could each be the {}; choose with --columns {}=HEADING",
            list(candidates),
            role.noun(),
            role.symbol()
        );
    }
    Ok(candidates.first().copied())
}

/// A column of zeros, such as earliness weights that are all 0, does not change the problem.
fn refuse_other_problem(grid: &Grid<'_>, column: &Column<'_>, body: &[Row<'_>]) -> Result<()> {
    let Meaning::OtherProblem(what) = column.meaning else { return Ok(()) };
    let is_set = |row: &&Row<'_>| {
        !row.is_comment && row.cell(column.index).is_set() && row.cells.iter().any(is_number)
    };
    match body.iter().find(is_set) {
        Some(row) => Err(ReadError::another_problem(column.heading, what)
            .within(grid.place(row.number, column.index))),
        None => Ok(()),
    }
}

fn list<'a>(columns: impl IntoIterator<Item = &'a Column<'a>>) -> String {
    columns.into_iter().take(30).map(Column::name).collect::<Vec<_>>().join(", ")
}
