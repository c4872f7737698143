//! A finished plot, sized for a journal.

use crate::table::Table;

/// The pixels across one column of a journal, which make its type nearly 8 points.
pub(crate) const COLUMN: u32 = 400;
/// Across both columns, with the same type.
pub(crate) const TWO_COLUMNS: u32 = 830;
pub(super) const TITLE_HEIGHT: u32 = 26;
const POINTS_PER_PIXEL: f64 = 0.6;

pub(crate) struct Figure {
    pub(super) width: u32,
    pub(super) height: u32,
    /// SVG elements, each from the top left corner.
    pub(super) title: String,
    pub(super) body: String,
    /// What it shows.
    pub(crate) data: Table,
}

impl Figure {
    pub(crate) fn with_data(self, data: Table) -> Self {
        Self { data, ..self }
    }

    pub(crate) fn is_wide(&self) -> bool {
        self.width > COLUMN
    }

    pub(crate) fn svg(&self, has_title: bool) -> String {
        let (title, top) = if has_title { (&*self.title, TITLE_HEIGHT) } else { ("", 0) };
        let width = self.width;
        let height = self.height + top;
        let [across, down] = [width, height].map(|pixels| f64::from(pixels) * POINTS_PER_PIXEL);
        format!(
            "<svg width=\"{across:.1}pt\" height=\"{down:.1}pt\" viewBox=\"0 0 {width} {height}\" xmlns=\"http://www.w3.org/2000/svg\">\n\
             {title}<g transform=\"translate(0 {top})\">\n{}</g>\n</svg>\n",
            self.body
        )
    }
}
