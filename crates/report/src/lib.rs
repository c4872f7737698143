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

mod comparison;
mod curves;
mod document;
mod error;
mod page;
mod paper;
mod plots;
mod results;
mod scores;
mod statistics;
mod study;
mod table;
mod words;

pub use curves::Curves;
pub use document::Report;
pub use error::ReportError;
pub use plots::{Bar, gantt};
pub use results::{InstanceInfo, Reference, Results, Run};
pub use study::{Study, render};
