//! Users' files, from disk or standard input to text and problems.

use std::io::Read;
use std::path::Path;

use smtwt_formats::{MAX_FILE_BYTES, ReadError, ReadOptions, Reading, Remark, SetupSource};

use crate::error::{Context, Result, fail};
use crate::library::event;

fn is_standard_input(path: &Path) -> bool {
    path == "-"
}

/// Stops just past the limit on size, so that the reader refuses an endless input at once.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let source: Box<dyn Read> = if is_standard_input(path) {
        Box::new(std::io::stdin())
    } else {
        Box::new(std::fs::File::open(path).reading(path)?)
    };
    let mut bytes = Vec::with_capacity(
        path.metadata().map_or(0, |file| file.len().min(MAX_FILE_BYTES as u64) as usize + 1),
    );
    source.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).reading(path)?;
    Ok(bytes)
}

pub(crate) fn read_text(path: &Path) -> Result<String> {
    let decoded = smtwt_formats::decode_text(&read_bytes(path)?).at(describe(path))?;
    if let Some(note) = decoded.note {
        event::note(format_args!("note: {}: {note}", describe(path)));
    }
    Ok(decoded.text)
}

/// The inner error is the reader's, which does not name the file.
pub(crate) fn read_instances(
    path: &Path,
    options: &ReadOptions,
) -> Result<std::result::Result<Reading, ReadError>> {
    let bytes = read_bytes(path)?;
    crate::registry::panics::catch(|| smtwt_formats::read(&bytes, &stem(path), options))
        .at(describe(path))
}

/// The setups in the file at `path`, or else on the sheet called `name` beside the jobs.
pub(crate) fn setup_source(path: &Path, name: &str) -> Result<SetupSource> {
    if !path.exists() && !is_standard_input(path) {
        return Ok(SetupSource::Sheet(name.into()));
    }
    Ok(SetupSource::File { name: describe(path), bytes: read_bytes(path)? })
}

/// Shows a remark on how `files` were read. `addition` follows its text.
pub(crate) fn show_remark(files: &str, remark: &Remark, addition: &str) {
    let text = format!("{files}: {}{addition}", remark.text);
    if remark.is_warning { event::warn(text) } else { event::note(format_args!("note: {text}")) }
}

/// What messages call the file.
pub(crate) fn describe(path: &Path) -> String {
    if is_standard_input(path) { "standard input".into() } else { path.display().to_string() }
}

pub(crate) fn stem(path: &Path) -> String {
    if is_standard_input(path) {
        "stdin".into()
    } else {
        path.file_stem().unwrap_or_default().to_string_lossy().into()
    }
}

/// The index of instance `number` among `count`.
pub(crate) fn instance_index(number: u64, count: usize) -> Result<usize> {
    match usize::try_from(number) {
        Ok(number) if (1..=count).contains(&number) => Ok(number - 1),
        _ if count == 1 => fail!("there is no instance {number}, only instance 1"),
        _ => fail!("there is no instance {number}, only 1 to {count}"),
    }
}
