//! A schedule as one line of JSON.

use serde::Serialize;
use serde_json::value::RawValue;
use smtwt_core::JobId;
use smtwt_formats::Decimal;

use super::schedule::Schedule;

#[derive(Serialize)]
struct JsonLine<'a> {
    instance: &'a str,
    jobs: usize,
    algorithm: Option<&'a str>,
    seed: Option<u64>,
    cost: Box<RawValue>,
    baseline: Box<RawValue>,
    improvement: f64,
    sequence: Vec<JobId>,
    evaluations: Option<u64>,
    seconds: Option<f64>,
    lower_bound: Option<Box<RawValue>>,
    optimal: Option<bool>,
    stop: Option<&'static str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    rounded: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    setup_time: Option<Box<RawValue>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    idle_time: Option<Box<RawValue>>,
}

fn with_all_digits(number: Decimal) -> Box<RawValue> {
    RawValue::from_string(number.to_string()).expect("a decimal is JSON")
}

impl Schedule<'_> {
    pub(super) fn json(&self) -> String {
        let baseline = smtwt_core::baseline(&self.problem.instance);
        let exact = |cost| with_all_digits(self.problem.units.cost(cost));
        let line = JsonLine {
            instance: &self.problem.name,
            jobs: self.sequence.len(),
            algorithm: self.run.map(|run| run.0),
            seed: self.run.map(|run| run.1),
            cost: exact(self.cost),
            baseline: exact(baseline),
            improvement: (smtwt_core::improvement(baseline, self.cost) * 1e4).round() / 1e4,
            sequence: self.sequence.iter().map(|job| job + 1).collect(),
            evaluations: self.run.map(|run| run.2.evaluations),
            seconds: self.run.map(|run| run.2.elapsed.as_secs_f64()),
            lower_bound: self.lower_bound().map(exact),
            optimal: self.lower_bound().map(|bound| bound == self.cost),
            stop: self.run.map(|run| run.2.stop.name()),
            rounded: self.problem.is_rounded(),
            names: self
                .problem
                .has_job_names()
                .then(|| self.sequence.iter().map(|&job| self.problem.job_name(job)).collect()),
            setup_time: self.setup_time().map(with_all_digits),
            idle_time: self.idle_time().map(with_all_digits),
        };
        serde_json::to_string(&line).expect("the line is serialisable") + "\n"
    }
}
