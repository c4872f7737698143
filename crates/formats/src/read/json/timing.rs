//! The keys of release dates, families and setups that stand beside the jobs.

use serde_json::value::RawValue;

use super::grids::add_column;
use super::value::{Member, cell, children, is_nested};
use crate::Decimal;
use crate::cells::{Cell, Grid, Notation};
use crate::error::{Result, quoted, refuse};
use crate::read::draft::Draft;
use crate::read::timing::{Changeover, Labels, Matrix, check_side, warn_of_square};
use crate::reader::Reader;
use crate::words::{TimingRole, names_setup_matrix, timing_role, unit};

/// A matrix of setups, with what other keys say about its rows.
pub(super) struct Setups {
    matrix: Matrix,
    family_names: Option<Labels>,
}

/// Takes these keys out of `others`. Those with a value for each job become columns of `grid`.
pub(super) fn take(
    others: &mut Vec<Member<'_>>,
    grid: &mut Grid<'static>,
    reader: &mut Reader<'_>,
) -> Result<Option<Setups>> {
    let matrices: Vec<Member<'_>> =
        others.extract_if(.., |(key, value)| is_matrix_of_setups(key, value)).collect();
    if let [first, second, ..] = &matrices[..] {
        refuse!("both {} and {} give setups; keep one", quoted(&first.0), quoted(&second.0));
    }
    let jobs = grid.rows.len() - 1;
    let has_setups = !matrices.is_empty() || reader.options.setups.is_some();
    let mut initial_by_family = None;
    let mut family_names = None;
    for (key, value) in std::mem::take(others) {
        let items = children(value);
        let role = timing_role(&key);
        let is_column = grid.rows[0].cells.iter().any(|cell| timing_role(&cell.text) == role);
        let is_flat = items.first().is_some_and(|item| !is_nested(item.1));
        match role {
            _ if !is_flat => {
                let is_square = items.first().is_some_and(|row| children(row.1).len() == jobs)
                    && [jobs, jobs + 1].contains(&items.len());
                if is_square && is_set(value) {
                    warn_of_square(&key, reader);
                }
                others.push((key, value))
            }
            Some(TimingRole::Family) if has_setups && is_column => {
                let mut labels = Labels::default();
                for (_, name) in items {
                    labels.add(&cell(name).text);
                }
                family_names = Some(labels);
            }
            Some(TimingRole::Family) if has_setups => add_column(grid, &key, value)?,
            Some(TimingRole::InitialSetup)
                if !matrices.is_empty() && items.len() != jobs && is_list(value) =>
            {
                initial_by_family = Some((key, value));
            }
            Some(TimingRole::Release | TimingRole::InitialSetup | TimingRole::Setup)
                if is_set(value) =>
            {
                add_column(grid, &key, value)?
            }
            _ => others.push((key, value)),
        }
    }
    let Some((key, value)) = matrices.first() else { return Ok(None) };
    let notation = Notation::of(std::iter::empty(), grid, reader);
    let mut matrix = match (is_list(value), initial_by_family) {
        (true, initial) => of_lists(key, value, initial, notation)?,
        (false, None) => of_objects(key, value, notation)?,
        (false, Some((key, _))) => refuse!("{} needs a value for each job", quoted(&key)),
    };
    matrix.unit = unit(key);
    Ok(Some(Setups { matrix, family_names }))
}

impl Setups {
    pub(super) fn give_to(mut self, drafts: &mut [Draft], reader: &mut Reader<'_>) -> Result<()> {
        // Families may also be numbers that count along the list of their names.
        let name_all = |labels: &Labels| {
            let mut families = drafts.iter().filter_map(|draft| draft.families.as_ref());
            labels.names().len() == self.matrix.side()
                && families.all(|families| labels.rows_of(families).is_ok())
        };
        let labels = self.family_names.filter(name_all);
        self.matrix.labels = self.matrix.labels.or(labels);
        drafts.iter_mut().try_for_each(|draft| self.matrix.give_to(draft, reader))
    }
}

/// A symbol such as `s` may also be an instance's name, so it must stand above lists.
pub(super) fn is_matrix_of_setups(key: &str, value: &RawValue) -> bool {
    let is_row = |row: &Member<'_>| {
        (is_list(value) && is_list(row.1)) || (is_nested(row.1) && timing_role(key).is_some())
    };
    names_setup_matrix(key) && is_set(value) && children(value).first().is_some_and(is_row)
}

fn is_set(value: &RawValue) -> bool {
    value.get().contains(|digit| ('1'..='9').contains(&digit))
}

fn is_list(value: &RawValue) -> bool {
    value.get().starts_with('[')
}

/// `[[0, 4], [2, 0]]`
fn of_lists(
    key: &str,
    value: &RawValue,
    initial: Option<Member<'_>>,
    notation: Notation,
) -> Result<Matrix> {
    let lists = children(value);
    check_side(children(lists[0].1).len())?;
    let named = lists.iter().enumerate().map(|(index, row)| (format!("{key}[{index}]"), row.1));
    let (names, rows): (Vec<String>, Vec<&RawValue>) = initial.into_iter().chain(named).unzip();
    if let Some(row) = rows.iter().position(|row| !is_list(row)) {
        refuse!("{}: a row of setups must be a list of numbers", names[row]);
    }
    let rows: Vec<Vec<&RawValue>> =
        rows.into_iter().map(|row| serde_json::from_str(row.get()).unwrap_or_default()).collect();
    let lengths: Vec<usize> = rows.iter().map(Vec::len).collect();
    let top = rows.len().saturating_sub(lengths[0]);
    let time = |row: usize, column: usize| match cell(rows[row][column]) {
        cell if cell.says_none() && row == top + column => Ok(Decimal::ZERO),
        cell => notation.parse(&cell, "setup"),
    };
    Matrix::new(&lengths, time, |row, column| format!("{}[{column}]", names[row]))
}

/// `{"white": {"black": 4}, "black": {"white": 2}}`
fn of_objects(key: &str, value: &RawValue, notation: Notation) -> Result<Matrix> {
    let rows = children(value);
    if let Some((from, _)) = rows.iter().find(|row| !row.1.get().starts_with('{')) {
        refuse!("{key}: the setups from {} must stand under the names they lead to", quoted(from));
    }
    let entries: Vec<(&str, String, Cell<'_>)> = (rows.iter())
        .flat_map(|(from, row)| {
            children(row).into_iter().map(|(to, time)| (&**from, to, cell(time)))
        })
        .collect();
    let list: Vec<Changeover<'_>> =
        entries.iter().map(|(from, to, time)| Changeover { from, to, time }).collect();
    let place = |index: usize| format!("{key}.{}.{}", list[index].from, list[index].to);
    let mut matrix = Matrix::of_changeovers(&list, |time| notation.parse(time, "setup"), place)?;
    matrix.is_list = false;
    Ok(matrix)
}
