use smtwt_runner::{Crossover, Instance, JobId, Registry, Rng};

mod adaptive;
mod annealer;

/// A child starts as its own parent does, and goes on in the other parent's order.
#[derive(Clone)]
struct Head {
    longest: f64,
}

impl Crossover for Head {
    fn cross(
        &mut self,
        parents: [&[JobId]; 2],
        children: [&mut [JobId]; 2],
        _: &Instance,
        rng: &mut Rng,
    ) {
        let jobs = parents[0].len();
        let cut = rng.below((jobs as f64 * self.longest) as usize + 1);
        for (own, child) in children.into_iter().enumerate() {
            let head = &parents[own][..cut];
            let mut is_taken = vec![false; jobs];
            head.iter().for_each(|&job| is_taken[job as usize] = true);
            let rest = parents[1 - own].iter().filter(|&&job| !is_taken[job as usize]);
            child.iter_mut().zip(head.iter().chain(rest)).for_each(|(place, &job)| *place = job);
        }
    }
}

fn registry() -> Registry {
    Registry::default()
        .crossover("head", "Keeps the start of one parent.", |parameters| Head {
            longest: parameters.number("longest", 1.0, 0.0..=1.0, "The largest share kept."),
        })
        .mutation("adaptive", "Learns which move works.", |_| adaptive::Adaptive([1.0; 2]))
        .solver("annealer", "Cools as its budget is used.", |_| annealer::Annealer)
}

fn main() -> std::process::ExitCode {
    smtwt_runner::main(registry())
}

#[test]
fn all_three_are_sound() {
    ["head", "adaptive", "annealer"].iter().for_each(|name| registry().check(name).unwrap());
}
