//! How an experiment wants its report.

use serde::{Deserialize, Serialize};
use smtwt_report::{FigureFormat, Metric};

use super::contender::Contender;
use super::section::Section;
use crate::error::Result;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Presentation {
    pub(crate) metric: Metric,
    /// The index of the algorithm that the others are set against.
    pub(crate) control: Option<usize>,
    /// The formats in which figures are saved, besides SVG.
    pub(crate) figures: Vec<FigureFormat>,
    pub(crate) omits_titles: bool,
}

impl Presentation {
    pub(super) fn parse(root: &Section<'_>, contenders: &[Contender]) -> Result<Self> {
        let labels: Vec<(&str, usize)> =
            contenders.iter().map(|contender| &*contender.label).zip(0..).collect();
        Ok(Self {
            metric: root.named("metric", Metric::ALL)?.unwrap_or_default(),
            control: root.named("control", &labels)?,
            figures: root
                .list("figures", "svg, pdf or png", |value| value.to_string().parse().ok())?,
            omits_titles: root.flag("figure_titles")? == Some(false),
        })
    }
}
