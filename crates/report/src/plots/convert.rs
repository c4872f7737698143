//! A figure as PDF or PNG, in the fonts that this machine has.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Group, Node, Options, Tree, fontdb};
use serde::{Deserialize, Serialize};

use crate::ReportError;

const DOTS_PER_INCH: f32 = 400.0;
/// What SVG takes an inch to be.
const PIXELS_PER_INCH: f32 = 96.0;
const INCHES_PER_METRE: f32 = 39.3701;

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
    let tree = laid_out(svg)?;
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
    encode_png(&image).map_err(ReportError::rendering)
}

fn laid_out(svg: &str) -> Result<Tree, ReportError> {
    let options = Options { fontdb: FONTS.clone(), ..Options::default() };
    Tree::from_str(svg, &options).map_err(ReportError::rendering)
}

/// With its resolution, which gives it the SVG's size on paper.
fn encode_png(image: &Pixmap) -> Result<Vec<u8>, png::EncodingError> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, image.width(), image.height());
    encoder.set_color(png::ColorType::Rgba);
    let dots = (DOTS_PER_INCH * INCHES_PER_METRE).round() as u32;
    let resolution = png::PixelDimensions { xppu: dots, yppu: dots, unit: png::Unit::Meter };
    encoder.set_pixel_dims(Some(resolution));
    let mut writer = encoder.write_header()?;
    // A figure is opaque, so its colours are the same whether or not they are multiplied by alpha.
    writer.write_image_data(image.data())?;
    writer.finish()?;
    Ok(file)
}

/// The letters of an SVG figure that no installed font has, and that PDF and PNG show as boxes.
#[doc(hidden)]
pub fn letters_without_a_font(svg: &str) -> BTreeSet<String> {
    fn collect(group: &Group, missing: &mut BTreeSet<String>) {
        for node in group.children() {
            match node {
                Node::Group(inner) => collect(inner, missing),
                Node::Text(text) => {
                    let glyphs = text.layouted().iter().flat_map(|span| &span.positioned_glyphs);
                    // Glyph 0 is a font's sign for a letter that it lacks.
                    let boxes = glyphs.filter(|glyph| glyph.id.0 == 0);
                    missing.extend(boxes.map(|glyph| glyph.text.clone()));
                }
                _ => {}
            }
        }
    }
    let mut missing = BTreeSet::new();
    if !svg.is_ascii()
        && let Ok(tree) = laid_out(svg)
    {
        collect(tree.root(), &mut missing);
    }
    missing
}
