//! Holds every kernel that this CPU can run equal to its reference implementation.

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use proptest::prelude::*;

use super::*;
use crate::strategies::{config, instance_of_any_kind, permutation, random_instance};
use crate::{Job, Rng, Rule, RunOptions, Setups, solve};

fn reference_child(own: &[JobId], other: &[JobId], mask: &Mask) -> Vec<JobId> {
    let kept: std::collections::BTreeSet<JobId> =
        (0..own.len()).filter(|&at| mask.contains(at)).map(|at| other[at]).collect();
    let mut rest = own.iter().filter(|job| !kept.contains(job));
    (0..own.len())
        .map(|at| if mask.contains(at) { other[at] } else { *rest.next().unwrap() })
        .collect()
}

struct AgainstReference<'a> {
    instance: &'a Instance,
    seed: u64,
    rounds: usize,
}

impl KernelUser for AgainstReference<'_> {
    type Output = ();

    fn run<G: Gene>(self, kernel: &mut dyn Kernel<Gene = G>) {
        let instance = self.instance;
        let rng = &mut Rng::new(self.seed);
        let jobs = instance.job_count();
        let width = kernel.width();
        let padded = |sequence: &[JobId]| -> Vec<JobId> {
            sequence.iter().copied().chain(std::iter::repeat(jobs as JobId)).take(width).collect()
        };
        let mut half = Mask::default();
        half.draw_half(jobs, rng);
        let masks = [half.clone(), Mask::of(jobs, []), Mask::of(jobs, 0..jobs), half];
        for mask in masks.into_iter().cycle().take(self.rounds) {
            let parents = [permutation(jobs, rng), permutation(jobs, rng)];
            let [first, second] = parents
                .each_ref()
                .map(|parent| padded(parent).into_iter().map(Gene::from_job).collect::<Vec<_>>());
            let mut children = [first.clone(), first.clone()];
            let costs = kernel.cross(
                [&first, &second],
                &mask,
                children.each_mut().map(|child| &mut child[..]),
            );
            for (own, child) in children.iter().enumerate() {
                let expected = reference_child(&parents[own], &parents[1 - own], &mask);
                assert_eq!(
                    child.iter().map(|&gene| gene.into()).collect::<Vec<JobId>>(),
                    padded(&expected)
                );
                assert_eq!(
                    [kernel.cost(child), costs[own]],
                    [instance.cost(&expected).unwrap(); 2]
                );
            }
        }
    }
}

fn assert_matches_reference(instance: &Instance, seed: u64) {
    VectorPath::available().for_each(|path| {
        with_kernel(instance, path, AgainstReference { instance, seed, rounds: 4 })
    });
}

#[test]
fn a_kernel_forgets_every_earlier_crossing() {
    let instance = &random_instance(300, 100, 10, 1).unwrap();
    VectorPath::available().for_each(|path| {
        with_kernel(instance, path, AgainstReference { instance, seed: 1, rounds: 600 })
    });
}

#[test]
fn kernels_match_at_sizes_around_every_lane_and_table_width() {
    let edges = [96, 128, 192, 256, 384, 448, 512, 640, 1024, 1056]
        .into_iter()
        .flat_map(|edge| edge - 1..=edge + 1);
    for jobs in (1..=66).chain(edges).chain([65_535, 65_536]) {
        assert_matches_reference(&random_instance(jobs, 100, 10, jobs as u64).unwrap(), 1);
    }
}

#[test]
fn kernels_match_on_both_sides_of_every_limit_of_narrow_lanes() {
    let uniform = |jobs, job| Instance::new(vec![job; jobs]).unwrap();
    // 257 * 255 is the longest horizon; at that, a total weight of 65,537 is the highest cost.
    for jobs in [128, 129, 256, 257, 258] {
        for (time, weight) in [(255, 255), (256, 255), (255, 256), (1, 255)] {
            for due_date in [-(1 << 40), -1, 0, 32_767, 32_768, 65_535, 65_536, i64::MAX] {
                assert_matches_reference(&uniform(jobs, Job::new(time, weight, due_date)), 2);
            }
        }
    }
    for horizon in [65_535, 65_536] {
        let mut jobs = vec![Job::new(200, 3, 40_000); 327];
        jobs.push(Job::new(horizon - 327 * 200, 7, 100));
        assert_matches_reference(&Instance::new(jobs).unwrap(), 4);
    }
    for jobs in [363, 364, 512, 1023] {
        assert_matches_reference(&uniform(jobs, Job::new(65_535 / jobs as i64, 255, 0)), 3);
        assert_matches_reference(
            &uniform(jobs, Job::new(65_535 / jobs as i64, 65_537 / jobs as i64, 0)),
            3,
        );
    }
}

