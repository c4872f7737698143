//! Reading a setting declares it too, so parsing, `smtwt list` and the manifest cannot disagree.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use smtwt_core::Digest;

use super::Registry;
use crate::error::{Result, fail, unknown};

/// A setting's value, from an experiment file or from `--set`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// `true` or `false`.
    Flag(bool),
    /// A whole number.
    Integer(i64),
    /// Any other number.
    Number(f64),
    /// A name, or other text.
    Text(String),
}

pub(crate) type Settings = BTreeMap<String, Value>;

/// Hashes of the things that decide an algorithm's results, each under its name in messages.
pub(crate) type Parts = BTreeMap<String, u64>;

/// The settings of `--set KEY=VALUE` arguments.
pub(crate) fn parse_settings(arguments: &[String]) -> Result<Settings> {
    let setting = |argument: &String| match argument.split_once('=') {
        Some((key, value)) => Ok((key.trim().into(), Value::guess(value.trim()))),
        None => fail!("--set {argument}: write KEY=VALUE"),
    };
    arguments.iter().map(setting).collect()
}

impl Value {
    /// What `text` looks like.
    fn guess(text: &str) -> Self {
        let digits = text.replace('_', "");
        let number = || digits.parse().map(Self::Integer).or(digits.parse().map(Self::Number)).ok();
        text.parse().map(Self::Flag).ok().or_else(number).unwrap_or_else(|| Self::Text(text.into()))
    }

    pub(crate) fn number(&self) -> Option<f64> {
        match *self {
            Self::Integer(value) => Some(value as f64),
            Self::Number(value) => Some(value),
            _ => None,
        }
    }

    /// `5e4` counts as a whole number.
    pub(crate) fn count(&self) -> Option<u64> {
        match *self {
            Self::Integer(value) => value.try_into().ok(),
            Self::Number(value) if value.fract() == 0.0 && (0.0..9e18).contains(&value) => {
                Some(value as u64)
            }
            _ => None,
        }
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Flag(value) => value.fmt(formatter),
            Self::Integer(value) => value.fmt(formatter),
            Self::Number(value) => value.fmt(formatter),
            Self::Text(value) => value.fmt(formatter),
        }
    }
}

/// A parameter as `smtwt list` shows it.
#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub(crate) name: String,
    pub(crate) values: String,
    pub(crate) default: Option<Value>,
    pub(crate) meaning: String,
}

/// A setting that cannot be used.
#[derive(Clone, Debug)]
pub(crate) struct BadSetting {
    pub(crate) key: String,
    pub(crate) message: String,
}

/// The settings that a user gave an algorithm and its operators.
///
/// Each method declares one parameter and returns its value. A bad value is reported to the user
/// before any work starts; meanwhile the default is returned.
pub struct Parameters<'a> {
    pub(super) registry: &'a Registry,
    given: &'a Settings,
    pub(super) declarations: Vec<Declaration>,
    /// Every value in force, defaults included.
    pub(super) resolved: Settings,
    /// The keys of `resolved` that stay out of the fingerprint.
    pub(super) unhashed: Vec<String>,
    /// The keys that the parameters being declared must leave to others.
    taken: Vec<String>,
    pub(super) versions: Vec<u32>,
    pub(super) is_hashed: bool,
    /// Whether an algorithm or operator that is not built in has been chosen.
    pub(super) has_users_entry: bool,
    pub(super) worker_functions: Vec<String>,
    pub(super) parts: Parts,
    pub(super) fault: Option<BadSetting>,
}

impl<'a> Parameters<'a> {
    /// Every value in force, or the first setting that cannot be used.
    pub(crate) fn finish(self) -> std::result::Result<Settings, BadSetting> {
        self.fault.map_or(Ok(self.resolved), Err)
    }

    pub(crate) fn new(registry: &'a Registry, given: &'a Settings) -> Self {
        Self {
            registry,
            given,
            declarations: Vec::new(),
            resolved: Settings::new(),
            unhashed: Vec::new(),
            taken: Vec::new(),
            versions: Vec::new(),
            is_hashed: false,
            has_users_entry: false,
            worker_functions: Vec::new(),
            parts: Parts::new(),
            fault: None,
        }
    }

    /// A whole number within `range`.
    pub fn count(
        &mut self,
        name: &str,
        default: usize,
        range: RangeInclusive<usize>,
        meaning: &str,
    ) -> usize {
        let range = *range.start() as u64..=*range.end() as u64;
        self.whole(name, Some(default as u64), range, meaning)
            .map_or(default, |count| count as usize)
    }

    /// A number within `range`.
    pub fn number(
        &mut self,
        name: &str,
        default: f64,
        range: RangeInclusive<f64>,
        meaning: &str,
    ) -> f64 {
        self.real(name, Some(default), range, meaning).unwrap_or(default)
    }

    /// `true` or `false`.
    pub fn flag(&mut self, name: &str, default: bool, meaning: &str) -> bool {
        let accept = |value: &Value| matches!(value, Value::Flag(_)).then(|| value.clone());
        self.read(name, "true or false", Some(Value::Flag(default)), meaning, accept)
            == Some(Value::Flag(true))
    }

    /// Any text.
    pub fn text(&mut self, name: &str, default: &str, meaning: &str) -> String {
        let accept = |value: &Value| Some(Value::Text(value.to_string()));
        self.read(name, "text", Some(Value::Text(default.into())), meaning, accept)
            .map_or(default.into(), |value| value.to_string())
    }

