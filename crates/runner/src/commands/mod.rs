//! The command line: one module for each command.

mod console;
mod diff;
mod ending;
mod export;
mod instance;
mod interrupt;
mod progress;
mod report;
mod run;
mod submit;

use std::ffi::OsString;
use std::process::ExitCode;
use std::sync::Arc;

use clap::{CommandFactory, Parser, Subcommand};
pub(crate) use console::show as show_event;

use crate::Registry;
use crate::error::Result;
use crate::library::event;
use crate::library::launcher;
use crate::library::{Host, Installer};

/// Single machine total weighted tardiness: solve instances, run experiments, reproduce the paper.
#[derive(Parser)]
#[command(name = "smtwt", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "Examples:
  smtwt reproduce
  smtwt generate --jobs 50 --rdd 0.2 --tf 0.6 > jobs.csv
  smtwt solve jobs.csv
  smtwt run experiment.toml

SMTWT_SIMD=scalar|avx2|avx512 overrides the vector path, which changes speed alone.
Exit status: 0 on success, 1 for failed or missing runs and differences, 2 for bad input,
130 after Ctrl-C.";

#[derive(Subcommand)]
enum Command {
    /// Regenerate the paper's Tables 6-9 and their plots
    #[command(after_help = "Example:\n  smtwt reproduce --seed 2 --out out/seed-2")]
    Reproduce(run::BuiltIn),
    /// Give each published value a verdict, from 125 instances a cell
    #[command(after_help = "Example:\n  smtwt replicate --threads 8")]
    Replicate(run::BuiltIn),
    /// Run an experiment file, or carry on with it
    #[command(
        after_help = "Examples:\n  smtwt run experiment.toml\n  smtwt run experiment.toml --shard 2/8 --out shared/results"
    )]
    Run(run::Run),
    /// Merge shards and rebuild the tables and plots, solving nothing
    #[command(
        after_help = "Examples:\n  smtwt report out/paper\n  smtwt report out/field --algorithms ils,ga --rename 'ga=GA (2005)' --columns cost,hits"
    )]
    Report(report::Report),
    /// Run an experiment on a Slurm cluster, or finish what is missing
    #[command(
        after_help = "Example:\n  smtwt submit experiment.toml --shards 32 --partition short --time 1:00:00 -- --mem=4G"
    )]
    Submit(submit::Submit),
    /// Name the deterministic results that differ, and exit 1 if any do
    #[command(after_help = "Example:\n  smtwt diff results/paper out/paper")]
    Diff(diff::Diff),
    /// Write an output folder's runs as IOHprofiler files
    #[command(after_help = "Example:\n  smtwt export out/operators")]
    Export(export::Export),
    /// Print a random instance as CSV
    #[command(
        after_help = "Example:\n  smtwt generate --jobs 100 --rdd 0.4 --tf 0.8 --seed 7 > jobs.csv"
    )]
    Generate(instance::Generate),
    /// Schedule the jobs in a file
    #[command(
        after_help = "Examples:\n  smtwt solve jobs.csv\n  smtwt solve wt40.txt --instance 1 --algorithm ga --set population=50 --format json"
    )]
    Solve(instance::Solve),
    /// Check and cost a schedule made elsewhere
    #[command(after_help = "Example:\n  smtwt evaluate jobs.csv --sequence 3,1,2 --gantt plan.svg")]
    Evaluate(instance::Evaluate),
    /// Write any readable instance file as canonical CSV or OR-Library text
    #[command(
        after_help = "Examples:\n  smtwt convert week.xlsx --out week.csv\n  smtwt convert week.xlsx --format orlib"
    )]
    Convert(instance::Convert),
    /// Show the algorithms, the operators and their parameters
    #[command(after_help = "Example:\n  smtwt list | less")]
    List,
    /// Try an operator or an algorithm on many sizes and seeds, and show the smallest failure
    #[command(after_help = "Example:\n  smtwt check tournament --set tournament_size=5")]
    Check {
        /// See `smtwt list`
        name: String,
        /// One of its parameters
        #[arg(long = "set", value_name = "KEY=VALUE")]
        settings: Vec<String>,
    },
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  smtwt completions bash > ~/.local/share/bash-completion/completions/smtwt"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// What an interpreter that runs the command line adds to it.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Embedding {
    /// For the functions that need a worker process.
    pub host: Option<Arc<dyn Host>>,
    /// For `submit`.
    pub installer: Option<Installer>,
}

/// Runs the whole `smtwt` command line on the process's arguments, with what `registry` holds.
pub fn main(registry: Registry) -> ExitCode {
    ExitCode::from(exit_status(Cli::parse().command, &registry, &Embedding::default()))
}

/// The same where an interpreter was started by a script, which is the first of `arguments`.
/// Returns the exit status.
pub fn main_of_script(registry: &Registry, arguments: Vec<OsString>) -> u8 {
    main_embedded(registry, arguments, &Embedding::default())
}

/// As [`main_of_script`], with the interpreter's help.
pub fn main_embedded(registry: &Registry, arguments: Vec<OsString>, embedding: &Embedding) -> u8 {
    launcher::SCRIPT.get_or_init(|| arguments.first().map_or("smtwt".into(), Into::into));
    exit_status(Cli::parse_from(arguments).command, registry, embedding)
}

fn exit_status(command: Command, registry: &Registry, embedding: &Embedding) -> u8 {
    crate::registry::panics::quieten_caught();
    match registry.refuse_repeated_names().and_then(|()| dispatch(command, registry, embedding)) {
        Ok(_) if let Some(signal) = interrupt::signal() => 128 + signal,
        Ok(true) => 0,
        Ok(false) => 1,
        Err(error) => {
            event::note(format_args!("error: {error}"));
            2
        }
    }
}

/// False where the command ran, and its answer is no.
fn dispatch(command: Command, registry: &Registry, embedding: &Embedding) -> Result<bool> {
    let vector_path = crate::library::vector_path()?;
    match command {
        Command::Reproduce(arguments) => {
            arguments.run("reproduce", include_str!("../../builtin/paper.toml"), registry)
        }
        Command::Replicate(arguments) => {
            arguments.run("replicate", include_str!("../../builtin/replicate.toml"), registry)
        }
        Command::Submit(arguments) => arguments.run(registry, embedding).map(|()| true),
        Command::Diff(arguments) => arguments.run(),
        Command::Run(arguments) => arguments.run(registry, embedding),
        Command::Report(arguments) => arguments.run(),
        Command::Generate(arguments) => arguments.run().map(|()| true),
        Command::Solve(arguments) => arguments.run(registry, vector_path),
        Command::Evaluate(arguments) => arguments.run().map(|()| true),
        Command::Convert(arguments) => arguments.run().map(|()| true),
        Command::Export(arguments) => arguments.run().map(|()| true),
        Command::Check { name, settings } => {
            match registry.check_with(&name, &crate::registry::parse_settings(&settings)?)? {
                Ok(None) => console::print(&format!("`{name}` passes\n")).map(|_| true),
                Ok(Some(doubt)) => {
                    console::print(&format!("`{name}` passes, with a warning: {doubt}\n"))
                        .map(|_| true)
                }
                Err(failure) => console::print(&format!("{failure}\n")).map(|_| false),
            }
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "smtwt", &mut script);
            console::print(&String::from_utf8_lossy(&script)).map(|_| true)
        }
        Command::List => console::print(&registry.catalogue()).map(|_| true),
    }
}
