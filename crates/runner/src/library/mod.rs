//! Running experiments and solving instances from code. The command line and the Python package
//! both come this way. Nothing here prints or exits. Hidden items are for the Python package alone.
//!
//! ```
//! use smtwt_runner::library::{Request, run};
//!
//! let mut request = Request::of_text(
//!     "[[instances]]\ngenerate = { jobs = 20, rdd = 0.4, tf = 0.6 }\n[[algorithms]]\nname = 'ga'",
//!     "demo.toml",
//! );
//! let folder = tempfile::tempdir()?;
//! request.out = Some(folder.path().into());
//! let outcome = run(&smtwt_runner::Registry::default(), &request, &|| false)?;
//! assert!(outcome.folder.join("runs.csv").exists());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod chart;
mod choice;
pub(crate) mod event;
mod experiments;
mod instance_data;
pub(crate) mod launcher;
mod outcome;
mod request;
mod setup_table;
mod solving;
mod submit;

pub use chart::gantt;
pub use choice::default_algorithm;
pub use event::{Event, Observer};
pub(crate) use experiments::{carry_out, conclude, load, observed, planned};
pub use experiments::{prepare, report, report_as, run};
#[doc(hidden)]
pub use instance_data::problems_as_data;
pub(crate) use instance_data::{InstanceData, problems_of_data};
pub use outcome::{Failure, Outcome, RunError};
pub use request::Request;
#[doc(hidden)]
pub use setup_table::SetupTable;
pub use smtwt_report::Layout;
#[doc(hidden)]
pub use solving::COUNTS_MOVES;
pub use solving::Configured;
pub(crate) use solving::vector_path;
#[doc(hidden)]
pub use submit::Installer;
pub use submit::{Submission, Submitted, submit};

pub use crate::registry::Value as Setting;
#[doc(hidden)]
pub use crate::workers::{Host, Worker};
