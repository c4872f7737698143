//! Other people's instances, from the folder that `SMTWT_DATA` names.

use std::path::PathBuf;

use crate::sandbox::{Sandbox, word};

pub(crate) fn data(name: &str) -> PathBuf {
    PathBuf::from(
        std::env::var_os("SMTWT_DATA").expect("SMTWT_DATA names the folder of public data"),
    )
    .join(name)
}

#[test]
#[ignore = "needs SMTWT_DATA"]
fn the_first_wt40_instance_has_its_known_values() {
    let file = word(&data("orlib/wt40.txt"));
    let rules = [("edd", 1588), ("wspt", 3066), ("spt", 7755), ("bwf", 3224)];
    let from_au = [("au --set k=2", 1220), ("des --set k=2", 1012), ("deso --set k=2", 1058)];
    for (algorithm, cost) in rules.into_iter().chain(from_au) {
        let lines = Sandbox::new()
            .succeeds(&format!("solve {file} --instance 1 --format json --algorithm {algorithm}"))
            .json();
        assert_eq!((lines.len(), &lines[0]["cost"]), (1, &cost.into()), "{algorithm}");
    }
}
