//! Every pair of algorithms, paired by instance, and the conclusion that follows.

use super::pair::compare;
use super::{conclusion, ranks};
use crate::ReportError;
use crate::document::Document;
use crate::scores::{Group, Scores};
use crate::statistics::FEWEST_FOR_INTERVAL;
use crate::table::{Cell, Table};

/// `standings` are the algorithms' overall means, best first.
pub(super) fn write(
    document: &mut Document,
    scores: &Scores<'_>,
    standings: &[Group],
) -> Result<(), ReportError> {
    let (labels, instances) = (&scores.results.algorithms, scores.results.instances.len());
    let column = |algorithm| {
        (0..instances).map(|instance| scores.improvement(instance, algorithm)).collect()
    };
    let columns: Vec<Vec<f64>> = (0..labels.len()).map(column).collect();
    let pairs = compare(scores, &columns);

    let mut data = Table::with_columns(
        "a,b,instances,wins,ties,losses,mean_difference,ci_low,ci_high,p_value,p_holm,effect_size,ci_method",
    );
    let mut table = Table::new(
        "Paired differences in %Imp, a less b",
        ["a", "b", "win", "tie", "loss", "mean", "95% interval", "p (Holm)", "effect"],
    );
    for pair in &pairs {
        let (names, record) = (
            [pair.a, pair.b].map(|algorithm| Cell::text(&labels[algorithm])),
            pair.record.map(Cell::count),
        );
        let [low, high] = [0, 1].map(|end| pair.interval.map(|ends| ends[end]));
        let values = [
            Some(pair.mean),
            low,
            high,
            Some(pair.test.p_value),
            Some(pair.p_holm),
            Some(pair.test.effect_size),
        ]
        .map(Cell::exact);
        let method = Cell::text(if pair.interval.is_some() { "student-hall" } else { "withheld" });
        data.push(
            names
                .clone()
                .into_iter()
                .chain([Cell::count(instances)])
                .chain(record.clone())
                .chain(values)
                .chain([method]),
        );
        let ends = pair.interval.map(|ends| ends.map(|end| Cell::fixed(end, 2)));
        let interval = ends.map_or(Cell::Dash, |[low, high]| {
            Cell::Number(format!("{} to {}", low.shown(), high.shown()))
        });
        table.push(names.into_iter().chain(record).chain([
            Cell::fixed(pair.mean, 2),
            interval,
            Cell::p_value(pair.p_holm),
            Cell::fixed(pair.test.effect_size, 2),
        ]));
    }
    document.csv("comparisons", &data);
    conclusion::write(document, labels, standings, &pairs);
    if pairs.is_empty() {
        return Ok(());
    }
    document.heading("Each pair");
    let interval = match instances < FEWEST_FOR_INTERVAL {
        true => format!("No interval is given, as none holds its level on fewer than {FEWEST_FOR_INTERVAL} instances."),
        false => "The interval is for the mean, allows for skewness, and is not corrected for the number of pairs.".into(),
    };
    document.paragraph(format!(
        "Each instance gives one difference, between the two algorithms' mean %Imp over their runs. p is from the two-sided Wilcoxon \
         signed-rank test without the zero differences, with Holm's correction for all pairs. The effect is the rank-biserial correlation, \
         from -1 (b always wins) to 1 (a always wins). {interval}"));
    document.typeset("comparisons", &table);
    document.table(table);
    ranks::write(document, labels, &columns)
}
