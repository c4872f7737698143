//! Claiming an output folder, and replacing its files atomically.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Component, Path, PathBuf};
use std::time::Duration;

use super::ownership::{
    FILES_LOCK, FOLDER_LOCK, JOURNAL, busy, check_inputs, check_owner, lacks_locks,
};
use super::{Journal, JournalWriter, Manifest, PartialFile};
use crate::error::{Context, Result, fail};
use crate::library::event;
use crate::plan::{Plan, Shard, Task, Work};
use crate::reuse::{Sources, explain_reuse};

const PLAN: &str = "journal/plan.json";
const SHARD_COUNT: &str = "journal/shards.txt";
const OUTPUTS: &str = "journal/outputs.json";
const ABANDONED_AFTER: Duration = Duration::from_secs(24 * 3600);

/// What a command wants of a folder.
#[derive(Clone, Copy)]
pub(crate) struct Claim {
    /// How many shards the plan is split into.
    pub(crate) shards: usize,
    /// The one shard to run, or `None` to have the whole folder.
    pub(crate) shard: Option<Shard>,
    /// Forget the finished runs.
    pub(crate) fresh: bool,
    /// Use the folder even if it is not this experiment's.
    pub(crate) overwrite: bool,
}

/// An output folder. Its locks only refuse a second process early: shards are safe without them,
/// as each appends to its own file and every shared file is replaced whole.
pub(crate) struct Folder {
    pub(crate) path: PathBuf,
    locks: Vec<File>,
}

impl Folder {
    /// Makes `path` the home of `work`, unless that would harm what is there.
    pub(crate) fn claim(path: &Path, work: &Work<'_>, claim: Claim) -> Result<Self> {
        check_inputs(path, &work.plan, &work.experiment.inputs, &earlier_outputs(path))?;
        check_owner(path, &work.plan.name, claim.overwrite)?;
        fs::create_dir_all(path.join(JOURNAL)).writing(path)?;
        let mut folder = Self::locked(path, claim.shard.is_none())?;
        if let Some(shard) = claim.shard {
            let lock = folder.lock_file(&format!("{}.lock", shard_stem(shard)))?;
            busy(lock.try_lock(), &format!("shard {shard} of {}", path.display()))?;
            folder.locks.push(lock);
        }
        let _files = folder.lock_files()?;
        // Another experiment may have got in between the first look and the lock.
        check_owner(path, &work.plan.name, claim.overwrite)?;

        if let Some(earlier) = Manifest::read(path)?.map(|manifest| manifest.experiment.seed)
            && earlier != work.plan.seed
        {
            event::note(format_args!(
                "note: this replaces the results of seed {earlier} in {}; --out keeps seeds apart",
                path.display()
            ));
        }

        let plan = serde_json::to_string(&work.plan).at("cannot save the plan")?;
        let is_new = fs::read(path.join(PLAN)).ok().as_deref() != Some(plan.as_bytes());
        if is_new && !claim.fresh {
            explain_reuse(&folder, &work.plan)?;
        }
        if is_new || claim.fresh {
            // Results of another plan must not pass for this one's. The journal can remake them.
            folder.replace_outputs(&[])?;
        }
        if claim.fresh {
            folder.forget_runs(claim.shard)?;
        }
        folder.write(Manifest::FILE, &Manifest::text(work))?;
        folder.write(SHARD_COUNT, &format!("{}\n", claim.shards))?;
        if is_new {
            folder.write(PLAN, &plan)?;
        }
        Ok(folder)
    }

