//! The command line with solvers and operators that misbehave, or change, as the environment
//! says. The tests use it to stand in for a researcher's bugs and edits.

use smtwt_runner::operators::Factory;
use smtwt_runner::{Context, Instance, JobId, Mutation, Registry, Rng, Rule, Search, Solver, Stop};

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

/// Makes a swap only if it helps, by its own arithmetic.
#[derive(Clone)]
struct PricesByHand;

impl Mutation for PricesByHand {
    fn mutate(&mut self, sequence: &mut [JobId], instance: &Instance, rng: &mut Rng) {
        let cost = |sequence: &[JobId]| {
            let jobs = sequence.iter().map(|&job| instance.jobs()[job as usize]);
            jobs.fold((0, 0), |(time, cost), job| {
                (time + job.processing_time, cost + job.cost_at(time + job.processing_time))
            })
            .1
        };
        for _ in 0..20 {
            let before = cost(sequence);
            let (first, second) = rng.two_below(sequence.len());
            sequence.swap(first, second);
            if cost(sequence) > before {
                sequence.swap(first, second);
            }
        }
    }
}

/// Walks by a registered mutation, and records its steps under a name from the user.
struct Walker(Factory<dyn Mutation>, String);

impl Solver for Walker {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let mut mutation = self.0.make();
        let mut sequence = Rule::Edd.sequence(search.instance());
        loop {
            let cost = search.evaluate(&sequence)?;
            search.record(&self.1, search.evaluations() as f64 + search.run_number() as f64 / 4.0);
            mutation.mutate_with(&mut sequence, &mut Context::new(search, &[cost]))?;
        }
    }
}

fn main() -> std::process::ExitCode {
    let registry = Registry::default()
        .solver("faulty", "Fails on 35 jobs.", |parameters| {
            Faulty(parameters.choice("fault", "panic", &["panic", "cost", "sequence"], "How."))
        })
        // Built-ins have these two names as well.
        .solver("tabu", "A walk.", |parameters| {
            Walker(
                parameters.mutation("insertion"),
                parameters.text("series", "steps", "Its name."),
            )
        })
        .mutation("by-hand", "Swaps that help.", |parameters| {
            parameters.number("replacement", 0.5, 0.0..=1.0, "Unused.");
            PricesByHand
        })
        .mutation("editable", "A swap that can be edited.", |parameters| {
            parameters.version(if is_set("EDITED_RARELY") { 2 } else { 1 });
            Editable
        });
    smtwt_runner::main(registry)
}