    /// One of `options`.
    pub fn choice<'o>(
        &mut self,
        name: &str,
        default: &'o str,
        options: &[&'o str],
        meaning: &str,
    ) -> &'o str {
        if let Some(value) = self.given.get(name).map(Value::to_string).filter(|value| {
            !options.contains(&value.as_str()) && self.taken.iter().all(|key| key != name)
        }) {
            self.refuse(name, unknown(name, &value, options.iter().copied()));
        }
        let accept = |value: &Value| Some(Value::Text(value.to_string()));
        let chosen = self.read(
            name,
            &options.join(", "),
            Some(Value::Text(default.into())),
            meaning,
            accept,
        );
        options
            .iter()
            .copied()
            .find(|option| chosen == Some(Value::Text((*option).into())))
            .unwrap_or(default)
    }

    /// Declares the version of your code. Raise it after an edit that the probe runs might miss,
    /// and no result of another version is reused.
    pub fn version(&mut self, version: u32) {
        self.versions.push(version);
    }

    /// Declares a hash of all of your code. It takes the place of the probe runs, so that planning
    /// runs none of that code.
    pub fn content_hash(&mut self, hash: u64) {
        self.versions.extend([hash as u32, (hash >> 32) as u32]);
        self.is_hashed = true;
    }

    /// Declares something else that decides your results, such as a file, with a hash of it. Once
    /// the hash differs, stored runs are made again and the user reads "`name` has changed". So
    /// choose a name such as "the file weights.bin", and the same one on every machine.
    pub fn depends_on(&mut self, name: &str, hash: u64) {
        // Two operators of one algorithm may use the same name.
        self.parts
            .entry(name.into())
            .and_modify(|first| *first = Digest::new().number(*first).number(hash).finish())
            .or_insert(hash);
    }

    /// Has an experiment with a [`Host`](crate::library::Host) make this algorithm's runs in worker
    /// processes, which are told to load `function`. Planning runs none of its code, so declare that
    /// with [`depends_on`](Self::depends_on).
    #[doc(hidden)]
    pub fn needs_worker(&mut self, function: &str) {
        self.worker_functions.push(function.into());
        self.is_hashed = true;
    }

    /// Builds an algorithm or an operator, which reads its own parameters.
    pub(super) fn build<T>(&mut self, entry: &super::Entry<T>) -> T {
        self.has_users_entry |= !entry.is_built_in;
        (entry.build)(self)
    }

    pub(super) fn whole(
        &mut self,
        name: &str,
        default: Option<u64>,
        range: RangeInclusive<u64>,
        meaning: &str,
    ) -> Option<u64> {
        let values = match *range.end() {
            u64::MAX => format!("a whole number, at least {}", range.start()),
            end => format!("a whole number from {} to {end}", range.start()),
        };
        let stored = |count: u64| Value::Integer(count as i64);
        let accept =
            |value: &Value| value.count().filter(|count| range.contains(count)).map(stored);
        self.read(name, &values, default.map(stored), meaning, accept)?.count()
    }

    pub(super) fn real(
        &mut self,
        name: &str,
        default: Option<f64>,
        range: RangeInclusive<f64>,
        meaning: &str,
    ) -> Option<f64> {
        let values = format!("a number from {} to {}", range.start(), range.end());
        let accept = |value: &Value| {
            value.number().filter(|number| range.contains(number)).map(Value::Number)
        };
        self.read(name, &values, default.map(Value::Number), meaning, accept)?.number()
    }

    /// Declares parameters that came after the first release. At its default such a one stays out of
    /// the fingerprint, so stored runs are kept, and a user's parameter of its name has precedence.
    pub(super) fn added_later<T>(&mut self, declare: impl FnOnce(&mut Self) -> T) -> T {
        let earlier = self.declarations.len();
        self.taken = self.declarations.iter().map(|declaration| declaration.name.clone()).collect();
        let declared = declare(self);
        self.taken.clear();
        let at_default = self.declarations[earlier..]
            .iter()
            .filter(|own| self.resolved.get(&own.name) == own.default.as_ref());
        self.unhashed.extend(at_default.map(|own| own.name.clone()));
        declared
    }

    pub(super) fn read(
        &mut self,
        name: &str,
        values: &str,
        default: Option<Value>,
        meaning: &str,
        accept: impl Fn(&Value) -> Option<Value>,
    ) -> Option<Value> {
        if self.taken.iter().any(|key| key == name) {
            return default;
        } else if self.declarations.iter().any(|other| other.name == name)
            || ["name", "label"].contains(&name)
        {
            self.refuse(name, format!("the key `{name}` has two meanings for this algorithm; rename the parameter in the code"));
        }
        let given = self.given.get(name);
        let accepted = given.and_then(accept);
        if let (Some(given), None) = (given, &accepted) {
            self.refuse(name, format!("`{name}` must be {values}, not `{given}`"));
        }
        let value = accepted.or_else(|| default.clone());
        self.resolved.extend(value.clone().map(|value| (name.into(), value)));
        self.declarations.push(Declaration {
            name: name.into(),
            values: values.into(),
            default,
            meaning: meaning.into(),
        });
        value
    }

    pub(super) fn refuse(&mut self, key: &str, message: String) {
        self.fault.get_or_insert(BadSetting { key: key.into(), message });
    }
}
