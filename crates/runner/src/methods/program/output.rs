//! What a program prints: sequences, and a log of bounded size.

use std::path::Path;

use smtwt_core::JobId;

/// A log keeps this much of its start, and as much of its end.
const KEPT_BYTES: usize = 32 << 10;
/// A program that logs more than this is taken to be stuck in a loop.
pub(super) const FLOOD_BYTES: usize = 16 << 20;

/// The jobs on `line`, from 0, if it is meant as a sequence of `jobs` jobs. It may be a wrong one.
pub(super) fn sequence_on(line: &[u8], jobs: usize) -> Option<Vec<JobId>> {
    let words = str::from_utf8(line).ok()?.trim_start_matches('\u{FEFF}').split_ascii_whitespace();
    let numbers: Vec<i64> = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let is_job = |number: &i64| (0..=jobs as i64).contains(number);
    // A line of a few numbers, such as an iteration and a cost, is for the log.
    let is_meant = match numbers.len() {
        ..=2 => numbers.len() == jobs && numbers.iter().all(is_job),
        length if length > jobs && counts_up(&numbers) => true,
        length => length == jobs || (2 * length > jobs && numbers.iter().all(is_job)),
    };
    is_meant.then(|| {
        numbers
            .iter()
            .map(|&number| JobId::try_from(number.saturating_sub(1)).unwrap_or(JobId::MAX))
            .collect()
    })
}

/// Whether `numbers` are 1, 2, 3 and so on, in any order.
fn counts_up(numbers: &[i64]) -> bool {
    let mut sorted = numbers.to_vec();
    sorted.sort_unstable();
    sorted.into_iter().eq(1..=numbers.len() as i64)
}

#[derive(Default)]
pub(super) struct Log {
    start: Vec<u8>,
    end: Vec<u8>,
    pub(super) total: usize,
}

impl Log {
    pub(super) fn add(&mut self, bytes: &[u8]) {
        let (first, rest) = bytes.split_at(bytes.len().min(KEPT_BYTES - self.start.len()));
        self.start.extend(first);
        self.end.extend(rest);
        self.total += bytes.len();
        if self.end.len() > 2 * KEPT_BYTES {
            self.end.drain(..self.end.len() - KEPT_BYTES);
        }
    }

    /// Writes it unless it is empty, and returns the words on it that follow a failure's cause.
    pub(super) fn save(&self, path: &Path) -> Result<String, String> {
        if self.total == 0 {
            // An earlier attempt's log must not pass for this one's.
            let _ = std::fs::remove_file(path);
            return Ok(String::new());
        }
        let end = &self.end[self.end.len().saturating_sub(KEPT_BYTES)..];
        let left_out = self.total - self.start.len() - end.len();
        let gap =
            if left_out > 0 { format!("\n[{left_out} bytes left out]\n") } else { String::new() };
        let text = [&self.start, gap.as_bytes(), end].concat();
        (path
            .parent()
            .map_or(Ok(()), std::fs::create_dir_all)
            .and_then(|()| std::fs::write(path, &text)))
        .map_err(|cause| format!("cannot write {}: {cause}", path.display()))?;
        let text = String::from_utf8_lossy(&text);
        let last: String = text
            .lines()
            .rfind(|line| !line.trim().is_empty())
            .unwrap_or_default()
            .trim()
            .chars()
            .take(120)
            .collect();
        Ok(format!("; its log, {}, ends with `{last}`", path.display()))
    }
}
