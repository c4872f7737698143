//! Every pair of algorithms, paired by instance, and the conclusion that follows.

use crate::document::Document;
use crate::scores::{Group, Scores};
use crate::statistics::{ALPHA, Bootstrap, Friedman, SignedRank, holm};
use crate::table::{Cell, Table};
use crate::{ReportError, plots};

/// A sentence counts algorithms past this many, instead of naming them.
const MOST_NAMES: usize = 6;

/// Differences are the %Imp of `a` less that of `b`.
struct Pair {
    a: usize,
    b: usize,
    /// The wins, ties and losses of `a`.
    record: [usize; 3],
    mean: f64,
    interval: [f64; 2],
    test: SignedRank,
    p_holm: f64,
}

impl Pair {
    fn significant_winner(&self) -> Option<usize> {
        (self.p_holm < ALPHA).then_some(if self.test.effect_size > 0.0 { self.a } else { self.b })
    }
}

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
        "a,b,instances,wins,ties,losses,mean_difference,ci_low,ci_high,p_value,p_holm,effect_size",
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
        let values = [
            pair.mean,
            pair.interval[0],
            pair.interval[1],
            pair.test.p_value,
            pair.p_holm,
            pair.test.effect_size,
        ]
        .map(Cell::exact);
        data.push(
            names
                .clone()
                .into_iter()
                .chain([Cell::count(instances)])
                .chain(record.clone())
                .chain(values),
        );
        let [low, high] = pair.interval.map(|end| Cell::fixed(end, 2));
        let interval = Cell::Number(format!("{} to {}", low.shown(), high.shown()));
        table.push(names.into_iter().chain(record).chain([
            Cell::fixed(pair.mean, 2),
            interval,
            Cell::p_value(pair.p_holm),
            Cell::fixed(pair.test.effect_size, 2),
        ]));
    }
    document.csv("comparisons", &data);
    conclude(document, labels, standings, &pairs);
    if pairs.is_empty() {
        return Ok(());
    }
    document.heading("Each pair");
    document.paragraph(
        "Each instance gives one difference, between the two algorithms' mean %Imp over their runs. p is from the two-sided Wilcoxon \
         signed-rank test without the zero differences, with Holm's correction for all pairs. The effect is the rank-biserial correlation, \
         from -1 (b always wins) to 1 (a always wins). The interval is a percentile bootstrap over instances, and is not corrected.",
    );
    document.typeset("comparisons", &table);
    document.table(table);
    write_ranks(document, labels, &columns)
}

fn compare(scores: &Scores<'_>, columns: &[Vec<f64>]) -> Vec<Pair> {
    if columns.len() < 2 {
        return Vec::new();
    }
    let bootstrap = Bootstrap::new(columns, scores.results.seed);
    let pair = |(a, b): (usize, usize)| {
        let differences: Vec<f64> =
            (0..columns[a].len()).map(|instance| scores.difference(instance, a, b)).collect();
        let [wins, losses] = [1.0, -1.0]
            .map(|sign| differences.iter().filter(|&&difference| sign * difference > 0.0).count());
        let mean = differences.iter().sum::<f64>() / differences.len() as f64;
        // Where all differences are equal, rounding could leave the mean a hair outside.
        let [low, high] = bootstrap.interval(a, b);
        let (record, interval) =
            ([wins, differences.len() - wins - losses, losses], [low.min(mean), high.max(mean)]);
        Pair { a, b, record, mean, interval, test: SignedRank::test(&differences), p_holm: 1.0 }
    };
    let mut pairs: Vec<Pair> = (0..columns.len())
        .flat_map(|a| (a + 1..columns.len()).map(move |b| (a, b)))
        .map(pair)
        .collect();
    let adjusted = holm(&pairs.iter().map(|pair| pair.test.p_value).collect::<Vec<_>>());
    pairs.iter_mut().zip(adjusted).for_each(|(pair, p_holm)| pair.p_holm = p_holm);
    pairs
}

fn conclude(document: &mut Document, labels: &[String], standings: &[Group], pairs: &[Pair]) {
    let (best, name) = (&standings[0], |group: &Group| format!("“{}”", labels[group.algorithm]));
    let mean = format!(
        "{:.2}% on the cheaper of EDD and WSPT, over {} instance{}",
        best.improvement,
        best.instances,
        if best.instances == 1 { "" } else { "s" }
    );
    document.conclude(match standings.get(1) {
        None => format!("{} has a mean improvement of {mean}.", name(best)),
        Some(next) if next.improvement == best.improvement => {
            let tied = standings.iter().take_while(|group| group.improvement == best.improvement);
            let names = match tied.map(name).collect::<Vec<_>>().as_slice() {
                [others @ .., last] if others.len() < MOST_NAMES => {
                    format!("{} and {last}", others.join(", "))
                }
                many => format!("{} and {} others", name(best), many.len() - 1),
            };
            format!("{names} share the highest mean improvement: {mean}.")
        }
        Some(next) => format!(
            "{} has the highest mean improvement: {mean}. Next is {}, with {:.2}%.",
            name(best),
            name(next),
            next.improvement
        ),
    });
    let winner = |other: usize| {
        pairs
            .iter()
            .find(|pair| {
                (pair.a, pair.b) == (best.algorithm.min(other), best.algorithm.max(other))
            })?
            .significant_winner()
    };
    for (outcome, start, end) in [
        (
            Some(true),
            "is significantly better than",
            " (Wilcoxon with Holm's correction, 5% level)",
        ),
        (None, "cannot be told apart from", " on this evidence"),
        (Some(false), "is, despite its mean, significantly worse instance by instance than", ""),
    ] {
        let rivals = standings[1..].iter().filter(|rival| {
            winner(rival.algorithm).map(|winner| winner == best.algorithm) == outcome
        });
        let rivals = match rivals.map(name).collect::<Vec<_>>() {
            none if none.is_empty() => continue,
            all if all.len() > 3 && all.len() + 1 == standings.len() => {
                format!("all {} others", all.len())
            }
            many if many.len() > MOST_NAMES => format!("{} others", many.len()),
            few => few.join(", "),
        };
        document.conclude(format!("{} {start} {rivals}{end}.", name(best)));
    }
}

fn write_ranks(
    document: &mut Document,
    labels: &[String],
    columns: &[Vec<f64>],
) -> Result<(), ReportError> {
    let friedman = Friedman::test(
        &columns.iter().map(|column| column.iter().map(|gain| -gain).collect()).collect::<Vec<_>>(),
    );
    let mut data = Table::with_columns("algorithm,mean_rank,friedman_p_value,critical_difference");
    let mut ranked: Vec<(&str, f64)> =
        labels.iter().map(String::as_str).zip(friedman.mean_ranks).collect();
    for &(label, rank) in &ranked {
        data.push([
            Cell::text(label),
            Cell::fixed(rank, 4),
            Cell::exact(friedman.p_value),
            Cell::fixed(friedman.critical_difference, 4),
        ]);
    }
    document.csv("ranks", &data);
    ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
    let caption = format!(
        "Friedman's test of equal ranks has a p-value of {}. A thick bar joins algorithms whose mean ranks are closer than Nemenyi's critical difference. \
         That test is weaker than the paired one above.",
        Cell::p_value(friedman.p_value).shown()
    );
    document.figure(
        "critical-difference",
        caption,
        plots::critical_difference(&ranked, friedman.critical_difference)?,
    );
    Ok(())
}
