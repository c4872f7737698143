//! A command's words, with their placeholders.

use std::io::Read;
use std::path::{Path, PathBuf};

use smtwt_core::Digest;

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
            let value = word.rsplit('=').next().filter(|_| !word.contains(' ')).unwrap_or_default();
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

    /// Adds the content of each file that a word names, alone or after `=`. A program that is found
    /// on the PATH, such as `python3`, may differ between machines and is left out.
    pub(super) fn digest_files(&self, folder: &Path, mut digest: Digest) -> Result<Digest, String> {
        let words = self.filled(&[]);
        if locate(&words[0], folder).is_none() {
            let hint = if words[0].contains(' ') {
                "; give each word apart, as [\"python3\", \"tabu.py\"]"
            } else {
                ""
            };
            return Err(format!(
                "there is no program `{}` on the PATH or beside the experiment file{hint}",
                words[0]
            ));
        }
        let names = words
            .iter()
            .flat_map(|word| [Some(&**word), word.split_once('=').map(|parts| parts.1)])
            .flatten();
        for path in names.map(|name| folder.join(name)).filter(|path| path.is_file()) {
            let cannot_read = |cause| format!("cannot read {}: {cause}", path.display());
            let (mut file, mut checksum, mut block) = (
                std::fs::File::open(&path).map_err(cannot_read)?,
                crc32fast::Hasher::new(),
                vec![0; 1 << 16],
            );
            while let length @ 1.. = file.read(&mut block).map_err(cannot_read)? {
                checksum.update(&block[..length]);
            }
            digest = digest.number(checksum.finalize().into());
        }
        Ok(digest)
    }
}

/// A path counts from `folder`. A bare name is looked for on the PATH, and then there.
pub(super) fn locate(program: &str, folder: &Path) -> Option<PathBuf> {
    let search_path = std::env::var_os("PATH")
        .filter(|_| Path::new(program).components().count() == 1 && !program.contains('/'));
    let folders = search_path.iter().flat_map(std::env::split_paths).chain([folder.into()]);
    let names = [program.to_string(), format!("{program}{}", std::env::consts::EXE_SUFFIX)];
    folders
        .flat_map(|place| names.clone().map(|name| folder.join(&place).join(name)))
        .find(|path| path.is_file())
}
