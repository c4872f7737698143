//! Random instances by the RDD/TF scheme of Potts and Van Wassenhove, as the paper uses it.
//!
//! ```
//! use smtwt_generator::{Recipe, Share};
//!
//! let recipe = Recipe::new(50, Share::new(0.2)?, Share::new(0.6)?)?;
//! assert_eq!(recipe.name(), "n50-rdd0.2-tf0.6-1");
//! assert_eq!(recipe.generate(1).job_count(), 50);
//! # Ok::<(), smtwt_generator::RecipeError>(())
//! ```

mod due_dates;
mod error;
mod estimate;
mod recipe;
mod share;
mod span;
mod timing;

pub use due_dates::DueDates;
pub use error::RecipeError;
pub use estimate::estimate_cell;
pub use recipe::Recipe;
pub use share::Share;
pub use span::Span;
pub use timing::Spread;
