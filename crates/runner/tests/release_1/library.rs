//! Every public item of the release with its exact type, so most of this is checked by compiling.
#![allow(clippy::type_complexity)]

use std::borrow::Cow;
use std::collections::HashMap;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Range, RangeInclusive};
use std::str::FromStr;
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;
use smtwt_core::operators::{
    Crossover, Cycle, EdgeRecombination, Factory, Insertion, Inversion, LocalSearch, Mutation,
    Order, OrderBased, PartiallyMapped, PositionBased, Rank, Roulette, Scramble, Selection, Swap,
    Tournament, Uniform,
};
use smtwt_core::{
    Budget, Cost, Descent, Digest, Dynasearch, DynasearchDescent, GeneticAlgorithm, Instance,
    InstanceError, Interchange, Job, JobId, Progress, Rng, Rule, RunOptions, Search, SequenceError,
    Solution, SolveError, Solver, Stop, VectorPath,
};
use smtwt_exact::Exact;
use smtwt_formats::{
    Columns, Decimal, DecimalMark, Layout, Problem, ReadError, ReadOptions, Reading, References,
    Text, Units,
};
use smtwt_generator::{DueDates, Recipe, RecipeError, Share};
use smtwt_report::{
    Bar, Curves, InstanceInfo, Reference, Report, ReportError, Results, Run, Study,
};
use smtwt_runner::{CheckFailure, Parameters, Registry};

/// Each item has this type.
macro_rules! typed {
    ($($item:expr => $type:ty;)*) => {$(const _: () = { let _ = || { let _: $type = $item; }; };)*};
}

/// Each struct has these fields.
macro_rules! fields {
    ($($owner:ty { $($field:ident: $type:ty),* })*) => {
        $($(const _: fn($owner) -> $type = |owner| owner.$field;)*)*
    };
}

/// Each type has the traits in the brackets.
macro_rules! implements {
    ($([$($bounds:tt)*] $($type:ty),*;)*) => {$(const _: () = {
        const fn holds<T: $($bounds)*>() {}
        $(holds::<$type>();)*
    };)*};
}

