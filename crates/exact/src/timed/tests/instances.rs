//! Seeded instances that are hard on the rules.

use std::ops::RangeInclusive;

use smtwt_core::{Instance, InstanceError, Job, Rng, Setups};

use super::reference;

fn one_of<T: Copy>(values: &[T], rng: &mut Rng) -> T {
    values[rng.below(values.len())]
}

/// An instance before it is checked, with a square matrix of setups by family.
struct Draft {
    jobs: Vec<Job>,
    release_dates: Vec<i64>,
    families: Vec<u32>,
    setups: Vec<Vec<i64>>,
    /// By job, added to each of its setups.
    extras: Vec<i64>,
    /// By job.
    initial: Vec<i64>,
}

impl Draft {
    fn random(count: usize, rng: &mut Rng) -> Self {
        let longest = one_of(&[1, 2, 3, 3, 6, 20, 50], rng);
        let heaviest = one_of(&[1, 2, 4, 10], rng);
        let longest_setup = one_of(&[0, 1, 3, longest, 4 * longest], rng);
        let span = count as i64 * (longest + longest_setup / 2 + 1) / 2;
        let last_release = match longest_setup {
            0 => one_of(&[2, span / 2, span, 2 * span], rng),
            _ => one_of(&[0, 0, span / 2, span], rng),
        };
        let family_count = one_of(&[1, 2, 3, count, count], rng);
        let optional_share = one_of(&[0.0, 0.15, 0.5], rng);
        let first_due_date = rng.between(-span / 3, span / 2);
        let last_due_date = first_due_date + rng.between(0, span);
        // Setups of only 0 and the longest break the triangle inequality most often.
        let grain = one_of(&[1, longest_setup.max(1)], rng);
        let setup = |rng: &mut Rng| rng.between(0, longest_setup / grain) * grain;
        let row = |rng: &mut Rng| (0..family_count).map(|_| setup(rng)).collect();
        let setups = (0..family_count).map(|_| row(rng)).collect();
        let initial: Vec<i64> = row(rng);

        let mut jobs: Vec<Job> = Vec::new();
        let mut release_dates = Vec::new();
        for _ in 0..count {
            let weight = if rng.chance(optional_share) { 0 } else { rng.between(1, heaviest) };
            let mut release_date = rng.between(0, last_release);
            let due_date = rng.between(first_due_date, last_due_date) + release_date / 2;
            let mut job = Job::new(rng.between(1, longest), weight, due_date);
            if !jobs.is_empty() && rng.chance(0.15) {
                let twin = rng.below(jobs.len());
                job = jobs[twin];
                release_date = one_of(&[release_date, release_dates[twin]], rng);
            }
            jobs.push(job);
            release_dates.push(release_date);
        }
        let families: Vec<u32> = (0..count).map(|job| (job % family_count) as u32).collect();
        let odd_share = one_of(&[0.0, 0.0, 0.3], rng);
        let mut extra = || if rng.chance(odd_share) { setup(rng) } else { 0 };
        Self {
            jobs,
            release_dates,
            setups,
            extras: (0..count).map(|_| extra()).collect(),
            initial: families.iter().map(|&family| initial[family as usize] + extra()).collect(),
            families,
        }
    }

    fn instance(&self) -> Result<Instance, InstanceError> {
        let setup = |family: u32, job: u32| {
            let own_family = self.families[job as usize];
            self.setups[family as usize][own_family as usize] + self.extras[job as usize]
        };
        let setups = Setups::after_families(&self.families, setup)?;
        Instance::new(self.jobs.clone())?
            .with_release_dates(self.release_dates.clone())?
            .with_setups(setups.with_initial(self.initial.clone())?)
    }

    /// All times but the processing times.
    fn change_dates_and_setups(&mut self, mut change: impl FnMut(i64) -> i64) {
        let due_dates = self.jobs.iter_mut().map(|job| &mut job.due_date);
        let setups = self.setups.iter_mut().flatten().chain(&mut self.extras);
        for time in due_dates.chain(setups).chain(&mut self.initial).chain(&mut self.release_dates)
        {
            *time = change(*time);
        }
    }

    /// Multiplies all times, and lowers them a little so that they share no divisor.
    fn stretch(&mut self, factor: i64, rng: &mut Rng) {
        let noise = one_of(&[1, factor / 2], rng);
        let mut change = |time: i64| match time {
            0 => 0,
            _ => time.saturating_mul(factor).saturating_sub(rng.between(0, noise)),
        };
        self.change_dates_and_setups(&mut change);
        for job in &mut self.jobs {
            job.processing_time = change(job.processing_time);
        }
    }

    /// Lightens the jobs, one by one, until no cost overflows.
    fn lightened(mut self) -> Instance {
        let mut job = 0;
        loop {
            match self.instance() {
                Ok(instance) => return instance,
                Err(_) if self.jobs[job].weight > 0 => self.jobs[job].weight /= 2,
                Err(_) => {}
            }
            if self.jobs[job].weight == 0 {
                self.jobs[job].due_date = self.jobs[job].due_date.max(0);
            }
            job = (job + 1) % self.jobs.len();
        }
    }
}

