//! Keyword arguments as the settings of an algorithm.

use std::collections::BTreeMap;

use pyo3::prelude::*;
use smtwt_runner::library::Setting;

#[derive(Clone, FromPyObject, IntoPyObject)]
pub(crate) enum Value {
    Flag(bool),
    Integer(i64),
    Number(f64),
    Text(String),
}

pub(crate) type Given = BTreeMap<String, Value>;

/// The reverse of [`settings`].
pub(crate) fn given(settings: BTreeMap<String, Setting>) -> Given {
    let value = |setting| match setting {
        Setting::Flag(flag) => Value::Flag(flag),
        Setting::Integer(integer) => Value::Integer(integer),
        Setting::Number(number) => Value::Number(number),
        other => Value::Text(other.to_string()),
    };
    settings.into_iter().map(|(key, setting)| (key, value(setting))).collect()
}

pub(crate) fn settings(given: Given) -> BTreeMap<String, Setting> {
    let setting = |value| match value {
        Value::Flag(flag) => Setting::Flag(flag),
        Value::Integer(integer) => Setting::Integer(integer),
        Value::Number(number) => Setting::Number(number),
        Value::Text(text) => Setting::Text(text),
    };
    given.into_iter().map(|(key, value)| (key, setting(value))).collect()
}
