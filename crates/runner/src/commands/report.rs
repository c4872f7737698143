//! `smtwt report`.

use std::path::PathBuf;

use clap::Args;
use smtwt_report::{FigureFormat, Layout};

use super::ending;
use crate::error::{Result, fail};
use crate::store::Folder;

#[derive(Args)]
pub(super) struct Report {
    /// An output folder
    dir: PathBuf,
    /// Also save the figures in these formats
    #[arg(long, value_name = "pdf,png", value_delimiter = ',')]
    figures: Vec<FigureFormat>,
    /// Save the figures without their titles, as journals want them
    #[arg(long)]
    no_titles: bool,
    /// Show only these algorithms, in this order
    #[arg(long, value_name = "LABEL,...")]
    algorithms: Vec<String>,
    /// The columns of the summary tables, such as cost,gap_of_means,hits
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    columns: Vec<String>,
    /// Show an algorithm or a column under another name
    #[arg(long, value_name = "LABEL=TEXT")]
    rename: Vec<String>,
    /// Write an algorithm or a column as this LaTeX, in .tex files
    #[arg(long, value_name = "LABEL=LATEX")]
    latex: Vec<String>,
}

impl Report {
    pub(super) fn run(self) -> Result<bool> {
        let folder = Folder::open(&self.dir)?;
        let mut plan = folder.plan()?;
        let labels: Vec<&str> = plan.compared().iter().map(|each| each.label.as_str()).collect();
        let mut layout = Layout::default();
        for list in &self.algorithms {
            if labels.contains(&list.as_str()) {
                layout.algorithms.push(list.clone());
            } else {
                layout.algorithms.extend(list.split(',').map(|label| label.trim().to_string()));
            }
        }
        layout.columns = self.columns;
        for pair in &self.rename {
            layout.rename.extend([split_pair("--rename", pair, &labels)?]);
        }
        for pair in &self.latex {
            layout.latex.extend([split_pair("--latex", pair, &labels)?]);
        }
        plan.presentation.layout.update(layout);
        if !self.figures.is_empty() {
            plan.presentation.figures = self.figures;
        }
        plan.presentation.omits_titles |= self.no_titles;
        ending::show(crate::library::conclude(&folder, &plan), None, false)
    }
}

/// The labels of a grid hold `=` themselves, so the longest label that fits decides.
fn split_pair(flag: &str, pair: &str, labels: &[&str]) -> Result<(String, String)> {
    let mut splits = pair.match_indices('=').map(|(at, _)| (&pair[..at], &pair[at + 1..]));
    let Some(first) = splits.next() else { fail!("{flag}: write LABEL=TEXT, not `{pair}`") };
    let (label, text) = splits.rfind(|(label, _)| labels.contains(label)).unwrap_or(first);
    Ok((label.into(), text.into()))
}
