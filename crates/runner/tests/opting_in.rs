//! Users' Rust code on instances with setups: what `check` finds, and which runs are reused.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use smtwt_runner::library::{Request, run};
use smtwt_runner::{
    Context, Cost, Features, Instance, JobId, LocalSearch, Mutation, Registry, Rng, Rule, Search,
    Solver, Stop,
};

/// Has only the methods that the first release required.
#[derive(Clone)]
struct Released(Arc<AtomicUsize>);

impl Solver for Released {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        self.0.fetch_add(1, Ordering::Relaxed);
        search.evaluate(&Rule::Edd.sequence(search.instance())).map(drop)
    }
}

impl LocalSearch for Released {
    fn improve(&mut self, _: &mut [JobId], cost: Cost, _: &mut Search<'_>) -> Result<Cost, Stop> {
        self.0.fetch_add(1, Ordering::Relaxed);
        Ok(cost)
    }
}

#[test]
fn code_written_for_a_release_is_refused_before_any_run_with_the_line_to_add() {
    let calls = Arc::new(AtomicUsize::new(0));
    let solver = Released(calls.clone());
    let local_search = solver.clone();
    let registry = Registry::default().solver("old", "", move |_| solver.clone()).local_search(
        "old",
        "",
        move |_| local_search.clone(),
    );
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out");
    for (algorithm, place) in [
        ("name = 'old'", "`impl Solver`"),
        ("name = 'ga'\nlocal_search = 'old'", "`impl LocalSearch`"),
    ] {
        let text = format!(
            "[[instances]]\ngenerate = {{ jobs = 8, rdd = 0.4, tf = 0.6, release_spread = [0, 1] }}\n\
             [[algorithms]]\n{algorithm}"
        );
        let mut request = Request::of_text(&text, "e.toml");
        request.out = Some(out.clone());
        let refusal = run(&registry, &request, &|| false).map(drop).unwrap_err().to_string();
        let line = "fn handles(&self) -> Features { Features::RELEASE_DATES }";
        assert!(refusal.ends_with(&format!("{place}: {line}")), "{refusal}");
    }
    assert_eq!(calls.load(Ordering::Relaxed), 0);
    assert!(!out.exists());
}

/// Keeps the best of some random sequences, by its own pricing.
#[derive(Clone, Copy)]
struct Sampler {
    claims: Features,
    sees: Features,
}

impl Sampler {
    fn cost(self, instance: &Instance, sequence: &[JobId]) -> Cost {
        let mut seen = Instance::new(instance.jobs().to_vec()).unwrap();
        if let Some(setups) = instance.setups()
            && self.sees.contains(Features::SETUPS)
        {
            seen = seen.with_setups(setups.clone()).unwrap();
        }
        seen.timeline(sequence).map(|slot| slot.cost).sum()
    }

    fn sample(self, best: &mut [JobId], search: &mut Search<'_>) -> Result<(), Stop> {
        let mut trial = best.to_vec();
        for _ in 0..10 {
            search.spend(1, trial.len())?;
            search.rng().shuffle(&mut trial);
            if self.cost(search.instance(), &trial) < self.cost(search.instance(), best) {
                best.copy_from_slice(&trial);
            }
        }
        Ok(())
    }
}

impl Solver for Sampler {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let mut best: Vec<JobId> = (0..search.instance().job_count() as JobId).collect();
        self.sample(&mut best, search)?;
        search.evaluate(&best).map(drop)
    }

    fn handles(&self) -> Features {
        self.claims
    }
}

impl LocalSearch for Sampler {
    fn improve(
        &mut self,
        best: &mut [JobId],
        _: Cost,
        search: &mut Search<'_>,
    ) -> Result<Cost, Stop> {
        self.sample(best, search)?;
        search.evaluate(best)
    }

    fn handles(&self) -> Features {
        self.claims
    }
}

