//! A TOML table that knows the line of each of its keys.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::{Context, Error, Result, unknown};
use crate::input;
use crate::registry::Value;

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a str,
    /// By name, the files that are in memory.
    pub(super) attachments: &'a BTreeMap<String, Vec<u8>>,
    /// The files that its sections have read so far.
    pub(super) inputs: &'a RefCell<Vec<PathBuf>>,
}

impl Source<'_> {
    pub(super) fn place(&self, offset: usize) -> String {
        let line = 1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        format!("{}, line {line}", self.name)
    }
}

/// TOML gives a line to the section above it, so a key added at a file's end lands in the wrong place.
pub(super) fn misplacement(key: &str) -> &'static str {
    match key {
        "seed" | "runs" | "study" | "references" | "metric" | "control" | "figures"
        | "figure_titles" | "published" | "reuse" => {
            "; this key belongs at the top of the file, above every [[section]]"
        }
        "time_limit" => "; the limit on time is `seconds`",
        _ => "",
    }
}

#[derive(Clone, Copy)]
pub(super) struct Section<'a> {
    source: Source<'a>,
    table: &'a DeTable<'a>,
    offset: usize,
}

impl<'a> Section<'a> {
    pub(super) fn new(source: Source<'a>, table: &'a DeTable<'a>) -> Self {
        Self { source, table, offset: 0 }
    }

    /// In the file's order.
    pub(super) fn keys(&self) -> Vec<&'a str> {
        let mut keys: Vec<_> = self.table.keys().collect();
        keys.sort_by_key(|key| key.span().start);
        keys.into_iter().map(|key| &**key.get_ref()).collect()
    }

    /// Records that the experiment reads `path`, so that no result is written over it.
    pub(super) fn note_input(&self, path: &Path) {
        self.source.inputs.borrow_mut().push(path.into());
    }

    /// The content of the attachment `name`, or else of that file in `folder`.
    pub(super) fn read_input(&self, folder: &Path, name: &str) -> Result<Vec<u8>> {
        if let Some(content) = self.source.attachments.get(name) {
            return Ok(content.clone());
        }
        let path = folder.join(name);
        self.note_input(&path);
        input::read_bytes(&path)
    }

    pub(super) fn is_attachment(&self, name: &str) -> bool {
        self.source.attachments.contains_key(name)
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.table.contains_key(key)
    }

    pub(super) fn allow(&self, known: &[&str]) -> Result {
        match self.keys().into_iter().find(|key| !known.contains(key)) {
            Some(key) => {
                Err(self.error(key, unknown("key", key, known.iter().copied()) + misplacement(key)))
            }
            None => Ok(()),
        }
    }

    /// The line of `key`, or of the section where it is absent.
    pub(super) fn place(&self, key: &str) -> String {
        self.source.place(self.table.get(key).map_or(self.offset, |value| value.span().start))
    }

    pub(super) fn error(&self, key: &str, cause: impl Display) -> Error {
        Error(format!("{}: {cause}", self.place(key)))
    }

    /// The tables under `key`, written as `[[key]]`, `[key]` or inline.
    pub(super) fn sections(&self, key: &str) -> Result<Vec<Self>> {
        let section = |item: &'a Spanned<DeValue<'a>>| match item.get_ref() {
            DeValue::Table(table) => {
                Ok(Self { source: self.source, table, offset: item.span().start })
            }
            _ => Err(self.error(key, format!("`{key}` must be a table of keys and values"))),
        };
        self.items(key)?.iter().map(section).collect()
    }

    /// The values of `key`, which may be one or a list; none if it is absent.
    pub(super) fn list<T>(
        &self,
        key: &str,
        wanted: &str,
        convert: impl Fn(&Value) -> Option<T>,
    ) -> Result<Vec<T>> {
        let value = |item: &Spanned<DeValue<'_>>| {
            let value = match item.get_ref() {
                DeValue::String(text) => Some(Value::Text(text.to_string())),
                DeValue::Boolean(flag) => Some(Value::Flag(*flag)),
                DeValue::Float(number) => number.as_str().parse().ok().map(Value::Number),
                DeValue::Integer(number) => {
                    i64::from_str_radix(number.as_str(), number.radix()).ok().map(Value::Integer)
                }
                _ => None,
            };
            let found = self.source.text.get(item.span()).unwrap_or_default();
            value
                .as_ref()
                .and_then(&convert)
                .ok_or_else(|| self.error(key, format!("`{key}` must be {wanted}, not {found}")))
        };
        self.items(key)?.iter().map(value).collect()
    }

    pub(super) fn single<T>(
        &self,
        key: &str,
        wanted: &str,
        convert: impl Fn(&Value) -> Option<T>,
    ) -> Result<Option<T>> {
        let mut values = self.list(key, wanted, convert)?;
        if values.len() > 1 {
            return Err(self.error(key, format!("`{key}` must be {wanted}, not a list")));
        }
        Ok(values.pop())
    }

    pub(super) fn text(&self, key: &str) -> Result<Option<String>> {
        self.single(key, "some text in quotes", |value| match value {
            Value::Text(text) if !text.trim().is_empty() => Some(text.clone()),
            _ => None,
        })
    }

    /// A text option. `columns` may also be written as a list.
    pub(super) fn parsed<T: FromStr<Err: Display>>(&self, key: &str) -> Result<Option<T>> {
        let parts = self.list(key, "some text in quotes", |value| Some(value.to_string()))?;
        (!parts.is_empty()).then(|| parts.join(",").parse().at(self.place(key))).transpose()
    }

    /// One of `known`, by its name.
    pub(super) fn named<T: Copy>(&self, key: &str, known: &[(&str, T)]) -> Result<Option<T>> {
        let find = |name: String| {
            let found = known.iter().find(|known| known.0 == name).map(|known| known.1);
            found.ok_or_else(|| {
                self.error(key, unknown(key, &name, known.iter().map(|known| known.0)))
            })
        };
        self.text(key)?.map(find).transpose()
    }

    pub(super) fn flag(&self, key: &str) -> Result<Option<bool>> {
        self.single(key, "true or false", |value| {
            if let Value::Flag(flag) = value { Some(*flag) } else { None }
        })
    }

    pub(super) fn positive(&self, key: &str) -> Result<Option<u64>> {
        self.single(key, "a whole number, at least 1", |value| {
            value.count().filter(|&count| count > 0)
        })
    }

    fn items(&self, key: &str) -> Result<&'a [Spanned<DeValue<'a>>]> {
        let Some(value) = self.table.get(key) else { return Ok(&[]) };
        match value.get_ref() {
            DeValue::Array(items) if items.is_empty() => {
                Err(self.error(key, format!("`{key}` is an empty list")))
            }
            DeValue::Array(items) => Ok(items),
            _ => Ok(std::slice::from_ref(value)),
        }
    }
}
