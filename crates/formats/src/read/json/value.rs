//! JSON values, parsed one level at a time.

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::cells::Cell;

/// How many levels of objects and arrays are looked into.
pub(super) const DEEPEST: usize = 6;

/// A key and its value. An array's items have empty keys.
pub(super) type Member<'a> = (String, &'a RawValue);

/// An object's members in the file's order, which is the order of the jobs.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

/// An object's members, or an array's items under empty keys.
pub(super) fn children(value: &RawValue) -> Vec<(String, &RawValue)> {
    let text = value.get();
    if text.starts_with('{') {
        return serde_json::from_str::<Members<'_>>(text)
            .map(|members| members.0)
            .unwrap_or_default();
    }
    let items: Vec<&RawValue> = serde_json::from_str(text).unwrap_or_default();
    items.into_iter().map(|item| (String::new(), item)).collect()
}

pub(super) fn is_nested(value: &RawValue) -> bool {
    value.get().starts_with(['{', '['])
}

pub(super) fn cell(value: &RawValue) -> Cell<'static> {
    match value.get() {
        "null" | "[]" => Cell::default(),
        text if text.starts_with('"') => {
            Cell::owned(&serde_json::from_str::<String>(text).unwrap_or_default())
        }
        text => Cell::number(text.into()),
    }
}
