//! A researcher's bugs and edits, acted out by the `faulty` example.

use std::path::Path;

use crate::sandbox::{Printed, SMALL_EXPERIMENT, Sandbox};

pub(crate) fn faulty(sandbox: &Sandbox, arguments: &str, variables: &[&str]) -> Printed {
    let program = Path::new(env!("CARGO_BIN_EXE_smtwt")).with_file_name("examples").join("faulty");
    Printed::of(
        sandbox.program(program, arguments).envs(variables.iter().map(|variable| (variable, "1"))),
    )
}

#[test]
fn a_faulty_run_fails_alone_is_named_and_is_tried_again() {
    for (fault, cause) in [
        ("panic", "it panicked at"),
        ("cost", "the solver claims cost 0"),
        ("sequence", "the solver's sequence is no permutation"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "small.toml",
            format!("{SMALL_EXPERIMENT}[[algorithms]]\nname = 'faulty'\nfault = '{fault}'\n"),
        );
        let named = format!("faulty on n35-rdd0.4-tf0.4-1, run 1: {cause}");
        faulty(&sandbox, "run small.toml", &[]).exits(1).notes("12 runs failed").notes(&named);
        assert_eq!(
            (
                sandbox.rows("out/small/runs.csv").len(),
                sandbox.rows("out/small/failures.csv").len()
            ),
            (52, 12)
        );
        assert!(!sandbox.path("out/small/summary.csv").exists());
        sandbox.run("report out/small").exits(1).notes(&named);

        faulty(&sandbox, "run small.toml", &["MENDED"])
            .exits(0)
            .notes("64 runs, 52 reused, 12 to do");
        faulty(&sandbox, "run small.toml --out clean", &["MENDED"]).exits(0);
        sandbox.assert_same_bytes("out/small", "clean");
    }
}

#[test]
fn an_edited_operator_never_gets_the_old_numbers() {
    let sandbox = Sandbox::new();
    sandbox
        .write("small.toml", SMALL_EXPERIMENT.replace("population = 11", "mutation = 'editable'"));
    faulty(&sandbox, "run small.toml", &[]).exits(0).notes("0 reused");
    assert!(sandbox.read("out/small/report.html").contains("<pre>faulty run small.toml</pre>"));
    faulty(&sandbox, "run small.toml", &[]).exits(0).notes("40 reused");
    faulty(&sandbox, "run small.toml", &["EDITED"]).exits(0).notes("16 reused, 24 to do");
    faulty(&sandbox, "run small.toml", &["EDITED_RARELY"]).exits(0).notes("16 reused, 24 to do");
}
