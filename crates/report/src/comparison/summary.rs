//! Each algorithm's means, overall and by size, RDD and TF.

use crate::ReportError;
use crate::document::Document;
use crate::scores::{Factor, Group, Scores};
use crate::table::{Cell, Table};

/// Returns the tables by size, RDD and TF, which are long and so end the page.
pub(super) fn write(
    document: &mut Document,
    scores: &Scores<'_>,
) -> Result<Vec<Table>, ReportError> {
    document.heading("Each algorithm");
    document.paragraph(
        "Runs are averaged on each instance first. %Imp is the improvement on the cheaper of EDD and WSPT, and 0 where that costs 0. \
         The gap is the distance above the instance's reference, or above the best run where it has none. \
         Where that cost is 0 a relative gap is undefined, so such instances are left out of the gap; they count in everything else. \
         Hits add up, over the instances, the share of runs that reach that cost.",
    );
    let mut data = Table::with_columns(
        "by,level,algorithm,instances,improvement,gap,hits,zero_optima,evaluations",
    );
    let mut times = Table::with_columns("by,level,algorithm,seconds");
    let mut details = Vec::new();
    for (factor, name) in [
        (None, ""),
        (Some(Factor::Jobs), "jobs"),
        (Some(Factor::Rdd), "RDD"),
        (Some(Factor::Tf), "TF"),
    ] {
        let groups = scores.by(factor.as_slice())?;
        let level = |group: &Group| match factor {
            None => Cell::Dash,
            Some(Factor::Jobs) => Cell::fixed(group.levels[0], 0),
            Some(_) => Cell::exact(group.levels[0]),
        };
        let label = |group: &Group| Cell::text(&scores.results.algorithms[group.algorithm]);
        let means = |group: &Group, decimals| {
            [
                Cell::count(group.instances),
                Cell::fixed(group.improvement, decimals),
                Cell::fixed(group.gap, decimals.max(3)),
                Cell::fixed(group.hits, decimals),
            ]
        };
        let columns = factor.map(|_| name).into_iter().chain([
            "algorithm",
            "instances",
            "%Imp",
            "gap %",
            "hits",
        ]);
        let mut table = Table::new(
            factor.map_or("Means over all instances".into(), |_| format!("Means by {name}")),
            columns,
        );
        for (index, group) in groups.iter().enumerate() {
            let key =
                [Cell::text(factor.map_or("all", Factor::column)), level(group), label(group)];
            data.push(
                key.clone()
                    .into_iter()
                    .chain(means(group, 4))
                    .chain([Cell::count(group.zero_optima), Cell::fixed(group.evaluations, 1)]),
            );
            times.push(key.into_iter().chain([Cell::fixed(group.seconds, 6)]));
            if index > 0 && groups[index - 1].levels != group.levels {
                table.start_group();
            }
            table.push(
                factor
                    .map(|_| level(group))
                    .into_iter()
                    .chain([label(group)])
                    .chain(means(group, 2)),
            );
        }
        if factor.is_none() {
            document.typeset("summary", &table);
        }
        // Times join only now, because the saved tables must not depend on the clock.
        table.header.push("ms a run".into());
        table
            .rows
            .iter_mut()
            .zip(&groups)
            .for_each(|(row, group)| row.push(Cell::fixed(group.seconds * 1e3, 3)));
        if factor.is_none() {
            document.main_table(table);
        } else if !table.breaks.is_empty() {
            details.push(table);
        }
    }
    document.csv("summary", &data);
    document.csv("timings-summary", &times);
    Ok(details)
}
