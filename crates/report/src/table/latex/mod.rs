//! Booktabs tables that pdflatex compiles with no other package.

mod fit;
mod text;

use std::collections::BTreeMap;
use std::ops::Range;

use fit::{Fit, fits_a_line};
use text::escaped;

use super::{Cell, Table};

/// Shows its second argument if the engine and its font have that first letter, and else the third.
const OTHER_SCRIPTS: &str = r"% Text in other scripts is spelled in Latin letters unless XeLaTeX or LuaLaTeX has a font for it.
% To set it yourself, define \smtwttext first, as in \newcommand{\smtwttext}[3]{#2}.
\providecommand{\smtwttext}[3]{\ifdefined\Umathchar\iffontchar\font#1 #2\else#3\fi\else#3\fi}
";

/// A longer table is set in parts, which need no package and work in two columns too.
const ROWS_ON_A_PAGE: usize = 36;
/// LaTeX holds back only so many floats.
const PARTS_IN_A_ROW: usize = 12;

/// The headings of the columns that hold algorithms' labels.
const LABEL_COLUMNS: [&str; 3] = ["algorithm", "a", "b"];

/// What all LaTeX tables of one report share.
#[derive(Default)]
pub(crate) struct LatexStyle {
    /// The experiment's name as a part of a `\label`, so that one paper can hold several reports.
    name: String,
    /// The user's own LaTeX, by the label or heading that it replaces.
    forms: BTreeMap<String, String>,
}

impl LatexStyle {
    pub(crate) fn new(experiment: &str, forms: BTreeMap<String, String>) -> Self {
        let name = deunicode::deunicode(experiment)
            .replace(|letter: char| !letter.is_ascii_alphanumeric() && letter != '.', "-");
        Self { name, forms }
    }
}

fn with_preamble(source: &str) -> String {
    let scripts = if source.contains("\\smtwttext") { OTHER_SCRIPTS } else { "" };
    format!("{scripts}% Needs \\usepackage{{booktabs}}.\n{source}")
}

impl Table {
    /// As a float with a caption, and a label that ends in `stem`.
    pub(crate) fn latex(&self, stem: &str, style: &LatexStyle) -> String {
        let fit = Fit::of(self);
        let float = if fit.spans_columns { "table*" } else { "table" };
        let mut source = String::new();
        for (number, rows) in self.parts(&fit).into_iter().enumerate() {
            if number > 0 && number % PARTS_IN_A_ROW == 0 {
                source += "\\clearpage\n";
            }
            source += &format!("\\begin{{{float}}}\n\\centering\n");
            if number == 0 {
                source += &format!("\\caption{{{}}}\n", escaped(&self.caption));
                source += &format!("\\label{{tab:{}-{stem}}}\n", style.name);
            } else {
                source += "\\addtocounter{table}{-1}\\caption[]{Continued}\n";
            }
            source += fit.size.commands;
            source += &self.rows_as_tabular(rows, &fit.wraps, style);
            source += &format!("\\end{{{float}}}\n");
        }
        with_preamble(&source)
    }

    /// For a float of the user's own.
    pub(crate) fn tabular(&self, style: &LatexStyle) -> String {
        let wraps = vec![None; self.header.len()];
        with_preamble(&self.rows_as_tabular(0..self.rows.len(), &wraps, style))
    }

    fn rows_as_tabular(
        &self,
        rows: Range<usize>,
        wraps: &[Option<f64>],
        style: &LatexStyle,
    ) -> String {
        let alignment: String = (0..self.header.len())
            .map(|column| if self.is_numeric(column) { 'r' } else { 'l' })
            .collect();
        let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
        let heading = |name: &String| style.forms.get(name).cloned().unwrap_or(escaped(name));
        let entry = |(column, cell): (usize, &Cell)| {
            let is_label = LABEL_COLUMNS.contains(&self.header[column].as_str());
            let source = match (style.forms.get(cell.shown()), wraps[column]) {
                (Some(form), _) if is_label => form.clone(),
                (_, Some(width)) => breakable_source(cell, width),
                _ => cell_source(cell),
            };
            match wraps[column] {
                Some(width) => {
                    format!("\\parbox[t]{{{width:.1}pt}}{{\\raggedright {source}\\strut}}")
                }
                None => source,
            }
        };
        let mut source = format!("\\begin{{tabular}}{{{alignment}}}\n\\toprule\n");
        source += &line(self.header.iter().map(heading).collect());
        source += "\\midrule\n";
        for index in rows.clone() {
            if index > rows.start && self.breaks.binary_search(&index).is_ok() {
                source += "\\addlinespace\n";
            }
            source += &line(self.rows[index].iter().enumerate().map(entry).collect());
        }
        source + "\\bottomrule\n\\end{tabular}\n"
    }

    /// The rows of each part. A part ends with a group where it can.
    fn parts(&self, fit: &Fit) -> Vec<Range<usize>> {
        let is_wrapped = fit.wraps.iter().any(Option::is_some);
        let most_rows = if is_wrapped { ROWS_ON_A_PAGE / 2 } else { ROWS_ON_A_PAGE };
        let mut parts = Vec::new();
        let mut start = 0;
        while self.rows.len() - start > most_rows {
            // The space between two groups takes about half a row.
            let first = self.breaks.partition_point(|&row| row <= start);
            let fitting = self.breaks[first..]
                .iter()
                .zip(0..)
                .take_while(|(row, gaps)| *row - start + gaps / 2 <= most_rows);
            let end = fitting.last().map_or(start + most_rows, |(&row, _)| row);
            parts.push(start..end);
            start = end;
        }
        parts.push(start..self.rows.len());
        parts
    }
}

/// A setting such as `keep=0.5` is broken after its `=` only if it cannot have a line of `width`.
fn breakable_source(cell: &Cell, width: f64) -> String {
    let Cell::Text(text) = cell else { return cell_source(cell) };
    let word_source = |word: &str| {
        let source = escaped(word);
        if fits_a_line(word, width) { source } else { source.replace('=', "=\\allowbreak{}") }
    };
    text.split(' ').map(word_source).collect::<Vec<_>>().join(" ")
}

fn cell_source(cell: &Cell) -> String {
    let number = |digits: &str| digits.replace('-', "$-$").replace('<', "$<$");
    match cell {
        Cell::Text(text) => escaped(text),
        Cell::Number(digits) => number(digits),
        Cell::Marked { digits, is_best: true } => format!("\\textbf{{{}}}", number(digits)),
        Cell::Marked { digits, .. } => format!("$^\\dagger${}", number(digits)),
        Cell::Dash => "--".into(),
    }
}

#[test]
fn a_label_is_broken_between_its_settings_where_they_fit() {
    let label = Cell::text("runs keep=0.25 temperature=0.5");
    assert_eq!(breakable_source(&label, 49.0), "runs keep=0.25 temperature=\\allowbreak{}0.5");
}
