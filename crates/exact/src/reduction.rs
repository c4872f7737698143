//! A smaller instance with the same optimum, given the cost of a known sequence.

use smtwt_core::{Cost, Instance, Job, JobId, split_off_tail};

/// On fewer, the proof's own pruning is as quick.
const FEWEST_JOBS_SAVED: usize = 300;

pub(crate) struct Reduction {
    pub(crate) instance: Instance,
    /// The jobs that run before those of `instance`, and after them, at no cost.
    head: Vec<JobId>,
    tail: Vec<JobId>,
    /// By job of `instance`, the job that it stands for.
    kept: Vec<JobId>,
}

/// Lemma 13: how many of `pressing`, which is in the order of due dates, can run first.
fn head_length(instance: &Instance, pressing: &[JobId], upper: Cost) -> usize {
    let jobs = || pressing.iter().map(|&id| &instance.jobs()[id as usize]);
    let mut end = 0;
    let first_late = jobs().find(|job| {
        end += job.processing_time;
        end > job.due_date
    });
    let Some(first_late) = first_late else { return 0 };
    let deadline = |job: &Job| job.due_date.saturating_add(upper / job.weight);
    jobs().take_while(|job| deadline(job) < first_late.due_date).count()
}

impl Reduction {
    /// For a plain instance that has a sequence of the cost `upper`. `None` if no job can be late.
    pub(crate) fn new(instance: &Instance, upper: Cost) -> Option<Self> {
        let (mut head, tail) = split_off_tail(instance);
        let kept = head.split_off(head_length(instance, &head, upper));
        let job = |id: &JobId| instance.jobs()[*id as usize];
        let start: i64 = head.iter().map(|id| job(id).processing_time).sum();
        // Lemma 14: a job of this weight is late only in sequences that are dearer than the known one.
        let heaviest = upper.saturating_add(1);
        let shifted = |job: Job| {
            Job::new(job.processing_time, job.weight.min(heaviest), job.due_date - start)
        };
        let reduced = Instance::new(kept.iter().map(job).map(shifted).collect()).ok()?;
        Some(Self { instance: reduced, head, tail, kept })
    }

    /// Whether a proof gains enough by it to begin again.
    pub(crate) fn is_worthwhile(&self, whole: &Instance) -> bool {
        let heaviest = |instance: &Instance| instance.jobs().iter().map(|job| job.weight).max();
        let kept_weights = self.kept.iter().map(|&id| whole.jobs()[id as usize].weight);
        let is_lighter = heaviest(&self.instance).map(|weight| 2 * weight) < kept_weights.max();
        is_lighter
            || (self.head.len() >= FEWEST_JOBS_SAVED && 2 * self.head.len() >= self.kept.len())
    }

    /// A sequence of the reduced instance, from one of the whole. It need not cost the same.
    pub(crate) fn reduce(&self, sequence: &[JobId]) -> Vec<JobId> {
        let mut places = vec![None; sequence.len()];
        for (&id, place) in self.kept.iter().zip(0..) {
            places[id as usize] = Some(place);
        }
        sequence.iter().filter_map(|&id| places[id as usize]).collect()
    }

    pub(crate) fn restore(&self, sequence: &[JobId]) -> Vec<JobId> {
        let middle = sequence.iter().map(|&job| self.kept[job as usize]);
        self.head.iter().copied().chain(middle).chain(self.tail.iter().copied()).collect()
    }
}

#[cfg(test)]
mod tests {
    use smtwt_core::{Rng, Rule};

    use super::*;
    use crate::tests::{awkward_instance, reference_optimum};

    /// Due dates near the ends of some sequence, so that few jobs are late, and by little.
    fn nearly_punctual(seed: u64) -> Instance {
        let mut rng = Rng::new(seed);
        let mut end = 0;
        let job = |_| {
            let time = rng.between(1, 9);
            end += time;
            let weight = if rng.chance(0.15) { 1000 } else { rng.between(0, 4) };
            Job::new(time, weight, end + rng.between(-2, 9))
        };
        Instance::new((0..11).map(job).collect()).unwrap()
    }

    #[test]
    fn the_optimum_stays_however_near_the_known_cost_is() {
        let mut with_a_head = 0;
        for seed in 0..3000 {
            let instance = match seed % 3 {
                0 => awkward_instance(seed, 1..=9),
                _ => nearly_punctual(seed),
            };
            let optimum = reference_optimum(&instance);
            for upper in [optimum, optimum + 1, optimum + 7] {
                let Some(reduction) = Reduction::new(&instance, upper) else {
                    assert_eq!(optimum, 0, "seed {seed}");
                    continue;
                };
                assert_eq!(reference_optimum(&reduction.instance), optimum, "seed {seed}");
                let sequence = Rule::Edd.sequence(&reduction.instance);
                let cost = reduction.instance.cost(&sequence).unwrap();
                let whole = instance.cost(&reduction.restore(&sequence)).unwrap();
                assert!(whole == cost || cost > upper, "seed {seed}");
                if !reduction.head.is_empty() {
                    with_a_head += 1;
                }
            }
        }
        assert!(with_a_head > 300, "{with_a_head}");
    }
}
