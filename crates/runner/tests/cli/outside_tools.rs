//! Our files in the programs that they are meant for. `.ci/run` installs those.

use crate::comparison::{LABEL, compared};
use crate::sandbox::{Printed, Sandbox, files_under, number, project, rows};

/// What a page looks like to Chromium, at a phone's and a desktop's width.
fn browse(sandbox: &Sandbox, folder: &str) -> Vec<serde_json::Value> {
    sandbox.write(&format!("{folder}/probe.html"), include_str!("../outside/probe.html"));
    let mut chromium = sandbox.program("chromium", "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync");
    chromium.args(["--allow-file-access-from-files", "--dump-dom", "--user-data-dir=profile"]);
    // Chromium's sandbox cannot start as root.
    chromium.args(
        (Printed::of(&mut sandbox.program("id", "-u")).stdout == "0\n").then_some("--no-sandbox"),
    );
    let dom = Printed::of(
        chromium.arg(format!("file://{}", sandbox.path(folder).join("probe.html").display())),
    )
    .exits(0)
    .stdout;
    let bytes = dom
        .split("<pre id=\"findings\">")
        .nth(1)
        .unwrap()
        .split('<')
        .next()
        .unwrap()
        .split(' ')
        .map(|byte| byte.parse().unwrap());
    serde_json::from_slice(&bytes.collect::<Vec<u8>>()).unwrap()
}

fn studies() -> Sandbox {
    let sandbox = compared();
    sandbox.succeeds("reproduce");
    let study = std::fs::read_to_string(project("experiments/replicate.toml")).unwrap();
    sandbox
        .write(
            "verdicts.toml",
            study.replace("[50, 100, 200, 500]", "[50, 100]") + "generations = 1\n",
        )
        .succeeds("run verdicts.toml");
    sandbox
}

