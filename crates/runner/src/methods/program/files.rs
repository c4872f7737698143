//! The files that count in a program's fingerprint.

use std::io::Read;
use std::path::{Path, PathBuf};

use smtwt_core::Digest;

use super::watch::WatchedFile;
use crate::registry::{BadSetting, Parts};
use crate::reuse::fingerprint::Fingerprint;

/// What the user says about files, beyond the command.
pub(crate) struct FileLists {
    /// Files, folders and globs that count too.
    pub(crate) depends_on: Vec<String>,
    /// Files, folders, globs and programs that do not count.
    pub(crate) ignores: Vec<String>,
}

impl FileLists {
    pub(crate) const DEPENDS_ON: &str = "depends_on";
    pub(crate) const IGNORES: &str = "ignores";

    fn is_ignored(&self, name: &str) -> bool {
        let name = without_dot(name);
        self.ignores.iter().map(|entry| without_dot(entry)).any(|entry| {
            Path::new(name).starts_with(entry)
                || glob::Pattern::new(entry).is_ok_and(|pattern| pattern.matches(name))
        })
    }
}

/// The files of one command, as they are found.
pub(super) struct Files<'a> {
    folder: &'a Path,
    lists: &'a FileLists,
    digest: Digest,
    parts: Parts,
    watched: Vec<WatchedFile>,
}

impl<'a> Files<'a> {
    /// Adds the files to `settings`, which is the digest of everything else. Also returns the
    /// files that the command names, which the program may turn out to write.
    pub(super) fn fingerprint(
        words: &[String],
        lists: &'a FileLists,
        folder: &'a Path,
        settings: Digest,
    ) -> Result<(Fingerprint, Vec<WatchedFile>), BadSetting> {
        let bad = |key: &str, message| BadSetting { key: key.into(), message };
        let mut files =
            Self { folder, lists, digest: settings, parts: Parts::new(), watched: Vec::new() };
        // Stored runs depend on this order.
        files.add_named(words).map_err(|message| bad("command", message))?;
        files.add_programs(words).map_err(|message| bad("command", message))?;
        files.add_dependencies().map_err(|message| bad(FileLists::DEPENDS_ON, message))?;
        Ok((Fingerprint { hash: files.digest.finish(), parts: files.parts }, files.watched))
    }

    /// The files that a word names, alone or after `=`.
    fn add_named(&mut self, words: &[String]) -> Result<(), String> {
        let names = words
            .iter()
            .flat_map(|word| [Some(&**word), word.split_once('=').map(|parts| parts.1)])
            .flatten();
        for name in names {
            if is_stream(name) || self.lists.is_ignored(name) {
                continue;
            }
            let part = format!("the file {name}");
            let path = self.folder.join(name);
            // The first file is the program itself, or the script of an interpreter.
            let may_be_code = self.parts.is_empty();
            if path.is_file() {
                self.add(part.clone(), &path)?;
            }
            if self.watched.iter().all(|file| file.part != part) {
                self.watched.push(WatchedFile::new(part, path, may_be_code));
            }
        }
        Ok(())
    }

    /// The program, unless its word is its path. One such as `nice` may start a later word.
    fn add_programs(&mut self, words: &[String]) -> Result<(), String> {
        let program = locate(&words[0], self.folder).ok_or_else(|| missing_program(&words[0]))?;
        if program == self.folder.join(&words[0]) {
            return Ok(());
        }
        for word in words {
            if let Some(path) = locate(word, self.folder)
                && path != self.folder.join(word)
                && !self.lists.is_ignored(word)
                // A program need not be readable to run.
                && std::fs::File::open(&path).is_ok()
            {
                self.add(format!("the program {word}"), &path)?;
            }
        }
        Ok(())
    }

    fn add_dependencies(&mut self) -> Result<(), String> {
        let mut paths = Vec::new();
        for entry in &self.lists.depends_on {
            paths.extend(expand(self.folder, entry)?);
        }
        paths.sort();
        paths.dedup();
        for path in paths {
            let relative = path.strip_prefix(self.folder).unwrap_or(&path);
            let name = relative.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
            if self.lists.is_ignored(&name) {
                continue;
            }
            self.digest = self.digest.text(&name);
            self.add(format!("the dependency {name}"), &path)?;
            // The user has said that it counts, whoever writes it.
            self.watched.retain(|file| file.path != path);
        }
        Ok(())
    }

    fn add(&mut self, part: String, path: &Path) -> Result<(), String> {
        let checksum =
            checksum(path).map_err(|cause| format!("cannot read {}: {cause}", path.display()))?;
        self.digest = self.digest.number(checksum.into());
        self.parts.insert(part, checksum.into());
        Ok(())
    }
}

/// A path counts from `folder`. A bare name is looked for on the PATH, and then there.
pub(super) fn locate(program: &str, folder: &Path) -> Option<PathBuf> {
    let is_bare = Path::new(program).components().count() == 1 && !program.contains('/');
    let search_path = if is_bare { std::env::var_os("PATH") } else { None };
    let folders = search_path.iter().flat_map(std::env::split_paths).chain([folder.into()]);
    let names = [program.to_string(), format!("{program}{}", std::env::consts::EXE_SUFFIX)];
    folders
        .flat_map(|place| names.clone().map(|name| folder.join(&place).join(name)))
        .find(|path| path.is_file())
}

fn missing_program(word: &str) -> String {
    let hint = if word.contains(' ') {
        "; give each word apart, as [\"python3\", \"tabu.py\"]"
    } else {
        ""
    };
    format!("there is no program `{word}` on the PATH or beside the experiment file{hint}")
}

/// Such a name looks like a file whenever our own output is redirected to one.
fn is_stream(name: &str) -> bool {
    ["/dev/stdin", "/dev/stdout", "/dev/stderr"].contains(&name) || name.starts_with("/dev/fd/")
}

fn without_dot(name: &str) -> &str {
    name.strip_prefix("./").unwrap_or(name)
}

/// The files that an entry of `depends_on` means: itself, those below it, or those that it matches.
fn expand(folder: &Path, entry: &str) -> Result<Vec<PathBuf>, String> {
    let path = folder.join(entry);
    if path.is_file() {
        return Ok(vec![path]);
    }
    let escaped = |path: &Path| PathBuf::from(glob::Pattern::escape(&path.to_string_lossy()));
    let pattern =
        if path.is_dir() { escaped(&path).join("**/*") } else { escaped(folder).join(entry) };
    let mut options = glob::MatchOptions::new();
    options.require_literal_leading_dot = true;
    let mut paths: Vec<PathBuf> = glob::glob_with(&pattern.to_string_lossy(), options)
        .map_err(|cause| format!("`{entry}` is no glob: {cause}"))?
        .collect::<Result<_, _>>()
        .map_err(|cause| cause.to_string())?;
    // Python writes these as it runs.
    paths.retain(|path| path.is_file() && path.iter().all(|part| part != "__pycache__"));
    if paths.is_empty() {
        return Err(format!("no file matches `{entry}` beside the experiment file"));
    }
    Ok(paths)
}

fn checksum(path: &Path) -> std::io::Result<u32> {
    let mut file = std::fs::File::open(path)?;
    let mut checksum = crc32fast::Hasher::new();
    let mut block = vec![0; 1 << 16];
    while let length @ 1.. = file.read(&mut block)? {
        checksum.update(&block[..length]);
    }
    Ok(checksum.finalize())
}
