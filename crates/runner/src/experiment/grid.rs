//! `generate = { ... }`: a recipe for each combination of its values.

use serde::Serialize;
use smtwt_generator::{DueDates, Recipe, RecipeError, Share, Span, Spread};

use super::section::Section;
use crate::error::{Context, Result};
use crate::registry::Value;

const KEYS: [&str; 10] = [
    "jobs",
    "rdd",
    "tf",
    "replicates",
    "due_dates",
    "processing_times",
    "weights",
    "setup_times",
    "families",
    "release_spread",
];

/// It serialises as the manifest shows it.
#[derive(Serialize)]
pub(super) struct Grid {
    jobs: Vec<usize>,
    rdd: Vec<Share>,
    tf: Vec<Share>,
    replicates: u64,
    due_dates: Vec<DueDates>,
    processing_times: Span,
    weights: Span,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    setup_times: Vec<Span>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    families: Vec<u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    release_spread: Vec<Spread>,
    /// A recipe for each size, with each different choice of setups and release dates.
    #[serde(skip)]
    bases: Vec<Recipe>,
}

impl Grid {
    pub(super) fn parse(section: &Section<'_>) -> Result<Self> {
        section.allow(&KEYS)?;
        if let Some(key) = ["jobs", "rdd", "tf"].into_iter().find(|key| !section.has(key)) {
            return Err(section.error(key, format!("`generate` needs `{key}`")));
        }
        let shares = |key| {
            section.list(key, "a number from 0 to 1 with at most six decimals", |value| {
                Share::new(value.number()?).ok()
            })
        };
        let mut grid = Self {
            rdd: shares("rdd")?,
            tf: shares("tf")?,
            jobs: section.list("jobs", "a whole number", |value| Some(value.count()? as usize))?,
            processing_times: section
                .parsed("processing_times")?
                .unwrap_or(Span::processing_times()),
            weights: section.parsed("weights")?.unwrap_or(Span::weights()),
            due_dates: section.list("due_dates", "uniform, orlib or rand15", |value| {
                value.to_string().parse().ok()
            })?,
            replicates: section.positive("replicates")?.unwrap_or(1),
            setup_times: setup_times(section)?,
            families: section
                .list("families", "a whole number", |value| value.count()?.try_into().ok())?,
            release_spread: section.list(
                "release_spread",
                "a number from 0 to 10 with at most six decimals",
                |value| Spread::new(value.number()?).ok(),
            )?,
            bases: Vec::new(),
        };
        if grid.due_dates.is_empty() {
            grid.due_dates.push(DueDates::default());
        }
        for &jobs in &grid.jobs {
            let plain = Recipe::new(jobs, grid.rdd[0], grid.tf[0])
                .at(section.place("jobs"))?
                .with_values(grid.processing_times, grid.weights)
                .at(section.place("processing_times"))?;
            let variants = grid.variants(plain).map_err(|fault| match fault {
                RecipeError::Matrix(_) | RecipeError::Values => section.error("setup_times", fault),
                _ => section.error("families", fault),
            })?;
            grid.bases.extend(variants);
        }
        Ok(grid)
    }

    /// `plain` with each choice of setups and release dates.
    fn variants(&self, plain: Recipe) -> std::result::Result<Vec<Recipe>, RecipeError> {
        let mut variants = Vec::new();
        for setup_times in choices(&self.setup_times) {
            for families in choices(&self.families) {
                for release_spread in choices(&self.release_spread) {
                    let variant = plain.with_timing(setup_times, families, release_spread)?;
                    // With setups of 0, every number of families gives the same recipe.
                    if !variants.contains(&variant) {
                        variants.push(variant);
                    }
                }
            }
        }
        Ok(variants)
    }

    /// A float, because a mistyped grid can be too large for any integer.
    pub(super) fn count(&self) -> f64 {
        let lengths = [self.bases.len(), self.rdd.len(), self.tf.len(), self.due_dates.len()];
        lengths.iter().fold(self.replicates as f64, |count, &length| count * length as f64)
    }

    pub(super) fn recipes(&self) -> Vec<Recipe> {
        let cells = || self.rdd.iter().flat_map(|&rdd| self.tf.iter().map(move |&tf| (rdd, tf)));
        let mut recipes = Vec::new();
        for &due_dates in &self.due_dates {
            for mut recipe in self.bases.iter().copied() {
                recipe.due_dates = due_dates;
                for (rdd, tf) in cells() {
                    recipe.rdd = rdd;
                    recipe.tf = tf;
                    for replicate in 1..=self.replicates as u32 {
                        recipe.replicate = replicate;
                        recipes.push(recipe);
                    }
                }
            }
        }
        recipes
    }
}

/// Each of `values`, or else one choice of none.
fn choices<T: Copy>(values: &[T]) -> Vec<Option<T>> {
    if values.is_empty() { vec![None] } else { values.iter().copied().map(Some).collect() }
}

fn setup_times(section: &Section<'_>) -> Result<Vec<Span>> {
    const KEY: &str = "setup_times";
    let values = section.list(KEY, "a range such as \"0-50\"", |value| Some(value.clone()))?;
    if values.len() > 1 && !values.iter().any(|value| matches!(value, Value::Text(_))) {
        return Err(section.error(
            KEY,
            "write a range of `setup_times` in quotes, as \"0-50\", and several as [\"0-20\", \"0-50\"]",
        ));
    }
    values.iter().map(|value| value.to_string().parse().at(section.place(KEY))).collect()
}