/// `jobs` in `families` families, taken in turn, with random setups of up to `longest`.
fn with_setups(jobs: Instance, families: usize, longest: i64) -> Instance {
    let rng = &mut Rng::new(1);
    let mut times = |count| -> Vec<i64> { (0..count).map(|_| rng.between(0, longest)).collect() };
    let table: Vec<Vec<i64>> = (0..families).map(|_| times(families)).collect();
    let members: Vec<u32> = (0..jobs.job_count()).map(|job| (job % families) as u32).collect();
    let setups = Setups::between_families(&members, &table).unwrap();
    jobs.with_setups(setups.with_initial(times(members.len())).unwrap()).unwrap()
}

#[test]
fn kernels_match_with_setups_on_both_sides_of_every_limit_of_narrow_lanes() {
    for jobs in [2, 63, 64, 65, 127, 128, 255, 256, 511, 512, 1023, 1024] {
        for families in [2, 6, jobs] {
            let instance = with_setups(random_instance(jobs, 40, 10, 1).unwrap(), families, 30);
            assert_matches_reference(&instance, 8);
        }
    }
    // With setups of 1, these lie around a duration of 255 and a latest end of 65,535.
    for (jobs, time) in [(40, 254), (40, 255), (257, 254), (258, 254)] {
        for due_date in [-1, 0, 32_768, 65_535, i64::MAX] {
            let alike = Instance::new(vec![Job::new(time, 255, due_date); jobs]).unwrap();
            let setups = Setups::between_families(&vec![0; jobs], &[vec![1]]).unwrap();
            let setups = setups.with_initial(vec![1; jobs]).unwrap();
            assert_matches_reference(&alike.with_setups(setups).unwrap(), 9);
        }
    }
}

/// Hands a kernel genes that repeat and that no job has. It may panic or return anything for those,
/// but must still be right on the permutations that follow.
struct Nonsense<'a>(&'a Instance);

impl KernelUser for Nonsense<'_> {
    type Output = ();

    fn run<G: Gene>(self, kernel: &mut dyn Kernel<Gene = G>) {
        let instance = self.0;
        let jobs = instance.job_count();
        let rng = &mut Rng::new(1);
        let mut mask = Mask::default();
        for highest in [0, 1, jobs as i64 - 1, jobs as i64, 255, 65_535] {
            let mut genes = || -> Vec<_> {
                (0..kernel.width())
                    .map(|_| Gene::from_job(rng.between(highest / 2, highest) as JobId))
                    .collect()
            };
            let parents = [genes(), genes()];
            let mut children = [genes(), genes()];
            mask.draw_half(jobs, rng);
            let _ = catch_unwind(AssertUnwindSafe(|| kernel.cost(&parents[0])));
            let _ = catch_unwind(AssertUnwindSafe(|| {
                kernel.cross(
                    [&parents[0], &parents[1]],
                    &mask,
                    children.each_mut().map(|child| &mut child[..]),
                )
            }));
            AgainstReference { instance, seed: highest as u64, rounds: 1 }.run(kernel);
        }
    }
}

/// `.ci/run` repeats this under valgrind, which sees any access outside a buffer.
#[test]
fn sequences_that_are_no_permutations_harm_no_memory() {
    for jobs in [1, 2, 31, 32, 33, 127, 128, 255, 256, 257, 513, 1023, 1025] {
        let plain = |longest| random_instance(jobs, longest, 10, 1).unwrap();
        for instance in [plain(20), plain(1000), plain(1 << 33), with_setups(plain(20), 3, 9)] {
            VectorPath::available()
                .for_each(|path| with_kernel(&instance, path, Nonsense(&instance)));
        }
    }
}