typed! {
    0 as Cost => i64;
    0 as JobId => u32;
    Job::new => fn(i64, i64, i64) -> Job;
    const { Job::new(1, 1, 1) } => Job;
    Job::cost_at => fn(&Job, i64) -> Cost;
    Instance::MAX_JOBS => usize;
    Instance::new => fn(Vec<Job>) -> Result<Instance, InstanceError>;
    Instance::with_nominal_tightness => fn(Instance, f64) -> Instance;
    Instance::jobs => fn(&Instance) -> &[Job];
    Instance::job_count => fn(&Instance) -> usize;
    [Instance::horizon, Instance::cost_ceiling, smtwt_core::baseline] => [fn(&Instance) -> i64; 3];
    Instance::tightness => fn(&Instance) -> f64;
    Instance::digest => fn(&Instance) -> u64;
    Instance::cost => fn(&Instance, &[JobId]) -> Result<Cost, SequenceError>;
    [InstanceError::Empty, InstanceError::Overflow] => [InstanceError; 2];
    [InstanceError::TooManyJobs, InstanceError::ProcessingTime, InstanceError::Weight] => [fn(usize) -> InstanceError; 3];
    [SequenceError::Unknown, SequenceError::Repeated] => [fn(u64) -> SequenceError; 2];
    |found, expected| SequenceError::Length { found, expected } => fn(usize, usize) -> SequenceError;

    const { Digest::new().number(1).finish() + Digest::new().seed() } => u64;
    Digest::number => fn(Digest, u64) -> Digest;
    Digest::text => fn(Digest, &str) -> Digest;
    Rng::new => fn(u64) -> Rng;
    Rng::bits => fn(&mut Rng) -> u64;
    Rng::below => fn(&mut Rng, usize) -> usize;
    Rng::between => fn(&mut Rng, i64, i64) -> i64;
    Rng::below_except => fn(&mut Rng, usize, usize) -> usize;
    Rng::two_below => fn(&mut Rng, usize) -> (usize, usize);
    Rng::fraction => fn(&mut Rng) -> f64;
    Rng::chance => fn(&mut Rng, f64) -> bool;
    Rng::shuffle::<String> => fn(&mut Rng, &mut [String]);

    [Rule::Edd, Rule::Wspt, Rule::Spt, Rule::Bwf] => [Rule; 4];
    [Rule::Au, Rule::Atc] => [fn(Option<f64>) -> Rule; 2];
    Rule::sequence => fn(Rule, &Instance) -> Vec<JobId>;
    Rule::cost => fn(Rule, &Instance) -> Cost;
    smtwt_core::improvement => fn(Cost, Cost) -> f64;
    [Interchange::Strict, Interchange::WithTies, Interchange::ToConvergence] => [Interchange; 3];
    Descent::new => fn(Interchange, Option<f64>) -> Descent;
    Dynasearch::iterate => fn(&Dynasearch, u64, &mut Search<'_>) -> Result<(), Stop>;
    (Swap, Insertion, Inversion, Scramble, Uniform, Rank) => (Swap, Insertion, Inversion, Scramble, Uniform, Rank);
    Tournament::new => fn(usize) -> Tournament;
    Factory::<dyn Mutation>::make => fn(&Factory<dyn Mutation>) -> Box<dyn Mutation>;

    [VectorPath::Scalar, VectorPath::Avx2, VectorPath::Avx512] => [VectorPath; 3];
    VectorPath::ALL => &[VectorPath];
    VectorPath::available().next() => Option<VectorPath>;
    VectorPath::detect => fn() -> VectorPath;
    VectorPath::is_available => fn(VectorPath) -> bool;
    VectorPath::detect().vectorise(String::new) => String;

    Stop::Budget => Stop;
    Stop::Fault => fn(String) -> Stop;
    Budget::limits_effort => fn(&Budget) -> bool;
    Progress::checkpoint => fn(u64) -> u64;
    RunOptions::seeded => fn(u64) -> RunOptions;
    RunOptions::budget_for => fn(&RunOptions, &dyn Solver, usize) -> Budget;
    smtwt_core::solve => fn(&dyn Solver, &Instance, &RunOptions) -> Result<Solution, SolveError>;
    |search| search.instance() => for<'a> fn(&Search<'a>) -> &'a Instance;
    |search| search.rng() => for<'a> fn(&'a mut Search<'_>) -> &'a mut Rng;
    |search| search.vector_path() => fn(&Search<'_>) -> VectorPath;
    |search| search.budget() => for<'a> fn(&'a Search<'_>) -> &'a Budget;
    |search| search.best() => for<'a> fn(&'a Search<'_>) -> Option<(&'a [JobId], Cost)>;
    |search, jobs| search.evaluate(jobs) => fn(&mut Search<'_>, &[JobId]) -> Result<Cost, Stop>;
    |search, moves, steps| search.spend(moves, steps) => fn(&mut Search<'_>, u64, usize) -> Result<(), Stop>;
    |search, jobs, cost| search.offer(jobs, cost) => fn(&mut Search<'_>, Range<JobId>, Cost);
    |search| search.next_round() => fn(&mut Search<'_>) -> Result<(), Stop>;
    |search, bound| search.prove_bound(bound) => fn(&mut Search<'_>, Cost);
    |search, remark| search.note(remark) => fn(&mut Search<'_>, &str);

    [DueDates::Uniform, DueDates::Orlib, DueDates::Rand15] => [DueDates; 3];
    DueDates::ALL => &[DueDates];
    DueDates::name => fn(DueDates) -> &'static str;
    Share::new => fn(f64) -> Result<Share, RecipeError>;
    Recipe::new => fn(usize, Share, Share) -> Result<Recipe, RecipeError>;
    Recipe::name => fn(&Recipe) -> String;
    Recipe::generate => fn(&Recipe, u64) -> Instance;
    [RecipeError::Share(0f64), RecipeError::Jobs(0usize), RecipeError::DueDates(String::new())] => [RecipeError; 3];

    Decimal::new => fn(i128, u32) -> Decimal;
    Decimal::parse => fn(&str) -> Option<Decimal>;
    Decimal::approximate => fn(Decimal) -> f64;
    Decimal::scaled => fn(Decimal, u32) -> Option<i64>;
    [Units::time, Units::weight, Units::cost] => [fn(Units, i64) -> Decimal; 3];
    Units::cost_decimals => fn(Units) -> u32;
    |name, instance| Problem::new(name, instance) => fn(&str, Instance) -> Problem;
    Problem::has_job_names => fn(&Problem) -> bool;
    Problem::job_name => fn(&Problem, JobId) -> String;
    [Layout::Rows, Layout::Vectors] => [Layout; 2];
    |mark| match mark { DecimalMark::Point => 0, DecimalMark::Comma => 1 } => fn(DecimalMark) -> u8;
    smtwt_formats::MAX_FILE_BYTES => usize;
    smtwt_formats::decode_text => fn(&[u8]) -> Result<Text, ReadError>;
    smtwt_formats::read => fn(&[u8], &str, &ReadOptions) -> Result<Reading, ReadError>;
    References::read => fn(&[u8]) -> Result<References, ReadError>;
    |known| match known { References::InOrder(list) => Ok(list), References::ByName(map) => Err(map) }
        => fn(References) -> Result<Vec<Decimal>, HashMap<String, Decimal>>;
    smtwt_formats::canonical_csv => fn(&[Problem]) -> String;
    smtwt_formats::csv_field => fn(&str) -> Cow<'_, str>;
    smtwt_formats::orlib_text => fn(&[Problem]) -> Option<String>;

    |name, labels| Results::new(name, labels) => fn(&str, Vec<String>) -> Results;
    |name, jobs, baseline| InstanceInfo::new(name, jobs, baseline) => fn(&str, usize, i64) -> InstanceInfo;
    InstanceInfo::learn => fn(&mut InstanceInfo, Reference);
    Reference::new => fn(i64, Option<i64>) -> Reference;
    Reference::is_proved => fn(&Reference) -> bool;
    Run::new => fn(usize, usize, i64) -> Run;
    |results, checkpoints| Curves::new(results, checkpoints) => fn(&Results, Vec<u64>) -> Curves<'_>;
    |curves, instance, algorithm, traces| curves.add(instance, algorithm, traces) => fn(&mut Curves<'_>, usize, usize, &[Vec<(u64, i64)>]);
    [Study::Comparison, Study::Tables, Study::Verdicts] => [Study; 3];
    Study::ALL => &[(&str, Study)];
    Study::check => fn(Study, &Results) -> Result<(), ReportError>;
    smtwt_report::render => fn(Study, &Results, &Curves<'_>) -> Result<Report, ReportError>;
    [ReportError::Unsuitable, ReportError::Rendering] => [fn(String) -> ReportError; 2];
    |name, span, due| Bar::new(name, span, due) => fn(&str, Range<f64>, f64) -> Bar;
    smtwt_report::gantt => fn(&str, &[Bar]) -> Result<String, ReportError>;

    smtwt_runner::main => fn(Registry) -> std::process::ExitCode;
    Registry::check => fn(&Registry, &str) -> Result<(), CheckFailure>;
    |given, range| given.count("", 0usize, range, "") => fn(&mut Parameters<'_>, RangeInclusive<usize>) -> usize;
    |given, range| given.number("", 0f64, range, "") => fn(&mut Parameters<'_>, RangeInclusive<f64>) -> f64;
    |given| given.flag("", true, "") => fn(&mut Parameters<'_>) -> bool;
    |given| given.choice("", "a", &["a"], "") => fn(&mut Parameters<'_>) -> &'static str;
    |given, version| given.version(version) => fn(&mut Parameters<'_>, u32);
    |same| same => fn((smtwt_runner::Budget, smtwt_runner::Cost, smtwt_runner::Instance, smtwt_runner::Job)) -> (Budget, Cost, Instance, Job);
    |same| same => fn((smtwt_runner::JobId, smtwt_runner::Rng, smtwt_runner::Stop, smtwt_runner::Search<'static>)) -> (JobId, Rng, Stop, Search<'static>);
}

fields! {
    Job { processing_time: i64, weight: i64, due_date: i64 }
    Budget { evaluations: Option<u64>, rounds: Option<u64>, time: Option<Duration>, target: Option<Cost> }
    RunOptions { seed: u64, budget: Budget, vector_path: VectorPath }
    Progress { evaluations: u64, cost: Cost }
    Solution {
        sequence: Vec<JobId>, cost: Cost, evaluations: u64, trace: Vec<Progress>, lower_bound: Option<Cost>,
        repeatable: bool, notes: Vec<String>, path_digest: u64, elapsed: Duration
    }
    GeneticAlgorithm {
        population: usize, crossover: Factory<dyn Crossover>, crossover_rate: f64, mutation: Factory<dyn Mutation>,
        mutation_rate: Option<f64>, selection: Factory<dyn Selection>, local_search: Option<Factory<dyn LocalSearch>>,
        seed_with_rules: bool, look_ahead: Option<f64>, remove_duplicates: bool, shortcuts: bool
    }
    Exact { memory: u64 }
    Recipe { jobs: usize, rdd: Share, tf: Share, replicate: u32, due_dates: DueDates }
    Problem { name: String, instance: Instance, units: Units }
    ReadOptions { columns: Option<Columns>, jobs: Option<usize>, layout: Option<Layout>, decimal: Option<DecimalMark>, sheet: Option<String> }
    Reading { problems: Vec<Problem>, notes: Vec<String> }
    Text { text: String, note: Option<&'static str> }
    Results { name: String, seed: u64, rerun: String, experiment_text: String, algorithms: Vec<String>, instances: Vec<InstanceInfo>, runs: Vec<Run> }
    InstanceInfo {
        name: String, jobs: usize, cell: Option<(f64, f64)>, due_dates: Option<&'static str>, baseline: i64,
        reference: Option<Reference>, listed_cost: Option<i64>
    }
    Reference { cost: i64, lower_bound: Option<i64> }
    Run { instance: usize, algorithm: usize, cost: i64, evaluations: u64, seconds: f64 }
    Report { files: Vec<(String, String)>, text: String }
}

implements! {
    [Copy + Debug + Eq + Send + Sync] Job, Digest, Interchange, VectorPath, Progress, Decimal, Units, Layout, DecimalMark, Reference, Study;
    [Copy + Debug + PartialEq + Send + Sync] Rule, Descent, Budget;
    [Copy + Debug + Send + Sync] RunOptions, Dynasearch, Exact, Run, Swap, Insertion, Inversion, Scramble, Uniform, Rank, Tournament;
    [Copy + Debug + Eq + Hash + Send + Sync] DueDates, Share, Recipe;
    [Clone + Debug + Eq + Send + Sync] Stop, Solution, Columns;
    [Clone + Debug + PartialEq + Send + Sync] Instance, Problem, References;
    [Clone + Debug + Send + Sync] Rng, ReadOptions, Reading, Text, Results, InstanceInfo, Report, Bar, Roulette;
    [Debug + Send + Sync] Search<'static>, Curves<'static>;
    [Clone + Send + Sync] GeneticAlgorithm, DynasearchDescent, Factory<dyn Crossover>;
    [Default] Digest, Budget, GeneticAlgorithm, Dynasearch, DynasearchDescent, Exact, DueDates, Units, ReadOptions, Report, Study, Registry;
    [Default] Swap, Insertion, Inversion, Scramble, Uniform, Rank, Roulette;
    [Error + Clone + Eq + Send + Sync] InstanceError, SequenceError, SolveError, ReadError, ReportError, CheckFailure;
    [Error + Clone + PartialEq + Send + Sync] RecipeError;
    [Display] VectorPath, Share, Decimal;
    [Serialize + DeserializeOwned] DueDates, Share, Recipe, Units, Study;
    [Ord + Into<f64> + TryFrom<f64, Error = RecipeError>] Share;
    [FromStr<Err = RecipeError>] DueDates;
    [FromStr<Err = ReadError>] Columns, Layout, DecimalMark;
    [smtwt_runner::Solver] Rule, Descent, GeneticAlgorithm, Dynasearch, Exact;
    [smtwt_runner::Crossover + Debug + Default + Into<Factory<dyn Crossover>>] PositionBased, Order, OrderBased, PartiallyMapped, Cycle, EdgeRecombination;
    [smtwt_runner::Mutation + Into<Factory<dyn Mutation>>] Swap, Insertion, Inversion, Scramble;
    [smtwt_runner::Selection + Into<Factory<dyn Selection>>] Uniform, Rank, Tournament, Roulette;
    [smtwt_runner::LocalSearch + Into<Factory<dyn LocalSearch>>] Interchange, DynasearchDescent;
}

/// Writes only what each trait requires, so a new required method breaks it.
#[derive(Clone)]
struct Least;

impl Crossover for Least {
    fn cross(
        &mut self,
        parents: [&[JobId]; 2],
        children: [&mut [JobId]; 2],
        _: &Instance,
        rng: &mut Rng,
    ) {
        for (child, parent) in children.into_iter().zip(parents) {
            child.copy_from_slice(parent);
            child.rotate_left(rng.below(2));
        }
    }
}

impl Mutation for Least {
    fn mutate(&mut self, sequence: &mut [JobId], _: &Instance, rng: &mut Rng) {
        rng.shuffle(sequence);
    }
}

impl Selection for Least {
    fn pick(&mut self, costs: &[Cost], rng: &mut Rng) -> usize {
        rng.below(costs.len())
    }
}

impl LocalSearch for Least {
    fn improve(
        &mut self,
        sequence: &mut [JobId],
        _: Cost,
        search: &mut Search<'_>,
    ) -> Result<Cost, Stop> {
        sequence.swap(0, 1);
        search.evaluate(sequence)
    }
}

impl Solver for Least {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        search.evaluate(&Rule::Edd.sequence(search.instance())).map(drop)
    }
}

typed! {
    <Least as Selection>::prepare => fn(&mut Least, &[Cost]);
    Least::is_stochastic => fn(&Least) -> bool;
    Least::default_budget => fn(&Least, usize) -> Budget;
    Least::rounds_name => fn(&Least) -> Option<&'static str>;
    Least::accepts => fn(&Least, usize) -> Result<(), String>;
    Least::expected_work => fn(&Least, usize, &Budget) -> f64;
}

#[test]
fn a_users_operators_register_and_give_the_same_run() {
    let registry = Registry::default()
        .crossover("least", "", |_| Least)
        .mutation("least", "", |_| Least)
        .selection("least", "", |_| Least)
        .local_search("least", "", |_| Least)
        .solver("least", "", |_| Least);
    registry.check("least").unwrap();

    let share = |value| Share::new(value).unwrap();
    let instance = Recipe::new(9, share(0.4), share(0.8)).unwrap().generate(1);
    let mut ga = GeneticAlgorithm::default();
    (ga.crossover, ga.mutation, ga.selection) = (Least.into(), Least.into(), Least.into());
    (ga.local_search, ga.seed_with_rules, ga.population) = (Some(Least.into()), false, 6);
    let solution = smtwt_core::solve(&ga, &instance, &RunOptions::seeded(1)).unwrap();
    assert_eq!(
        (solution.cost, solution.evaluations, solution.path_digest),
        (3727, 1406, 16267207504737857352)
    );
}
