//! The claims of the paper's section 4.2, as functions of a set of tables.

use crate::paper::grid::Grid;

pub(super) struct Claim {
    pub(super) name: &'static str,
    /// What its size is measured by.
    pub(super) measure: &'static str,
    /// The size, and whether the claim holds, for tables in order of jobs.
    pub(super) assess: fn(&[&Grid]) -> Option<(f64, bool)>,
}

pub(super) const CLAIMS: [Claim; 3] = [
    Claim {
        name: "the GA is best",
        measure: "its smallest lead in a table's average",
        assess: ga_lead,
    },
    Claim {
        name: "DES declines with size",
        measure: "first table's average less the last's",
        assess: |tables| decline(tables, 0),
    },
    Claim {
        name: "DESO declines with size",
        measure: "first table's average less the last's",
        assess: |tables| decline(tables, 1),
    },
];

fn ga_lead(tables: &[&Grid]) -> Option<(f64, bool)> {
    let lead = tables
        .iter()
        .filter_map(|table| table.average())
        .map(|[des, deso, ga]| ga - des.max(deso))
        .reduce(f64::min)?;
    Some((lead, lead > 0.0))
}

/// It holds if the average falls from each table to the next, as it does in the paper.
fn decline(tables: &[&Grid], method: usize) -> Option<(f64, bool)> {
    let averages: Vec<f64> =
        tables.iter().map(|table| Some(table.average()?[method])).collect::<Option<_>>()?;
    let [first, .., last] = averages[..] else { return None };
    Some((first - last, averages.is_sorted_by(|earlier, later| earlier > later)))
}

#[test]
fn the_claims_hold_in_the_published_tables_and_not_in_their_reverse() {
    let tables = crate::paper::grid::SIZES.map(crate::paper::published::table);
    let mut tables: Vec<&Grid> = tables.iter().collect();
    let assessed = CLAIMS.map(|claim| {
        (claim.assess)(&tables).map(|(size, holds)| ((size * 10.0).round() / 10.0, holds))
    });
    assert_eq!(assessed, [Some((12.7, true)), Some((5.9, true)), Some((6.2, true))]);
    tables.reverse();
    assert_eq!(decline(&tables, 0).map(|assessment| assessment.1), Some(false));
}
