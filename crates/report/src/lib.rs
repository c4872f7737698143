//! From run records to tables, statistics, plots and pages. It knows no solver and writes no file.
//!
//! ```
//! use smtwt_report::{Curves, InstanceInfo, Results, Run, Study, render};
//!
//! let mut results = Results::new("demo", vec!["old".into(), "new".into()]);
//! results.instances.push(InstanceInfo::new("shop", 10, 200));
//! results.runs.extend([Run::new(0, 0, 150), Run::new(0, 1, 100)]);
//! let report = render(Study::Comparison, &results, &Curves::new(&results, Vec::new()))?;
//! assert!(report.files.iter().any(|(name, content)| name == "summary.csv" && content.contains("50.0000")));
//! # Ok::<(), smtwt_report::ReportError>(())
//! ```

mod by_instance;
mod comparison;
mod curves;
mod document;
mod error;
mod features;
mod forks;
mod layout;
mod measure;
mod metric;
mod own_series;
mod page;
mod paper;
mod plots;
mod references;
mod results;
mod scores;
mod series_figures;
mod statistics;
mod study;
mod table;
mod verdicts;
mod words;

pub use curves::Curves;
pub use document::Report;
pub use error::ReportError;
pub use layout::Layout;
pub use metric::Metric;
pub use own_series::OwnSeries;
pub use plots::{Bar, FigureFormat, convert_figure, gantt, letters_without_a_font};
pub use references::Chosen;
pub use results::{AlgorithmInfo, GridPoint, InstanceInfo, Reference, Results, Run};
pub use study::{Study, render};
