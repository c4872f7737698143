//! The `smtwt` binary, tested from outside as users run it.

mod bad_input;
mod comparison;
mod diff;
mod experiments;
mod fairness;
mod faults;
mod figures;
mod instance_files;
#[cfg(unix)]
mod interruptions;
mod large_instances;
mod layout;
mod manual;
mod operator_lab;
mod optima_files;
mod outside_tools;
mod paper;
mod printed_costs;
#[cfg(unix)]
mod program_files;
#[cfg(unix)]
mod programs;
mod public_data;
mod published;
mod recorded;
mod references;
mod repository;
mod reuse;
mod sandbox;
mod schedules;
mod sentences;
mod setup_experiments;
mod shards;
mod slurm;
mod tables;
mod verdicts;
