//! An empty folder to run the binary in.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

pub(crate) type Row = BTreeMap<String, String>;

pub(crate) struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub(crate) struct Printed {
    pub(crate) code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Printed {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output =
            command.output().unwrap_or_else(|cause| panic!("cannot start {command:?}: {cause}"));
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            code: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub(crate) fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:#?}");
        self
    }

    #[track_caller]
    pub(crate) fn notes(self, expected: &str) -> Self {
        assert!(self.stderr.contains(expected), "no `{expected}` in: {}", self.stderr);
        self
    }

    pub(crate) fn json(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
    }

    pub(crate) fn rows(&self, name: &str) -> Vec<Row> {
        rows(&self.read(name))
    }

    /// `arguments` are split as a shell would split them.
    pub(crate) fn program(&self, program: impl AsRef<std::ffi::OsStr>, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(shlex::split(arguments).unwrap()).current_dir(self.0.path());
        command
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        self.program(env!("CARGO_BIN_EXE_smtwt"), arguments)
    }

    pub(crate) fn run(&self, arguments: &str) -> Printed {
        Printed::of(&mut self.command(arguments))
    }

    #[track_caller]
    pub(crate) fn succeeds(&self, arguments: &str) -> Printed {
        self.run(arguments).exits(0)
    }

    /// Asserts that the command ends with one message that holds `expected`, and prints no result.
    #[track_caller]
    pub(crate) fn refuses(&self, arguments: &str, expected: &str) {
        let printed = self.run(arguments).exits(2).notes(expected);
        assert_eq!(
            (printed.stdout.as_str(), printed.stderr.matches("error:").count()),
            ("", 1),
            "{printed:#?}"
        );
    }

    /// The result files of an output folder that hold no clock reading.
    pub(crate) fn deterministic_files(&self, folder: &str) -> BTreeMap<PathBuf, String> {
        let is_timed = |name: &Path| {
            name.file_name().unwrap().to_string_lossy().starts_with("timings")
                || ["journal", "logs", "manifest.json", "report.html", "slurm"]
                    .iter()
                    .any(|timed| name.starts_with(timed))
        };
        let names = files_under(&self.path(folder)).into_iter().filter(|name| !is_timed(name));
        names
            .map(|name| {
                (name.clone(), std::fs::read_to_string(self.path(folder).join(name)).unwrap())
            })
            .collect()
    }

    #[track_caller]
    pub(crate) fn assert_same_bytes(&self, first: &str, second: &str) {
        let first = self.deterministic_files(first);
        let second = self.deterministic_files(second);
        assert!(first.contains_key(Path::new("runs.csv")));
        assert!(first.keys().eq(second.keys()), "{:?} against {:?}", first.keys(), second.keys());
        first
            .iter()
            .for_each(|(name, content)| assert!(second[name] == *content, "{name:?} differs"));
    }
}

/// Every file below `folder`, relative to it.
pub(crate) fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(Result::unwrap);
    let below = |entry: std::fs::DirEntry| {
        if entry.path().is_dir() {
            files_under(&entry.path())
                .iter()
                .map(|name| Path::new(&entry.file_name()).join(name))
                .collect()
        } else {
            vec![entry.file_name().into()]
        }
    };
    entries.flat_map(below).collect()
}

pub(crate) fn rows(text: &str) -> Vec<Row> {
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
}

pub(crate) fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap_or_else(|_| panic!("{column} is no number in {row:?}"))
}

/// A path in the repository.
pub(crate) fn project(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(name)
}

/// A path as one word of an argument string.
pub(crate) fn word(path: &Path) -> String {
    shlex::try_quote(path.to_str().unwrap()).unwrap().into()
}

/// 8 instances and 3 algorithms: 40 runs.
pub(crate) const SMALL_EXPERIMENT: &str = r#"name = "small"
runs = 3

[[instances]]
generate = { jobs = [12, 35], rdd = 0.4, tf = [0.4, 0.8], replicates = 2 }

[[algorithms]]
name = "ga"
population = 11
generations = 15

[[algorithms]]
name = "deso"

[[algorithms]]
name = "wspt"
"#;
