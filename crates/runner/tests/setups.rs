//! Every algorithm on small instances with setups and release dates, against enumeration.

use std::collections::BTreeMap;

use smtwt_core::{
    Dynasearch, DynasearchDescent, Features, GeneticAlgorithm, Instance, Job, JobId, Prices, Rng,
    RunOptions, Search, Setups, Solution, Solver, Stop, Surroundings, solve,
};
use smtwt_formats::Units;
use smtwt_runner::library::Setting;
use smtwt_runner::{Cost, LocalSearch, Registry};

/// An instance as plain numbers, priced here without the product's code.
struct Case {
    jobs: Vec<Job>,
    release_dates: Vec<i64>,
    /// By [from][to], with the initial setups as the last row.
    setups: Vec<Vec<i64>>,
    instance: Instance,
}

impl Case {
    /// Weights are often 0, and setups are either nothing or long, which breaks the triangle inequality.
    fn random(seed: u64) -> Self {
        let mut rng = Rng::new(seed);
        let count = 1 + rng.below(7);
        let scale = if rng.chance(0.2) { 1_000_003 } else { 1 };
        let span = 10 * count as i64 * scale;
        let job = |_| Job::new(rng.between(1, 9 * scale), rng.between(0, 3), rng.between(-5, span));
        let jobs: Vec<Job> = (0..count).map(job).collect();
        let last_release = if seed.is_multiple_of(3) { 0 } else { span };
        let release_dates: Vec<i64> = (0..count).map(|_| rng.between(0, last_release)).collect();
        let longest = if seed % 3 == 1 { 0 } else { 30 * scale };
        let family_count = if rng.chance(0.5) { count } else { 1 + rng.below(count) };
        let families: Vec<u32> = (0..count).map(|job| (job % family_count) as u32).collect();
        let mut setup = || if rng.chance(0.4) { 0 } else { rng.between(0, longest) };
        let mut row = |length| -> Vec<i64> { (0..length).map(|_| setup()).collect() };
        let times: Vec<Vec<i64>> = (0..family_count).map(|_| row(family_count)).collect();
        let initial = row(count);

        let by_job =
            |&from: &u32| families.iter().map(|&to| times[from as usize][to as usize]).collect();
        let setups = families.iter().map(by_job).chain([initial.clone()]).collect();
        let given = Setups::between_families(&families, &times).unwrap().with_initial(initial);
        let instance = Instance::new(jobs.clone()).unwrap().with_setups(given.unwrap()).unwrap();
        let instance = instance.with_release_dates(release_dates.clone()).unwrap();
        Self { jobs, release_dates, setups, instance }
    }

    fn cost(&self, sequence: &[JobId]) -> Cost {
        let mut previous = self.jobs.len();
        let mut now = 0;
        let mut cost = 0;
        for job in sequence.iter().map(|&job| job as usize) {
            let start = self.release_dates[job].max(now + self.setups[previous][job]);
            now = start + self.jobs[job].processing_time;
            cost += self.jobs[job].weight * (now - self.jobs[job].due_date).max(0);
            previous = job;
        }
        cost
    }

    /// The least cost of the sequences that begin with the first `fixed` jobs of `sequence`.
    fn optimum(&self, sequence: &mut [JobId], fixed: usize) -> Cost {
        let mut least = self.cost(sequence);
        for next in fixed..sequence.len() {
            sequence.swap(fixed, next);
            least = least.min(self.optimum(sequence, fixed + 1));
            sequence.swap(fixed, next);
        }
        least
    }
}

/// `line` is a name and its settings.
fn run(registry: &Registry, line: &str, instance: &Instance) -> Result<Solution, String> {
    let mut words = line.split(' ');
    let name = words.next().unwrap();
    let setting = |word: &str| {
        let (key, value) = word.split_once('=').unwrap();
        (key.into(), value.parse().map_or(Setting::Text(value.into()), Setting::Integer))
    };
    let settings: BTreeMap<String, Setting> = words.map(setting).collect();
    let algorithm = registry.configure(name, &settings).unwrap();
    algorithm.solve(instance, Units::default(), 1, Surroundings::default())
}