#[test]
fn check_catches_a_method_that_opts_in_but_prices_as_if_plain() {
    let both = Features::SETUPS | Features::RELEASE_DATES;
    for (claims, sees, ignored) in [
        (Features::NONE, Features::NONE, None),
        (Features::SETUPS, Features::SETUPS, None),
        (Features::SETUPS, Features::NONE, Some("setups")),
        (both, Features::SETUPS, Some("release dates")),
    ] {
        let sampler = Sampler { claims, sees };
        let registry = Registry::default().solver("whole", "", move |_| sampler).local_search(
            "part",
            "",
            move |_| sampler,
        );
        for name in ["whole", "part"] {
            let Some(ignored) = ignored else {
                registry.check(name).unwrap();
                continue;
            };
            let failure = registry.check(name).unwrap_err().to_string();
            assert!(
                failure.contains(&format!("handles {ignored}, but gave the same")),
                "{failure}"
            );
        }
    }
}

#[derive(Clone)]
struct BreaksOnSetups;

impl Mutation for BreaksOnSetups {
    fn mutate(&mut self, sequence: &mut [JobId], instance: &Instance, rng: &mut Rng) {
        assert!(instance.setups().is_none(), "no setups, please");
        rng.shuffle(sequence);
    }
}

#[derive(Clone)]
struct CallsDynasearch;

impl Mutation for CallsDynasearch {
    fn mutate_with(&mut self, sequence: &mut [JobId], context: &mut Context) -> Result<(), Stop> {
        context.rng().shuffle(sequence);
        if sequence.len() > 6 {
            return Ok(());
        }
        let cost = context.evaluate(sequence)?;
        let mut descent = smtwt_runner::DynasearchDescent::default();
        descent.improve(sequence, cost, context.search()).map(drop)
    }
}

#[test]
fn check_tries_operators_on_setups() {
    let registry = Registry::default().mutation("breaks", "", |_| BreaksOnSetups).mutation(
        "plain",
        "",
        |_| CallsDynasearch,
    );
    let failure = registry.check("breaks").unwrap_err().to_string();
    assert!(failure.contains("fails with setups at size 2, seed 1"), "{failure}");
    assert!(failure.contains("--setup-times 1-100"), "{failure}");

    let doubt = registry.check_settings("plain", &Default::default()).unwrap().unwrap().unwrap();
    assert!(doubt.contains("plain instances only"), "{doubt}");
}

/// Counts its runs on the experiment's instances.
struct Counted {
    sampler: Sampler,
    runs: Arc<[AtomicUsize; 2]>,
}

impl Solver for Counted {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        if !search.instance_name().is_empty() {
            let kind = if search.instance().is_plain() { 0 } else { 1 };
            self.runs[kind].fetch_add(1, Ordering::Relaxed);
        }
        self.sampler.solve(search)
    }

    fn handles(&self) -> Features {
        self.sampler.claims
    }
}

#[test]
fn an_edit_to_what_a_solver_does_with_setups_repeats_only_the_runs_with_setups() {
    let folder = tempfile::tempdir().unwrap();
    let new_runs = |claims, sees| {
        let runs = Arc::new([AtomicUsize::new(0), AtomicUsize::new(0)]);
        let shared = runs.clone();
        let registry = Registry::default().solver("mine", "", move |_| Counted {
            sampler: Sampler { claims, sees },
            runs: shared.clone(),
        });
        let mut request = Request::of_text(
            "[[instances]]\ngenerate = { jobs = 8, rdd = 0.4, tf = 0.6, setup_times = ['0', '0-9'] }\n\
             [[algorithms]]\nname = 'mine'",
            "e.toml",
        );
        request.out = Some(folder.path().into());
        run(&registry, &request, &|| false)
            .map(|_| runs.each_ref().map(|count| count.load(Ordering::Relaxed)))
    };
    let refusal = new_runs(Features::NONE, Features::NONE).unwrap_err().to_string();
    assert!(refusal.contains("fn handles(&self) -> Features { Features::SETUPS }"), "{refusal}");
    assert_eq!(new_runs(Features::SETUPS, Features::NONE).unwrap(), [1, 1]);
    assert_eq!(new_runs(Features::SETUPS, Features::NONE).unwrap(), [0, 0]);
    assert_eq!(new_runs(Features::SETUPS, Features::SETUPS).unwrap(), [0, 1]);
}