fn draft(seed: u64, jobs: &RangeInclusive<i64>) -> (Draft, Instance, Rng) {
    let mut rng = Rng::new(seed);
    loop {
        let draft = Draft::random(rng.between(*jobs.start(), *jobs.end()) as usize, &mut rng);
        let instance = draft.instance().unwrap();
        if !instance.is_plain() {
            return (draft, instance, rng);
        }
    }
}

/// Small numbers, with ties, twins, weights of 0, families, release dates and shortcuts in the setups.
pub(super) fn awkward(seed: u64, jobs: RangeInclusive<i64>) -> Instance {
    draft(seed, &jobs).1
}

/// As [`awkward`], with numbers up to the largest that an instance permits.
pub(super) fn huge(seed: u64, jobs: RangeInclusive<i64>) -> Instance {
    let (mut draft, small, mut rng) = draft(seed, &jobs);
    match seed % 6 {
        0 => draft.stretch(one_of(&[1000, 1_000_000_000], &mut rng), &mut rng),
        1 => draft.stretch(i64::MAX / small.latest_end(), &mut rng),
        2 => draft.change_dates_and_setups(|time| time * 1_000_000),
        3 => {
            let factor = i64::MAX / small.cost_ceiling().max(10);
            for job in &mut draft.jobs {
                job.weight = (job.weight.saturating_mul(factor) - rng.between(0, 1)).max(0);
            }
        }
        4 => {
            let delay = one_of(&[1_700_000_000, i64::MAX - small.latest_end()], &mut rng);
            for (job, release_date) in draft.jobs.iter_mut().zip(&mut draft.release_dates) {
                job.due_date = job.due_date.saturating_add(delay);
                *release_date += delay;
            }
        }
        _ => {
            for job in draft.jobs.iter_mut().step_by(3) {
                job.weight = i64::MAX;
                job.due_date = one_of(&[small.latest_end(), i64::MAX], &mut rng);
            }
        }
    }
    draft.lightened()
}

/// Two in three are [`awkward`], and the others [`huge`].
pub(super) fn mixed(seed: u64, jobs: RangeInclusive<i64>) -> Instance {
    if seed.is_multiple_of(3) { huge(seed / 3, jobs) } else { awkward(seed, jobs) }
}

/// Families with long setups, where the first bound is weak and a proof must branch.
pub(super) fn in_families(seed: u64, count: usize) -> Instance {
    let mut rng = Rng::new(seed);
    let family_count = count / 3;
    let mut job = |_| {
        let due_date = rng.between(0, 8 * count as i64);
        Job::new(rng.between(1, 12), rng.between(0, 9), due_date)
    };
    let jobs = (0..count).map(&mut job).collect();
    let mut setup = |from, to| if from == to { 0 } else { rng.between(10, 25) };
    let setups: Vec<Vec<i64>> = (0..family_count)
        .map(|from| (0..family_count).map(|to| setup(from, to)).collect())
        .collect();
    let families: Vec<u32> = (0..count).map(|job| (job % family_count) as u32).collect();
    let setups = Setups::between_families(&families, &setups).unwrap();
    Instance::new(jobs).unwrap().with_setups(setups).unwrap()
}

/// A travelling salesman's problem: the common due date is just too early for the shortest order.
/// So the optimum is 1, and its last job ends at the very end of its window.
pub(super) fn just_too_tight(seed: u64, count: usize) -> Instance {
    let mut rng = Rng::new(seed);
    let times: Vec<i64> = (0..count).map(|_| rng.between(1, 60)).collect();
    let mut row = |_| (0..count).map(|_| rng.between(0, 30)).collect();
    let setups: Vec<Vec<i64>> = (0..count).map(&mut row).collect();
    let due_at = |due_date| {
        let jobs = times.iter().map(|&time| Job::new(time, 1, due_date)).collect();
        Instance::new(jobs).unwrap().with_setups(Setups::between_jobs(&setups).unwrap()).unwrap()
    };
    let due_dates: Vec<i64> = (0..=due_at(0).latest_end()).collect();
    let too_early = due_dates.partition_point(|&date| reference::optimum(&due_at(date)) > 0);
    due_at(due_dates[too_early - 1])
}

/// The `parts` one after another, so far apart that the optimum is the sum of theirs. Each must be
/// without setups.
pub(super) fn in_a_row(parts: &[Instance]) -> Instance {
    let mut jobs = Vec::new();
    let mut release_dates = Vec::new();
    let mut delay = 0;
    for part in parts {
        for (job, id) in part.jobs().iter().zip(0..) {
            jobs.push(Job::new(job.processing_time, job.weight, job.due_date + delay));
            release_dates.push(part.release_date(id) + delay);
        }
        delay += part.latest_end();
    }
    Instance::new(jobs).unwrap().with_release_dates(release_dates).unwrap()
}
