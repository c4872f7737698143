//! Which algorithms and columns a report shows, in which order and under which names.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::measure::Measure;
use crate::{ReportError, Results, Run};

/// The choices of an experiment's `[report]`. The default shows everything as it is.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Layout {
    /// The labels of the algorithms to show, in order. If empty, all are shown.
    pub algorithms: Vec<String>,
    /// The columns of the summary tables, as `summary.csv` names them. If empty, the usual ones.
    pub columns: Vec<String>,
    /// By label or column, the text that is shown in its place.
    pub rename: BTreeMap<String, String>,
    /// By label or column, what LaTeX tables have in its place. It is not escaped.
    pub latex: BTreeMap<String, String>,
}

fn refuse<T>(key: &str, cause: String) -> Result<T, ReportError> {
    Err(ReportError::Unsuitable(format!("the report's `{key}`: {cause}")))
}

fn first_repeated<T: PartialEq>(items: &[T]) -> Option<&T> {
    let is_repeat = |&(index, item): &(usize, &T)| items[..index].contains(item);
    items.iter().enumerate().find(is_repeat).map(|(_, item)| item)
}

impl Layout {
    /// Whether it changes nothing.
    #[doc(hidden)]
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// Takes over the choices that `newer` makes.
    #[doc(hidden)]
    pub fn update(&mut self, newer: Self) {
        if !newer.algorithms.is_empty() {
            self.algorithms = newer.algorithms;
        }
        if !newer.columns.is_empty() {
            self.columns = newer.columns;
        }
        self.rename.extend(newer.rename);
        self.latex.extend(newer.latex);
    }

    /// For each of `labels`, its place among the algorithms that are shown.
    #[doc(hidden)]
    pub fn places(&self, labels: &[String]) -> Vec<Option<usize>> {
        if self.algorithms.is_empty() {
            return (0..labels.len()).map(Some).collect();
        }
        labels.iter().map(|label| self.algorithms.iter().position(|own| own == label)).collect()
    }

    /// What is shown for a label or a column, whose usual text is `usual`.
    pub(crate) fn shown<'a>(&'a self, key: &str, usual: &'a str) -> &'a str {
        self.rename.get(key).map_or(usual, String::as_str)
    }

    /// The LaTeX forms, by the text that they replace.
    pub(crate) fn latex_forms(&self) -> BTreeMap<String, String> {
        let form = |(key, form): (&String, &String)| {
            let usual = Measure::named(key).map_or(key.as_str(), |measure| measure.heading());
            (self.shown(key, usual).to_string(), form.clone())
        };
        self.latex.iter().map(form).collect()
    }

    fn check(&self, labels: &[String]) -> Result<(), ReportError> {
        let no_label = |name: &String| {
            format!("no algorithm is labelled `{name}` (there are: {})", labels.join(", "))
        };
        if let Some(name) = self.algorithms.iter().find(|name| !labels.contains(name)) {
            return refuse("algorithms", no_label(name));
        }
        if let Some(name) = self.columns.iter().find(|name| Measure::named(name).is_none()) {
            let known = Measure::ALL.map(Measure::key).join(", ");
            return refuse("columns", format!("there is no column `{name}` (known: {known})"));
        }
        for (key, names) in [("algorithms", &self.algorithms), ("columns", &self.columns)] {
            if let Some(name) = first_repeated(names) {
                return refuse(key, format!("`{name}` is listed twice"));
            }
        }
        for (key, texts) in [("rename", &self.rename), ("latex", &self.latex)] {
            for (name, text) in texts {
                if !labels.contains(name) && Measure::named(name).is_none() {
                    return refuse(key, no_label(name) + ", and no column is called so");
                }
                if text.trim().is_empty() {
                    return refuse(key, format!("the text for `{name}` is empty"));
                }
            }
        }
        Ok(())
    }
}

impl Results {
    /// These results as `layout` shows them. The runs of the other algorithms still count towards the
    /// references, so that leaving one out changes no gap.
    pub fn arranged(&self, layout: &Layout) -> Result<Self, ReportError> {
        layout.check(&self.algorithms)?;
        let places = layout.places(&self.algorithms);
        let mut order: Vec<usize> =
            (0..places.len()).filter(|&old| places[old].is_some()).collect();
        order.sort_by_key(|&old| places[old]);
        let name = |label: &str| layout.shown(label, label).to_string();

        let mut shown = self.clone();
        shown.layout = layout.clone();
        shown.algorithms = order.iter().map(|&old| name(&self.algorithms[old])).collect();
        if let Some(repeated) = first_repeated(&shown.algorithms) {
            return refuse("rename", format!("two algorithms would be called `{repeated}`"));
        }
        shown.details = order.iter().filter_map(|&old| self.details.get(old).cloned()).collect();
        if let Some(control) = self.control {
            shown.control = places[control];
            if shown.control.is_none() {
                let label = &self.algorithms[control];
                return refuse("algorithms", format!("it leaves out the control, `{label}`"));
            }
        }
        shown.runs.clear();
        for &run in &self.runs {
            match places[run.algorithm] {
                Some(algorithm) => shown.runs.push(Run { algorithm, ..run }),
                None => shown.hidden_runs.push(run),
            }
        }
        let is_hidden = |label: &String| {
            self.algorithms.iter().zip(&places).any(|(own, place)| own == label && place.is_none())
        };
        shown.published.retain(|value| !is_hidden(&value.algorithm));
        for value in &mut shown.published {
            value.algorithm = name(&value.algorithm);
        }
        Ok(shown)
    }
}