fn every_algorithm() -> Vec<String> {
    let whole = "edd wspt spt bwf au atc atcs wmdd covert des deso descent exact".split(' ');
    let limited = ["sa", "tabu", "ils", "aco", "blocks", "exact"];
    let operators = [
        ("crossover", "position ox obx pmx cycle edge"),
        ("mutation", "insertion inversion scramble"),
        ("selection", "rank tournament roulette"),
        ("replacement", "generational crowding"),
        ("local_search", "des descent blocks"),
    ];
    let mut lines: Vec<String> = whole.map(String::from).collect();
    for evaluations in [4, 40, 600] {
        lines.extend(limited.map(|name| format!("{name} evaluations={evaluations}")));
    }
    for (kind, names) in operators {
        let line = |name| format!("ga population=6 generations=3 {kind}={name}");
        lines.extend(names.split(' ').map(line));
    }
    lines
}

#[test]
fn every_cost_is_true_and_every_bound_holds() {
    let registry = Registry::default();
    let algorithms = every_algorithm();
    for seed in 0..300 {
        let case = Case::random(seed);
        let optimum = case.optimum(&mut (0..case.jobs.len() as JobId).collect::<Vec<_>>(), 0);
        for line in &algorithms {
            let solution = run(&registry, line, &case.instance).unwrap();
            assert_eq!(solution.cost, case.cost(&solution.sequence), "{line}, seed {seed}");
            assert!(solution.lower_bound <= Some(optimum), "{line}, seed {seed}");
            assert_eq!(solution.uncounted, 0, "{line}, seed {seed}");
            if line == "exact" {
                assert_eq!(
                    (solution.cost, solution.lower_bound),
                    (optimum, Some(optimum)),
                    "{seed}"
                );
            }
        }
        let relaxed = run(&registry, "exact", &case.instance.relaxed()).unwrap();
        assert!(relaxed.cost <= optimum, "seed {seed}");
    }
}

fn with_both_features() -> Instance {
    let setups = Setups::between_jobs(&[vec![0, 3], vec![6, 0]]).unwrap();
    let plain = Instance::new(vec![Job::new(4, 2, 3), Job::new(3, 1, 2)]).unwrap();
    plain.with_release_dates(vec![0, 5]).unwrap().with_setups(setups).unwrap()
}

/// Does `work`, and says that it handles `features`.
#[derive(Clone)]
struct Own {
    features: Features,
    work: fn(&mut Search<'_>) -> Result<(), Stop>,
}

impl Solver for Own {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        search.evaluate(&[0, 1])?;
        (self.work)(search)
    }

    fn handles(&self) -> Features {
        self.features
    }
}

impl LocalSearch for Own {
    fn improve(&mut self, _: &mut [JobId], cost: Cost, _: &mut Search<'_>) -> Result<Cost, Stop> {
        Ok(cost)
    }
}

fn refusal(solver: &dyn Solver) -> String {
    solve(solver, &with_both_features(), &RunOptions::seeded(1)).unwrap_err().to_string()
}

#[test]
fn a_method_that_has_not_opted_in_is_refused_with_the_line_to_add() {
    let line = "fn handles(&self) -> Features { Features::SETUPS | Features::RELEASE_DATES }";
    let own = |features| Own { features, work: |_| Ok(()) };
    let blind = refusal(&own(Features::NONE));
    assert!(blind.contains("has setups and release dates") && blind.ends_with(line), "{blind}");
    let half_blind = refusal(&own(Features::SETUPS));
    assert!(half_blind.contains("has release dates") && half_blind.ends_with(line), "{half_blind}");

    let mut ga = GeneticAlgorithm::default();
    ga.local_search = Some(own(Features::NONE).into());
    assert!(refusal(&ga).ends_with(&format!("`impl LocalSearch`: {line}")));
    ga.local_search = Some(DynasearchDescent::default().into());
    assert!(refusal(&ga).ends_with("use `blocks`"));
    assert!(refusal(&Dynasearch::default()).ends_with("use `blocks`"));
}

#[test]
fn the_plain_problems_methods_fail_inside_a_solver_that_has_opted_in() {
    type Work = fn(&mut Search<'_>) -> Result<(), Stop>;
    let works: [Work; 4] = [
        |search| Dynasearch::default().iterate(1, search),
        |search| Dynasearch::default().iterate_from(&mut [0, 1], 0, 1, search).map(drop),
        |search| DynasearchDescent::default().improve(&mut [0, 1], 0, search).map(drop),
        |search| Prices::find(search, true).map(drop),
    ];
    for work in works {
        let solver = Own { features: Features::SETUPS | Features::RELEASE_DATES, work };
        assert!(refusal(&solver).ends_with("on an instance with setups and release dates"));
    }
    assert!(
        std::panic::catch_unwind(|| smtwt_core::split_off_tail(&with_both_features())).is_err()
    );
}
