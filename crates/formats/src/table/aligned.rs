//! Tables whose columns are lined up with spaces: their headings, and which value is under which.

use std::ops::Range;

use super::split::{parts, unquoted};
use crate::cells::{Cell, Grid, Origin, Row, before_comment, comment, is_number};
use crate::words::{Certainty, Meaning, Role, meaning};

/// A header's columns. Where single spaces separate them, a word such as "time" or "(h)" still
/// belongs to the word before it.
fn headings(line: &str) -> Vec<Range<usize>> {
    const CONTINUATIONS: &[&str] = &[
        "value",
        "known",
        "bound",
        "time",
        "times",
        "date",
        "dates",
        "cost",
        "penalty",
        "name",
        "id",
        "no",
        "no.",
        "number",
        "tardiness",
    ];
    let mut headings: Vec<Range<usize>> = Vec::new();
    for part in parts(line, 1) {
        let word = line[part.clone()].to_lowercase();
        let continues = |last: &Range<usize>| {
            let before = &line[last.clone()];
            let is_open = before.matches(['(', '[']).count() > before.matches([')', ']']).count();
            let is_qualifier = before.len() > 2
                && !before.contains([' ', '_', ')'])
                && !["weight", "duration", "deadline", "priority"]
                    .contains(&&*before.to_lowercase());
            let is_pair = match meaning(&word) {
                Meaning::Read(role, Certainty::Clear) if word != "penalty" => {
                    matches!(meaning(before), Meaning::Extra if role == Role::Weight)
                }
                _ => {
                    CONTINUATIONS.contains(&&*word)
                        && (word != "tardiness" || before.eq_ignore_ascii_case("weighted"))
                        && !(word.starts_with("time") && before.eq_ignore_ascii_case("job"))
                }
            };
            &line[last.end..part.start] == " "
                && (is_open || word.starts_with(['(', '[']) || (is_qualifier && is_pair))
        };
        match headings.last_mut() {
            Some(last) if continues(last) => last.end = part.end,
            _ => headings.push(part),
        }
    }
    headings
}

/// Each of the first `candidates` lines that could head aligned columns, in each way to split it.
pub(crate) fn aligned_headers(
    text: &str,
    candidates: usize,
) -> impl Iterator<Item = AlignedHeader<'_>> {
    let lines =
        text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()).take(candidates);
    let wordy = lines.filter(|(_, line)| line.len() < 2000 && line.contains(char::is_alphabetic));
    wordy.flat_map(move |(index, line)| {
        let skipped = line.len() - comment(line).map_or(line.len(), str::len);
        let shift = |ranges: Vec<Range<usize>>| {
            ranges.into_iter().map(|range| range.start + skipped..range.end + skipped).collect()
        };
        [
            parts(line, 2),
            headings(line),
            shift(parts(&line[skipped..], 2)),
            shift(headings(&line[skipped..])),
        ]
        .map(|spans| AlignedHeader { text, index, line, spans })
    })
}

pub(crate) struct AlignedHeader<'a> {
    text: &'a str,
    /// Among the lines, from 0.
    index: usize,
    line: &'a str,
    spans: Vec<Range<usize>>,
}

impl<'a> AlignedHeader<'a> {
    /// The number of rows above the header in its grid.
    pub(crate) fn titles(&self) -> usize {
        self.text.lines().take(self.index).filter(|line| !line.trim().is_empty()).count()
    }

    /// The lines above as titles, the header, and up to `most_rows` rows matched to its columns.
    pub(crate) fn grid(&self, most_rows: usize) -> Grid<'a> {
        let lines = self.text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty());
        let titles = lines
            .clone()
            .take_while(|line| line.0 < self.index)
            .map(|(index, line)| Row::new(index + 1, vec![Cell::borrowed(line)]));
        let header = Row::new(
            self.index + 1,
            self.spans.iter().map(|span| unquoted(&self.line[span.clone()])).collect(),
        );
        let body =
            lines.skip_while(|line| line.0 <= self.index).take(most_rows).map(|(index, line)| {
                let is_comment = comment(line).is_some();
                let line = before_comment(line);
                let cells = self.match_columns(line);
                let is_ragged = cells.is_none();
                let cells = cells.unwrap_or_else(|| {
                    parts(line, 1).into_iter().map(|range| unquoted(&line[range])).collect()
                });
                Row {
                    is_ragged,
                    is_comment,
                    starts_quoted: line.starts_with('"'),
                    ..Row::new(index + 1, cells)
                }
            });
        Grid::new(Origin::Lines, titles.chain([header]).chain(body).collect())
    }

    fn match_columns(&self, line: &'a str) -> Option<Vec<Cell<'a>>> {
        let cells = |ranges: &[Range<usize>]| {
            ranges.iter().map(|range| unquoted(&line[range.clone()])).collect::<Vec<_>>()
        };
        let wide = parts(line, 2);
        let narrow = parts(line, 1);
        if let Some(ranges) =
            [&wide, &narrow].into_iter().find(|ranges| ranges.len() == self.spans.len())
        {
            return Some(cells(ranges));
        }
        if self.line.trim().contains("  ")
            && let Some(by_position) = self.under_headings(line, &wide)
        {
            return Some(by_position);
        }
        // The spare words belong to a name in the first column, if they are words.
        let last_of_name = narrow.len().checked_sub(self.spans.len())?;
        let is_name = matches!(
            meaning(&self.line[self.spans.first()?.clone()]),
            Meaning::Read(Role::Name, _)
        );
        let is_numbered = last_of_name == 1
            && ["job", "task", "order"].contains(&&*line[narrow[0].clone()].to_lowercase());
        if !is_name || line.starts_with('"') {
            return None;
        }
        let is_word = |part: usize| !is_number(&unquoted(&line[narrow[part].clone()]));
        let is_text = is_word(0) && is_word(last_of_name);
        if !is_numbered && !is_text {
            return None;
        }
        let mut row = vec![Cell::borrowed(&line[..narrow[last_of_name].end])];
        row.extend(cells(&narrow[last_of_name + 1..]));
        Some(row)
    }

    /// Each value under the one heading that it overlaps. A row label before the first is dropped.
    fn under_headings(&self, line: &'a str, values: &[Range<usize>]) -> Option<Vec<Cell<'a>>> {
        let letters = |line: &str, range: &Range<usize>| {
            line[..range.start].chars().count()..line[..range.end].chars().count()
        };
        let spans: Vec<_> = self.spans.iter().map(|span| letters(self.line, span)).collect();
        let mut cells = vec![Cell::default(); spans.len()];
        for (index, value) in values.iter().enumerate().take(spans.len() + 2) {
            let at = letters(line, value);
            let mut above = (0..spans.len())
                .filter(|&column| spans[column].start < at.end && at.start < spans[column].end);
            match (above.next(), above.next()) {
                (Some(column), None) if cells[column].is_blank() => {
                    cells[column] = Cell::borrowed(&line[value.clone()])
                }
                (None, _) if index == 0 && at.end <= spans.first()?.start => {}
                _ => return None,
            }
        }
        Some(cells)
    }
}
