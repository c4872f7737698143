//! `smtwt._native`. The package in `python/smtwt` wraps it, and holds the documentation.

#[allow(unsafe_code)]
mod context;
mod experiments;
mod instance;
mod operators;
mod registry;
mod settings;
mod signals;
mod solving;
mod sources;
mod tables;
mod workers;

use pyo3::prelude::*;

pyo3::create_exception!(
    smtwt,
    Stop,
    pyo3::exceptions::PyBaseException,
    "The run's budget has ended. Let it pass, and the best sequence is the result."
);

fn invalid(cause: impl ToString) -> PyErr {
    pyo3::exceptions::PyValueError::new_err(cause.to_string())
}

/// Runs the command line, and returns its exit status.
#[pyfunction]
fn main(python: Python<'_>, arguments: Vec<std::ffi::OsString>) -> u8 {
    python.detach(|| smtwt_runner::main_of_script(&smtwt_runner::Registry::default(), arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        Stop,
        context::Run,
        experiments::{report, run},
        instance::Jobs,
        main,
        registry::features,
        solving::{Algorithm, check, default_algorithm, solve_many},
        sources::{generate, read, scale},
        tables::table,
        workers::{Worker, cores},
    };

    #[pymodule_export]
    const MAX_JOBS: usize = smtwt_core::Instance::MAX_JOBS;

    #[pymodule_export]
    const MAX_FAMILIES: usize = smtwt_core::Setups::MAX_FAMILIES;
}
