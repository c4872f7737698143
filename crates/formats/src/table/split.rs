//! Text into cells: at a separator, or at spaces.

use std::ops::Range;

use crate::cells::{Cell, Grid, Origin, Row, before_comment, comment, is_number};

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
pub(super) fn parts(line: &str, gap: usize) -> Vec<Range<usize>> {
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

pub(super) fn unquoted(text: &str) -> Cell<'_> {
    Cell::borrowed(text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text))
}
