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
