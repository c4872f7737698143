//! SVG plots. Text is left to the viewer's fonts, so none need be installed here.

mod axis;
mod canvas;
mod convergence;
mod convert;
mod figure;
mod gantt;
mod heat_map;
mod text;
mod xy;

pub(crate) use axis::Axis;
pub(crate) use convergence::{COLOURED_LINES, Line, convergence, effort_axis};
pub use convert::{FigureFormat, convert_figure, letters_without_a_font};
pub(crate) use figure::{COLUMN, Figure, TWO_COLUMNS};
pub use gantt::{Bar, gantt};
pub(crate) use heat_map::{HeatMap, heat_maps, parameter_map, winner_maps};
pub(crate) use xy::{Mark, Panel, Series, panels, rows};
