//! Numbers without headings are read right, or the user is asked or warned.

use smtwt_core::{Instance, Job};
use smtwt_formats::{ReadOptions, read};
use smtwt_generator::{DueDates, Recipe, Share};

/// Each number of jobs, with its instances in each cell. Few jobs mislead most.
const SIZES: [(usize, u32); 11] = [
    (3, 20),
    (4, 12),
    (5, 8),
    (6, 4),
    (8, 4),
    (10, 4),
    (15, 2),
    (23, 1),
    (40, 1),
    (60, 1),
    (100, 1),
];

type Order = fn(&Job) -> [i64; 3];

const ORDERS: [Order; 2] = [
    |job| [job.processing_time, job.weight, job.due_date],
    |job| [job.processing_time, job.due_date, job.weight],
];

fn instances(weights: &str) -> Vec<Instance> {
    let shares = || (1..=5).map(|fifths| Share::new(f64::from(fifths) / 5.0).unwrap());
    let mut instances = Vec::new();
    for (jobs, replicates) in SIZES {
        for (rdd, tf) in shares().flat_map(|rdd| shares().map(move |tf| (rdd, tf))) {
            let mut recipe = Recipe::new(jobs, rdd, tf).unwrap();
            recipe.due_dates = DueDates::Orlib;
            recipe.weights = weights.parse().unwrap();
            for replicate in 1..=replicates {
                recipe.replicate = replicate;
                instances.push(recipe.generate(2005));
            }
        }
    }
    instances
}

fn lines(values: &[i64], width: usize) -> String {
    let line = |values: &[i64]| values.iter().map(i64::to_string).collect::<Vec<_>>().join(" ");
    values.chunks(width).map(|values| line(values) + "\n").collect()
}

/// As rows, as vectors and as vectors wrapped at 20, each with and without a count.
fn files(instance: &Instance, order: Order) -> Vec<String> {
    let jobs: Vec<[i64; 3]> = instance.jobs().iter().map(order).collect();
    let vectors = |width: usize| -> String {
        let vector = |column: usize| jobs.iter().map(|job| job[column]).collect::<Vec<_>>();
        (0..3).map(|column| lines(&vector(column), width)).collect()
    };
    let mut layouts = vec![lines(&jobs.concat(), 3), vectors(jobs.len())];
    if jobs.len() > 20 {
        layouts.push(vectors(20));
    }
    layouts.into_iter().flat_map(|text| [format!("{}\n{text}", jobs.len()), text]).collect()
}

#[derive(Debug, Default)]
struct Counts {
    files: usize,
    right: usize,
    right_with_warning: usize,
    refused: usize,
    wrong_with_warning: usize,
    misread: Vec<String>,
}

fn count(weights: &str) -> Counts {
    let mut counts = Counts::default();
    for instance in instances(weights) {
        for file in ORDERS.into_iter().flat_map(|order| files(&instance, order)) {
            counts.files += 1;
            let Ok(reading) = read(file.as_bytes(), "", &ReadOptions::default()) else {
                counts.refused += 1;
                continue;
            };
            let is_right =
                matches!(&reading.problems[..], [only] if only.instance.jobs() == instance.jobs());
            // Only a warning that names a way out asks the user about the guess.
            let asks = reading.remarks.iter().any(|said| said.is_warning && said.option.is_some());
            match (is_right, asks) {
                (true, false) => counts.right += 1,
                (true, true) => counts.right_with_warning += 1,
                (false, true) => counts.wrong_with_warning += 1,
                (false, false) => counts.misread.push(file),
            }
        }
    }
    let Counts { files, right, right_with_warning, refused, wrong_with_warning, misread } = &counts;
    println!(
        "weights {weights}: of {files} files, {right} right, {right_with_warning} right with a warning, {wrong_with_warning} wrong with a warning, {refused} refused, {} misread",
        misread.len()
    );
    counts
}

#[test]
fn no_standard_instance_is_misread_without_a_warning_and_few_are_asked_about() {
    let counts = count("1-10");
    assert_eq!(counts.misread, [""; 0]);
    assert!(100 * counts.refused < counts.files, "{counts:?}");
    assert!(100 * counts.right > 88 * counts.files, "{counts:?}");
}

/// Some of these files are, number for number, standard instances in the other order.
#[test]
fn other_weights_are_seldom_misread() {
    for weights in ["1-1", "0-10", "1-100"] {
        let counts = count(weights);
        assert!(200 * counts.misread.len() < counts.files, "{weights}: {counts:?}");
    }
}

#[test]
fn a_table_with_headings_is_doubted_only_if_no_job_can_be_late() {
    for instance in instances("1-10").into_iter().chain(instances("1-100")) {
        let jobs: Vec<[i64; 3]> = instance.jobs().iter().map(ORDERS[0]).collect();
        let file = format!("p w d\n{}", lines(&jobs.concat(), 3));
        let reading = read(file.as_bytes(), "", &ReadOptions::default()).unwrap();
        let is_never_late = jobs.iter().all(|[.., due]| *due >= instance.horizon());
        assert_eq!(reading.problems[0].instance.jobs(), instance.jobs());
        assert_eq!(reading.remarks.iter().any(|said| said.is_warning), is_never_late, "{file}");
    }
}
