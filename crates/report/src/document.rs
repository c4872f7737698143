//! A report as it is put together: conclusions, then sections of text, tables and plots.

use crate::page::Block;
use crate::plots::Figure;
use crate::table::{LatexStyle, Table};
use crate::{ReportError, Results};

/// A finished report.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// Each file's path inside the output folder, with `/` between its parts, and its content.
    pub files: Vec<(String, String)>,
    /// What to print in a terminal.
    pub text: String,
}

#[derive(Default)]
pub(crate) struct Document {
    warnings: Vec<String>,
    conclusions: Vec<String>,
    blocks: Vec<Block>,
    report: Report,
    /// For the saved figures. Those on the page always have theirs.
    has_titles: bool,
    latex: LatexStyle,
}

impl Document {
    pub(crate) fn new(results: &Results) -> Self {
        let latex = LatexStyle::new(&results.name, results.layout.latex_forms());
        Self { has_titles: results.has_titles, latex, ..Self::default() }
    }

    /// A finding as a sentence. The page opens with these, and the terminal ends with them.
    pub(crate) fn conclude(&mut self, finding: impl Into<String>) {
        self.conclusions.push(finding.into());
    }

    /// A reason to doubt the numbers. The page and the terminal open with these.
    pub(crate) fn warn(&mut self, doubt: impl Into<String>) {
        self.warnings.push(doubt.into());
    }

    pub(crate) fn heading(&mut self, heading: impl Into<String>) {
        self.blocks.push(Block::Heading(heading.into()));
    }

    pub(crate) fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    /// A table for the page alone.
    pub(crate) fn table(&mut self, table: Table) {
        self.blocks.push(Block::Table(table));
    }

    /// A table for the page and the terminal.
    pub(crate) fn main_table(&mut self, table: Table) {
        self.report.text += &(table.text() + "\n");
        self.table(table);
    }

    /// A figure for the page and for `plots/`.
    pub(crate) fn figure(&mut self, name: &str, caption: impl Into<String>, figure: Figure) {
        self.save_figure(name, &figure);
        self.blocks.push(Block::Figure {
            svg: figure.svg(true),
            is_wide: figure.is_wide(),
            caption: caption.into(),
        });
    }

    /// Saves `plots/NAME.svg`, and its data beside it.
    pub(crate) fn save_figure(&mut self, name: &str, figure: &Figure) {
        self.report.files.push((format!("plots/{name}.svg"), figure.svg(self.has_titles)));
        self.csv(&format!("plots/{name}"), &figure.data);
    }

    /// Makes the last figure the one that the page opens with.
    pub(crate) fn lead_with_last_figure(&mut self) {
        let last = self.blocks.pop();
        self.blocks.splice(..0, last);
    }

    /// What `write` adds is hidden on the page until its `summary` is clicked.
    pub(crate) fn folded<T>(
        &mut self,
        summary: impl Into<String>,
        write: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.blocks.push(Block::FoldStart(summary.into()));
        let result = write(self);
        self.blocks.push(Block::FoldEnd);
        result
    }

    pub(crate) fn csv(&mut self, name: &str, table: &Table) {
        self.report.files.push((format!("{name}.csv"), table.csv()));
    }

    /// Saves a table for a publication: as Markdown, as a LaTeX float, and as its bare `tabular`.
    pub(crate) fn typeset(&mut self, name: &str, table: &Table) {
        let stem = name.trim_start_matches("tables/");
        self.report.files.extend([
            (format!("{name}.md"), table.markdown()),
            (format!("{name}.tex"), table.latex(stem, &self.latex)),
            (format!("tables/{stem}-tabular.tex"), table.tabular(&self.latex)),
        ]);
    }

    pub(crate) fn finish(mut self, title: &str, results: &Results) -> Result<Report, ReportError> {
        let warning = |doubt: &String| format!("Warning: {}\n", crate::table::printable(doubt));
        let gap = if self.warnings.is_empty() { "" } else { "\n" };
        let opening = self.warnings.iter().map(warning).collect::<String>() + gap;
        self.report.text.insert_str(0, &opening);
        for finding in &self.conclusions {
            self.report.text += &(crate::table::printable(finding) + "\n");
        }
        let page =
            crate::page::render(title, results, &self.warnings, &self.conclusions, &self.blocks)?;
        self.report.files.push(("report.html".into(), page));
        Ok(self.report)
    }
}
