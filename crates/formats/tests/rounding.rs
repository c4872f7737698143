//! Rounding keeps what decides the order of the jobs, or warns that it cannot.

use smtwt_formats::{Problem, ReadOptions, Reading, canonical_csv, read};

fn read_text(text: &str) -> Reading {
    read(text.as_bytes(), "", &ReadOptions::default())
        .unwrap_or_else(|fault| panic!("{text}{fault}"))
}

fn has_warning(reading: &Reading) -> bool {
    reading.remarks.iter().any(|remark| remark.text.contains("rounded") && remark.is_warning)
}

fn orders(jobs: u32) -> Vec<Vec<u32>> {
    let Some(last) = jobs.checked_sub(1) else { return vec![Vec::new()] };
    let mut all = Vec::new();
    for shorter in orders(last) {
        for place in 0..=shorter.len() {
            all.push([&shorter[..place], &[last], &shorter[place..]].concat());
        }
    }
    all
}

/// The best order of the instance as it was read, and its cost in the file's units.
fn optimum(problem: &Problem) -> (Vec<u32>, f64) {
    let cost = |order: &Vec<u32>| problem.instance.cost(order).unwrap();
    let best = orders(problem.instance.job_count() as u32).into_iter().min_by_key(cost).unwrap();
    let value = problem.units.cost(cost(&best)).approximate();
    (best, value)
}

#[test]
fn small_values_and_far_dates_keep_their_optima() {
    for (jobs, expected, is_rounded) in [
        (
            "3,1.234567890123e-13,0\n1,9.876543210987e-13,0\n2,5.555555555551e-13,1",
            2.8395062e-12,
            false,
        ),
        (
            "3,1.234567890123e-7,1\n1,4.876543210987e-7,2\n2,2.555555555551e-7,3\n1,1,1",
            9.9629629e-07,
            true,
        ),
        ("1.4,1,0\n0.6,1,0\n0.2,1,1e18", 2.6, false),
        ("1.4,1,0\n0.6,1,0\n0.2,1,1e30", 2.6, false),
        ("12.3456,1,0\n0.2,1,1e15", 12.3456, false),
        ("1.234567890123e-13,1,0\n2.345678901234e-13,1,0", 4.81481468148e-13, false),
        ("1,-5.551115123125783e-17,0\n2,3,5.551115123125783e-17", 6.0, false),
    ] {
        let reading = read_text(&format!("p,w,d\n{jobs}\n"));
        let cost = optimum(&reading.problems[0]).1;
        assert!((cost / expected - 1.0).abs() < 1e-7, "{jobs}: {cost}");
        assert_eq!(reading.problems[0].is_rounded(), is_rounded, "{jobs}");
        assert!(!has_warning(&reading), "{jobs}");
    }
}

#[test]
fn far_dates_keep_their_order_and_are_named() {
    let reading = read_text("p,w,d\n1.5,1,1e20\n1,1,1e18\n1,1,1e19\n1,1,0\n");
    let dates: Vec<i64> =
        reading.problems[0].instance.jobs().iter().map(|job| job.due_date).collect();
    assert!(dates[1] < dates[2] && dates[2] < dates[0]);
    assert!(reading.notes.concat().contains("which changes no cost"));
}

#[test]
fn a_value_that_cannot_be_kept_is_named_in_a_warning() {
    let reading = read_text("p,w,d\n3,1e-25,1\n1,4e-25,2\n1,1,1\n");
    assert!(has_warning(&reading));
    assert!(reading.notes.concat().contains("in row 1 of the jobs became 0,"));
}

#[test]
fn a_written_file_keeps_the_values_and_the_flag() {
    for jobs in ["0.3333333333333333,1,0", "3,1.234567890123e-7,1\n2,1.234567890123456,1"] {
        let problems = read_text(&format!("p,w,d\n{jobs}\n")).problems;
        let text = canonical_csv(&problems);
        let again = read_text(&text);
        assert!(again.problems[0].is_rounded() && again.notes.is_empty(), "{:?}", again.notes);
        assert_eq!(canonical_csv(&again.problems), text);
    }
    let both = read_text("instance,p,w,d\n1,0.3333333333333333,1,0\n2,1,1,0\n").problems;
    let again = read_text(&canonical_csv(&both)).problems;
    assert_eq!([again[0].is_rounded(), again[1].is_rounded()], [true, false]);
}

/// SplitMix64.
fn draw(state: &mut u64, below: u64) -> u64 {
    *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*state ^ (*state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    (mixed ^ (mixed >> 31)) % below
}

/// Five jobs as whole numbers of a tiny unit, so that their costs are exact in 128 bits.
fn generated(state: &mut u64) -> Vec<[i128; 3]> {
    let mut power = |most: u64| 10i128.pow(draw(state, most + 1) as u32);
    let time_digits = 10 * power(12);
    let weight_digits = 10 * power(12);
    let heavy = power(8);
    let long = power(2);
    let mut jobs = Vec::new();
    for _ in 0..5 {
        let mut value = |size: i128| size + i128::from(draw(state, 9 * size as u64));
        jobs.push([value(time_digits), value(weight_digits), 2 * value(time_digits)]);
    }
    // The heavy job can be on time, so that the light ones decide the order.
    jobs[0][1] *= heavy;
    jobs[0][2] += 2 * jobs[0][0];
    jobs[1][0] *= long;
    if draw(state, 3) == 0 {
        jobs[2][2] = 10i128.pow(33);
    }
    jobs
}

fn exact_cost(jobs: &[[i128; 3]], order: &[u32]) -> i128 {
    let mut end = 0;
    let mut cost = 0i128;
    for &job in order {
        let [time, weight, due] = jobs[job as usize];
        end += time;
        cost = cost.saturating_add(weight.saturating_mul((end - due).max(0)));
    }
    cost
}

#[test]
fn generated_instances_keep_their_best_order_or_get_a_warning() {
    let mut state = 1;
    let mut warned = 0;
    let all_orders = orders(5);
    for _ in 0..2000 {
        let jobs = generated(&mut state);
        let time_shift = jobs[0][0].ilog10() + draw(&mut state, 8) as u32;
        let weight_shift = jobs[0][1].ilog10() + draw(&mut state, 16) as u32;
        let line = |[time, weight, due]: &[i128; 3]| {
            format!("{time}e-{time_shift},{weight}e-{weight_shift},{due}e-{time_shift}\n")
        };
        let text = format!("p,w,d\n{}", jobs.iter().map(line).collect::<String>());
        let reading = read_text(&text);
        if has_warning(&reading) {
            warned += 1;
            continue;
        }
        let best = all_orders.iter().map(|order| exact_cost(&jobs, order)).min().unwrap() as f64;
        let (order, cost) = optimum(&reading.problems[0]);
        let cost = cost * 10f64.powi((time_shift + weight_shift) as i32);
        let typical = (jobs[4][0] * jobs[4][1]) as f64;
        let allowed = if reading.problems[0].is_rounded() { 1e-3 } else { 1e-9 };
        assert!(exact_cost(&jobs, &order) as f64 - best <= allowed * best, "{text}");
        assert!((cost - best).abs() <= allowed * best.max(typical), "{text}");
    }
    println!("{warned} of 2000 got a warning");
    assert!(warned < 100, "{warned}");
}
