//! The 252 values of the paper's Tables 6-9.

use super::grid::{Grid, SIZES};

/// The published table for one of the paper's sizes.
pub(super) fn table(jobs: usize) -> Grid {
    let records = include_str!("../../data/tables-6-9.csv")
        .lines()
        .map(|line| line.split(',').collect::<Vec<_>>());
    let row = |fields: Vec<&str>| {
        Some([fields[3].parse().ok()?, fields[4].parse().ok()?, fields[5].parse().ok()?])
    };
    Grid { jobs, rows: records.filter(|fields| fields[0].parse() == Ok(jobs)).map(row).collect() }
}

/// The "Average" row as printed, for one of the paper's sizes.
pub(super) fn average(jobs: usize) -> [f64; 3] {
    const PRINTED: [[f64; 3]; 4] = [
        [20.78, 21.02, 33.68],
        [19.70, 19.47, 33.71],
        [17.46, 17.70, 33.72],
        [14.89, 14.81, 31.76],
    ];
    PRINTED[SIZES.partition_point(|&size| size < jobs)]
}

#[test]
fn the_cells_give_the_averages_that_the_paper_prints() {
    for jobs in SIZES {
        let table = table(jobs);
        assert_eq!((table.rows.len(), table.rows.iter().flatten().count()), (25, 21));
        for (computed, printed) in table.average().unwrap().into_iter().zip(average(jobs)) {
            assert!(
                (computed - printed).abs() < 0.011,
                "{jobs} jobs: {computed} against {printed}"
            );
        }
    }
}
