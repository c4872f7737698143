//! Setups whose rows and columns have names, which jobs or families are matched with.

use std::collections::HashMap;

use super::{Families, Matrix, check_side};
use crate::Decimal;
use crate::cells::Cell;
use crate::error::{Result, listed, quoted, refuse};
use crate::words::is_idle_machine;

/// The names of a matrix's columns, in their order.
#[derive(Debug, Default)]
pub(in crate::read) struct Labels {
    names: Vec<String>,
    exact: HashMap<String, usize>,
    /// `None` where two names differ only in their spelling.
    loose: HashMap<String, Option<usize>>,
}

/// `White` is `white`, and `1.0` is `1`.
pub(super) fn normalized(name: &str) -> String {
    Decimal::parse(name).map_or_else(|| name.to_lowercase(), |number| number.to_string())
}

impl Labels {
    /// The index of `name`, which is added if it is new.
    pub(in crate::read) fn add(&mut self, name: &str) -> usize {
        if let Some(&index) = self.exact.get(name) {
            return index;
        }
        let index = self.names.len();
        self.names.push(name.into());
        self.exact.insert(name.into(), index);
        self.loose.entry(normalized(name)).and_modify(|found| *found = None).or_insert(Some(index));
        index
    }

    pub(in crate::read) fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied().or_else(|| *self.loose.get(&normalized(name))?)
    }

    pub(in crate::read) fn names(&self) -> &[String] {
        &self.names
    }

    /// The row of each family.
    pub(in crate::read) fn rows_of(&self, families: &Families) -> Result<Vec<usize>> {
        let row = |(name, place): (&String, &String)| match self.find(name) {
            Some(row) => Ok(row),
            None if name.is_empty() => refuse!("{place}: the family is missing"),
            None => refuse!(
                "{place}: {} is not in the matrix of setups, which has {}",
                quoted(name),
                listed(self.names.iter().map(String::as_str))
            ),
        };
        families.names.iter().zip(&families.places).map(row).collect()
    }
}

/// One setup of a list that names both of its ends.
pub(in crate::read) struct Changeover<'a> {
    pub(in crate::read) from: &'a str,
    pub(in crate::read) to: &'a str,
    pub(in crate::read) time: &'a Cell<'a>,
}

impl Matrix {
    /// Every pair must be listed, but for a family after itself. `place` takes an index of `list`.
    pub(in crate::read) fn of_changeovers(
        list: &[Changeover<'_>],
        parse: impl Fn(&Cell<'_>) -> Result<Decimal>,
        place: impl Fn(usize) -> String,
    ) -> Result<Self> {
        let mut labels = Labels::default();
        for changeover in list {
            labels.add(changeover.to);
        }
        for changeover in list {
            if labels.find(changeover.from).is_none() && !is_idle_machine(changeover.from) {
                labels.add(changeover.from);
            }
        }
        let side = labels.names.len();
        check_side(side)?;
        let has_initial = list.iter().any(|changeover| labels.find(changeover.from).is_none());
        let top = if has_initial { 1 } else { 0 };
        let mut entries = vec![vec![None; side]; top + side];
        for (index, Changeover { from, to, .. }) in list.iter().enumerate() {
            let row = labels.find(from).map_or(0, |row| top + row);
            if entries[row][labels.exact[*to]].replace(index).is_some() {
                let from = quoted(from);
                let to = quoted(to);
                refuse!("{}: the setup from {from} to {to} is given twice", place(index));
            }
        }
        let value = |row: usize, column: usize| match entries[row][column] {
            Some(index) => parse(list[index].time),
            None if row == top + column => Ok(Decimal::ZERO),
            None => refuse!("the setup is missing"),
        };
        let place_of = |row: usize, column: usize| match entries[row][column] {
            Some(index) => place(index),
            None => {
                let from = row.checked_sub(top).map(|row| quoted(&labels.names[row]));
                let from = from.unwrap_or("the idle machine".into());
                format!("from {from} to {}", quoted(&labels.names[column]))
            }
        };
        let mut matrix = Self::new(&vec![side; top + side], value, place_of)?;
        matrix.labels = Some(labels);
        matrix.is_list = true;
        Ok(matrix)
    }
}
