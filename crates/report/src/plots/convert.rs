//! A figure as PDF or PNG, in the fonts that this machine has.

use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Tree, fontdb};
use serde::{Deserialize, Serialize};

use crate::ReportError;

const DOTS_PER_INCH: f32 = 400.0;
/// What SVG takes an inch to be.
const PIXELS_PER_INCH: f32 = 96.0;

/// A kind of file for a figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum FigureFormat {
    Svg,
    Pdf,
    Png,
}

impl FigureFormat {
    /// The ending of its files, without the dot.
    pub fn extension(self) -> &'static str {
        ["svg", "pdf", "png"][self as usize]
    }
}

impl std::str::FromStr for FigureFormat {
    type Err = ReportError;

    fn from_str(name: &str) -> Result<Self, ReportError> {
        let found = [Self::Svg, Self::Pdf, Self::Png]
            .into_iter()
            .find(|format| format.extension().eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            ReportError::Unsuitable(format!(
                "`{name}` is no format for a figure: use svg, pdf or png"
            ))
        })
    }
}

static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
    let mut fonts = fontdb::Database::new();
    fonts.load_system_fonts();
    let families: Vec<String> =
        fonts.faces().flat_map(|face| &face.families).map(|family| family.0.clone()).collect();
    let mut like_arial =
        ["Liberation Sans", "Arimo", "Nimbus Sans", "FreeSans", "Noto Sans", "DejaVu Sans"]
            .into_iter()
            .map(String::from);
    if let Some(family) =
        like_arial.find(|name| families.contains(name)).or(families.into_iter().min())
    {
        fonts.set_sans_serif_family(family);
    }
    Arc::new(fonts)
});

/// One of this crate's SVG figures in `format`, at the same size on paper. A PDF holds its fonts.
pub fn convert_figure(svg: &str, format: FigureFormat) -> Result<Vec<u8>, ReportError> {
    if format == FigureFormat::Svg {
        return Ok(svg.into());
    } else if FONTS.is_empty() {
        return Err(ReportError::Rendering("PDF and PNG figures need a font, and none is installed; install one, such as fonts-liberation".into()));
    }
    let tree = Tree::from_str(svg, &Options { fontdb: FONTS.clone(), ..Options::default() })
        .map_err(ReportError::rendering)?;
    if format == FigureFormat::Pdf {
        return svg2pdf::to_pdf(
            &tree,
            Default::default(),
            svg2pdf::PageOptions { dpi: PIXELS_PER_INCH },
        )
        .map_err(ReportError::rendering);
    }
    let scale = DOTS_PER_INCH / PIXELS_PER_INCH;
    let [width, height] =
        [tree.size().width(), tree.size().height()].map(|side| (side * scale).round() as u32);
    let mut image = Pixmap::new(width, height)
        .ok_or_else(|| ReportError::rendering("the figure is too large for PNG"))?;
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut image.as_mut());
    image.encode_png().map_err(ReportError::rendering)
}
