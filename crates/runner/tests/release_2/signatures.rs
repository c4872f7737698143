//! Every public item that the release added, with its exact type. Compiling checks them.
#![allow(clippy::type_complexity)]

use std::collections::BTreeMap;
use std::error::Error;
use std::ffi::OsString;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{ControlFlow, RangeInclusive};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;
use smtwt_core::operators::{
    Context, Crossover, Crowding, Elitist, Factory, Generational, Initialisation, LocalSearch,
    Members, Mutation, Offspring, RandomOrder, Replacement, Selection,
};
use smtwt_core::{
    Cost, Dynasearch, GeneticAlgorithm, Instance, JobId, Monitor, Move, Prices, Rng, Rule,
    RunOptions, Schedule, Search, Series, Solution, SolveError, Solver, Status, Stop, StopReason,
    Surroundings,
};
use smtwt_formats::{
    Decimal, JobsBy, KnownCost, KnownCosts, Problem, PublishedMetric, PublishedValue, ReadError,
    ReadErrorKind, ReadOption, ReadOptions, Reading, RecordedRun, RecordedRuns, Remark, Units,
};
use smtwt_generator::{Recipe, RecipeError, Span};
use smtwt_report::{
    AlgorithmInfo, Chosen, Curves, FigureFormat, InstanceInfo, Metric, OwnSeries, Reference,
    ReportError, Results, Run,
};
use smtwt_rivals::{Annealing, AntColony, Dispatching, IteratedDescent, TabuSearch};
use smtwt_runner::library::{
    self, Configured, Event, Failure, Observer, Outcome, Request, RunError, Setting,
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

type Settings = BTreeMap<String, Setting>;

typed! {
    Instance::costs => fn(&Instance, &[i64]) -> Result<Vec<Cost>, usize>;
    Rule::complete => fn(Rule, &Instance, &[JobId]) -> Vec<JobId>;
    smtwt_core::split_off_tail => fn(&Instance) -> (Vec<JobId>, Vec<JobId>);
    Prices::find => fn(&mut Search<'_>, bool) -> Result<Prices, Stop>;
    |prices, instance, cost| prices.jobs(instance, cost).next()
        => fn(&Prices, &Instance, Cost) -> Option<(JobId, f64, RangeInclusive<i64>)>;
    Dynasearch::iterate_from => fn(&Dynasearch, &mut [JobId], Cost, u64, &mut Search<'_>) -> Result<Cost, Stop>;
    smtwt_core::solve_in => fn(&dyn Solver, &Instance, &RunOptions, Surroundings<'_>) -> Result<Solution, SolveError>;
    |rng| smtwt_core::rand::Rng::next_u64(rng) => fn(&mut Rng) -> u64;

    [Move::Swap, Move::Insert] => [fn(usize, usize) -> Move; 2];
    Move::random => fn(usize, &mut Rng) -> Move;
    Move::positions => fn(Move) -> (usize, usize);
    Schedule::new => fn(Vec<JobId>, &mut Search<'_>) -> Result<Schedule, Stop>;
    Schedule::sequence => fn(&Schedule) -> &[JobId];
    Schedule::cost => fn(&Schedule) -> Cost;
    Schedule::completion => fn(&Schedule, usize) -> i64;
    Schedule::is_tardy => fn(&Schedule, usize) -> bool;
    Schedule::price => fn(&mut Schedule, Move, &mut Search<'_>) -> Result<Cost, Stop>;
    Schedule::price_below => fn(&mut Schedule, Move, Cost, &mut Search<'_>) -> Result<Option<Cost>, Stop>;
    Schedule::apply => fn(&mut Schedule, Move, &mut Search<'_>) -> Result<(), Stop>;

    |search| search.instance_name() => for<'a> fn(&Search<'a>) -> &'a str;
    |search| search.start() => for<'a> fn(&Search<'a>) -> Option<&'a [JobId]>;
    |search| [search.run_number(), search.evaluations(), search.rounds()] => fn(&Search<'_>) -> [u64; 3];
    |search| search.threads() => fn(&Search<'_>) -> usize;
    |search| search.lower_bound() => fn(&Search<'_>) -> Option<Cost>;
    |search| search.is_interrupted() => fn(&Search<'_>) -> bool;
    |search| search.budget_used() => fn(&mut Search<'_>) -> f64;
    |search, stage| search.set_stage(stage) => fn(&mut Search<'_>, &'static str);
    |search, name, value| search.record(name, value) => fn(&mut Search<'_>, &str, f64);
    |solver| solver.evaluation_kind() => fn(&dyn Solver) -> &'static str;
    |solver| solver.takes_start() => fn(&dyn Solver) -> bool;
    |solver, instance| solver.revision(instance) => fn(&dyn Solver, &Instance) -> u8;
    |monitor| monitor => for<'a> fn(&'a (dyn Fn(&Status) -> ControlFlow<()> + Sync)) -> Monitor<'a>;
    |monitor| Surroundings::monitored(monitor) => for<'a> fn(Monitor<'a>) -> Surroundings<'a>;
    [StopReason::Finished, StopReason::Optimal, StopReason::Target, StopReason::Evaluations] => [StopReason; 4];
    [StopReason::Rounds, StopReason::Time, StopReason::Interrupted] => [StopReason; 3];
    StopReason::ALL => &[StopReason];
    StopReason::name => fn(StopReason) -> &'static str;

    |costs, sequence| Members::new(costs, sequence) => for<'a> fn(&'a [Cost], &'a dyn Fn(usize) -> Vec<JobId>) -> Members<'a>;
    |members| members.costs() => for<'a> fn(&Members<'a>) -> &'a [Cost];
    |members, index| members.sequence(index) => fn(&Members<'_>, usize) -> Vec<JobId>;
    |search, costs| Context::new(search, costs) => for<'c, 'a> fn(&'c mut Search<'a>, &'c [Cost]) -> Context<'c, 'a>;
    |context, members| context.among(members) => for<'c, 'a> fn(Context<'c, 'a>, Members<'c>) -> Context<'c, 'a>;
    |context| context.instance() => for<'a> fn(&Context<'_, 'a>) -> &'a Instance;
    |context| context.rng() => for<'r> fn(&'r mut Context<'_, '_>) -> &'r mut Rng;
    |context| context.parent_costs() => for<'c> fn(&Context<'c, '_>) -> &'c [Cost];
    |context| context.population() => for<'c> fn(&Context<'c, '_>) -> Members<'c>;
    |context| context.generation() => fn(&Context<'_, '_>) -> u64;
    |context| context.budget_used() => fn(&mut Context<'_, '_>) -> f64;
    |context, jobs| context.evaluate(jobs) => fn(&mut Context<'_, '_>, &[JobId]) -> Result<Cost, Stop>;
    |context, name, value| context.record(name, value) => fn(&mut Context<'_, '_>, &str, f64);
    |context, tag| context.tag(tag) => fn(&mut Context<'_, '_>, usize);
    |context| context.search() => for<'r, 'a> fn(&'r mut Context<'_, 'a>) -> &'r mut Search<'a>;
    Offspring::new => fn(Cost, Cost, bool, usize) -> Offspring;
    (RandomOrder, Elitist) => (RandomOrder, Elitist);
    Generational::new => fn(usize) -> Generational;
    Crowding::new => fn(usize) -> Crowding;

    Dispatching::Wmdd => Dispatching;
    Dispatching::Covert => fn(f64) -> Dispatching;
    Dispatching::LOOK_AHEAD => f64;

    smtwt_generator::estimate_cell => fn(&Instance) -> (f64, f64);
    Recipe::with_values => fn(Recipe, Span, Span) -> Result<Recipe, RecipeError>;
    [const { Span::processing_times() }, const { Span::weights() }] => [Span; 2];
    [RecipeError::Span(String::new()), RecipeError::Values] => [RecipeError; 2];

    Decimal::nearest => fn(Decimal, u32) -> Option<i64>;
    Units::with_decimals => fn(u32, u32) -> Units;
    Units::decimals => fn(Units) -> (u32, u32);
    |name, instance, units| Problem::in_units(name, instance, units) => fn(&str, Instance, Units) -> Problem;
    Problem::is_rounded => fn(&Problem) -> bool;
    smtwt_formats::problem_of_values => fn(&str, &[[Decimal; 3]]) -> Result<(Problem, Vec<Remark>), ReadError>;
    ReadError::kind => fn(&ReadError) -> ReadErrorKind;
    ReadError::option => fn(&ReadError) -> Option<ReadOption>;
    [ReadErrorKind::Malformed, ReadErrorKind::TooLarge, ReadErrorKind::AnotherProblem] => [ReadErrorKind; 3];
    ReadErrorKind::Needs => fn(ReadOption) -> ReadErrorKind;
    [ReadOption::Columns, ReadOption::Jobs, ReadOption::Layout, ReadOption::Decimal, ReadOption::Sheet] => [ReadOption; 5];
    ReadOption::name => fn(ReadOption) -> &'static str;
    KnownCosts::read => fn(&[u8], Option<&str>, &ReadOptions) -> Result<KnownCosts, ReadError>;
    RecordedRuns::read => fn(&[u8], Option<&str>, &ReadOptions) -> Result<RecordedRuns, ReadError>;
    smtwt_formats::read_published => fn(&[u8], &ReadOptions) -> Result<(Vec<PublishedValue>, Vec<Remark>), ReadError>;
    [PublishedMetric::Cost, PublishedMetric::Excess, PublishedMetric::Gap] => [PublishedMetric; 3];
    [PublishedMetric::Improvement, PublishedMetric::Hits] => [PublishedMetric; 2];
    PublishedMetric::name => fn(PublishedMetric) -> &'static str;
    [JobsBy::Number, JobsBy::Name] => [JobsBy; 2];
    smtwt_formats::read_schedule => fn(&[u8], &Problem, Option<JobsBy>) -> Result<Vec<JobId>, ReadError>;

    |curves, instance, algorithm, traces| curves.add_timed(instance, algorithm, traces)
        => fn(&mut Curves<'_>, usize, usize, &[Vec<(u64, i64)>]);
    [Metric::Improvement, Metric::Gap] => [Metric; 2];
    Metric::ALL => &[(&str, Metric)];
    OwnSeries::add => fn(&mut OwnSeries, &str, usize, &[(u64, f64)]);
    [FigureFormat::Svg, FigureFormat::Pdf, FigureFormat::Png] => [FigureFormat; 3];
    FigureFormat::extension => fn(FigureFormat) -> &'static str;
    smtwt_report::convert_figure => fn(&str, FigureFormat) -> Result<Vec<u8>, ReportError>;
    Results::references => fn(&Results) -> Vec<Chosen>;

    smtwt_runner::main_of_script => fn(&Registry, Vec<OsString>) -> u8;
    Registry::configure => fn(&Registry, &str, &Settings) -> Result<Configured, RunError>;
    Registry::check_settings => fn(&Registry, &str, &Settings) -> Result<Result<Option<String>, CheckFailure>, RunError>;
    Configured::solve => fn(&Configured, &Instance, Units, u64, Surroundings<'_>) -> Result<Solution, String>;
    library::run => fn(&Registry, &Request, &(dyn Fn() -> bool + Sync)) -> Result<Outcome, RunError>;
    library::prepare => fn(&Registry, &Request, usize) -> Result<PathBuf, RunError>;
    library::report => fn(&Path) -> Result<Outcome, RunError>;
    |path| Request::of_file(path) => fn(&str) -> Request;
    |text, path| Request::of_text(text, path) => fn(&str, &str) -> Request;
    [RunError::Input, RunError::Missing] => [fn(String) -> RunError; 2];
    RunError::Interrupted => fn(PathBuf) -> RunError;
    |folder, failures| RunError::Failed { folder, failures } => fn(PathBuf, Vec<Failure>) -> RunError;
    [Event::Note, Event::Warning] => [fn(String) -> Event; 2];
    |finished, total, share| Event::Progress { finished, total, share } => fn(usize, usize, f64) -> Event;
    |observer| observer => fn(Arc<dyn Fn(Event) + Send + Sync>) -> Observer;
    [Setting::Flag(true), Setting::Integer(0i64), Setting::Number(0f64), Setting::Text(String::new())] => [Setting; 4];
    |given| given.text("", "", "") => fn(&mut Parameters<'_>) -> String;
    |given, hash| given.content_hash(hash) => fn(&mut Parameters<'_>, u64);
    |given| given.crossover("") => fn(&mut Parameters<'_>) -> Factory<dyn Crossover>;
    |given| given.mutation("") => fn(&mut Parameters<'_>) -> Factory<dyn Mutation>;
    |given| given.selection("") => fn(&mut Parameters<'_>) -> Factory<dyn Selection>;
    |given| given.initialisation("") => fn(&mut Parameters<'_>) -> Factory<dyn Initialisation>;
    |given| given.replacement("") => fn(&mut Parameters<'_>) -> Factory<dyn Replacement>;
    |given| given.local_search("") => fn(&mut Parameters<'_>) -> Option<Factory<dyn LocalSearch>>;

    smtwt_runner::solve => fn(&dyn Solver, &Instance, &RunOptions) -> Result<Solution, SolveError>;
    |rng| smtwt_runner::rand::Rng::next_u64(rng) => fn(&mut Rng) -> u64;
    |same| same => fn((smtwt_runner::Context<'static, 'static>, smtwt_runner::Members<'static>, smtwt_runner::Offspring))
        -> (Context<'static, 'static>, Members<'static>, Offspring);
    |same| same => fn((smtwt_runner::Descent, smtwt_runner::Interchange, smtwt_runner::DynasearchDescent))
        -> (smtwt_core::Descent, smtwt_core::Interchange, smtwt_core::DynasearchDescent);
    |same| same => fn((smtwt_runner::Dynasearch, smtwt_runner::GeneticAlgorithm, smtwt_runner::Rule))
        -> (Dynasearch, GeneticAlgorithm, Rule);
    |same| same => fn((smtwt_runner::Move, smtwt_runner::Schedule, smtwt_runner::RunOptions)) -> (Move, Schedule, RunOptions);
    |same| same => fn((smtwt_runner::Solution, smtwt_runner::StopReason, smtwt_runner::Exact))
        -> (Solution, StopReason, smtwt_exact::Exact);
    |same| same => fn((smtwt_runner::Recipe, smtwt_runner::Share)) -> (Recipe, smtwt_generator::Share);
    |same| same => fn((smtwt_runner::rivals::Annealing, smtwt_runner::operators::Elitist)) -> (Annealing, Elitist);
}

fields! {
    RunOptions { times_improvements: bool }
    Solution { timed_trace: Vec<(Duration, Cost)>, series: Vec<Series>, uncounted: u64, stop: StopReason }
    Series { name: String, points: Vec<(u64, f64)> }
    Status { cost: Cost, lower_bound: Option<Cost>, evaluations: u64, rounds: u64, elapsed: Duration, stage: &'static str }
    Surroundings<'static> {
        monitor: Option<Monitor<'static>>, instance_name: &'static str, run: u64, threads: usize,
        start: Option<&'static [JobId]>
    }
    Offspring { cost: Cost, parent_cost: Cost, survived: bool, tag: usize }
    GeneticAlgorithm { initialisation: Factory<dyn Initialisation>, replacement: Factory<dyn Replacement>, kernels: bool }
    Dynasearch { priced_start: bool }
    Annealing { hot: f64, cold: f64, cycles: usize, kick: usize }
    AntColony { ants: usize, q0: f64, rho: f64, summation: bool, modified_heuristic: bool, weigh_plain_heuristic: bool, swaps: bool }
    IteratedDescent { kick: usize, tolerance: f64 }
    TabuSearch { tenure: usize, sample: usize, patience: usize, kick: usize, near_share: f64 }
    Recipe { processing_times: Span, weights: Span }
    Reading { remarks: Vec<Remark> }
    Remark { text: String, is_warning: bool, option: Option<ReadOption> }
    KnownCosts { rows: Vec<KnownCost>, remarks: Vec<Remark> }
    KnownCost { instance: Option<String>, jobs: Option<usize>, sheet: Option<String>, cost: Decimal, place: String }
    RecordedRuns { rows: Vec<RecordedRun>, remarks: Vec<Remark> }
    RecordedRun {
        instance: String, jobs: Option<usize>, sheet: Option<String>, algorithm: Option<String>, run: Option<u64>,
        cost: Option<Decimal>, sequence: Option<String>, seconds: Option<f64>, place: String
    }
    PublishedValue {
        algorithm: String, metric: PublishedMetric, value: f64, decimals: usize, group: Option<String>, jobs: Option<usize>,
        rdd: Option<f64>, tf: Option<f64>, runs: Option<usize>, instances: Option<usize>, place: String
    }
    Results {
        details: Vec<AlgorithmInfo>, metric: Metric, control: Option<usize>, warnings: Vec<String>, has_titles: bool,
        series: OwnSeries, published: Vec<PublishedValue>
    }
    AlgorithmInfo { evaluation_kind: String, has_time_limit: bool, has_target: bool, is_deterministic: bool }
    InstanceInfo { group: Option<String>, cost_decimals: u32, is_rounded: bool }
    Run { seconds_to_best: Option<f64>, lower_bound: Option<i64>, is_checked: bool }
    Chosen { reference: Reference, is_best_run: bool }
    Outcome { folder: PathBuf, report: String }
    Failure { algorithm: String, run: String, cause: String }
    Request {
        path: PathBuf, text: Option<String>, out: Option<PathBuf>, threads: Option<usize>, shard: Option<(usize, usize)>,
        fresh: bool, overwrite: bool, rerun: String, observer: Option<Observer>
    }
}

implements! {
    [Copy + Debug + Eq + Send + Sync] Move, StopReason, Offspring, Span, ReadErrorKind, ReadOption, JobsBy;
    [Copy + Debug + Eq + Send + Sync] PublishedMetric, Metric, FigureFormat, Chosen;
    [Copy + Debug + PartialEq + Send + Sync] Dispatching;
    [Copy + Debug + Send + Sync] Status, RandomOrder, Elitist, Generational, Crowding;
    [Copy + Debug + Default + Send + Sync] Annealing, AntColony, IteratedDescent, TabuSearch;
    [Copy + Default + Send + Sync] Surroundings<'static>;
    [Copy] Members<'static>;
    [Clone + Debug + Eq + Send + Sync] Series, Remark;
    [Clone + Debug + PartialEq + Send + Sync] KnownCost, RecordedRun, PublishedValue, Setting;
    [Clone + Debug + Send + Sync] Schedule, Prices, KnownCosts, RecordedRuns, OwnSeries, AlgorithmInfo, Outcome, Failure, Event;
    [Clone + Send + Sync] Request;
    [Send + Sync] Configured;
    [Default] Offspring, RandomOrder, Elitist, Metric, OwnSeries, AlgorithmInfo, Request;
    [Error + Clone + Send + Sync] RunError;
    [Ord] ReadOption, Remark;
    [Display] Span, Setting;
    [Hash + FromStr<Err = RecipeError> + TryFrom<String> + Into<String>] Span;
    [FromStr] FigureFormat;
    [Serialize + DeserializeOwned] Span, PublishedMetric, PublishedValue, Metric, FigureFormat, Setting;
    [Solver] Annealing, AntColony, Dispatching, IteratedDescent, TabuSearch;
    [smtwt_runner::Initialisation + Into<Factory<dyn Initialisation>>] RandomOrder;
    [smtwt_runner::Replacement + Into<Factory<dyn Replacement>>] Elitist, Generational, Crowding;
}
