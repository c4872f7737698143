//! Against values that `tests/scipy_values.py` computed with SciPy.

use super::*;

/// The cases of one kind: each a list of fields, and each field a list of numbers.
fn cases(kind: &str) -> Vec<Vec<Vec<f64>>> {
    let numbers = |field: &str| field.split(' ').map(|number| number.parse().unwrap()).collect();
    let lines = include_str!("../../tests/scipy-values.txt")
        .lines()
        .filter_map(|line| line.strip_prefix(kind)?.strip_prefix('|'));
    let cases: Vec<_> = lines.map(|line| line.split('|').map(numbers).collect()).collect();
    assert!(cases.len() >= 3);
    cases
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_close =
        |(found, expected): (&f64, &f64)| (found - expected).abs() <= tolerance * expected.abs();
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_close),
        "{found:?} against {expected:?}"
    );
}

#[test]
fn the_signed_rank_test_matches_with_ties_zeros_and_either_side_of_100() {
    for case in cases("wilcoxon") {
        let test = SignedRank::test(&case[1]);
        assert_close(&[test.p_value, test.effect_size], &case[0], 1e-10);
    }
}

#[test]
fn friedman_matches_with_and_without_ties() {
    for case in cases("friedman") {
        let test = Friedman::test(&case[2..]);
        assert_close(&[test.p_value, test.critical_difference], &case[0], 1e-8);
        assert_close(&test.mean_ranks, &case[1], 1e-12);
    }
}

#[test]
fn the_interval_of_a_symmetric_sample_is_students() {
    for case in cases("interval") {
        assert_close(
            &Intervals::for_size(case[1].len()).unwrap().of(&case[1]).ends,
            &case[0],
            1e-9,
        );
    }
}

#[test]
fn intervals_hold_their_level_in_simulation_or_are_withheld() {
    use rand::{RngExt, SeedableRng};
    const TRIALS: u32 = 4000;
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    // Each turns a uniform number into a difference, and has this mean.
    type Kind = (&'static str, fn(f64) -> f64, f64);
    let kinds: [Kind; 4] = [
        ("even", |uniform| uniform, 0.5),
        ("skewed", |uniform| -libm::log(1.0 - uniform), 1.0),
        ("half ties", |uniform| (-libm::log(2.0 * (1.0 - uniform))).max(0.0), 0.5),
        ("heavy tails", |uniform| libm::log(uniform / (1.0 - uniform)), 0.0),
    ];
    for (size, (kind, difference, mean)) in
        [10, 20, 100].into_iter().flat_map(|size| kinds.map(|kind| (size, kind)))
    {
        let intervals = Intervals::for_size(size).unwrap();
        let mut covers = || {
            let [low, high] =
                intervals.of(&(0..size).map(|_| difference(rng.random())).collect::<Vec<_>>()).ends;
            (low..=high).contains(&mean)
        };
        let mut covered = 0;
        for _ in 0..TRIALS {
            if covers() {
                covered += 1;
            }
        }
        let share = f64::from(covered) / f64::from(TRIALS);
        println!("{size} instances, {kind}: {share:.3}");
        assert!((0.935..0.99).contains(&share), "{size} instances, {kind}: {share}");
    }
    assert!(Intervals::for_size(9).is_none());
}

#[test]
fn an_interval_holds_the_mean_and_never_reaches_past_all_the_values() {
    use rand::{RngExt, SeedableRng};
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(2);
    for _ in 0..1000 {
        let size = rng.random_range(10..120);
        let tie_share: f64 = rng.random();
        let tail = rng.random_range(0.0..3.0);
        let shift = rng.random_range(-2.0..2.0);
        let difference = |_| {
            if rng.random_bool(tie_share) {
                shift
            } else {
                shift + libm::pow(1.0 - rng.random::<f64>(), -tail)
            }
        };
        let mut values: Vec<f64> = (0..size).map(difference).collect();
        values.sort_by(f64::total_cmp);
        let intervals = Intervals::for_size(size).unwrap();
        let interval = intervals.of(&values);
        let [low, high] = interval.ends;
        assert!(values[0] <= low && high <= values[size - 1], "{interval:?} for {values:?}");
        let mean = values.iter().sum::<f64>() / size as f64;
        assert!(low - 1e-9 <= mean && mean <= high + 1e-9, "{interval:?} for {values:?}");

        let negated: Vec<f64> = values.iter().map(|value| -value).collect();
        assert_close(&intervals.of(&negated).negated().ends, &interval.ends, 1e-9);
    }
}

#[test]
fn one_huge_win_does_not_put_the_other_wins_in_doubt() {
    let mut wins: Vec<f64> = (1..=105).map(f64::from).collect();
    wins.push(20_000.0);
    let interval = Intervals::for_size(106).unwrap().of(&wins);
    // Student's interval starts at -136. Without the huge win, the mean is 53.
    assert!((48.0..58.0).contains(&interval.ends[0]), "{interval:?}");
    assert_eq!(interval.method(), "student-hall-limited");
}

#[test]
fn the_lowest_plausible_mean_of_zeros_and_ones_is_the_binomial_likelihood_bound() {
    let values: Vec<f64> = [[0.0; 10], [0.0; 10], [1.0; 10]].concat();
    let share = likelihood::plausible_lower_end(&values, -1.0);
    let log_likelihood = |share: f64| 10.0 * libm::log(share) + 20.0 * libm::log(1.0 - share);
    assert!(share < 1.0 / 3.0);
    assert_close(&[2.0 * (log_likelihood(1.0 / 3.0) - log_likelihood(share))], &[10.828], 1e-9);
}

#[test]
fn five_equal_differences_are_not_significant() {
    assert_eq!(SignedRank::test(&[2.5; 5]).p_value, 0.0625);
    assert_eq!(Friedman::test(&[vec![1.0; 5], vec![2.0; 5]]).p_value, 0.0625);
    assert_eq!([1, 3, 276].map(fewest_for_significance), [6, 7, 14]);
}

#[test]
fn equal_samples_are_never_different() {
    let columns = vec![vec![1.5, 0.0, 7.1]; 3];
    let test = SignedRank::test(&[0.0; 40]);
    assert_eq!((test.p_value, test.effect_size, Friedman::test(&columns).p_value), (1.0, 0.0, 1.0));
    assert_eq!(Intervals::for_size(40).unwrap().of(&[0.0; 40]).ends, [0.0; 2]);
}

#[test]
fn holm_multiplies_down_the_order_and_never_falls() {
    assert_close(
        &holm(&[0.04, 0.01, 0.03, 0.005, 0.6, 0.7]),
        &[0.12, 0.05, 0.12, 0.03, 1.0, 1.0],
        1e-12,
    );
}
