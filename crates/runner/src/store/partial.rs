//! A file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::error::{Context, Result};

pub(super) const EXTENSION: &str = "partial";

pub(crate) struct PartialFile {
    pub(crate) path: PathBuf,
    writer: BufWriter<File>,
    partial: TempPath,
    must_sync: bool,
}

impl PartialFile {
    /// Writes in the folder `scratch`, which must be on the same file system as `path`.
    pub(super) fn new(path: PathBuf, scratch: &Path, must_sync: bool) -> Result<Self> {
        // Created here and not by tempfile, whose files only their owner may read.
        let file = tempfile::Builder::new()
            .suffix(&format!(".{EXTENSION}"))
            .make_in(scratch, |path| File::create_new(path));
        let (file, partial) = file.writing(&path)?.into_parts();
        Ok(Self { path, writer: BufWriter::with_capacity(1 << 16, file), partial, must_sync })
    }

    pub(crate) fn commit(mut self) -> Result {
        self.writer.flush().writing(&self.path)?;
        if self.must_sync {
            self.writer.get_ref().sync_data().writing(&self.path)?;
        }
        if let Some(parent) = self.path.parent().filter(|parent| !parent.is_dir()) {
            fs::create_dir_all(parent).writing(parent)?;
        }
        self.partial.persist(&self.path).map_err(|failure| failure.error).writing(&self.path)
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
