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
    let printed = sandbox.succeeds("run small.toml").stdout;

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
    let all =
        |verdict| ["des", "deso", "ga"].map(|method| count(method, verdict)).iter().sum::<usize>();
    let rarest = dashes.iter().map(|row| number(row, "probability")).fold(1.0, f64::min);
    for sentence in [
        format!(
            "{} of 63 published values are consistent with ours; {} lie above and {} below",
            all("consistent"),
            all("above"),
            all("below")
        ),
        format!("so {} is more than chance explains", all("above") + all("below")),
        format!("with a chance of {rarest:.4}."),
        format!(
            "{:.1}% of {} values",
            100.0 * number(&calibration, "held_out_inside") / number(&calibration, "held_out"),
            calibration["held_out"]
        ),
    ] {
        assert!(printed.contains(&sentence), "no `{sentence}` in {printed}");
    }
    assert!(
        (0.9..0.99).contains(
            &(number(&calibration, "held_out_inside") / number(&calibration, "held_out"))
        )
    );
}
