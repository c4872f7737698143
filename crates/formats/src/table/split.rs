//! Text into cells: at a separator, or at the spaces between aligned columns.

use std::ops::Range;

use crate::cells::{Cell, Grid, Origin, Row, before_comment, comment, is_number};
use crate::words::{Certainty, Meaning, Role, meaning};

/// The first `most_rows` rows of `text`, split as CSV is.
pub(crate) fn at_separator(text: &str, separator: u8, most_rows: usize) -> Grid<'static> {
    let mut parser = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut rows = Vec::new();
    let mut record = csv::StringRecord::new();
    while rows.len() < most_rows && parser.read_record(&mut record).unwrap_or(false) {
        // A record's position is that of the blank lines before it.
        let position = record.position().expect("a record that was read has a position");
        let raw = text.get(position.byte() as usize..).unwrap_or_default();
        let line = raw.trim_start_matches('\n');
        let last = record.len().saturating_sub(1);
        let cell = |(column, field): (usize, &str)| cell_of_field(field, column == last);
        let blank_lines = raw.len() - line.len();
        let number = position.line() as usize + blank_lines;
        let mut row = Row::new(number, record.iter().enumerate().map(cell).collect());
        row.is_comment = comment(line).is_some();
        row.starts_quoted = line.starts_with('"');
        if !row.cells.is_empty() {
            rows.push(row);
        }
    }
    let mut grid = Grid::new(Origin::Lines, rows);
    grid.separator = Some(separator.into());
    grid
}

/// A CSV field without the quotes that the parser left, or a comment after the row's last number.
fn cell_of_field(field: &str, is_last: bool) -> Cell<'static> {
    let mut text = field.trim();
    // The parser takes a quote after ", " for part of the text.
    if field.starts_with(' ')
        && let Some(inside) = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'))
    {
        text = inside;
    }
    let value = before_comment(text);
    if is_last && value.len() < text.len() && is_number(&Cell::borrowed(value)) {
        text = value;
    }
    Cell::owned(text)
}

/// The first `most_lines` lines of `text`, split at spaces.
pub(crate) fn at_spaces(text: &str, most_lines: usize) -> Grid<'static> {
    let row = |(line, number): (&str, usize)| {
        let line = before_comment(line);
        let cell = |range: Range<usize>| Cell::owned(&unquoted(&line[range]).text);
        let cells = parts(line, 1).into_iter().map(cell).collect();
        Row { is_comment: comment(line).is_some(), ..Row::new(number, cells) }
    };
    Grid::new(Origin::Lines, text.lines().zip(1..).take(most_lines).map(row).collect())
}

/// A text with no header, split at the separator of its last line that ends in a number.
pub(super) fn without_header(text: &str) -> Grid<'_> {
    let ends_in_number = |line: &&str| {
        line.trim_end_matches([' ', '\t', ',', ';', '|', '"', '*'])
            .ends_with(|last: char| last.is_ascii_digit())
    };
    let last = text
        .lines()
        .map(|line| before_comment(line).trim())
        .filter(|line| comment(line).is_none())
        .rfind(ends_in_number)
        .unwrap_or_default();
    let Some(separator) =
        b";\t|,".iter().copied().find(|separator| last.as_bytes().contains(separator))
    else {
        return at_spaces(text, usize::MAX);
    };
    let mut grid = at_separator(text, separator, usize::MAX);
    // Tabs line columns up, several at a time.
    if separator == b'\t' {
        grid.rows.iter_mut().for_each(|row| row.cells.retain(|cell| !cell.is_blank()));
    }
    grid
}

/// The byte ranges of the parts of `line` that `gap` or more spaces, or a tab, separate.
fn parts(line: &str, gap: usize) -> Vec<Range<usize>> {
    let mut parts: Vec<Range<usize>> = Vec::new();
    let mut is_quoted = false;
    let has_pairs = line.matches('"').count().is_multiple_of(2);
    for (at, letter) in line.char_indices() {
        if has_pairs && letter == '"' {
            let starts_word = at == 0 || line[..at].ends_with([' ', '\t']);
            is_quoted = !is_quoted && starts_word;
        }
        if letter.is_whitespace() && !is_quoted {
            continue;
        }
        match parts.last_mut() {
            Some(last) if at - last.end < gap && !line[last.end..at].contains('\t') => {
                last.end = at + letter.len_utf8()
            }
            _ => parts.push(at..at + letter.len_utf8()),
        }
    }
    parts
}

fn unquoted(text: &str) -> Cell<'_> {
    Cell::borrowed(text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text))
}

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
