//! The study behind `smtwt replicate`, on its smallest size.

use crate::sandbox::{Sandbox, number, project};

#[test]
fn each_published_value_gets_a_verdict_and_a_crippled_ga_is_found_out() {
    let sandbox = Sandbox::new();
    let study = std::fs::read_to_string(project("experiments/replicate.toml")).unwrap();
    sandbox.write(
        "small.toml",
        study.replace("[50, 100, 200, 500]", "50").replace(", \"rand15\"", "")
            + "generations = 1\n",
    );
    assert!(sandbox.succeeds("run small.toml").stdout.contains("more than chance explains"));

    let verdicts = sandbox.rows("out/replicate/verdicts.csv");
    let (dashes, values): (Vec<_>, Vec<_>) =
        verdicts.iter().partition(|row| row["verdict"] == "dash");
    assert_eq!((dashes.len(), values.len()), (12, 63));
    assert!(dashes.iter().all(
        |row| row["published"].is_empty() && (0.0..=1.0).contains(&number(row, "probability"))
    ));
    for row in &values {
        let [published, low, high] = ["published", "low", "high"].map(|column| number(row, column));
        let expected = if published > high + 0.005 {
            "above"
        } else if published < low - 0.005 {
            "below"
        } else {
            "consistent"
        };
        assert_eq!(row["verdict"], expected);
    }
    let count = |algorithm: &str, verdict: &str| {
        values
            .iter()
            .filter(|row| row["algorithm"] == algorithm && row["verdict"] == verdict)
            .count()
    };
    assert!(count("ga", "above") >= 15 && count("des", "consistent") >= 15);

    let calibration = sandbox.rows("out/replicate/calibration.csv").remove(0);
    assert!(
        (0.9..0.99).contains(
            &(number(&calibration, "held_out_inside") / number(&calibration, "held_out"))
        )
    );
}