    /// Opens a folder to report on it.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        Self::check_is_one(path)?;
        Self::locked(path, false)
    }

    /// Refuses anything but an output folder of a format that can be read.
    pub(crate) fn check_is_one(path: &Path) -> Result {
        fs::read_dir(path).reading(path)?;
        if Manifest::read(path)?.is_none() || !path.join(PLAN).is_file() {
            fail!(
                "{} is no output folder of smtwt: it lacks {} or {PLAN}",
                path.display(),
                Manifest::FILE
            );
        }
        Ok(())
    }

    fn locked(path: &Path, alone: bool) -> Result<Self> {
        let mut folder = Self { path: path.into(), locks: Vec::new() };
        let lock = folder.lock_file(FOLDER_LOCK)?;
        busy(
            if alone { lock.try_lock() } else { lock.try_lock_shared() },
            &path.display().to_string(),
        )?;
        folder.locks.push(lock);
        Ok(folder)
    }

    fn lock_file(&self, name: &str) -> Result<File> {
        File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(self.path.join(JOURNAL).join(name))
            .writing(&self.path)
    }

    /// Waits for the right to write shared files, which lasts until the result is dropped.
    pub(crate) fn lock_files(&self) -> Result<File> {
        let lock = self.lock_file(FILES_LOCK)?;
        if let Err(cause) = lock.lock()
            && !lacks_locks(&cause)
        {
            fail!("cannot lock {}: {cause}", self.path.display());
        }
        // The lock may not reach other machines, so only its age shows that a file's writer has died.
        let is_abandoned = |path: &&PathBuf| {
            let written = path.metadata().and_then(|file| file.modified());
            written.is_ok_and(|written| written.elapsed().is_ok_and(|age| age > ABANDONED_AFTER))
        };
        let partial = journal_files(&self.path, super::partial::EXTENSION)?;
        partial.iter().filter(is_abandoned).try_for_each(|path| remove(path))?;
        Ok(lock)
    }

    pub(crate) fn plan(&self) -> Result<Plan> {
        Self::stored_plan(&self.path)
    }

    /// The last plan of the output folder `folder`, which need not be claimed or open.
    pub(crate) fn stored_plan(folder: &Path) -> Result<Plan> {
        let path = folder.join(PLAN);
        serde_json::from_slice(&fs::read(&path).reading(&path)?).reading(&path)
    }

    /// How many shards the plan was last split into.
    pub(crate) fn shard_count(&self) -> usize {
        let count = fs::read_to_string(self.path.join(SHARD_COUNT))
            .ok()
            .and_then(|text| text.trim().parse().ok());
        count.filter(|count| (1..=Shard::MOST).contains(count)).unwrap_or(1)
    }

    pub(crate) fn journal(&self) -> Result<Journal> {
        Journal::read(journal_files(&self.path, "runs")?)
    }

    pub(crate) fn journal_writer(&self, shard: Shard) -> Result<JournalWriter> {
        JournalWriter::open(self.run_file(shard))
    }

    fn run_file(&self, shard: Shard) -> PathBuf {
        self.path.join(JOURNAL).join(format!("{}.runs", shard_stem(shard)))
    }

    /// A shard spares the files of its fellow shards, which may be running afresh too.
    fn forget_runs(&self, shard: Option<Shard>) -> Result {
        let is_fellow = |path: &Path| {
            shard.is_some_and(|shard| {
                *path != self.run_file(shard)
                    && path.to_string_lossy().ends_with(&format!("-of-{}.runs", shard.count))
            })
        };
        journal_files(&self.path, "runs")?
            .iter()
            .filter(|path| !is_fellow(path))
            .try_for_each(|path| remove(path))?;
        if shard.is_none() { Sources::forget(&self.path) } else { Ok(()) }
    }

    /// Records that `names` are about to be written, and removes our earlier results that are not
    /// among them. Files that the user has put here are never touched.
    pub(crate) fn replace_outputs(&self, names: &[&str]) -> Result {
        let kept: HashSet<&str> = names.iter().copied().collect();
        let earlier = earlier_outputs(&self.path);
        let is_inside = |name: &&String| {
            Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
        };
        earlier
            .iter()
            .filter(is_inside)
            .filter(|name| !kept.contains(name.as_str()))
            .try_for_each(|name| remove(&self.path.join(name)))?;
        self.write(OUTPUTS, &serde_json::to_string(names).at("cannot list the results")?)
    }

    /// Where a program's log of `task` goes. The numbers keep apart names that differ only in
    /// signs that a file name cannot hold.
    pub(crate) fn log(&self, plan: &Plan, task: Task) -> PathBuf {
        let [label, name] =
            [&plan.algorithms[task.algorithm].label, &plan.instances[task.instance].name]
                .map(|name| portable_name(name));
        self.path.join(format!(
            "logs/{}-{label}/{}-{name}-run{}.log",
            task.algorithm + 1,
            task.instance + 1,
            task.run
        ))
    }

    pub(crate) fn write(&self, name: &str, content: &(impl AsRef<[u8]> + ?Sized)) -> Result {
        let mut file = self.create(name)?;
        file.write_all(content.as_ref()).writing(&file.path)?;
        file.commit()
    }

    /// Starts a file that appears under `name` only once it is whole. Needs [`Self::lock_files`].
    pub(crate) fn create(&self, name: &str) -> Result<PartialFile> {
        // The journal can remake any result, but nothing can remake the folder's own records.
        PartialFile::new(
            self.path.join(name),
            &self.path.join(JOURNAL),
            name == Manifest::FILE || name == PLAN,
        )
    }
}

/// The result files that we last wrote in `folder`.
fn earlier_outputs(folder: &Path) -> Vec<String> {
    let list = fs::read(folder.join(OUTPUTS)).unwrap_or_default();
    serde_json::from_slice(&list).unwrap_or_default()
}

/// The files in the journal of `folder` that have the extension `wanted`, in order.
pub(crate) fn journal_files(folder: &Path, wanted: &str) -> Result<Vec<PathBuf>> {
    let journal = folder.join(JOURNAL);
    let paths = fs::read_dir(&journal).and_then(|entries| {
        entries.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()
    });
    let mut paths = paths.reading(&journal)?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == wanted));
    paths.sort();
    Ok(paths)
}

pub(crate) fn remove(path: &Path) -> Result {
    fs::remove_file(path)
        .or_else(|cause| if cause.kind() == ErrorKind::NotFound { Ok(()) } else { Err(cause) })
        .writing(path)
}

fn shard_stem(shard: Shard) -> String {
    format!("{}-of-{}", shard.index, shard.count)
}

/// A user's name as one harmless part of a path.
pub(crate) fn portable_name(name: &str) -> String {
    let name: String = name
        .chars()
        .take(60)
        .map(|letter| if letter.is_alphanumeric() || "-_.".contains(letter) { letter } else { '_' })
        .collect();
    if name.starts_with(['.', '-']) { format!("_{name}") } else { name }
}
