//! The text of `smtwt list`, found by building each entry and seeing what it reads.

use super::{Entry, Limits, Parameters, Registry, Settings};

impl Registry {
    pub(crate) fn catalogue(&self) -> String {
        let mut text = self.section("Algorithms", &self.solvers, |solver, parameters| {
            parameters.rounds(&**solver);
        });
        let settings = Settings::new();
        let mut limits = Parameters::new(self, &settings);
        Limits::read(&mut limits, None);
        text += &format!(
            "Limits for every algorithm (the first reached stops the run)\n{}\n",
            declared(&limits)
        );
        text += &self.section("Crossovers", &self.crossovers, |_, _| {});
        text += &self.section("Mutations", &self.mutations, |_, _| {});
        text += &self.section("Selections", &self.selections, |_, _| {});
        text += &self.section("Local searches", &self.local_searches, |_, _| {});
        text += &self.section("Initialisations", &self.initialisations, |_, _| {});
        text += &self.section("Replacements", &self.replacements, |_, _| {});
        text + "An experiment can also have a `command`, a program in any language, and `recorded` results.\nGive parameters as `--set KEY=VALUE`, or as `KEY = VALUE` under [[algorithms]].\n"
    }

    fn section<T>(
        &self,
        title: &str,
        entries: &[Entry<T>],
        declare_more: impl Fn(&T, &mut Parameters<'_>),
    ) -> String {
        let settings = Settings::new();
        let describe = |entry: &Entry<T>| {
            let mut parameters = Parameters::new(self, &settings);
            declare_more(&(entry.build)(&mut parameters), &mut parameters);
            format!("  {:<11} {}\n{}", entry.name, entry.summary, declared(&parameters))
        };
        format!("{title}\n{}\n", entries.iter().map(describe).collect::<String>())
    }
}

fn declared(parameters: &Parameters<'_>) -> String {
    let lines = parameters.declarations.iter().map(|declaration| {
        let default = declaration
            .default
            .as_ref()
            .map(|value| format!("; default {value}"))
            .unwrap_or_default();
        format!(
            "      {:<18} {}\n      {:<18} ({}{default})\n",
            declaration.name, declaration.meaning, "", declaration.values
        )
    });
    lines.collect()
}
