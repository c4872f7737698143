//! What a checkout must hold to work anywhere.

use crate::sandbox::{files_under, project, rows};

fn read(name: &str) -> String {
    std::fs::read_to_string(project(name)).unwrap()
}

/// They are copies because Git for Windows makes no symbolic links.
#[test]
fn the_files_inside_the_crates_equal_their_originals() {
    for name in ["paper.toml", "replicate.toml"] {
        assert_eq!(
            read(&format!("crates/runner/builtin/{name}")),
            read(&format!("experiments/{name}"))
        );
    }
    let optima = |name: &str| -> Vec<_> {
        rows(&read(name))
            .iter()
            .map(|row| ["digest", "cost", "lower_bound"].map(|column| row[column].clone()))
            .collect()
    };
    assert_eq!(optima("crates/runner/builtin/optima.csv"), optima("results/optima/bounds.csv"));
    for name in files_under(&project("crates")).iter().filter(|name| name.ends_with("LICENSE")) {
        assert_eq!(read(&format!("crates/{}", name.display())), read("LICENSE"));
    }
}

/// A copy, because cargo takes no profile from a dependency.
#[test]
fn a_new_lab_is_built_as_the_workspace_is() {
    let profile = |name: &str| {
        toml::from_str::<toml::Table>(&read(name)).unwrap()["profile"]["release"].clone()
    };
    let mut without_python = profile("Cargo.toml");
    let packages = without_python["package"].as_table_mut().unwrap();
    packages.retain(|name, _| !["pyo3", "numpy"].contains(&name));
    let mut template = profile("examples/operator/Cargo.toml");
    // Outside the workspace, these would count as mere dependencies.
    for solver in ["smtwt-core", "smtwt-exact", "smtwt-generator", "smtwt-rivals"] {
        let settings = template["package"].as_table_mut().unwrap().remove(solver).unwrap();
        assert_eq!(settings["opt-level"].as_integer(), Some(3), "{solver}");
    }
    assert_eq!(template, without_python);
}
