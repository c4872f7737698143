//! `[[instances]]` sections: grids to generate, and files to read.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;
use smtwt_core::Instance;
use smtwt_formats::Units;
use smtwt_generator::{DueDates, Recipe, Share};

use super::file_instance::FileInstance;
use super::files;
use super::section::Section;
use crate::error::{Context, Result};
use crate::registry::Value;

/// One section's instances. It serialises as the manifest shows it.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum InstanceSet {
    Generate {
        jobs: Vec<usize>,
        rdd: Vec<Share>,
        tf: Vec<Share>,
        replicates: u64,
        due_dates: Vec<DueDates>,
    },
    Files {
        /// The section as it was written.
        #[serde(flatten)]
        settings: BTreeMap<String, Vec<Value>>,
        #[serde(skip)]
        instances: Vec<FileInstance>,
    },
}

pub(crate) enum InstanceSource<'a> {
    Generated(Recipe),
    Read(&'a FileInstance),
}

impl<'a> InstanceSource<'a> {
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
        section.allow(&[&["generate"], &files::KEYS[..]].concat())?;
        match (section.sections("generate")?.as_slice(), section.has("file")) {
            ([grid], false) => section.allow(&["generate"]).and_then(|()| Self::parse_grid(grid)),
            ([], true) => {
                let instances = files::load(section, folder)?;
                let setting = |key: &str| {
                    Ok((key.into(), section.list(key, "a value", |value| Some(value.clone()))?))
                };
                Ok(Self::Files {
                    settings: section.keys().into_iter().map(setting).collect::<Result<_>>()?,
                    instances,
                })
            }
            _ => Err(section.error(
                "file",
                "each [[instances]] section needs either one `generate` or a `file`",
            )),
        }
    }

    fn parse_grid(grid: &Section<'_>) -> Result<Self> {
        grid.allow(&["jobs", "rdd", "tf", "replicates", "due_dates"])?;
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
        let modes = grid.list("due_dates", "uniform, orlib or rand15", |value: &Value| {
            value.to_string().parse().ok()
        })?;
        let due_dates = if modes.is_empty() { vec![DueDates::default()] } else { modes };
        Ok(Self::Generate {
            jobs,
            rdd,
            tf,
            replicates: grid.positive("replicates")?.unwrap_or(1),
            due_dates,
        })
    }

    /// The instances that came from files.
    pub(super) fn read(&self) -> &[FileInstance] {
        if let Self::Files { instances, .. } = self { instances } else { &[] }
    }

    /// A float, because a mistyped grid can be too large for any integer.
    pub(super) fn count(&self) -> f64 {
        match self {
            Self::Generate { jobs, rdd, tf, replicates, due_dates } => {
                [jobs.len(), rdd.len(), tf.len(), due_dates.len()]
                    .iter()
                    .fold(*replicates as f64, |count, &len| count * len as f64)
            }
            Self::Files { instances, .. } => instances.len() as f64,
        }
    }

    pub(crate) fn sources(&self) -> Vec<InstanceSource<'_>> {
        let (jobs, rdds, tfs, replicates, modes) = match self {
            Self::Files { instances, .. } => {
                return instances.iter().map(InstanceSource::Read).collect();
            }
            Self::Generate { jobs, rdd, tf, replicates, due_dates } => {
                (jobs, rdd, tf, *replicates as u32, due_dates)
            }
        };
        let mut sources = Vec::new();
        for (&due_dates, &jobs) in
            modes.iter().flat_map(|mode| jobs.iter().map(move |jobs| (mode, jobs)))
        {
            for (&rdd, &tf) in rdds.iter().flat_map(|rdd| tfs.iter().map(move |tf| (rdd, tf))) {
                let mut recipe = Recipe::new(jobs, rdd, tf).expect("the sizes were checked");
                recipe.due_dates = due_dates;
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
        if let InstanceSet::Files { instances, .. } = set {
            read.extend(instances);
        }
    }
    read.sort_by(|a, b| a.problem.name.cmp(&b.problem.name));
    let namesakes =
        read.chunk_by_mut(|a, b| a.problem.name == b.problem.name).filter(|group| group.len() > 1);
    namesakes.flatten().for_each(|instance| instance.problem.name.clone_from(&instance.long_name));
}
