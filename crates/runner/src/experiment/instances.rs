//! `[[instances]]` sections: grids to generate, and files to read.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;
use smtwt_core::Instance;
use smtwt_formats::Units;
use smtwt_generator::{DueDates, Recipe, Share, Span};

use super::file_instance::FileInstance;
use super::files;
use super::section::Section;
use crate::error::{Context, Result};
use crate::registry::Value;

/// One section's instances. It serialises as the manifest shows it.
#[derive(Serialize)]
pub(crate) struct InstanceSet {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) group: Option<String>,
    #[serde(flatten)]
    origin: Origin,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Origin {
    Generate {
        jobs: Vec<usize>,
        rdd: Vec<Share>,
        tf: Vec<Share>,
        replicates: u64,
        due_dates: Vec<DueDates>,
        processing_times: Span,
        weights: Span,
    },
    Files {
        /// The section as it was written.
        #[serde(flatten)]
        settings: BTreeMap<String, Vec<Value>>,
        #[serde(skip)]
        instances: Vec<FileInstance>,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum InstanceSource<'a> {
    Generated(Recipe),
    Read(&'a FileInstance),
}

impl<'a> InstanceSource<'a> {
    pub(crate) fn name(&self) -> String {
        match self {
            Self::Generated(recipe) => recipe.name(),
            Self::Read(read) => read.problem.name.clone(),
        }
    }

    pub(crate) fn jobs(&self) -> usize {
        match self {
            Self::Generated(recipe) => recipe.jobs,
            Self::Read(read) => read.problem.instance.job_count(),
        }
    }

    pub(crate) fn units(&self) -> Units {
        if let Self::Read(read) = self { read.problem.units } else { Units::default() }
    }

    pub(crate) fn instance(&self, seed: u64) -> Cow<'a, Instance> {
        match self {
            Self::Generated(recipe) => Cow::Owned(recipe.generate(seed)),
            Self::Read(read) => Cow::Borrowed(&read.problem.instance),
        }
    }
}

impl InstanceSet {
    pub(super) fn parse(section: &Section<'_>, folder: &Path) -> Result<Self> {
        section.allow(&[&["generate", "group"], &files::KEYS[..]].concat())?;
        let origin = match (section.sections("generate")?.as_slice(), section.has("file")) {
            ([grid], false) => {
                section.allow(&["generate", "group"]).and_then(|()| Self::parse_grid(grid))
            }
            ([], true) => {
                let instances = files::load(section, folder)?;
                let setting = |key: &str| {
                    Ok((key.into(), section.list(key, "a value", |value| Some(value.clone()))?))
                };
                Ok(Origin::Files {
                    settings: section.keys().into_iter().map(setting).collect::<Result<_>>()?,
                    instances,
                })
            }
            _ => Err(section.error(
                "file",
                "each [[instances]] section needs either one `generate` or a `file`",
            )),
        }?;
        Ok(Self {
            group: section.single("group", "a name", |name| Some(name.to_string()))?,
            origin,
        })
    }

    fn parse_grid(grid: &Section<'_>) -> Result<Origin> {
        grid.allow(&[
            "jobs",
            "rdd",
            "tf",
            "replicates",
            "due_dates",
            "processing_times",
            "weights",
        ])?;
        if let Some(key) = ["jobs", "rdd", "tf"].into_iter().find(|key| !grid.has(key)) {
            return Err(grid.error(key, format!("`generate` needs `{key}`")));
        }
        let shares = |key| {
            grid.list(key, "a number from 0 to 1 with at most six decimals", |value| {
                Share::new(value.number()?).ok()
            })
        };
        let (rdd, tf) = (shares("rdd")?, shares("tf")?);
        let jobs =
            grid.list("jobs", "a whole number", |value| value.count().map(|count| count as usize))?;
        jobs.iter()
            .try_for_each(|&jobs| Recipe::new(jobs, rdd[0], tf[0]).map(drop))
            .at(grid.place("jobs"))?;
        let processing_times = grid.parsed("processing_times")?.unwrap_or(Span::processing_times());
        let weights = grid.parsed("weights")?.unwrap_or(Span::weights());
        jobs.iter()
            .try_for_each(|&jobs| {
                Recipe::new(jobs, rdd[0], tf[0])?.with_values(processing_times, weights).map(drop)
            })
            .at(grid.place("processing_times"))?;
        let modes = grid.list("due_dates", "uniform, orlib or rand15", |value: &Value| {
            value.to_string().parse().ok()
        })?;
        let due_dates = if modes.is_empty() { vec![DueDates::default()] } else { modes };
        Ok(Origin::Generate {
            jobs,
            rdd,
            tf,
            replicates: grid.positive("replicates")?.unwrap_or(1),
            due_dates,
            processing_times,
            weights,
        })
    }

    /// The instances that came from files.
    pub(super) fn read(&self) -> &[FileInstance] {
        if let Origin::Files { instances, .. } = &self.origin { instances } else { &[] }
    }

    /// Its instances all come from one file.
    pub(super) fn is_one_file(&self) -> bool {
        !self.read().is_empty() && self.read().is_sorted_by(|a, b| a.number < b.number)
    }

    /// A float, because a mistyped grid can be too large for any integer.
    pub(crate) fn count(&self) -> f64 {
        match &self.origin {
            Origin::Generate { jobs, rdd, tf, replicates, due_dates, .. } => {
                [jobs.len(), rdd.len(), tf.len(), due_dates.len()]
                    .iter()
                    .fold(*replicates as f64, |count, &len| count * len as f64)
            }
            Origin::Files { instances, .. } => instances.len() as f64,
        }
    }

    pub(crate) fn sources(&self) -> Vec<InstanceSource<'_>> {
        let (jobs, rdds, tfs, replicates, modes, spans) = match &self.origin {
            Origin::Files { instances, .. } => {
                return instances.iter().map(InstanceSource::Read).collect();
            }
            Origin::Generate {
                jobs,
                rdd,
                tf,
                replicates,
                due_dates,
                processing_times,
                weights,
            } => (jobs, rdd, tf, *replicates as u32, due_dates, (*processing_times, *weights)),
        };
        let mut sources = Vec::new();
        for (&due_dates, &jobs) in
            modes.iter().flat_map(|mode| jobs.iter().map(move |jobs| (mode, jobs)))
        {
            for (&rdd, &tf) in rdds.iter().flat_map(|rdd| tfs.iter().map(move |tf| (rdd, tf))) {
                let mut recipe = Recipe::new(jobs, rdd, tf).expect("the sizes were checked");
                (recipe.due_dates, (recipe.processing_times, recipe.weights)) = (due_dates, spans);
                for replicate in 1..=replicates {
                    recipe.replicate = replicate;
                    sources.push(InstanceSource::Generated(recipe));
                }
            }
        }
        sources
    }
}

/// Instances from files that share a stem go by their paths.
pub(super) fn tell_namesakes_apart(sets: &mut [InstanceSet]) {
    let mut read: Vec<&mut FileInstance> = Vec::new();
    for set in sets {
        if let Origin::Files { instances, .. } = &mut set.origin {
            read.extend(instances);
        }
    }
    read.sort_by(|a, b| a.problem.name.cmp(&b.problem.name));
    let namesakes =
        read.chunk_by_mut(|a, b| a.problem.name == b.problem.name).filter(|group| group.len() > 1);
    namesakes.flatten().for_each(|instance| instance.problem.name.clone_from(&instance.long_name));
}
