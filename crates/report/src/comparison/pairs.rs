//! The tables of paired differences: against one algorithm, and of every pair.

use super::pair::Pair;
use crate::document::Document;
use crate::scores::{Group, Scores};
use crate::statistics::{FEWEST_FOR_INTERVAL, Interval};
use crate::table::{Cell, Table};
use crate::{Metric, Results};

/// The mean score of `a` less that of `b`, and its interval.
fn difference(pair: &Pair, metric: Metric) -> [Option<f64>; 3] {
    let ends = pair
        .interval
        .map(|interval| if metric.sign() > 0.0 { interval.ends } else { interval.negated().ends });
    [
        pair.mean_lead.map(|lead| metric.sign() * lead),
        ends.map(|ends| ends[0]),
        ends.map(|ends| ends[1]),
    ]
}

fn table(results: &Results, subject: &str, pairs: impl Iterator<Item = Pair>) -> Table {
    let metric = results.metric;
    let decimals = metric.decimals();
    // The effect is above 0 when `a` wins, so for gaps its sign is opposite to the mean's.
    let signs = match metric {
        Metric::Gap => ". A mean below 0 favours a, and so does an effect above 0",
        Metric::Improvement => "",
    };
    let mut table = Table::new(
        format!("Paired differences in {}, a less b{subject}{signs}", metric.label()),
        ["a", "b", "win", "tie", "loss", "mean", "95% interval", "p (Holm)", "effect"],
    );
    for pair in pairs {
        let [mean, low, high] = difference(&pair, metric).map(|value| Cell::fixed(value, decimals));
        let interval = pair
            .interval
            .map_or(Cell::Dash, |_| Cell::Number(format!("{} to {}", low.shown(), high.shown())));
        let names = [pair.a, pair.b].map(|algorithm| Cell::text(&results.algorithms[algorithm]));
        let test =
            [mean, interval, Cell::p_value(pair.p_holm), Cell::fixed(pair.test.effect_size, 2)];
        table.push(names.into_iter().chain(pair.record.map(Cell::count)).chain(test));
    }
    table
}

/// `standings` are the algorithms' overall means, best first.
pub(super) fn write(
    document: &mut Document,
    scores: &Scores<'_>,
    standings: &[Group],
    pairs: &[Pair],
) {
    let results = scores.results;
    let mut data = Table::with_columns(
        "a,b,instances,wins,ties,losses,mean_difference,ci_low,ci_high,p_value,p_holm,effect_size,ci_method,metric",
    );
    for pair in pairs {
        let names = [pair.a, pair.b].map(|algorithm| Cell::text(&results.algorithms[algorithm]));
        let counts =
            [pair.record.iter().sum::<usize>()].into_iter().chain(pair.record).map(Cell::count);
        let test = [pair.test.p_value, pair.p_holm, pair.test.effect_size].map(Some);
        let values = difference(pair, results.metric).into_iter().chain(test).map(Cell::exact);
        let methods = [pair.interval.map_or("withheld", Interval::method), results.metric.name()];
        data.push(names.into_iter().chain(counts).chain(values).chain(methods.map(Cell::text)));
    }
    document.csv("comparisons", &data);
    let Some(first) = pairs.first() else { return };

    let focus = results.control.unwrap_or(standings[0].algorithm);
    document.heading(if results.control.is_some() {
        "Against the control"
    } else {
        "Against the best"
    });
    let interval = match first.interval {
        None => format!("No interval is given, as none holds its level on fewer than {FEWEST_FOR_INTERVAL} instances."),
        Some(_) => "The interval is for the mean, allows for skewness, and is not corrected for the number of pairs.".into(),
    };
    document.paragraph(format!(
        "Each instance{} gives one difference, between the two algorithms' means over their runs. p is from the two-sided Wilcoxon \
         signed-rank test without the zero differences, with Holm's correction for all pairs. The effect is the rank-biserial correlation, \
         from -1 (b always wins) to 1 (a always wins). {interval}",
        if results.metric == Metric::Gap { " whose reference is above 0" } else { "" }
    ));
    let rivals = standings.iter().filter(|rival| rival.algorithm != focus);
    let role = if results.control.is_some() { "the control" } else { "the best" };
    let subject = format!(", where a is {role}");
    let against =
        table(results, &subject, rivals.map(|rival| Pair::between(pairs, focus, rival.algorithm)));
    document.typeset("tables/against", &against);
    document.table(against);
    let all = table(results, "", pairs.iter().copied());
    document.typeset("comparisons", &all);
    if pairs.len() > 1 {
        document.folded(format!("All {} pairs", pairs.len()), |document| document.table(all));
    }
}
