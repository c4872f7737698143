//! Fitting text into a plot.

use crate::table::printable;

/// A generous guess, as no font is at hand to measure.
pub(super) fn text_width(text: &str) -> u32 {
    text.chars()
        .map(|letter| {
            if letter.is_ascii_lowercase() || letter == ' ' {
                7
            } else if letter.is_ascii() {
                9
            } else {
                13
            }
        })
        .sum()
}

/// `text`, with its middle left out if it is wider than `width`. Labels of a grid differ at their ends.
pub(super) fn shortened(text: &str, width: u32) -> String {
    let letters: Vec<char> = printable(text).chars().collect();
    let keeping = |count: usize| -> String {
        letters[..count / 3]
            .iter()
            .chain(&['…'])
            .chain(&letters[letters.len() - (count - count / 3)..])
            .collect()
    };
    let candidates = std::iter::once(letters.iter().collect())
        .chain((0..letters.len().min(150)).rev().map(keeping));
    candidates.into_iter().find(|text: &String| text_width(text) <= width).unwrap_or_default()
}