/// Unlike `eprintln!`, this is shown for a test that passes.
fn report_untested(what: &str) {
    writeln!(std::io::stderr(), "\nUNTESTED: {what}").unwrap();
}

#[test]
fn the_paths_that_this_cpu_lacks_are_refused_and_named_as_untested() {
    let instance = random_instance(5, 100, 10, 1).unwrap();
    for &vector_path in VectorPath::ALL {
        let options = RunOptions { vector_path, ..RunOptions::seeded(1) };
        let outcome = solve(&Rule::Edd, &instance, &options);
        if vector_path.is_available() {
            assert_eq!(outcome.unwrap().cost, Rule::Edd.cost(&instance));
        } else {
            let refusal = format!("this CPU lacks the {vector_path} vector path");
            assert_eq!(outcome.unwrap_err().to_string(), refusal);
            report_untested(&refusal);
        }
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn kernels_match_on_random_instances(instance in instance_of_any_kind(1..600), seed: u64) {
        assert_matches_reference(&instance, seed);
    }
}

#[test]
fn the_papers_crossover_figure_comes_out_once_its_misprint_is_corrected() {
    let from_0 = |jobs: [JobId; 10]| jobs.map(|job| job - 1);
    let parents = [[1, 2, 3, 4, 5, 6, 7, 8, 9, 10], [3, 5, 9, 6, 1, 10, 8, 4, 2, 7]].map(from_0);
    let [mut first, mut second] = [[0; 10]; 2];
    let mask = Mask::of(10, [2, 4, 5, 7, 9]);
    PortableCrossover::default().cross(
        [&parents[0], &parents[1]],
        &mask,
        [&mut first, &mut second],
    );
    assert_eq!(
        [first, second],
        [[2, 3, 9, 5, 1, 10, 6, 4, 8, 7], [9, 1, 3, 4, 5, 6, 2, 8, 7, 10]].map(from_0)
    );
}

#[test]
fn kernels_match_on_both_sides_of_every_limit_of_wide_lanes() {
    let most = i64::from(u32::MAX);
    for horizon in [most / 2, most / 2 + 1, most, most + 1] {
        for heaviest in [256, 1 << 25] {
            let mut jobs = random_instance(40, 1 << 24, heaviest, 5).unwrap().jobs().to_vec();
            jobs.extend([-1, most / 2, most, i64::MAX].map(|due_date| Job::new(9, 7, due_date)));
            let used: i64 = jobs.iter().map(|job| job.processing_time).sum();
            jobs.push(Job::new(horizon - used, 3, horizon / 2));
            assert_matches_reference(&Instance::new(jobs).unwrap(), 6);
        }
    }
    for weight in [most / 2 + 1, most, most + 1] {
        // The products pass 2^64, and the cost does not.
        let jobs = (0..20).map(|late| Job::new(most / 20, weight, most - 1000 * late)).collect();
        assert_matches_reference(&Instance::new(jobs).unwrap(), 7);
    }
}

/// The AVX-512 kernels hand bytes to this evaluator, and few CPUs can run their own tests.
#[cfg(target_arch = "x86_64")]
#[test]
fn avx2_evaluates_genes_of_a_byte() {
    if !VectorPath::Avx2.is_available() {
        report_untested("this CPU lacks AVX2, to evaluate genes of a byte with");
        return;
    }
    for longest in [100, 100_000, 1 << 40] {
        let instance = random_instance(250, longest, 10, 8).unwrap();
        let evaluator = avx2::Evaluator::new(&instance).expect("the CPU has AVX2");
        let sequence = permutation(250, &mut Rng::new(1));
        let mut genes = [250u8; 256];
        encode(&sequence, &mut genes);
        let cost = instance.cost(&sequence).unwrap();
        assert_eq!((evaluator.cost(&genes), evaluator.costs([&genes, &genes])), (cost, [cost; 2]));
    }
}
