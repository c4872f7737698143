//! `[[instances]]` sections: grids to generate, and files to read.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;
use smtwt_core::{Features, Instance};
use smtwt_formats::{Problem, Units};
use smtwt_generator::Recipe;

use super::file_instance::FileInstance;
use super::files;
use super::grid::Grid;
use super::section::Section;
use crate::error::{Context, Result};
use crate::library::problems_of_data;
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
    Generate(Grid),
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

    /// For a recipe, all that its instance can have.
    pub(crate) fn features(&self) -> Features {
        match self {
            Self::Generated(recipe) => recipe.features(),
            Self::Read(read) => read.problem.instance.features(),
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
        section.allow(&[&["generate", "data", "group"], &files::KEYS[..]].concat())?;
        let is_data = section.has("data");
        let origin =
            match (section.sections("generate")?.as_slice(), section.has("file") || is_data) {
                ([grid], false) => {
                    section.allow(&["generate", "group"])?;
                    Grid::parse(grid).map(Origin::Generate)
                }
                ([], true) => {
                    let instances = if is_data {
                        load_data(section, folder)?
                    } else {
                        files::load(section, folder)?
                    };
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
            Origin::Generate(grid) => grid.count(),
            Origin::Files { instances, .. } => instances.len() as f64,
        }
    }

    pub(crate) fn sources(&self) -> Vec<InstanceSource<'_>> {
        match &self.origin {
            Origin::Generate(grid) => {
                grid.recipes().into_iter().map(InstanceSource::Generated).collect()
            }
            Origin::Files { instances, .. } => instances.iter().map(InstanceSource::Read).collect(),
        }
    }
}

/// `data = ...`: instances that were in a program's memory.
fn load_data(section: &Section<'_>, folder: &Path) -> Result<Vec<FileInstance>> {
    section.allow(&["data", "group"])?;
    let name = section.text("data")?.unwrap_or_default();
    let content = section.read_input(folder, &name).at(section.place("data"))?;
    let problems = problems_of_data(&content).at(&name).at(section.place("data"))?;
    let instance = |(problem, number): (Problem, u64)| {
        FileInstance::new(problem.name.clone(), problem, number)
    };
    Ok(problems.into_iter().zip(1..).map(instance).collect())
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
