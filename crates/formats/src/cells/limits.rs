//! How large a file may be.

use crate::error::{Result, refuse};

/// The largest file that is read.
pub const MAX_FILE_BYTES: usize = 64 << 20;
/// The most cells in a file, and in the rectangle around a sheet's values.
pub(crate) const MAX_CELLS: usize = 8_000_000;
/// Enough for the most jobs at one number a line.
const MAX_LINES: usize = 3 * smtwt_core::Instance::MAX_JOBS + 1000;

pub(crate) fn check_size(bytes: &[u8]) -> Result<()> {
    if bytes.len() > MAX_FILE_BYTES {
        refuse!(TooLarge, "it is larger than the limit of {} MiB; split it", MAX_FILE_BYTES >> 20);
    }
    Ok(())
}

pub(super) fn check_extent(text: &str) -> Result<()> {
    // Counted before anything is stored, so that refusing a huge file takes no more memory.
    let mut lines = 0;
    let mut cells = 0;
    let mut after_space = true;
    for byte in text.bytes() {
        if byte == b'\n' {
            lines += 1;
        }
        let starts_word = after_space && !byte.is_ascii_whitespace();
        if starts_word || b",;\t|".contains(&byte) {
            cells += 1;
        }
        after_space = byte.is_ascii_whitespace();
    }
    if lines > MAX_LINES || cells > MAX_CELLS {
        refuse!(
            TooLarge,
            "it is past the limit of {MAX_LINES} lines or {MAX_CELLS} values; split it, or give a large matrix of setups by families"
        );
    }
    Ok(())
}
