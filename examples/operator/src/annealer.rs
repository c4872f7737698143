use smtwt_runner::{Move, Rule, Schedule, Search, Solver, Stop};

pub struct Annealer;

impl Solver for Annealer {
    fn solve(&self, search: &mut Search) -> Result<(), Stop> {
        let instance = search.instance();
        let mut schedule = Schedule::new(Rule::Atc(None).sequence(instance), search)?;
        loop {
            let temperature = 300.0 * 0.005f64.powf(search.budget_used());
            let step = Move::random(instance.job_count(), search.rng());
            let loss = schedule.price(step, search)? - schedule.cost();
            if search.rng().chance((-loss as f64 / temperature).exp()) {
                schedule.apply(step, search)?;
            }
        }
    }

    fn evaluation_kind(&self) -> &'static str {
        "moves"
    }
}
