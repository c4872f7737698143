//! `[report]`, `reuse` and the effects of a grid's parameters.

use crate::sandbox::{Row, SMALL_EXPERIMENT, Sandbox, files_under, number};

fn overall(sandbox: &Sandbox, folder: &str) -> Vec<Row> {
    let mut rows = sandbox.rows(&format!("{folder}/summary.csv"));
    rows.retain(|row| row["by"] == "all");
    rows
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let values: Vec<f64> = values.into_iter().collect();
    values.iter().sum::<f64>() / values.len() as f64
}

#[test]
fn a_layout_solves_nothing_and_changes_no_number() {
    let sandbox = Sandbox::new();
    sandbox.write("e.toml", SMALL_EXPERIMENT).succeeds("run e.toml --out a");
    let before = overall(&sandbox, "a");
    let runs = sandbox.read("a/runs.csv");
    let layout = "[report]\nalgorithms = ['wspt', 'ga']\ncolumns = ['cost', 'gap']\n\
                  rename = { ga = 'GA_1', gap = 'Gap' }\nlatex = { wspt = '$w/p$' }";
    sandbox.write("laid-out.toml", format!("{SMALL_EXPERIMENT}{layout}"));
    let printed = sandbox.succeeds("run laid-out.toml --out a").notes(" 0 to do");
    assert!(printed.stdout.contains("not shown count towards the references"));
    assert!(!printed.stdout.contains("deso"));

    let mut expected = vec![before[2].clone(), before[0].clone()];
    expected[1].insert("algorithm".into(), "GA_1".into());
    assert_eq!(overall(&sandbox, "a"), expected);
    assert_eq!(sandbox.read("a/runs.csv"), runs);
    let latex = sandbox.read("a/summary.tex");
    for part in
        ["algorithm & cost & Gap \\\\", "\n$w/p$ & ", "\nGA\\_1 & ", "\\label{tab:small-summary}"]
    {
        assert!(latex.contains(part), "{part} in {latex}");
    }
    assert!(sandbox.read("a/summary.md").contains("| wspt |"));

    sandbox.succeeds("run e.toml --out b");
    sandbox.succeeds(
        "report b --algorithms wspt,ga --columns cost,gap --rename ga=GA_1 --rename gap=Gap --latex 'wspt=$w/p$'",
    );
    sandbox.assert_same_bytes("a", "b");
}

#[test]
fn a_wrong_layout_is_refused_before_any_run() {
    let sandbox = Sandbox::new();
    for (layout, cause) in [
        ("algorithms = ['sa']", "no algorithm is labelled `sa`"),
        ("algorithms = ['ga', 'ga']", "`ga` is listed twice"),
        ("columns = ['speed']", "there is no column `speed`"),
        ("rename = { ga = 'deso' }", "two algorithms would be called `deso`"),
        ("latex = { sa = 'x' }", "no column is called so"),
        ("algorithms = ['deso']", "it leaves out the control, `ga`"),
    ] {
        sandbox.write("e.toml", format!("control = 'ga'\n{SMALL_EXPERIMENT}[report]\n{layout}"));
        sandbox.refuses("run e.toml", cause);
        assert!(!sandbox.path("out").exists());
    }
}

#[test]
fn the_mean_cost_and_the_gap_of_means_are_those_of_the_runs() {
    let sandbox = Sandbox::new();
    sandbox.write("e.toml", SMALL_EXPERIMENT).succeeds("run e.toml");
    let runs = sandbox.rows("out/small/runs.csv");
    for row in overall(&sandbox, "out/small") {
        let own = || runs.iter().filter(|run| run["algorithm"] == row["algorithm"]);
        let cost = mean(own().map(|run| number(run, "cost")));
        let reference = mean(own().map(|run| number(run, "reference")));
        assert!((number(&row, "cost") - cost).abs() < 1e-4);
        assert!((number(&row, "gap_of_means") - 100.0 * (cost / reference - 1.0)).abs() < 1e-4);
    }
}

#[test]
fn runs_are_taken_from_other_folders_and_then_belong_to_this_one() {
    let sandbox = Sandbox::new();
    let larger = format!("{SMALL_EXPERIMENT}[[algorithms]]\nname = 'edd'");
    sandbox.write("field.toml", SMALL_EXPERIMENT).succeeds("run field.toml --out field");
    sandbox.write("alone.toml", &larger).succeeds("run alone.toml --out alone");
    sandbox.write("lab/e.toml", format!("reuse = ['field']\n{larger}"));
    sandbox.succeeds("run lab/e.toml --out a").notes("took 40 runs").notes("8 to do");
    sandbox.succeeds("run lab/e.toml --out b --fresh").notes("48 to do");
    sandbox.write("seed.toml", format!("seed = 2\nreuse = ['field']\n{larger}"));
    sandbox.succeeds("run seed.toml --out c").notes("48 to do");

    std::fs::remove_dir_all(sandbox.path("field")).unwrap();
    sandbox.succeeds("report a");
    sandbox.assert_same_bytes("a", "alone");
    sandbox.refuses("run lab/e.toml --out d", "line 1");
}

#[test]
fn a_grid_has_its_parameters_their_effects_and_a_colour_for_each_point() {
    let sandbox = Sandbox::new();
    let grid = "population = [4, 8, 16]\ncrossover = ['pmx', 'ox', 'edge']";
    sandbox.write("e.toml", SMALL_EXPERIMENT.replace("population = 11", grid));
    sandbox.succeeds("run e.toml --out a");
    let parameters = sandbox.rows("a/parameters.csv");
    assert_eq!(parameters.len(), 18);
    for row in &parameters {
        assert!(row["algorithm"].contains(&format!("{}={}", row["parameter"], row["value"])));
    }
    let summary = overall(&sandbox, "a");
    let mean_with = |words: &[&String]| {
        let has = |row: &Row, word: &str| row["algorithm"].split([' ', '=']).any(|own| own == word);
        let points = summary.iter().filter(|row| words.iter().all(|word| has(row, word)));
        mean(points.map(|row| number(row, "improvement")))
    };
    let effects = sandbox.rows("a/plots/parameters-1.csv");
    let map = sandbox.rows("a/plots/parameters-1-map-1.csv");
    assert_eq!((effects.len(), map.len()), (6, 9));
    for row in effects {
        assert!((number(&row, "mean") - mean_with(&[&row["value"]])).abs() < 1e-3);
    }
    for cell in map {
        assert!(
            (number(&cell, "value") - mean_with(&[&cell["row"], &cell["column"]])).abs() < 1e-3
        );
    }

    let figures = files_under(&sandbox.path("a/plots"));
    let figures = figures.iter().map(|name| name.to_str().unwrap());
    let legends: String = figures
        .filter(|name| name.starts_with("ecdf") && name.ends_with(".svg"))
        .map(|name| sandbox.read(&format!("a/plots/{name}")))
        .collect();
    for row in &summary {
        assert!(legends.contains(&format!("\n{}\n", row["algorithm"])), "{}", row["algorithm"]);
    }
    sandbox.succeeds("report a --rename 'ga population=4 crossover=ox=N=4'");
    assert!(sandbox.read("a/summary.md").contains("| N=4 |"));
}
