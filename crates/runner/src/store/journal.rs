//! Finished runs, appended as they end and read back by key.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::Machine;
use super::{Outcome, Record};
use crate::error::{Context, Error, Result, fail};
use crate::methods::Finished;
use crate::plan::{Plan, Task};
use crate::reuse::RunKey;

/// A killed process loses no written line. A power cut loses at most those of this long.
const SYNC_INTERVAL: Duration = Duration::from_secs(5);

/// Where a run's line lies, so that memory does not grow with the number of jobs.
#[derive(Clone, Copy)]
struct Entry {
    /// `None` for a failed run.
    outcome: Option<Outcome>,
    file: u32,
    length: u32,
    offset: u64,
}

impl Entry {
    /// A success beats a failure. A run of format 1 is made again only to correct it.
    fn currency(&self) -> Option<bool> {
        self.outcome.map(|outcome| !outcome.stop.is_empty())
    }
}

/// An index of every shard's file.
#[derive(Default)]
pub(crate) struct Journal {
    paths: Vec<PathBuf>,
    entries: HashMap<RunKey, Entry>,
    open_files: HashMap<u32, File>,
}

impl Journal {
    /// Of several results for one key the first counts, so that a later one cannot change a file.
    pub(crate) fn read(paths: Vec<PathBuf>) -> Result<Self> {
        let mut entries = HashMap::<RunKey, Entry>::new();
        let mut line = Vec::new();
        for (file, path) in (0..).zip(&paths) {
            let mut reader = match File::open(path) {
                // Another shard, started with --fresh, may just have removed it.
                Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => continue,
                opened => BufReader::with_capacity(1 << 16, opened.reading(path)?),
            };
            let mut offset = 0;
            while reader.read_until(b'\n', &mut line).reading(path)? > 0 {
                if let Some((key, record)) = Record::parse(&line) {
                    let outcome =
                        if let Record::Done(outcome, _) = record { Some(outcome) } else { None };
                    let entry = Entry { outcome, file, length: line.len() as u32, offset };
                    entries
                        .entry(key)
                        .and_modify(|old| {
                            *old = if old.currency() < entry.currency() { entry } else { *old }
                        })
                        .or_insert(entry);
                }
                offset += line.len() as u64;
                line.clear();
            }
        }
        Ok(Self { paths, entries, open_files: HashMap::new() })
    }

    /// The result of a run that succeeded.
    pub(crate) fn outcome(&self, key: RunKey) -> Option<Outcome> {
        self.entries.get(&key)?.outcome
    }

    /// Whether a run need not be made again. Format 1 has the GA's planned evaluations, and not
    /// those that it made, where it stopped at a cost of 0.
    pub(crate) fn has_finished(&self, plan: &Plan, task: Task) -> bool {
        self.outcome(plan.key(task)).is_some_and(|outcome| {
            !outcome.stop.is_empty()
                || outcome.cost > 0
                || plan.algorithms[task.algorithm].name != "ga"
        })
    }

    /// Whether the run has ended, well or badly.
    pub(crate) fn contains(&self, key: RunKey) -> bool {
        self.entries.contains_key(&key)
    }

    /// Reads a run's whole record into `line`.
    pub(crate) fn record<'a>(&mut self, key: RunKey, line: &'a mut Vec<u8>) -> Result<Record<'a>> {
        let Some(entry) = self.entries.get(&key) else {
            fail!("a run is missing from the journal")
        };
        let path = &self.paths[entry.file as usize];
        // Thousands of shards would pass the limit on open files.
        if self.open_files.len() >= 128 {
            self.open_files.clear();
        }
        let file = match self.open_files.entry(entry.file) {
            std::collections::hash_map::Entry::Occupied(open) => open.into_mut(),
            std::collections::hash_map::Entry::Vacant(closed) => {
                closed.insert(File::open(path).reading(path)?)
            }
        };
        line.resize(entry.length as usize, 0);
        file.seek(SeekFrom::Start(entry.offset))
            .and_then(|_| file.read_exact(line))
            .reading(path)?;
        match Record::parse(line) {
            Some((found, record)) if found == key => Ok(record),
            _ => fail!("{} changed while it was being read; run the command again", path.display()),
        }
    }
}

/// Appends to one shard's file, from any thread.
pub(crate) struct JournalWriter {
    machine: String,
    path: PathBuf,
    /// The file and when it was last synced. After an error nothing more is written, since it
    /// would join the torn line.
    state: Mutex<Result<(File, Instant)>>,
}

impl JournalWriter {
    pub(super) fn open(path: PathBuf) -> Result<Self> {
        let mut file =
            File::options().read(true).append(true).create(true).open(&path).writing(&path)?;
        let mut last = [b'\n'];
        if file.seek(SeekFrom::End(0)).reading(&path)? > 0 {
            file.seek(SeekFrom::End(-1)).and_then(|_| file.read_exact(&mut last)).reading(&path)?;
        }
        if last != [b'\n'] {
            // This ends a torn line in a way that no checksum can match.
            file.write_all(b" torn\n").writing(&path)?;
        }
        Ok(Self {
            machine: Machine::this().field(),
            path,
            state: Mutex::new(Ok((file, Instant::now()))),
        })
    }

    pub(crate) fn append(
        &self,
        key: RunKey,
        result: &std::result::Result<Finished, String>,
    ) -> Result {
        self.append_line(Record::line(key, result, &self.machine).as_bytes())
    }

    /// `line` is a whole record, with its line break.
    pub(crate) fn append_line(&self, line: &[u8]) -> Result {
        self.with_file(|file, synced| {
            file.write_all(line)?;
            if synced.elapsed() > SYNC_INTERVAL {
                file.sync_data()?;
                *synced = Instant::now();
            }
            Ok(())
        })
    }

    pub(crate) fn finish(self) -> Result {
        self.with_file(|file, _| file.sync_data())
    }

    fn with_file(
        &self,
        action: impl FnOnce(&mut File, &mut Instant) -> std::io::Result<()>,
    ) -> Result {
        let mut state = self.state.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let (file, synced) = state.as_mut().map_err(|error| error.clone())?;
        let advice = |error| {
            Error(format!(
                "{error}; finished runs are kept, and the same command carries on from them"
            ))
        };
        action(file, synced)
            .writing(&self.path)
            .map_err(advice)
            .inspect_err(|error| *state = Err(error.clone()))
    }
}
