//! Figures in the format that their name says, with their data.

use crate::comparison::compared;
use crate::sandbox::{Sandbox, files_under};

fn start(sandbox: &Sandbox, name: &str) -> Vec<u8> {
    std::fs::read(sandbox.path(name)).unwrap()[..4].to_vec()
}

#[test]
fn each_figure_comes_as_pdf_and_png_with_its_data_and_may_go_without_a_title() {
    let sandbox = compared();
    let titled = sandbox.read("out/lab/plots/box-plots.svg");
    sandbox.succeeds("report out/lab --figures pdf,png --no-titles");
    assert!(
        sandbox.read("out/lab/plots/box-plots.svg").matches("<text").count()
            < titled.matches("<text").count()
    );
    let names = files_under(&sandbox.path("out/lab/plots"));
    let stems: Vec<_> =
        names.iter().filter_map(|name| name.to_str()?.strip_suffix(".svg")).collect();
    assert!(stems.len() >= 4);
    for stem in stems {
        assert_eq!(
            ["pdf", "png"].map(|format| start(&sandbox, &format!("out/lab/plots/{stem}.{format}"))),
            [b"%PDF", b"\x89PNG"]
        );
        assert!(!sandbox.rows(&format!("out/lab/plots/{stem}.csv")).is_empty());
    }
}

#[test]
fn a_gantt_chart_has_the_format_of_its_name() {
    let sandbox = Sandbox::new();
    sandbox.write("jobs.csv", sandbox.succeeds("generate --jobs 200 --rdd 0.4 --tf 0.6").stdout);
    for (name, expected) in [("plan.PNG", b"\x89PNG"), ("plan.pdf", b"%PDF"), ("plan.svg", b"<svg")]
    {
        sandbox.succeeds(&format!("solve jobs.csv --algorithm edd --gantt {name}"));
        assert_eq!(start(&sandbox, name), expected);
    }
}

#[test]
fn a_png_records_its_resolution_and_a_letter_without_a_font_gets_a_warning() {
    let sandbox = Sandbox::new();
    let solve = |name: &str| {
        sandbox.write("jobs.csv", format!("job,p,w,d\n{name},3,1,2\n"));
        sandbox.succeeds("solve jobs.csv --gantt plan.png").stderr
    };
    assert!(!solve("Maß").contains("font"));
    // No font has a letter for a code that Unicode has not assigned.
    assert!(solve("a\u{50000}").contains("no installed font has the letters “\u{50000}”"));

    let png = std::fs::read(sandbox.path("plan.png")).unwrap();
    let chunk = png.windows(4).position(|name| name == b"pHYs").unwrap() + 4;
    let dots_per_metre = u32::from_be_bytes(png[chunk..chunk + 4].try_into().unwrap());
    assert_eq!((f64::from(dots_per_metre) * 0.0254).round(), 400.0);
}
