//! Each sentence that a comparison can generate, on data that make it true and no other.

use smtwt_report::{Curves, InstanceInfo, Reference, Results, Run, Study, render};

/// `costs` has a row for each instance, whose baseline is 1000, and a column for each algorithm.
fn results(costs: &[&[i64]]) -> Results {
    let labels = ["a", "b", "c", "d", "e"][..costs[0].len()].iter().map(|&label| label.into());
    let mut results = Results::new("test", labels.collect());
    for (instance, row) in costs.iter().enumerate() {
        results.instances.push(InstanceInfo::new(format!("i{instance}"), 10, 1000));
        results.runs.extend(
            row.iter().enumerate().map(|(algorithm, &cost)| Run::new(instance, algorithm, cost)),
        );
    }
    results
}

/// The warnings and conclusions, and the page.
fn report(results: &Results) -> (Vec<String>, String) {
    let report = render(Study::Comparison, results, &Curves::new(results, Vec::new())).unwrap();
    let page = report.files.into_iter().find(|file| file.0 == "report.html").unwrap().1;
    (report.text.lines().filter(|line| line.ends_with('.')).map(String::from).collect(), page)
}

#[test]
fn the_verdict_follows_the_evidence() {
    let rows = |parts: &[(usize, &'static [i64])]| -> Vec<&[i64]> {
        parts.iter().flat_map(|part| vec![part.1; part.0]).collect()
    };
    for (costs, verdict) in [
        (
            rows(&[(5, &[800, 900])]),
            "There are too few instances for any difference to be significant: with 1 pair of algorithms, that takes at least 6.",
        ),
        (
            rows(&[(6, &[800, 900, 950])]),
            "There are too few instances for any difference to be significant: with 3 pairs of algorithms, that takes at least 7.",
        ),
        (
            rows(&[(6, &[800, 900])]),
            "“a” is significantly better than “b” (Wilcoxon with Holm's correction, 5% level).",
        ),
        (
            rows(&[(5, &[800, 900]), (4, &[900, 800])]),
            "“a” cannot be told apart from “b” on this evidence.",
        ),
        (
            rows(&[(5, &[800, 900]), (9, &[900, 900])]),
            "“a” differs from “b” on too few instances for any difference to be significant.",
        ),
        (rows(&[(9, &[900, 900])]), "“a” ties with “b” on every instance."),
        (
            rows(&[(1, &[100, 900]), (20, &[901, 900])]),
            "“a” is, despite its mean, significantly worse instance by instance than “b”.",
        ),
    ] {
        let (sentences, page) = report(&results(&costs));
        assert_eq!((sentences.len(), &*sentences[1]), (3, verdict));
        assert_eq!(page.contains("No interval is given"), costs.len() < 10);
    }
}

#[test]
fn many_rivals_that_cannot_be_told_apart_are_counted() {
    let costs: Vec<&[i64]> = [&[800, 900, 900, 900, 900][..]; 5]
        .into_iter()
        .chain([&[900, 800, 800, 800, 800][..]; 4])
        .collect();
    let sentences = report(&results(&costs)).0;
    assert_eq!(sentences[1], "“a” cannot be told apart from any of the 4 others on this evidence.");
}

#[test]
fn the_leader_and_its_mean_are_named() {
    for (costs, sentence) in [
        (
            &[800][..],
            "“a” has a mean improvement of 20.00% on the cheaper of EDD and WSPT, over 1 instance.",
        ),
        (
            &[900, 800],
            "“b” has the highest mean improvement: 20.00% on the cheaper of EDD and WSPT, over 1 instance. Next is “a”, with 10.00%.",
        ),
        (
            &[800, 900, 800],
            "“a” and “c” share the highest mean improvement: 20.00% on the cheaper of EDD and WSPT, over 1 instance.",
        ),
    ] {
        assert_eq!(report(&results(&[costs])).0[0], sentence);
    }
}

#[test]
fn the_gap_says_how_many_instances_it_is_over() {
    let mut three = results(&[&[500], &[500], &[500]]);
    three.instances[0].reference = Some(Reference::new(400, Some(400)));
    three.instances[1].listed_cost = Some(450);
    let kinds = "a best-known cost on 1 and the best run on 1 of the 3 instances.";
    assert_eq!(
        report(&three).0[1],
        format!("Gaps and hits are measured against a proved optimum on 1 and {kinds}")
    );
    three.instances[0].reference = Some(Reference::new(0, Some(0)));
    three.instances[0].is_rounded = true;
    assert_eq!(
        report(&three).0[1..],
        [
            format!("Hits are counted against a proved optimum on 1 and {kinds} That cost is 0 on 1, so the mean gap is over the other 2."),
            "The values of 1 instance were rounded when read. Costs, bounds and proofs there are those of the rounded values.".into()
        ]
    );
    assert_eq!(
        report(&results(&[&[0]])).0[1],
        "Hits are counted against the best run on the one instance. That cost is always 0, so there is no gap."
    );
}

#[test]
fn each_doubt_about_a_reference_names_its_own_instances() {
    let mut six = results(&[&[500][..]; 6]);
    let proved = Some(Reference::new(400, Some(400)));
    let known = [
        (None, Some(Reference::new(600, Some(600)))),
        (Some(600), proved),
        (Some(450), proved),
        (Some(300), proved),
        (Some(9), None),
        (Some(400), proved),
    ];
    six.instances
        .iter_mut()
        .zip(known)
        .for_each(|(info, known)| (info.listed_cost, info.reference) = known);
    let warnings: Vec<String> =
        report(&six).0.into_iter().filter(|line| line.starts_with("Warning")).collect();
    let causes = [
        "run is below a proved bound",
        "run is below the reference",
        "outside the comparison",
        "cost is below a proved bound",
        "over 50 times",
    ];
    assert_eq!(warnings.len(), causes.len());
    for (index, (warning, cause)) in warnings.iter().zip(causes).enumerate() {
        assert!(
            warning.contains(cause)
                && warning.ends_with(&format!("on 1 of the instances: i{index}.")),
            "{warning}"
        );
    }
}

#[test]
fn ranks_are_told_apart_only_after_a_significant_test() {
    let page = |instances: usize| report(&results(&vec![&[800, 900][..]; instances])).1;
    assert!(
        page(5).contains("an exact p-value of 0.062. That is not significant, so no two ranks")
    );
    assert!(page(6).contains("an exact p-value of 0.031. Each bar is as long"));
}

#[test]
fn with_the_gap_as_metric_the_verdict_leaves_out_references_of_0() {
    let mut rows = vec![&[110, 100, 150][..]; 8];
    rows.push(&[0, 7, 0]);
    let mut nine = results(&rows);
    nine.metric = smtwt_report::Metric::Gap;
    nine.control = Some(0);
    nine.runs[2].is_checked = false;
    assert_eq!(
        report(&nine).0,
        [
            "“b” has the lowest mean gap: 0.000% to the reference, over 8 instances. Next is “a”, with 10.000%.",
            "“b” is significantly better than “a”, “c” (Wilcoxon with Holm's correction, 5% level).",
            "“a” is significantly better than “c” (Wilcoxon with Holm's correction, 5% level).",
            "“a” is significantly worse than “b”.",
            "Hits are counted against the best run on 9 of the 9 instances. That cost is 0 on 1, so the mean gap is over the other 8.",
            "1 run did not reach a reference of 0, which shows in the hits alone.",
            "Costs of “c” that came without a sequence are unchecked.",
        ]
    );
    let mut zeros = results(&[&[0, 5]]);
    zeros.metric = nine.metric;
    assert_eq!(
        report(&zeros).0[0],
        "Every reference is 0, so there is no gap to compare; see the hits."
    );
}

fn file(results: &Results, name: &str) -> String {
    let report = render(Study::Comparison, results, &Curves::new(results, Vec::new())).unwrap();
    report.files.into_iter().find(|file| file.0 == name).unwrap().1
}

#[test]
fn the_caption_says_which_signs_favour_the_winner_by_gap() {
    let mut results = results(&[&[800, 1000][..]; 10]);
    assert!(file(&results, "comparisons.csv").contains("a,b,10,10,0,0,20.0,20.0,20.0,"));
    assert!(!file(&results, "comparisons.md").contains("below 0"));
    results.metric = smtwt_report::Metric::Gap;
    let table = file(&results, "comparisons.md");
    assert!(table.contains("A mean below 0 favours a, and so does an effect above 0"));
    let row = table.lines().last().unwrap();
    assert!(row.contains("| -25.000 |") && row.ends_with("| 1.00 |"), "{row}");
    assert!(file(&results, "comparisons.csv").ends_with(",gap\n"));
}

#[test]
fn the_max_gap_is_the_worst_instances_mean_and_the_worst_run_has_its_own_column() {
    let mut results = results(&[&[100], &[100]]);
    results.runs.extend([Run::new(0, 0, 150), Run::new(1, 0, 110)]);
    let summary = file(&results, "summary.csv");
    let lines: Vec<&str> = summary.lines().collect();
    assert!(lines[0].ends_with(",max_gap,cost,gap_of_means,worst_run_gap"));
    let from_the_end: Vec<&str> = lines[1].rsplit(',').collect();
    assert_eq!([from_the_end[3], from_the_end[0]], ["25.0000", "50.0000"], "{summary}");
    assert!(file(&results, "summary.md").contains("the mean of the runs on the worst instance"));
}

#[test]
fn setups_and_release_dates_are_named_where_instances_have_them() {
    let with = |features: [&str; 3]| {
        let mut results = results(&[&[800, 900], &[800, 900], &[800, 900]]);
        for (info, features) in results.instances.iter_mut().zip(features) {
            info.features = features.into();
        }
        results
    };
    let sentences = [
        "tardiness scheduling with setups",
        "The instances are of several kinds: 1 plain, 2 with setups.",
        "Files with setups or release dates get no RDD or TF",
    ];
    for (features, expected) in [
        (["", "", ""], [false, false, false]),
        (["setups", "setups", "setups"], [true, false, true]),
        (["setups", "", "setups"], [false, true, true]),
    ] {
        let (_, page) = report(&with(features));
        assert_eq!(sentences.map(|sentence| page.contains(sentence)), expected, "{features:?}");
    }
    for study in [Study::Tables, Study::Verdicts] {
        let refusal = study.check(&with(["", "release dates", ""])).unwrap_err().to_string();
        assert!(refusal.contains("plain problem, but i1 has release dates"), "{refusal}");
    }
}

#[test]
fn a_listed_cost_of_0_that_no_run_reaches_is_doubted_only_on_a_plain_instance() {
    for (features, is_doubted) in [("", true), ("setups", false)] {
        let mut one = results(&[&[500]]);
        one.instances[0].listed_cost = Some(0);
        one.instances[0].features = features.into();
        let sentences = report(&one).0;
        assert_eq!(sentences.iter().any(|line| line.contains("over 50 times")), is_doubted);
    }
}
