//! One table model, and a small exporter for each format.

mod latex;

pub(crate) use latex::LatexStyle;
use smtwt_formats::csv_field;
use unicode_width::UnicodeWidthStr;

/// A table's entry. Only [`Cell::Text`] can hold a user's words, so only it is escaped.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell {
    Text(String),
    Number(String),
    /// A number that is the best of its group, or significantly worse than that.
    Marked {
        digits: String,
        is_best: bool,
    },
    /// The paper's "-": there is no value.
    Dash,
}

impl Cell {
    pub(crate) fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    pub(crate) fn count(count: impl Into<Option<usize>>) -> Self {
        count.into().map_or(Self::Dash, |count| Self::Number(count.to_string()))
    }

    pub(crate) fn fixed(value: impl Into<Option<f64>>, decimals: usize) -> Self {
        value.into().map_or(Self::Dash, |value| {
            let digits = format!("{value:.decimals$}");
            let is_zero = digits.bytes().all(|byte| b"-0.".contains(&byte));
            Self::Number(if is_zero { digits.replace('-', "") } else { digits })
        })
    }

    /// With every digit, and at least one decimal: `1.0`, `0.25`, `3e-9`.
    pub(crate) fn exact(value: impl Into<Option<f64>>) -> Self {
        value.into().map_or(Self::Dash, |value| Self::Number(format!("{:?}", value + 0.0)))
    }

    pub(crate) fn p_value(value: f64) -> Self {
        if value < 0.001 {
            return Self::Number("<0.001".into());
        }
        // "0.050" would not show on which side of the usual level it lies.
        let is_near_the_level = (value - 0.05).abs() < 0.0005;
        Self::fixed(value, if is_near_the_level { 5 } else { 3 })
    }

    pub(crate) fn marked(self, is_best: bool, is_worse: bool) -> Self {
        match self {
            Self::Number(digits) if is_best || is_worse => Self::Marked { digits, is_best },
            other => other,
        }
    }

    pub(crate) fn shown(&self) -> &str {
        match self {
            Self::Text(text) | Self::Number(text) | Self::Marked { digits: text, .. } => text,
            Self::Dash => "-",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) caption: String,
    pub(crate) header: Vec<String>,
    pub(crate) rows: Vec<Vec<Cell>>,
    /// The rows that start a new group.
    pub(crate) breaks: Vec<usize>,
    /// In print, it breaks its labels over lines before it takes a second column.
    prefers_one_column: bool,
}

impl Table {
    pub(crate) fn new<S: Into<String>>(
        caption: impl Into<String>,
        header: impl IntoIterator<Item = S>,
    ) -> Self {
        Self {
            caption: caption.into(),
            header: header.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
            breaks: Vec::new(),
            prefers_one_column: false,
        }
    }

    /// A table for a CSV file, with its header as that will be written.
    pub(crate) fn with_columns(header: &str) -> Self {
        Self::new("", header.split(','))
    }

    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = Cell>) {
        let row: Vec<Cell> = row.into_iter().collect();
        assert_eq!(row.len(), self.header.len(), "a row must be as wide as its header");
        self.rows.push(row);
    }

    pub(crate) fn start_group(&mut self) {
        if !self.rows.is_empty() {
            self.breaks.push(self.rows.len());
        }
    }

    pub(crate) fn for_one_column(self) -> Self {
        Self { prefers_one_column: true, ..self }
    }

