//! A command's words, with their placeholders.

use crate::error::unknown;
use crate::registry::Settings;

/// The placeholders that differ from run to run.
const OF_A_RUN: [&str; 5] = ["instance", "seed", "seconds", "jobs", "run"];

pub(super) struct Template {
    words: Vec<String>,
    /// The user's own placeholders and their values.
    settings: Vec<(String, String)>,
}

impl Template {
    pub(super) fn new(
        words: &[String],
        settings: &Settings,
        has_time_limit: bool,
    ) -> Result<Self, String> {
        if let Some(key) =
            settings.keys().find(|key| *key != "seconds" && OF_A_RUN.contains(&key.as_str()))
        {
            return Err(format!(
                "{{{key}}} is filled in for each run, so `{key}` cannot be set here"
            ));
        }
        let known = || OF_A_RUN.into_iter().chain(settings.keys().map(String::as_str));
        for word in words {
            // Other braces may be a program's own, as in a script given with -c.
            let is_script = word.contains(' ');
            let value = if is_script { "" } else { word.rsplit('=').next().unwrap_or_default() };
            let name =
                value.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or_default();
            if !name.is_empty()
                && name.chars().all(|letter| letter.is_alphabetic() || letter == '_')
                && known().all(|known| known != name)
            {
                return Err(unknown("placeholder", name, known()));
            } else if word.contains("{seconds}") && !has_time_limit {
                return Err("{seconds} needs the key `seconds` or `seconds_per_job`".into());
            }
        }
        let settings = settings
            .iter()
            .filter(|setting| setting.0 != "seconds")
            .map(|(key, value)| (key.clone(), value.to_string()));
        Ok(Self { words: words.into(), settings: settings.collect() })
    }

    /// `values` are in the order of [`OF_A_RUN`]. What is filled in is not searched again.
    pub(super) fn filled(&self, values: &[String]) -> Vec<String> {
        let value = |name: &str| {
            let settings = self.settings.iter().map(|(key, value)| (key.as_str(), value));
            OF_A_RUN
                .into_iter()
                .zip(values)
                .chain(settings)
                .find(|known| known.0 == name)
                .map(|known| known.1)
        };
        let fill = |word: &String| {
            let mut parts = word.split('{');
            let start = parts.next().unwrap_or_default().to_string();
            parts.fold(start, |text, part| {
                match part.split_once('}').and_then(|(name, rest)| Some((value(name)?, rest))) {
                    Some((value, rest)) => text + value + rest,
                    None => text + "{" + part,
                }
            })
        };
        self.words.iter().map(fill).collect()
    }
}
