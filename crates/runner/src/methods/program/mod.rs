//! `command`: a program in any language as an algorithm.

mod output;
mod process;
mod supervisor;
mod template;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use smtwt_core::{RunOptions, StopReason};
use smtwt_formats::{Problem, canonical_csv};
use supervisor::Supervisor;
use template::Template;

use super::assignment::{Assignment, Finished};
use super::fingerprint::of_settings;
use crate::registry::{BadSetting, Limits, Parameters, Registry, Settings, Value};

pub(crate) struct Program {
    pub(super) settings: Settings,
    pub(super) limits: Limits,
    /// Of the command, the settings and the files that they name.
    pub(super) fingerprint: u64,
    template: Template,
    /// Where it runs.
    folder: PathBuf,
    grace: Duration,
}

impl Program {
    pub(crate) const NAME: &str = "command";

    /// Each of `given` that is no limit must be a placeholder in `words`.
    pub(crate) fn new(
        words: &[String],
        given: &Settings,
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
        let digest = template
            .digest_files(&folder, of_settings(Self::NAME, &settings))
            .map_err(|message| bad("command", message))?;
        Ok(Self {
            settings,
            limits,
            fingerprint: digest.finish(),
            template,
            folder,
            grace: Duration::from_secs_f64(grace),
        })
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

        let (limit, target) =
            (self.limits.budget(instance.job_count()).time, self.limits.target(units, reference));
        let words = self.template.filled(&[
            file.display().to_string(),
            seed.to_string(),
            limit.unwrap_or_default().as_secs_f64().to_string(),
            instance.job_count().to_string(),
            surroundings.run.to_string(),
        ]);
        let mut command = Command::new(
            template::locate(&words[0], &self.folder).unwrap_or_else(|| words[0].clone().into()),
        );
        // Python would hold back what it prints into a pipe, and lose it when it is stopped.
        command.args(&words[1..]).current_dir(&self.folder).env("PYTHONUNBUFFERED", "1");

        let supervisor = Supervisor::new(command, limit, self.grace);
        let mut options = RunOptions::seeded(seed);
        (options.budget.evaluations, options.budget.target) = (Some(u64::MAX), target);
        let solution = smtwt_core::solve_in(&supervisor, instance, &options, surroundings);
        let (log, stop, is_late) = supervisor.ending();
        let kept = log.save(&(assignment.log)())?;
        let mut finished = match solution {
            Err(_) if stop == Some(StopReason::Interrupted) => Finished::default(),
            solution => solution.map_err(|fault| format!("{fault}{kept}"))?.into(),
        };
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
