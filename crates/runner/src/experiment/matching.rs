//! Which rows of a table are about which instance.

use std::collections::HashMap;

/// How a row says which instance it means.
pub(super) struct RowKey<'a> {
    /// A name, a path or a number.
    pub(super) name: String,
    pub(super) jobs: Option<usize>,
    pub(super) sheet: Option<&'a str>,
}

/// What an instance can be called.
pub(super) struct Identity<'a> {
    pub(super) name: &'a str,
    /// With its file's folder and extension.
    pub(super) long_name: &'a str,
    /// Among its file's instances, from 1.
    pub(super) number: u64,
    pub(super) jobs: usize,
}

pub(super) struct Matcher<'a> {
    keys: Vec<RowKey<'a>>,
    by_name: HashMap<String, Vec<usize>>,
    /// All instances are of one file, so a number alone is a place in it.
    is_one_file: bool,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(keys: Vec<RowKey<'a>>, is_one_file: bool) -> Self {
        let mut by_name = HashMap::<_, Vec<_>>::new();
        keys.iter()
            .enumerate()
            .for_each(|(index, key)| by_name.entry(comparable(&key.name)).or_default().push(index));
        Self { keys, by_name, is_one_file }
    }

    /// The indices of the rows that name `instance` in any way, in the table's order.
    pub(super) fn all_rows(&self, instance: &Identity<'_>) -> Vec<usize> {
        let is_on_other_sheet = |&row: &usize| {
            let mut sizes = self.keys[row].sheet.into_iter().flat_map(numbers_in).peekable();
            sizes.peek().is_some() && sizes.all(|size| size != instance.jobs as u64)
        };
        let names = names(instance);
        let named = names.iter().flat_map(|name| self.named(name, instance));
        let mut rows = self.rows(instance);
        rows.extend(named.filter(|row| !is_on_other_sheet(row)));
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    fn named(&self, name: &str, instance: &Identity<'_>) -> Vec<usize> {
        let rows = self.by_name.get(&comparable(name)).into_iter().flatten().copied();
        rows.filter(|&row| self.keys[row].jobs.is_none_or(|jobs| jobs == instance.jobs)).collect()
    }

    /// The indices of the rows that name `instance` most exactly.
    pub(super) fn rows(&self, instance: &Identity<'_>) -> Vec<usize> {
        let is_for_size = |&row: &usize| {
            let RowKey { jobs, sheet, .. } = self.keys[row];
            jobs == Some(instance.jobs)
                || sheet.is_some_and(|sheet| {
                    numbers_in(sheet).any(|number| number == instance.jobs as u64)
                })
        };
        let named = |name: &str| self.named(name, instance);
        let mut found = names(instance)
            .iter()
            .map(|name| named(name))
            .find(|rows| !rows.is_empty())
            .unwrap_or_else(|| {
                // A number alone may mean a place in any set, unless there is one file or it goes with a size.
                let mut rows =
                    named(&numbers_in(instance.name).last().unwrap_or(instance.number).to_string());
                rows.retain(is_for_size);
                if rows.is_empty() && self.is_one_file {
                    named(&instance.number.to_string())
                } else {
                    rows
                }
            });
        if found.iter().any(is_for_size) {
            found.retain(is_for_size);
        }
        found
    }
}

/// What a row may call an instance, the most exact first: `north/week.csv`, `north/week`, `week`.
fn names(instance: &Identity<'_>) -> Vec<String> {
    let path = instance.long_name;
    let folder = path.rfind('/').map_or(0, |slash| slash + 1);
    let starts = [0].into_iter().chain(path.match_indices('/').map(|slash| slash.0 + 1));
    starts
        .flat_map(|start| {
            [
                path[start..].into(),
                format!(
                    "{}{}",
                    &path[start..folder],
                    instance.name.rsplit('/').next().unwrap_or_default()
                ),
            ]
        })
        .collect()
}

/// A name without what varies between lists: case, slashes, and the zeros before a number.
fn comparable(name: &str) -> String {
    match name.parse::<u64>() {
        Ok(number) => number.to_string(),
        Err(_) => name.to_lowercase().replace('\\', "/").trim_start_matches("./").into(),
    }
}

fn numbers_in(text: &str) -> impl Iterator<Item = u64> {
    text.split(|letter: char| !letter.is_ascii_digit()).filter_map(|digits| digits.parse().ok())
}
