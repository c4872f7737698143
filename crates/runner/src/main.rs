//! The `smtwt` command, with the built-in algorithms.

fn main() -> std::process::ExitCode {
    smtwt_runner::main(smtwt_runner::Registry::default())
}
