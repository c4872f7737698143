//! The `smtwt` binary, tested from outside as users run it.

mod bad_input;
mod experiments;
mod paper;
mod public_data;
mod sandbox;
