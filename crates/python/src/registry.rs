//! The built-in algorithms and the user's Python functions, by name.

use std::sync::Arc;

use pyo3::prelude::*;
use smtwt_core::Features;
use smtwt_runner::{Parameters, Registry};

use crate::operators::{Operator, Recipe};
use crate::settings::{Given, Value};

/// `smtwt._registry.Function`.
#[derive(FromPyObject)]
pub(crate) struct Function {
    kind: String,
    name: String,
    pickled: Vec<u8>,
    content_hash: u64,
    parents: usize,
    #[pyo3(from_py_with = handled)]
    handles: Features,
    defaults: Given,
}

fn handled(text: &Bound<'_, PyAny>) -> PyResult<Features> {
    text.extract::<String>()?.parse().map_err(crate::invalid)
}

/// The features that `text` names, in their usual spelling.
#[pyfunction]
pub(crate) fn features(text: &Bound<'_, PyAny>) -> PyResult<String> {
    Ok(handled(text)?.to_string())
}

impl Function {
    fn build(&self, parameters: &mut Parameters<'_>) -> Operator {
        let Self { kind, name, content_hash, .. } = self;
        parameters.needs_worker(&format!("{kind} {name}"));
        parameters.depends_on(&format!("the {kind} `{name}` or what it uses"), *content_hash);
        let mut read = |name: &str, default: &Value| match *default {
            Value::Flag(flag) => Value::Flag(parameters.flag(name, flag, "")),
            Value::Integer(count @ 0..) => {
                Value::Integer(
                    parameters.count(name, count as usize, 0..=isize::MAX as usize, "") as i64
                )
            }
            Value::Integer(integer) => {
                Value::Number(parameters.number(name, integer as f64, -1e18..=1e18, ""))
            }
            Value::Number(number) => {
                Value::Number(parameters.number(name, number, -1e18..=1e18, ""))
            }
            Value::Text(ref text) => Value::Text(parameters.text(name, text, "")),
        };
        let settings = self
            .defaults
            .iter()
            .map(|(name, default)| (name.clone(), read(name, default)))
            .collect();
        Operator::new(Arc::new(Recipe {
            kind: self.kind.clone(),
            pickled: self.pickled.clone(),
            parents: self.parents,
            name: self.name.clone(),
            handles: self.handles,
            settings,
        }))
    }
}

pub(crate) fn registry(functions: Vec<Function>) -> Registry {
    functions.into_iter().fold(Registry::default(), |registry, function| {
        let kind = function.kind.clone();
        let name = function.name.clone();
        let build = move |parameters: &mut Parameters<'_>| function.build(parameters);
        match &*kind {
            "crossover" => registry.crossover(&name, "", build),
            "mutation" => registry.mutation(&name, "", build),
            "local_search" => registry.local_search(&name, "", build),
            "selection" => registry.selection(&name, "", build),
            "replacement" => registry.replacement(&name, "", build),
            "initialisation" => registry.initialisation(&name, "", build),
            _ => registry.solver(&name, "", build),
        }
    })
}
