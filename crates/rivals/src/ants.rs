//! The ant colony system of Merkle and Middendorf (2003).

use smtwt_core::operators::LocalSearch;
use smtwt_core::{Budget, Cost, Features, Interchange, JobId, Rule, Search, Solver, Stop};

/// The pheromone has a number for each job and place: 800 MB at this size.
const MOST_JOBS: usize = 10_000;
/// Evaporation stops here, as arithmetic on subnormal floats is slow.
const LEAST_PHEROMONE: f64 = 1e-200;

/// Ants fill the places in order, led by pheromone and by the modified due date.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AntColony {
    /// m, the ants of a generation.
    pub ants: usize,
    /// The chance that an ant takes the most attractive job, and does not draw one.
    pub q0: f64,
    /// How fast pheromone evaporates.
    pub rho: f64,
    /// Whether a job's trail is the sum of its pheromone up to the place.
    pub summation: bool,
    /// Whether the heuristic is w / (max(t + p, d) - t), and not 1 / max(t + p, d).
    pub modified_heuristic: bool,
    /// Whether the latter is multiplied by w too, which the paper does not say.
    pub weigh_plain_heuristic: bool,
    /// Whether a generation's best sequence gets one pass of swaps.
    pub swaps: bool,
}

impl Default for AntColony {
    fn default() -> Self {
        Self {
            ants: 3,
            q0: 0.91,
            rho: 0.025,
            summation: true,
            modified_heuristic: true,
            weigh_plain_heuristic: false,
            swaps: true,
        }
    }
}

/// An ant that has placed every job.
#[derive(Default)]
struct Ant {
    sequence: Vec<JobId>,
    cost: Cost,
}

/// A job that an ant has yet to place.
#[derive(Clone, Copy)]
struct UnplacedJob {
    job: JobId,
    /// How long it would keep the machine if it ran next, with its setup and its wait.
    time: f64,
    weight: f64,
    due_date: f64,
    trail: f64,
    attraction: f64,
}

impl AntColony {
    /// One ant's sequence. `pheromone` has a row for each place.
    fn walk(
        &self,
        mut free: Vec<UnplacedJob>,
        pheromone: &mut [f64],
        initial: f64,
        search: &mut Search<'_>,
    ) -> Result<Vec<JobId>, Stop> {
        let mut sequence = Vec::with_capacity(free.len());
        let mut now = 0.0;
        // A factor, so that the loop over the jobs has no branch.
        let share_of_trail_kept = if self.summation { 1.0 } else { 0.0 };
        let instance = search.instance();
        let mut free_at = 0;
        for row in pheromone.chunks_mut(free.len()) {
            search.spend(0, free.len())?;
            let previous = sequence.last().copied();
            if !instance.is_plain() {
                for job in &mut free {
                    job.time = (instance.completion(previous, free_at, job.job) - free_at) as f64;
                }
            }
            // The heuristic divides by max(t + p, d), which the modified one counts from t.
            let elapsed = if self.modified_heuristic { 0.0 } else { now };
            let mut total = 0.0;
            for job in &mut free {
                let until_due = job.due_date - now;
                let time_left = if until_due > job.time { until_due } else { job.time };
                job.trail = share_of_trail_kept * job.trail + row[job.job as usize];
                job.attraction = job.trail * job.weight / (elapsed + time_left);
                total += job.attraction;
            }
            let chosen = if search.rng().chance(self.q0) {
                let better = |best: (usize, f64), (index, job): (usize, &UnplacedJob)| {
                    if job.attraction > best.1 { (index, job.attraction) } else { best }
                };
                free.iter().enumerate().fold((0, 0.0), better).0
            } else {
                let mut left = search.rng().fraction() * total;
                let is_hit = |job: &UnplacedJob| {
                    left -= job.attraction;
                    left < 0.0
                };
                free.iter().position(is_hit).unwrap_or(0)
            };
            let UnplacedJob { job, time, .. } = free.swap_remove(chosen);
            row[job as usize] += self.rho * (initial - row[job as usize]);
            now += time;
            free_at = instance.completion(previous, free_at, job);
            sequence.push(job);
        }
        Ok(sequence)
    }
}

impl Solver for AntColony {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let instance = search.instance();
        let is_weighted = self.modified_heuristic || self.weigh_plain_heuristic;
        let jobs = instance.job_count();
        let edd_cost = search.evaluate(&Rule::Edd.sequence(instance))?;
        let free = instance.jobs().iter().zip(0..).map(|(values, job)| UnplacedJob {
            job,
            time: values.processing_time as f64,
            weight: if is_weighted { values.weight as f64 } else { 1.0 },
            due_date: values.due_date as f64,
            trail: 0.0,
            attraction: 0.0,
        });
        let free = free.collect::<Vec<_>>();
        let initial = 1.0 / (self.ants as f64 * edd_cost as f64);
        let mut pheromone = Vec::new();
        for _ in 0..jobs {
            search.spend(0, jobs)?;
            pheromone.resize(pheromone.len() + jobs, initial);
        }
        // The pheromone follows the ants' own best, and not EDD's sequence.
        let mut best: Option<Ant> = None;
        while search.best().is_some_and(|(_, cost)| cost > 0) {
            search.next_round()?;
            let mut leader = Ant::default();
            for index in 0..self.ants.max(1) {
                let sequence = self.walk(free.clone(), &mut pheromone, initial, search)?;
                let cost = search.evaluate(&sequence)?;
                if index == 0 || cost < leader.cost {
                    leader = Ant { sequence, cost };
                }
            }
            if self.swaps {
                leader.cost =
                    Interchange::Strict.improve(&mut leader.sequence, leader.cost, search)?;
            }
            if best.as_ref().is_none_or(|best| leader.cost < best.cost) {
                best = Some(leader);
            }
            let best = best.as_ref().expect("the first leader is the first best");
            for (row, &job) in pheromone.chunks_mut(jobs).zip(&best.sequence) {
                for value in row.iter_mut() {
                    *value = (*value * (1.0 - self.rho)).max(LEAST_PHEROMONE);
                }
                row[job as usize] += self.rho / best.cost as f64;
            }
        }
        Ok(())
    }

    fn handles(&self) -> Features {
        Features::SETUPS | Features::RELEASE_DATES
    }

    fn default_budget(&self, jobs: usize) -> Budget {
        // About a millisecond a job at 100 jobs, and fewer generations where each takes long.
        let mut budget = Budget::default();
        budget.rounds = Some(2000.min(200_000_000u64.div_ceil((jobs.max(1) as u64).pow(2))));
        budget
    }

    fn rounds_name(&self) -> Option<&'static str> {
        Some("generations")
    }

    fn evaluation_kind(&self) -> &'static str {
        if self.swaps { "moves" } else { "sequences" }
    }

    fn accepts(&self, jobs: usize) -> Result<(), String> {
        if jobs <= MOST_JOBS {
            Ok(())
        } else {
            Err(format!("the pheromone of more than {MOST_JOBS} jobs needs too much memory"))
        }
    }

    fn expected_work(&self, jobs: usize, budget: &Budget) -> f64 {
        let pairs = (jobs as f64).powi(2) / 2.0;
        let ants = self.ants as f64;
        let evaluations = ants + if self.swaps { pairs } else { 0.0 };
        let limits = [
            budget.rounds.map(|rounds| rounds as f64),
            budget.evaluations.map(|limit| limit as f64 / evaluations),
        ];
        limits.into_iter().flatten().fold(f64::INFINITY, f64::min) * pairs * (2.0 * ants + 10.0)
    }
}
