//! A file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use crate::error::{Context, Result};

pub(crate) struct PartialFile {
    pub(crate) path: PathBuf,
    partial: PathBuf,
    writer: BufWriter<File>,
    must_sync: bool,
}

impl PartialFile {
    /// Writes to `partial`, which must be on the same file system as `path`.
    pub(super) fn new(path: PathBuf, partial: PathBuf, must_sync: bool) -> Result<Self> {
        let writer = BufWriter::with_capacity(1 << 16, File::create(&partial).writing(&path)?);
        Ok(Self { path, partial, writer, must_sync })
    }

    pub(crate) fn commit(mut self) -> Result {
        self.writer.flush().writing(&self.path)?;
        if self.must_sync {
            self.writer.get_ref().sync_data().writing(&self.path)?;
        }
        if let Some(parent) = self.path.parent().filter(|parent| !parent.is_dir()) {
            fs::create_dir_all(parent).writing(parent)?;
        }
        fs::rename(&self.partial, &self.path).writing(&self.path)
    }
}

impl Write for PartialFile {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.writer.flush()
    }
}

impl Drop for PartialFile {
    fn drop(&mut self) {
        // After a commit there is nothing to remove; after an error this frees the disk.
        let _ = fs::remove_file(&self.partial);
    }
}
