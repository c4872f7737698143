//! How an experiment wants its report.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use smtwt_report::{FigureFormat, Layout, Metric};

use super::listed::ListedAlgorithm;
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
    #[serde(default, skip_serializing_if = "Layout::is_default")]
    pub(crate) layout: Layout,
}

impl Presentation {
    pub(super) fn parse(root: &Section<'_>, algorithms: &[ListedAlgorithm]) -> Result<Self> {
        let labels: Vec<(&str, usize)> =
            algorithms.iter().map(|listed| &*listed.label).zip(0..).collect();
        Ok(Self {
            metric: root.named("metric", Metric::ALL)?.unwrap_or_default(),
            control: root.named("control", &labels)?,
            figures: root
                .list("figures", "svg, pdf or png", |value| value.to_string().parse().ok())?,
            omits_titles: root.flag("figure_titles")? == Some(false),
            layout: layout(root)?,
        })
    }
}

/// `[report]`. Its names are checked against the plan, as are those of `smtwt report`.
fn layout(root: &Section<'_>) -> Result<Layout> {
    let mut layout = Layout::default();
    let section = match root.sections("report")?[..] {
        [] => return Ok(layout),
        [section] => section,
        _ => return Err(root.error("report", "there can be only one [report]")),
    };
    section.allow(&["algorithms", "columns", "rename", "latex"])?;
    let names = |key| section.list(key, "names in quotes", |name| Some(name.to_string()));
    let texts = |key| {
        let mut texts = BTreeMap::new();
        for table in section.sections(key)? {
            for name in table.keys() {
                texts.extend(table.text(name)?.map(|text| (name.to_string(), text)));
            }
        }
        Result::Ok(texts)
    };
    layout.algorithms = names("algorithms")?;
    layout.columns = names("columns")?;
    layout.rename = texts("rename")?;
    layout.latex = texts("latex")?;
    Ok(layout)
}
