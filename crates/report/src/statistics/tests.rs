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
fn the_signed_rank_test_matches_with_ties_zeros_and_either_side_of_25() {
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
fn the_bootstrap_matches_up_to_resampling_noise() {
    for case in cases("bootstrap") {
        let (found, expected) = (Bootstrap::new(&case[1..], 1).interval(0, 1), &case[0]);
        assert!(
            (0..2)
                .all(|end| (found[end] - expected[end]).abs() < 0.06 * (expected[1] - expected[0])),
            "{found:?} against {expected:?}"
        );
    }
}

#[test]
fn equal_samples_are_never_different() {
    let columns = vec![vec![1.5, 0.0, 7.1]; 3];
    let test = SignedRank::test(&[0.0; 40]);
    assert_eq!((test.p_value, test.effect_size, Friedman::test(&columns).p_value), (1.0, 0.0, 1.0));
    assert_eq!(Bootstrap::new(&columns, 1).interval(0, 2), [0.0; 2]);
}

#[test]
fn holm_multiplies_down_the_order_and_never_falls() {
    assert_close(
        &holm(&[0.04, 0.01, 0.03, 0.005, 0.6, 0.7]),
        &[0.12, 0.05, 0.12, 0.03, 1.0, 1.0],
        1e-12,
    );
}
