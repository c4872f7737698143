//! The experiment file: read, checked and resolved before any work starts.

mod algorithms;
mod file_instance;
mod files;
mod grid;
mod instances;
mod listed;
mod matching;
pub(crate) mod optima;
mod paths;
mod presentation;
mod published;
mod recorded;
mod references;
mod section;

use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

pub(crate) use instances::{InstanceSet, InstanceSource};
pub(crate) use listed::ListedAlgorithm;
pub(crate) use presentation::Presentation;
use section::{Section, Source};
use smtwt_formats::PublishedValue;
use smtwt_report::Study;
use toml::de::DeTable;

use crate::error::{Context, Error, Result, fail};
use crate::input;
use crate::registry::Registry;
use crate::store::Folder;

/// The most runs in one plan.
pub(crate) const MOST_RUNS: u64 = 10_000_000;

pub(crate) struct Experiment {
    pub(crate) name: String,
    pub(crate) seed: u64,
    pub(crate) study: Study,
    pub(crate) presentation: Presentation,
    pub(crate) published: Vec<PublishedValue>,
    pub(crate) instances: Vec<InstanceSet>,
    pub(crate) algorithms: Vec<ListedAlgorithm>,
    /// The files that it reads: instances, references and tables of results.
    pub(crate) inputs: Vec<PathBuf>,
    /// The output folders whose runs it may take.
    pub(crate) reused_folders: Vec<PathBuf>,
    /// What messages call the file.
    pub(crate) origin: String,
    pub(crate) text: String,
}

impl Experiment {
    /// `path` names the text in messages, and its folder is where files are looked for, unless they
    /// are among the `attachments`.
    pub(crate) fn parse(
        text: &str,
        path: &Path,
        attachments: &BTreeMap<String, Vec<u8>>,
        registry: &Registry,
    ) -> Result<Self> {
        let origin = path.display().to_string();
        let inputs = RefCell::new(Vec::new());
        let source = Source { name: &origin, text, attachments, inputs: &inputs };
        let table = DeTable::parse(text).map_err(|fault| syntax_error(source, &fault))?;
        let root = Section::new(source, table.get_ref());
        root.allow(&[
            "name",
            "seed",
            "runs",
            "study",
            "references",
            "instances",
            "algorithms",
            "metric",
            "control",
            "figures",
            "figure_titles",
            "published",
            "report",
            "reuse",
        ])?;

        let study = root.named("study", Study::ALL)?.unwrap_or_default();
        let seed =
            root.single("seed", "a whole number, at least 0", |value| value.count())?.unwrap_or(1);
        let runs = root.positive("runs")?.unwrap_or(1);
        let sections = root.sections("algorithms")?;
        let folder = path.parent().unwrap_or(Path::new(""));
        let mut instances = root
            .sections("instances")?
            .iter()
            .map(|section| InstanceSet::parse(section, folder))
            .collect::<Result<Vec<_>>>()?;
        references::refuse_shared_rows(instances.iter().flat_map(InstanceSet::read))?;
        instances::tell_namesakes_apart(&mut instances);
        if sections.is_empty() || instances.is_empty() {
            fail!(
                "{origin}: an experiment needs at least one [[instances]] and one [[algorithms]] section"
            );
        }
        let setting = algorithms::Setting { registry, folder, instances: &instances, seed };
        let mut algorithms = algorithms::parse(&sections, runs, &setting)?;
        let presentation = Presentation::parse(&root, &algorithms)?;
        algorithms.extend(algorithms::for_references(&root, &setting)?);
        let runs_each: f64 = algorithms.iter().map(|listed| listed.runs as f64).sum();
        let runs = runs_each * instances.iter().map(InstanceSet::count).sum::<f64>();
        if runs > MOST_RUNS as f64 {
            fail!(
                "{origin}: {runs} runs are more than the limit of {MOST_RUNS}; split the experiment"
            );
        }
        Ok(Self {
            name: root.text("name")?.unwrap_or_else(|| input::stem(path)),
            seed,
            presentation,
            published: published::load(&root, folder)?,
            study,
            instances,
            algorithms,
            reused_folders: reused_folders(&root, folder)?,
            inputs: inputs.take(),
            origin,
            text: text.into(),
        })
    }

    /// Refuses an algorithm that cannot attempt one of `sources`.
    pub(crate) fn admit(&self, sources: &[InstanceSource<'_>]) -> Result {
        let mut seen = HashSet::new();
        let mut kinds: Vec<_> = sources
            .iter()
            .filter(|source| seen.insert((source.jobs(), source.features())))
            .collect();
        kinds.sort_by_key(|source| source.jobs());
        for ListedAlgorithm { label, method, .. } in &self.algorithms {
            for source in &kinds {
                let place = if source.features().is_empty() {
                    label.clone()
                } else {
                    format!("{label} on {}", source.name())
                };
                method.admit(source.jobs(), source.features()).at(place).at(&self.origin)?;
            }
        }
        Ok(())
    }
}

/// As output folders are by default in the working directory, they are looked for there too.
fn reused_folders(root: &Section<'_>, folder: &Path) -> Result<Vec<PathBuf>> {
    let names = root.list("reuse", "output folders in quotes", |name| Some(name.to_string()))?;
    let found = |name: &String| {
        let mut path = folder.join(name);
        if !path.exists() && Path::new(name).exists() {
            path = name.into();
        }
        Folder::check_is_one(&path).at(root.place("reuse"))?;
        Ok(path)
    };
    names.iter().map(found).collect()
}

fn syntax_error(source: Source<'_>, fault: &toml::de::Error) -> Error {
    let offset = fault.span().map_or(0, |span| span.start);
    let start = source
        .text
        .get(..offset)
        .and_then(|before| before.rfind('\n'))
        .map_or(0, |newline| newline + 1);
    let line: String =
        source.text[start..].lines().next().unwrap_or_default().chars().take(200).collect();
    let hint = if line.contains(['“', '”', '‘', '’']) {
        "; use straight quotes"
    } else if line.contains('\\') {
        "; write a path with / or put it in 'single quotes'"
    } else if line.contains(['\u{A0}', '\u{200B}']) {
        "; the line holds a no-break or zero-width space"
    } else {
        ""
    };
    Error(format!(
        "{}: not valid TOML: {}{hint}, in `{}`",
        source.place(offset),
        fault.message().trim(),
        line.trim()
    ))
}