    /// Columns with numbers are set flush right.
    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| !matches!(row[column], Cell::Text(_)))
    }

    pub(crate) fn csv(&self) -> String {
        let field = |cell: &Cell| match cell {
            Cell::Text(text) => csv_field(text).into_owned(),
            Cell::Dash => String::new(),
            other => other.shown().into(),
        };
        let line = |row: &Vec<Cell>| row.iter().map(field).collect::<Vec<_>>().join(",") + "\n";
        self.header.join(",") + "\n" + &self.rows.iter().map(line).collect::<String>()
    }

    pub(crate) fn markdown(&self) -> String {
        let escaped = |text: &str| -> String {
            let mut escaped = String::new();
            for letter in printable(text).chars() {
                if "\\`*_[]<>&|~$".contains(letter) {
                    escaped.push('\\');
                }
                escaped.push(letter);
            }
            escaped
        };
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let mut lines = format!("{}\n\n", escaped(&self.caption));
        lines += &line(self.header.iter().map(|name| escaped(name)).collect());
        lines += &line(
            (0..self.header.len())
                .map(|column| if self.is_numeric(column) { "---:" } else { ":---" }.into())
                .collect(),
        );

        let cell = |cell: &Cell| match cell {
            Cell::Marked { digits, is_best: true } => format!("**{digits}**"),
            Cell::Marked { digits, .. } => format!("†{digits}"),
            other => escaped(other.shown()),
        };
        for row in &self.rows {
            lines += &line(row.iter().map(cell).collect());
        }
        lines
    }

    /// Aligned columns for a terminal.
    pub(crate) fn text(&self) -> String {
        let header = self.header.iter().map(|name| printable(name)).collect();
        let rows =
            self.rows.iter().map(|row| row.iter().map(|cell| printable(cell.shown())).collect());
        let rows: Vec<Vec<String>> = std::iter::once(header).chain(rows).collect();
        let layout = |column: usize| {
            (rows.iter().map(|row| row[column].width()).max().unwrap_or(0), self.is_numeric(column))
        };
        let layouts: Vec<_> = (0..self.header.len()).map(layout).collect();
        let padded = |(cell, &(width, is_numeric)): (&String, &(usize, bool))| {
            // A Chinese letter takes two columns, and an accent none.
            let padding = " ".repeat(width - cell.width());
            if is_numeric { padding + cell } else { format!("{cell}{padding}") }
        };
        let line =
            |row: &Vec<String>| row.iter().zip(&layouts).map(padded).collect::<Vec<_>>().join("  ");
        // A terminal shows no marks, so the caption's sentence on them is left out.
        let caption = self.caption.split(". The best value").next().unwrap_or_default();
        let mut lines = printable(caption) + "\n";
        for row in &rows {
            lines += line(row).trim_end();
            lines.push('\n');
        }
        lines
    }
}

/// `text` with spaces for control characters, which terminals obey and XML forbids.
pub(crate) fn printable(text: &str) -> String {
    text.replace(
        |letter: char| letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}'),
        " ",
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_users_label_stays_text_in_every_format() {
        let mut table = Table::new("All", ["label", "%Imp"]);
        table.push([Cell::text("=a_b <i>&%|\n"), Cell::fixed(-1.5, 2)]);
        table.push([Cell::text("[x],é→"), Cell::Dash]);
        assert_eq!(table.csv(), "label,%Imp\n\"'=a_b <i>&%|\n\",-1.50\n\"[x],é→\",\n");
        assert!(table.markdown().contains("| =a\\_b \\<i\\>\\&%\\|  | -1.50 |\n"));
        assert!(
            table
                .latex("all", &LatexStyle::default())
                .contains(r"=a\_b \textless{}i\textgreater{}\&\%\textbar{}  & $-$1.50 \\")
        );
        assert!(
            table
                .latex("all", &LatexStyle::default())
                .contains(r"{[}x{]},é\smtwttext{8594}{→}{-} & -- \\")
        );
    }

    #[test]
    fn other_scripts_line_up_and_stay_legible() {
        let mut table = Table::new("All", ["label", "n"]);
        ["退火", "Поиск", "Łódź"]
            .into_iter()
            .for_each(|label| table.push([Cell::text(label), Cell::count(1)]));
        assert_eq!(table.text(), "All\nlabel  n\n退火   1\nПоиск  1\nŁódź   1\n");
        assert!(
            table
                .latex("all", &LatexStyle::default())
                .contains("\\smtwttext{1055}{Поиск}{Poisk} & 1 \\\\\nŁódź &")
        );
    }

    #[test]
    fn a_value_that_rounds_to_zero_has_no_sign() {
        assert_eq!(Cell::fixed(-0.001, 2).shown(), "0.00");
        assert_eq!(Cell::exact(-0.0).shown(), "0.0");
    }
}
