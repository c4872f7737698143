//! The command line with solvers and operators that misbehave, or change, as the environment
//! says. The tests use it to stand in for a researcher's bugs and edits.

use smtwt_runner::{Instance, JobId, Mutation, Registry, Rng, Search, Solver, Stop};

fn is_set(variable: &str) -> bool {
    std::env::var_os(variable).is_some()
}

/// Goes wrong on instances of 35 jobs, which no probe has, unless `MENDED` is set.
struct Faulty(&'static str);

impl Solver for Faulty {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let jobs = search.instance().job_count();
        let sequence: Vec<JobId> = (0..jobs as JobId).collect();
        search.evaluate(&sequence)?;
        match self.0 {
            _ if jobs != 35 || is_set("MENDED") => {}
            "panic" => panic!("a bug"),
            "cost" => search.offer(sequence, 0),
            _ => search.offer(vec![0; jobs], 0),
        }
        Ok(())
    }
}

/// `EDITED` changes it everywhere; `EDITED_RARELY` only where the probes do not look.
#[derive(Clone)]
struct Editable;

impl Mutation for Editable {
    fn mutate(&mut self, sequence: &mut [JobId], _: &Instance, rng: &mut Rng) {
        let (first, second) = rng.two_below(sequence.len());
        sequence.swap(first, second);
        if is_set("EDITED") || (is_set("EDITED_RARELY") && sequence.len() == 35) {
            sequence.reverse();
        }
    }
}

fn main() -> std::process::ExitCode {
    let registry = Registry::default()
        .solver("faulty", "Fails on 35 jobs.", |parameters| {
            Faulty(parameters.choice("fault", "panic", &["panic", "cost", "sequence"], "How."))
        })
        .mutation("editable", "A swap that can be edited.", |parameters| {
            parameters.version(if is_set("EDITED_RARELY") { 2 } else { 1 });
            Editable
        });
    smtwt_runner::main(registry)
}
