//! SVG plots. Text is left to the viewer's fonts, so none need be installed here.

mod axis;
mod canvas;
mod convergence;
mod gantt;
mod heat_map;
mod ranks;
mod xy;

pub(crate) use axis::Axis;
pub(crate) use convergence::convergence;
pub use gantt::{Bar, gantt};
pub(crate) use heat_map::{HeatMap, heat_maps, winner_maps};
pub(crate) use ranks::critical_difference;
pub(crate) use xy::{Mark, Panel, Series, panels};
