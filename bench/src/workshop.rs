//! A scratch folder, and the programs that are run in it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use smtwt_core::Instance;
use smtwt_formats::{Problem, canonical_csv};
use smtwt_generator::{Recipe, Share, Spread};

pub(crate) struct Workshop(tempfile::TempDir);

/// What a whole process took.
pub(crate) struct Usage {
    pub(crate) seconds: f64,
    pub(crate) megabytes: f64,
    pub(crate) stdout: String,
}

impl Workshop {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().expect("a temporary folder"))
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: &str) -> PathBuf {
        std::fs::write(self.path(name), content).expect("the temporary folder can be written");
        self.path(name)
    }

    pub(crate) fn csv(&self, instance: &Instance) -> PathBuf {
        self.write("instance.csv", &canonical_csv(&[Problem::new("", instance.clone())]))
    }

    /// In Tanaka's layout: the number of jobs, then rows of time, due date and weight.
    pub(crate) fn dat(&self, instance: &Instance) -> PathBuf {
        let rows = instance
            .jobs()
            .iter()
            .map(|job| format!("{} {} {}\n", job.processing_time, job.due_date, job.weight));
        self.write(
            "instance.dat",
            &format!("{}\n{}", instance.job_count(), rows.collect::<String>()),
        )
    }

    /// A C++ yardstick, built for this very CPU.
    pub(crate) fn yardstick(&self, name: &str) -> Command {
        if !self.path(name).exists() {
            let source = bench_folder().join(format!("yardsticks/{name}.cpp"));
            output(
                Command::new("g++")
                    .args(["-O3", "-march=native", "-o"])
                    .arg(self.path(name))
                    .arg(source),
            );
        }
        Command::new(self.path(name))
    }

    /// Runs the product.
    pub(crate) fn smtwt(&self, arguments: &str) -> Usage {
        self.measure(&own_build(), arguments)
    }

    pub(crate) fn measure(&self, program: &Path, arguments: &str) -> Usage {
        self.measure_allowing(program, arguments, &[0])
    }

    /// For a program that may end with any of the exit `codes`.
    pub(crate) fn measure_allowing(&self, program: &Path, arguments: &str, codes: &[i32]) -> Usage {
        let mut command = Command::new("time");
        command
            .args(["-q", "-f", "%M", "-o", "memory"])
            .arg(program)
            .args(arguments.split(' '))
            .current_dir(self.0.path());
        let started = Instant::now();
        let stdout = output_allowing(&mut command, codes);
        let seconds = started.elapsed().as_secs_f64();
        let kibibytes = std::fs::read_to_string(self.path("memory")).expect("GNU time's output");
        Usage { seconds, megabytes: field(&kibibytes, 0) * 1024.0 / 1e6, stdout }
    }
}

/// The product, which cargo has built beside this program.
pub(crate) fn own_build() -> PathBuf {
    std::env::current_exe().expect("our own path").with_file_name("smtwt")
}

pub(crate) fn bench_folder() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The standard output of a command that must succeed.
pub(crate) fn output(command: &mut Command) -> String {
    output_allowing(command, &[0])
}

fn output_allowing(command: &mut Command, codes: &[i32]) -> String {
    let output =
        command.output().unwrap_or_else(|cause| panic!("cannot start {command:?}: {cause}"));
    assert!(
        output.status.code().is_some_and(|code| codes.contains(&code)),
        "{command:?} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into()
}

/// One of the numbers that a program printed.
pub(crate) fn field(printed: &str, index: usize) -> f64 {
    printed
        .split_whitespace()
        .nth(index)
        .and_then(|word| word.parse().ok())
        .unwrap_or_else(|| panic!("no number {index} in `{printed}`"))
}

pub(crate) fn generated(jobs: usize, rdd: f64, tf: f64, seed: u64) -> Instance {
    Shape::new(jobs, rdd, tf).generate(seed)
}

/// A kind of generated instance.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) jobs: usize,
    pub(crate) rdd: f64,
    pub(crate) tf: f64,
    /// The longest setup.
    pub(crate) setups: Option<i64>,
    pub(crate) families: Option<u32>,
    pub(crate) release_spread: Option<f64>,
}

impl Shape {
    pub(crate) fn new(jobs: usize, rdd: f64, tf: f64) -> Self {
        Self { jobs, rdd, tf, setups: None, families: None, release_spread: None }
    }

    pub(crate) fn generate(self, seed: u64) -> Instance {
        let share = |value| Share::new(value).expect("a share");
        let setups = self.setups.map(|longest| format!("0-{longest}").parse().expect("a span"));
        let spread = self.release_spread.map(|value| Spread::new(value).expect("a spread"));
        Recipe::new(self.jobs, share(self.rdd), share(self.tf))
            .and_then(|recipe| recipe.with_timing(setups, self.families, spread))
            .expect("a valid recipe")
            .generate(seed)
    }
}

/// An interpreter under `target/` that has the packages listed in `requirements`.
pub(crate) fn python_with(requirements: &Path) -> PathBuf {
    let home = bench_folder().join("../target/peers/python");
    output(Command::new("python3").args(["-m", "venv"]).arg(&home));
    output(Command::new(home.join("bin/pip")).args(["install", "-r"]).arg(requirements));
    home.join("bin/python")
}
