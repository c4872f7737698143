//! Which report an experiment gets.

use serde::{Deserialize, Serialize};

use crate::document::Document;
use crate::scores::Scores;
use crate::words::counted;
use crate::{Curves, Report, ReportError, Results, comparison, paper};

/// The question that an experiment asks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Study {
    /// Which algorithm is better?
    #[default]
    Comparison,
    /// What are the paper's Tables 6-9 on our instances?
    Tables,
    /// Could each published value have come from instances and methods like ours?
    Verdicts,
}

impl Study {
    /// Every study, under the name that experiment files use.
    pub const ALL: &[(&str, Self)] =
        &[("comparison", Self::Comparison), ("tables", Self::Tables), ("verdicts", Self::Verdicts)];

    fn title(self, results: &Results) -> String {
        let instances = counted(results.instances.len(), "instance");
        match (self, &results.algorithms[..]) {
            (Self::Tables, _) => {
                format!("Tables 6-9 of Liu, Abdelrahman and Ramaswamy (2005) on {instances}")
            }
            (Self::Verdicts, _) => {
                "Verdicts on the values of Liu, Abdelrahman and Ramaswamy (2005)".into()
            }
            (_, algorithms) => format!(
                "{} on {instances} of weighted tardiness scheduling{}",
                counted(algorithms.len(), "algorithm"),
                crate::features::in_title(results)
            ),
        }
    }

    /// Says what the study misses among the instances and algorithms of `results`. It needs no
    /// runs, so it can be asked before any work is done.
    pub fn check(self, results: &Results) -> Result<(), ReportError> {
        match self {
            Self::Comparison => crate::verdicts::check(results),
            _ if let Some(info) = results.instances.iter().find(|info| !info.features.is_empty()) => {
                Err(ReportError::Unsuitable(format!(
                    "this study is of the paper's plain problem, but {} has {}; use study = \"comparison\"",
                    info.name, info.features
                )))
            }
            _ if !results.layout.is_default() => Err(ReportError::Unsuitable(
                "this study has the paper's own tables; [report] goes with study = \"comparison\"".into(),
            )),
            _ if !results.published.is_empty() => Err(ReportError::Unsuitable("this study has its own published values; `published` goes with study = \"comparison\"".into())),
            Self::Verdicts => paper::check_verdicts(results),
            Self::Tables => paper::check_tables(results),
        }
    }
}

/// Makes the study's report.
pub fn render(study: Study, results: &Results, curves: &Curves<'_>) -> Result<Report, ReportError> {
    study.check(results)?;
    crate::forks::with_usable_polars(|| write(study, results, curves))
}

fn write(study: Study, results: &Results, curves: &Curves<'_>) -> Result<Report, ReportError> {
    let scores = Scores::new(results)?;
    let mut document = Document::new(results);
    results.warnings.iter().for_each(|doubt| document.warn(doubt));
    let by_instance = crate::by_instance::write(&mut document, &scores)?;
    match study {
        Study::Comparison => comparison::write(&mut document, &scores, curves, by_instance)?,
        Study::Verdicts => paper::write_verdicts(&mut document, &scores)?,
        Study::Tables => paper::write_tables(&mut document, &scores, curves)?,
    }
    document.finish(&study.title(results), results)
}
