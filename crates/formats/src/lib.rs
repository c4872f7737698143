//! Instance files in and out. The layout of a file is found from its content.
//!
//! ```
//! use smtwt_formats::{ReadOptions, canonical_csv, read};
//!
//! let file = "Order;Due date (h);Duration (h)\nframe;4;2,5\n";
//! let reading = read(file.as_bytes(), "week", &ReadOptions::default())?;
//! assert_eq!(canonical_csv(&reading.problems), "job,processing_time,weight,due_date\nframe,2.5,1,4\n");
//! # Ok::<(), smtwt_formats::ReadError>(())
//! ```

mod cells;
mod decimal;
mod error;
mod options;
mod problem;
mod read;
mod reader;
mod results;
mod table;
mod words;
mod write;

pub use cells::{MAX_FILE_BYTES, Text, decode_text};
pub use decimal::{Decimal, Units};
pub use error::{ReadError, ReadErrorKind, ReadOption};
pub use options::{Columns, DecimalMark, Layout, ReadOptions, SetupSource};
pub use problem::Problem;
pub use read::{Reading, TimingValues, problem_of_values, problem_with_timing, read};
pub use reader::Remark;
pub use results::{
    JobsBy, KnownCost, KnownCosts, Precision, PublishedMetric, PublishedValue, RecordedRun,
    RecordedRuns, References, read_published, read_schedule,
};
pub use words::key_of_heading;
pub use write::{canonical_csv, csv_field, orlib_text, unguarded};
