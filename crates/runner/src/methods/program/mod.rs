//! `command`: a program in any language as an algorithm.

mod family;
mod files;
mod output;
mod process;
mod supervisor;
mod template;
mod watch;
mod watchdog;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

pub(crate) use files::FileLists;
use files::Files;
use smtwt_core::{Features, RunOptions, StopReason};
use smtwt_formats::{Problem, canonical_csv};
use supervisor::Supervisor;
use template::Template;
pub(crate) use watch::Evidence;
use watch::{Snapshot, WatchedFile};
use watchdog::Watchdog;

use super::assignment::{Assignment, Finished};
use crate::registry::{BadSetting, Limits, Parameters, Registry, Settings, Value};
use crate::reuse::fingerprint::{Fingerprint, of_settings};

pub(crate) struct Program {
    pub(super) settings: Settings,
    pub(super) limits: Limits,
    /// Of the command, the settings, the program and its files.
    pub(super) fingerprint: Fingerprint,
    /// No part of the fingerprint, so that opting in keeps the runs on plain instances.
    handles: Features,
    watched: Vec<WatchedFile>,
    /// Started with the first run.
    watchdog: OnceLock<Option<Arc<Watchdog>>>,
    template: Template,
    /// Where it runs.
    folder: PathBuf,
    grace: Duration,
}

impl Program {
    pub(crate) const NAME: &str = "command";
    pub(crate) const HANDLES: &str = "handles";

    /// Each of `given` that is no limit must be a placeholder in `words`.
    pub(crate) fn new(
        words: &[String],
        given: &Settings,
        lists: &FileLists,
        handles: Features,
        folder: &Path,
        registry: &Registry,
    ) -> Result<Self, BadSetting> {
        let bad = |key: &str, message: String| BadSetting { key: key.into(), message };
        let mut parameters = Parameters::new(registry, given);
        let limits = Limits::read(&mut parameters, None);
        let grace =
            parameters.number("grace", 2.0, 0.0..=1e6, "The seconds between SIGTERM and SIGKILL.");
        let mut settings = parameters.finish()?;
        let template = Template::new(words, given, limits.budget(1).time.is_some())
            .map_err(|message| bad("command", message))?;
        for (key, value) in given {
            // Only the program can count its evaluations.
            if (key == "evaluations" || !settings.contains_key(key))
                && !words.iter().any(|word| word.contains(&format!("{{{key}}}")))
            {
                return Err(bad(
                    key,
                    format!(
                        "`{key}` would have no effect; pass it to the program as \"{{{key}}}\" in `command`"
                    ),
                ));
            }
            settings.entry(key.clone()).or_insert(value.clone());
        }
        settings.insert(
            "command".into(),
            Value::Text(serde_json::to_string(words).expect("words are text")),
        );
        let folder = std::path::absolute(folder.join("."))
            .map_err(|cause| bad("command", cause.to_string()))?;
        let digest = of_settings(Self::NAME, &settings);
        let (fingerprint, watched) =
            Files::fingerprint(&template.filled(&[]), lists, &folder, digest)?;
        Ok(Self {
            settings,
            limits,
            fingerprint,
            handles,
            watched,
            watchdog: OnceLock::new(),
            template,
            folder,
            grace: Duration::from_secs_f64(grace),
        })
    }

    /// Refuses `features` that it has not said that it handles, with the line to add.
    pub(super) fn admit(&self, features: Features) -> Result<(), String> {
        let missing = features.without(self.handles);
        if missing.is_empty() {
            return Ok(());
        }
        Err(format!(
            "the instance has {}, which this program does not handle; if it takes account of them, \
             add this to its section: {} = \"{}\"",
            missing.in_words(),
            Self::HANDLES,
            features | self.handles
        ))
    }

    /// The files of its command that have changed during its runs, by their names as parts.
    pub(super) fn changed_files(&self) -> Vec<(&str, Evidence)> {
        self.watched.iter().filter_map(|file| Some((&*file.part, file.evidence()?))).collect()
    }

    pub(super) fn run(&self, assignment: &Assignment<'_>) -> Result<Finished, String> {
        let &Assignment { instance, units, seed, reference, surroundings, .. } = assignment;
        let cannot_write =
            |cause: std::io::Error| format!("cannot write the instance for it: {cause}");
        let file = tempfile::Builder::new()
            .prefix("smtwt-")
            .suffix(".csv")
            .tempfile()
            .map_err(cannot_write)?
            .into_temp_path();
        std::fs::write(&file, canonical_csv(&[Problem::in_units("", instance.clone(), units)]))
            .map_err(cannot_write)?;

        let limit = self.limits.budget(instance.job_count()).time;
        let target = self.limits.target(units, reference);
        let words = self.template.filled(&[
            file.display().to_string(),
            seed.to_string(),
            limit.unwrap_or_default().as_secs_f64().to_string(),
            instance.job_count().to_string(),
            surroundings.run.to_string(),
        ]);
        let mut command = Command::new(
            files::locate(&words[0], &self.folder).unwrap_or_else(|| words[0].clone().into()),
        );
        // Python would hold back what it prints into a pipe, and lose it when it is stopped.
        command.args(&words[1..]).current_dir(&self.folder).env("PYTHONUNBUFFERED", "1");

        let watchdog = self.watchdog.get_or_init(Watchdog::shared).clone();
        let supervisor = Supervisor::new(command, self.handles, limit, self.grace, watchdog);
        let before = Snapshot::take(&self.watched);
        let mut options = RunOptions::seeded(seed);
        options.budget.evaluations = Some(u64::MAX);
        options.budget.target = target;
        let solution = smtwt_core::solve_in(&supervisor, instance, &options, surroundings);
        let (log, stop, is_late) = supervisor.ending();
        let kept = log.save(&(assignment.log)())?;
        let mut finished = match solution {
            Err(_) if stop == Some(StopReason::Interrupted) => Finished::default(),
            solution => solution.map_err(|fault| format!("{fault}{kept}"))?.into(),
        };
        if stop != Some(StopReason::Interrupted) {
            before.compare(&self.watched);
        }
        if let Some(stop) = stop {
            finished.stop = stop.name();
        }
        // A program that is told its time is stopped by a clock, whoever reads it.
        finished.repeatable = limit.is_none();
        finished.notes.extend(
            is_late
                .then(|| "it overran its time limit, and what it printed late was counted".into()),
        );
        Ok(finished)
    }
}
