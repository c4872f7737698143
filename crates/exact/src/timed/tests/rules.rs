//! Each lemma must keep the canonical plan itself, and not just some optimal one.

use smtwt_core::{Cost, Instance, Job, JobId, Rng, Setups};

use super::harness::{self, Link};
use super::{instances, reference, seeds};
use crate::timed::first_bound;
use crate::timed::grid::Discretisation;
use crate::timed::layer::{Label, Layer};
use crate::timed::model::Model;
use crate::timed::scale::{Length, MOST_LENGTH, Multipliers, Scale};
use crate::timed::windows::Windows;
use crate::timed::worker::Worker;

/// The most steps of a test's grid.
const MOST_STEPS: i64 = 600;

struct Case<'a> {
    seed: u64,
    model: &'a Model<'a>,
    optimum: Cost,
    /// The canonical one.
    plan: Vec<JobId>,
}

fn each_case(count: u64, mut test: impl FnMut(&Case<'_>)) {
    for seed in seeds(count) {
        let instance = instances::mixed(seed, 1..=7);
        let model = Model::new(&instance);
        let optimum = reference::optimum(&instance);
        let plan = reference::canonical_plan(&model, optimum);
        if !plan.is_empty() && optimum < Cost::MAX {
            test(&Case { seed, model: &model, optimum, plan });
        }
    }
}

impl Case<'_> {
    /// Mostly just above the optimum, where the rules are sharpest.
    fn upper(&self) -> Cost {
        let slack = if self.seed.is_multiple_of(5) { self.optimum / 2 } else { 0 };
        (self.optimum + 1).saturating_add(slack)
    }

    fn windows(&self) -> Windows {
        Windows::first(self.model, self.upper())
    }

    /// From exact, where that is affordable, to steps that are longer than most jobs.
    fn discretisation(&self, rng: &mut Rng) -> Discretisation {
        let latest_end = self.model.instance.latest_end();
        let steps = [MOST_STEPS, MOST_STEPS, 60, 20, 5][rng.below(5)];
        Discretisation::new(self.model, latest_end / steps + 1)
    }

    /// The plan's links, with a place for each of its jobs.
    fn links(&self, places: impl Iterator<Item = i64>) -> Vec<Link> {
        let jobs = self.plan.iter().map(|&job| job as usize);
        let nodes = [(self.model.start(), 0)].into_iter().chain(jobs.clone().zip(places));
        let nexts = jobs.chain([self.model.finish()]);
        nodes.zip(nexts).map(|((job, at), next)| Link { job, at, next }).collect()
    }

    fn times(&self) -> Vec<Link> {
        self.links(self.model.instance.timeline(&self.plan).map(|slot| slot.end))
    }

    fn steps(&self, discretisation: Discretisation) -> Vec<Link> {
        let instance = self.model.instance;
        let mut step = 0;
        self.links(instance.timeline(&self.plan).map(|slot| {
            let time = slot.end - slot.start;
            step += ((slot.setup + time) / discretisation.step).max(1);
            step = step.max((instance.release_date(slot.job) + time) / discretisation.step);
            step
        }))
    }

    fn assert_within(&self, windows: &Windows, links: &[Link]) {
        for link in links {
            let intervals = windows.of(link.job, link.next);
            let is_kept = intervals.iter().any(|&(first, last)| (first..=last).contains(&link.at));
            assert!(is_kept, "seed {}: {link:?} is outside {intervals:?}", self.seed);
        }
    }

    fn with_worker(&self, work: impl Fn(&mut Worker<'_>, &mut Rng) + Send + Sync) {
        harness::with_worker(self.model, self.upper(), |worker| {
            work(worker, &mut Rng::new(self.seed));
        });
    }
}

/// Of either sign, and from small to more than fits.
fn random_multipliers(worker: &Worker<'_>, rng: &mut Rng) -> Multipliers {
    let size = f64::from(worker.cutoff()) * [0.0, 0.1, 1.0, 1e4][rng.below(4)];
    let lengths: Vec<f64> =
        (0..worker.model.count()).map(|_| size * (rng.fraction() - 0.3)).collect();
    Multipliers::near(&lengths, worker.model)
}

#[test]
fn the_first_bounds_are_never_above_the_optimum() {
    let mut reached = 0;
    for seed in seeds(1500) {
        let instance = instances::mixed(seed, 1..=7);
        let optimum = reference::optimum(&instance);
        let bound = harness::run(&instance, first_bound::prove).lower_bound.unwrap();
        assert!(bound <= optimum, "seed {seed}");
        if bound == optimum && optimum > 0 {
            reached += 1;
        }
    }
    assert!(reached > 100, "{reached}");
}

/// The long job makes a span of the backlog far longer than the short jobs can be late.
#[test]
fn a_short_backlog_is_not_charged_for_a_whole_span() {
    let short = Job::new(2, 9, 0);
    let jobs = vec![Job::new(1000, 0, 0), short, short, short];
    for date in 1..100 {
        let instance = Instance::new(jobs.clone()).unwrap();
        let instance = instance.with_release_dates(vec![0, date, date, date]).unwrap();
        let bound = harness::run(&instance, first_bound::prove).lower_bound.unwrap();
        assert!(bound <= reference::optimum(&instance), "release date {date}");
    }
}

#[test]
fn the_canonical_plan_keeps_every_precedence() {
    let mut precedences = 0;
    each_case(5000, |Case { seed, model, plan, .. }| {
        for (place, &later) in plan.iter().enumerate() {
            for earlier in (0..model.count()).filter(|&job| model.must_precede(job, later as usize))
            {
                assert!(plan[..place].contains(&(earlier as JobId)), "seed {seed}");
                precedences += 1;
            }
        }
    });
    assert!(precedences > 1000, "{precedences}");
}

#[test]
fn the_canonical_plan_lies_in_the_first_windows() {
    each_case(5000, |case| case.assert_within(&case.windows(), &case.times()));
}

#[test]
fn of_two_alike_neighbours_only_the_better_order_is_kept() {
    // Neither precedes the other. The short job is better first until the heavy one is late enough.
    let jobs = vec![Job::new(2, 1, 0), Job::new(4, 5, 20), Job::new(50, 1, 100)];
    let instance = Instance::new(jobs).unwrap().with_release_dates(vec![0, 0, 1]).unwrap();
    let windows = Windows::first(&Model::new(&instance), 1000);
    assert_eq!(windows.of(0, 1), [(2, 16)]);
    assert_eq!(windows.of(1, 0), [(19, 55)]);
}

#[test]
fn the_better_order_of_two_alike_neighbours_is_kept_at_every_time() {
    for seed in seeds(3000) {
        let mut rng = Rng::new(seed);
        let mut job = || Job::new(rng.between(1, 20), rng.between(1, 6), rng.between(1, 50));
        // The third job only makes room for the two to start late.
        let jobs = vec![job(), job(), Job::new(100, 1, 0)];
        let setup = rng.between(0, 10);
        let setups = Setups::between_families(&[0, 0, 1], &[vec![setup, 0], vec![0, 0]]).unwrap();
        let instance = Instance::new(jobs.clone()).unwrap().with_setups(setups).unwrap();
        let model = Model::new(&instance);
        if model.must_precede(0, 1) || model.must_precede(1, 0) {
            continue;
        }
        let windows = Windows::first(&model, Cost::MAX);
        for start in 0..60 {
            let [one, other] = [(0, 1), (1, 0)].map(|(job, next): (usize, usize)| {
                let end = start + jobs[job].processing_time;
                let next_end = end + setup + jobs[next].processing_time;
                let cost = jobs[job].cost_at(end) + jobs[next].cost_at(next_end);
                let holds_end = |&(first, last): &(i64, i64)| (first..=last).contains(&end);
                ((cost, model.ranks[job]), windows.of(job, next).iter().any(holds_end))
            });
            let expected = [one.0 < other.0, other.0 < one.0];
            assert_eq!([one.1, other.1], expected, "seed {seed}, start {start}");
        }
    }
}

#[test]
fn a_plan_drifts_from_its_steps_by_no_more_than_the_clock_allows() {
    each_case(4000, |case| {
        let discretisation = case.discretisation(&mut Rng::new(case.seed));
        let steps = case.steps(discretisation);
        case.assert_within(&discretisation.steps(case.model, &case.windows()), &steps);
        for (step, time) in steps.iter().zip(case.times()) {
            let (first, last) = discretisation.times((step.at, step.at));
            assert!((first..=last).contains(&time.at), "seed {}", case.seed);
        }
    });
}

#[test]
fn pruning_keeps_the_canonical_plan_under_any_multipliers() {
    let deleted = std::sync::atomic::AtomicUsize::new(0);
    each_case(2000, |case| {
        case.with_worker(|worker, rng| {
            let discretisation = case.discretisation(rng);
            let mut network = harness::network(discretisation, &case.windows(), worker);
            let arcs = network.arc_count();
            for round in 0..4 {
                let multipliers = match round {
                    2 => harness::ascend(&mut network, worker),
                    _ => random_multipliers(worker, rng),
                };
                let bound = harness::prune(&mut network, &multipliers, worker);
                let bound = worker.scale.least_cost(bound).min(worker.upper);
                assert!(bound <= case.optimum, "seed {}", case.seed);
                // The ascent may find the optimum, and then nothing need be kept.
                if worker.upper == case.optimum {
                    worker.upper = case.upper();
                    network = harness::network(discretisation, &case.windows(), worker);
                }
                assert!(
                    harness::holds(&network, &case.steps(discretisation)),
                    "seed {}",
                    case.seed
                );
            }
            case.assert_within(&network.windows(case.model), &case.times());
            deleted.fetch_add(arcs - network.arc_count(), std::sync::atomic::Ordering::Relaxed);
        });
    });
    assert!(deleted.into_inner() > 10_000);
}

#[test]
fn no_label_dominates_a_start_of_the_canonical_plan() {
    let mut beaten = 0;
    each_case(4000, |Case { seed, model, plan, .. }| {
        let label = |start: &[JobId]| {
            let mut label = Layer::first(model, 0, 0).labels[0];
            for slot in model.instance.timeline(start) {
                label = Label {
                    end: slot.end,
                    cost: label.cost + slot.cost,
                    weight_left: label.weight_without(model.jobs[slot.job as usize].weight),
                    cell: slot.job,
                    last: slot.job as u16,
                    ..label
                };
            }
            label
        };
        let state = |label: &Label| (label.end, label.cost, label.cell);
        let family = |label: &Label| model.families[usize::from(label.last)];
        for length in 1..plan.len() {
            let own = label(&plan[..length]);
            reference::each_sequence(&plan[..length], &mut Vec::new(), &mut |start| {
                if start.len() == length {
                    let other = label(start);
                    if family(&other) == family(&own) && state(&other) != state(&own) {
                        assert!(!other.dominates(&own, model), "seed {seed}");
                        if own.dominates(&other, model) {
                            beaten += 1;
                        }
                    }
                }
                true
            });
        }
    });
    assert!(beaten > 10_000, "{beaten}");
}

#[test]
fn each_split_keeps_the_canonical_plan_where_the_search_over_sets_finds_its_cost() {
    each_case(2000, |case| {
        case.with_worker(|worker, rng| {
            let discretisation = case.discretisation(rng);
            let path = case.steps(discretisation);
            let mut network = harness::network(discretisation, &case.windows(), worker);
            let count = case.model.count();
            for _ in 0..rng.below(6) {
                let near = path[rng.below(path.len())].at + rng.between(-1, 1);
                let link = Link { job: rng.below(count), at: near, next: rng.below(count) };
                let kept = harness::parts(&network, link).map(|parts| {
                    let mut holding: Vec<_> =
                        parts.into_iter().filter(|part| harness::holds(part, &path)).collect();
                    let is_left_out = !case.plan.contains(&(link.job as JobId));
                    assert!(holding.len() == 1 || is_left_out, "seed {}", case.seed);
                    holding.pop().expect("a part holds the plan")
                });
                network = kept[rng.below(2)].clone();
            }
            let multipliers = random_multipliers(worker, rng);
            let bound = harness::search_sets(&network, &multipliers, usize::MAX, worker);
            assert_eq!([bound, worker.upper], [case.optimum; 2], "seed {}", case.seed);
        });
    });
}

#[test]
fn a_beam_that_loses_labels_still_gives_a_bound() {
    each_case(2000, |case| {
        case.with_worker(|worker, rng| {
            let mut network = harness::network(case.discretisation(rng), &case.windows(), worker);
            let multipliers = if rng.chance(0.3) {
                harness::ascend(&mut network, worker)
            } else {
                random_multipliers(worker, rng)
            };
            let bound = harness::search_sets(&network, &multipliers, 1 + rng.below(3), worker);
            assert!(bound <= case.optimum, "seed {}", case.seed);
        });
    });
}

#[test]
fn branching_finds_the_optimum_where_the_search_over_sets_has_no_room() {
    let splits = std::sync::atomic::AtomicUsize::new(0);
    for seed in seeds(300) {
        let instance = match seed % 2 {
            0 => instances::in_families(seed, 10),
            _ => instances::mixed(seed / 2, 8..=10),
        };
        let model = Model::new(&instance);
        let optimum = reference::optimum(&instance);
        if optimum == 0 {
            continue;
        }
        let case = Case { seed, model: &model, optimum, plan: Vec::new() };
        case.with_worker(|worker, _| {
            let discretisation =
                Discretisation::new(&model, instance.latest_end() / MOST_STEPS + 1);
            let network = harness::network(discretisation, &case.windows(), worker);
            splits
                .fetch_add(harness::branch(network, worker), std::sync::atomic::Ordering::Relaxed);
            assert_eq!(worker.upper, optimum, "seed {seed}");
        });
    }
    assert!(splits.into_inner() > 100);
}

#[test]
fn a_job_of_weight_0_is_kept_where_it_bridges_a_long_setup() {
    let jobs = vec![Job::new(1, 0, 0), Job::new(2, 1, 0), Job::new(2, 3, 0), Job::new(1, 0, 0)];
    let mut setups = vec![vec![50; 4]; 4];
    setups[2][0] = 0;
    setups[0][1] = 0;
    let setups = Setups::between_jobs(&setups).unwrap();
    let instance = Instance::new(jobs).unwrap().with_setups(setups).unwrap();
    let solution = harness::tree_below(&instance, 12);
    assert_eq!((solution.sequence, solution.lower_bound), (vec![2, 0, 1, 3], Some(11)));
}

#[test]
fn the_example_of_the_manual_is_proved_by_its_shortest_path() {
    let jobs = vec![Job::new(2, 1, 0), Job::new(2, 3, 0), Job::new(1, 0, 0)];
    let setups = Setups::between_jobs(&[vec![0, 5, 5], vec![5, 0, 0], vec![0, 5, 0]]).unwrap();
    let instance = Instance::new(jobs).unwrap().with_setups(setups).unwrap();
    assert_eq!(reference::cost_of(&instance, &[1, 0, 2]), 15);
    assert_eq!(reference::cost_of(&instance, &[1, 2, 0]), 11);
    let model = Model::new(&instance);
    harness::with_worker(&model, 15, |worker| {
        let mut network =
            harness::network(Discretisation::new(&model, 1), &Windows::first(&model, 15), worker);
        let bound = harness::prune(&mut network, &Multipliers::near(&[0.0; 3], &model), worker);
        assert_eq!(worker.scale.least_cost(bound), 11);
    });
}

#[test]
fn a_bound_closes_a_part_exactly_if_it_is_above_the_cutoff() {
    let mut rng = Rng::new(1);
    for _ in seeds(10_000) {
        let upper = rng.between(1, i64::MAX >> 1) >> rng.below(62) | 1;
        let scale = Scale::new(upper, libm::ldexp(upper as f64, rng.between(-2, 14) as i32));
        let cutoff = scale.cutoff(upper);
        assert!(cutoff < MOST_LENGTH);
        assert!(scale.least_cost(cutoff) < upper && scale.least_cost(cutoff + 1) >= upper);
    }
}

#[test]
fn the_multipliers_fit_whatever_the_ascent_asks_for() {
    let instance = instances::awkward(0, 3..=3);
    for odd in [f64::NAN, f64::INFINITY, f64::MAX, -1e300, 0.0] {
        let values = Multipliers::near(&[1e12, odd, -1e12], &Model::new(&instance)).values;
        let size =
            values.iter().map(|value| value.saturating_abs()).fold(0, Length::saturating_add);
        assert!(size <= MOST_LENGTH, "{odd}");
    }
}
