//! The optima of the paper's study, as `experiments/optima.toml` proves them. They reach reports
//! alone: no solver can read them.

use std::collections::HashMap;
use std::sync::LazyLock;

use serde::Deserialize;
use smtwt_core::Cost;

#[derive(Deserialize)]
struct Row {
    digest: String,
    cost: Cost,
    lower_bound: Cost,
}

static OPTIMA: LazyLock<HashMap<String, (Cost, Cost)>> = LazyLock::new(|| {
    let rows = csv::Reader::from_reader(&include_bytes!("../../builtin/optima.csv")[..])
        .into_deserialize();
    let rows = rows.map(|row: csv::Result<Row>| row.expect("the built-in optima are valid"));
    rows.map(|row| (row.digest, (row.cost, row.lower_bound))).collect()
});

/// The best known cost and a lower bound, for the instance whose jobs have this digest.
pub(crate) fn look_up(digest: u64) -> Option<(Cost, Cost)> {
    OPTIMA.get(&format!("{digest:#018x}")).copied()
}
