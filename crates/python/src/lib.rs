//! `smtwt._native`. The package in `python/smtwt` wraps it, and holds the documentation.

mod cluster;
#[allow(unsafe_code)]
mod context;
mod experiments;
mod instance;
mod operators;
mod registry;
mod schedule;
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

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        Stop,
        cluster::{main, submit},
        context::Run,
        experiments::{report, run},
        instance::Jobs,
        registry::features,
        schedule::Schedule,
        solving::{Algorithm, check, default_algorithm, solve_many},
        sources::{as_data, generate, key_of_heading, read, scale},
        tables::table,
        workers::{Worker, cores},
    };

    #[pymodule_export]
    const MAX_JOBS: usize = smtwt_core::Instance::MAX_JOBS;

    #[pymodule_export]
    const MAX_FAMILIES: usize = smtwt_core::Setups::MAX_FAMILIES;
}