#[test]
#[ignore = "needs chromium"]
fn every_page_works_offline_at_any_width_and_keeps_labels_as_text() {
    let sandbox = studies();
    for (folder, conclusion) in [
        ("out/lab", LABEL),
        ("out/paper", "The GA has the highest"),
        ("out/replicate", "published values are consistent"),
    ] {
        for mut view in browse(&sandbox, folder) {
            assert!(view["conclusion"].take().as_str().unwrap().contains(conclusion));
            let plots = files_under(&sandbox.path(folder).join("plots"))
                .iter()
                .filter(|name| name.extension().unwrap() == "svg")
                .count();
            let expected = serde_json::json!({ "scrolls_sideways": false, "foreign_elements": 0, "requests": 0, "broken_links": 0, "plots": plots, "overlapping_or_cut_texts": [], "conclusion": null });
            assert_eq!(view, expected, "{folder}");
        }
    }
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn every_latex_table_compiles_and_keeps_labels_as_text() {
    let sandbox = studies();
    let tables = files_under(&sandbox.path("out"))
        .into_iter()
        .filter(|name| name.extension().is_some_and(|extension| extension == "tex"));
    let inputs: Vec<String> =
        tables.map(|name| format!("\\input{{out/{}}}\\clearpage\n", name.display())).collect();
    assert!(inputs.len() >= 9);
    sandbox.write("tables.tex", format!("\\documentclass{{article}}\\usepackage[landscape]{{geometry}}\\usepackage{{booktabs}}\\begin{{document}}\\small\n{}\\end{{document}}", inputs.concat()));
    Printed::of(
        &mut sandbox.program("pdflatex", "-interaction=nonstopmode -halt-on-error tables.tex"),
    )
    .exits(0);
    // The default fonts draw an underscore as a rule, which has no text.
    let text =
        Printed::of(&mut sandbox.program("pdftotext", "-layout tables.pdf -")).exits(0).stdout;
    assert!(text.contains("b <i>&%") && text.contains("Poisk Tui Huo"));
}

#[test]
#[ignore = "needs python3 with iohinspector"]
fn iohinspector_loads_every_exported_run() {
    let sandbox = compared();
    sandbox.succeeds("export out/lab");
    sandbox.refuses("export out/lab", "is not empty");
    let loaded = Printed::of(
        sandbox
            .program("python3", "")
            .arg(project("crates/runner/tests/outside/load_iohprofiler.py"))
            .arg("out/lab/iohprofiler"),
    )
    .exits(0)
    .stdout;
    let runs = |rows: Vec<crate::sandbox::Row>, [instance, algorithm, cost]: [&str; 3]| {
        let mut runs: Vec<_> = rows
            .iter()
            .map(|run| {
                (
                    run[instance].clone(),
                    run[algorithm].clone(),
                    number(run, cost) as i64,
                    // A run of one evaluation is given a second row.
                    number(run, "evaluations").max(2.0) as i64,
                )
            })
            .collect();
        runs.sort();
        runs
    };
    assert_eq!(
        runs(rows(&loaded), ["function_name", "algorithm_name", "raw_y"]),
        runs(sandbox.rows("out/lab/runs.csv"), ["instance", "algorithm", "cost"])
    );
}

#[test]
#[ignore = "needs R with irace"]
fn irace_tunes_the_ga_with_the_shipped_scenario() {
    let sandbox = Sandbox::new();
    for name in ["scenario.txt", "parameters.txt", "instances.txt", "target-runner"] {
        std::fs::copy(project("examples/irace").join(name), sandbox.path(name)).unwrap();
    }
    let mut irace = sandbox.program("Rscript", "-e");
    // Version 4 renamed the function.
    irace.arg("library(irace); get0('irace_cmdline', ifnotfound = get0('irace.cmdline'))(c('--max-experiments', '200'))");
    let log = Printed::of(irace.env("SMTWT", env!("CARGO_BIN_EXE_smtwt"))).exits(0).stdout;
    assert!(
        log.split("Best configurations as commandlines").nth(1).unwrap().contains("population="),
        "{log}"
    );
}

#[test]
#[ignore = "needs python3 with ortools, and pdflatex"]
fn the_shipped_programs_compete_and_end_in_a_table_and_a_figure_of_one_column() {
    let sandbox = Sandbox::new();
    let experiment = crate::sandbox::word(&project("examples/programs/programs.toml"));
    sandbox.succeeds(&format!("run {experiment}"));
    let summary = sandbox.rows("out/programs/summary.csv");
    let gain = |label: &str| {
        number(summary.iter().find(|row| row["algorithm"] == label).unwrap(), "improvement")
    };
    assert!(gain("my annealer") > 10.0 && gain("CP-SAT") <= gain("dynasearch"));

    std::fs::copy(project("examples/programs/paper.tex"), sandbox.path("paper.tex")).unwrap();
    let log = Printed::of(
        &mut sandbox.program("pdflatex", "-interaction=nonstopmode -halt-on-error paper.tex"),
    )
    .exits(0)
    .stdout;
    assert!(!log.contains("Overfull"), "{log}");
    let text = Printed::of(&mut sandbox.program("pdftotext", "paper.pdf -")).exits(0).stdout;
    assert!(text.matches("my annealer").count() >= 2, "{text}");
}

#[test]
#[ignore = "needs pdflatex with IEEEtran, pdffonts and pdftotext"]
fn tables_and_figures_fit_a_two_column_paper() {
    let sandbox = Sandbox::new();
    let more = "[[algorithms]]\nname = 'ga'\ngenerations = 5\ncrossover = ['position', 'pmx']\n\
                mutation = ['insertion', 'swap']\n[[algorithms]]\nname = 'edd'\nlabel = '5° ± 1 µs, $1 †'";
    let experiment = crate::sandbox::SMALL_EXPERIMENT.replace("replicates = 2", "replicates = 8");
    sandbox
        .write("e.toml", format!("figures = ['pdf']\n{experiment}{more}"))
        .succeeds("run e.toml");
    let body = r"\usepackage{booktabs,graphicx}\begin{document}
        See Tables \ref{tab:small-summary} and \ref{tab:small-comparisons}.
        \input{out/small/summary}\input{out/small/comparisons}\input{out/small/tables/by-cell}
        \input{out/small/tables/by-instance}\input{out/small/tables/timings-by-size}\clearpage
        \begin{table*}\input{out/small/tables/against-tabular}\end{table*}
        \begin{figure}\includegraphics[width=\columnwidth]{out/small/plots/box-plots}\end{figure}
        \begin{figure}\includegraphics[width=\columnwidth]{out/small/plots/parameters-1-map-1}\end{figure}
        \end{document}";
    let run =
        |program, arguments| Printed::of(&mut sandbox.program(program, arguments)).exits(0).stdout;
    let journal = r"[twocolumn]{article}\textwidth=516pt\columnsep=12pt";
    for class in [journal, "[conference]{IEEEtran}"] {
        sandbox.write("paper.tex", format!("\\documentclass{class}{body}"));
        let compile = || run("pdflatex", "-interaction=nonstopmode -halt-on-error paper.tex");
        compile();
        let log = compile();
        for fault in ["Overfull", "undefined", "multiply", "too large"] {
            assert!(!log.contains(fault), "{log}");
        }
        assert!(!run("pdffonts", "paper.pdf").contains("Type 3"));
        let text = run("pdftotext", "paper.pdf -");
        assert!(text.contains("Tables 1 and 2") || text.contains("Tables I and II"), "{text}");
    }
    assert!(sandbox.read("out/small/summary.tex").contains("\\begin{table}"));
    assert!(sandbox.read("out/small/comparisons.tex").contains("\\begin{table*}"));
}
