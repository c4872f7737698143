//! The same search with few suffixes of each length. It proves nothing, but finds better sequences.

use smtwt_core::{Search, Stop};

use super::layer::{Extension, Link, Shard, Suffix};
use super::{Prefixes, Suffixes, cheapest_sequence};
use crate::model::Rank;

/// Each later band is twice as long as the one before.
const FIRST_BAND: usize = 8;

/// The band of a suffix whose sets have differed from the guide's for this many jobs. Suffixes compete
/// only within a band. Otherwise the variants of one long detour, which a weak bound makes look good,
/// crowd out all the short ones.
fn band(detour: usize) -> usize {
    (detour / FIRST_BAND + 1).ilog2() as usize
}

impl<P: Prefixes> Suffixes<'_, P> {
    /// A sequence no dearer than `guide`, from the `width` most promising suffixes of each length and
    /// band, or as many as the memory allows.
    ///
    /// The sets that end `guide` are always kept, as the first of their layers. So a suffix that
    /// strays from it for a while and comes back cheaper is a gain, whatever becomes of the others.
    pub(crate) fn beam(
        &self,
        guide: &[Rank],
        width: usize,
        cutoff: i64,
        search: &mut Search<'_>,
    ) -> Result<Vec<Rank>, Stop> {
        let (mut layer, keys) = self.first_layer();
        let bands = band(guide.len()) + 1;
        let bytes_of_a_track = (bands * guide.len() * size_of::<Link>()).max(1) as u64;
        // Half of the memory is for the links, and half for the candidates and their sorting.
        let width = (width as u64).min(self.memory / 2 / bytes_of_a_track) as usize;
        let most_candidates = self.memory / 4 / size_of::<(f64, Extension)>() as u64;
        let mut history = Vec::new();
        let mut detours = vec![0];
        let mut candidates = Vec::<(f64, Extension)>::new();
        for &guiding_job in guide.iter().rev() {
            search.spend(layer.suffixes.len() as u64, 100 * layer.suffixes.len())?;
            let extension = |job: Rank, mut suffix: Suffix, index: usize| {
                suffix.hash ^= keys[usize::from(job)];
                (suffix, (job, index as u32))
            };
            candidates.clear();
            for index in 0..layer.suffixes.len() {
                self.each_extension(&layer, index, cutoff, None, |job, suffix, before| {
                    let length = suffix.cost as f64 * self.model.lengths.factor() + before;
                    candidates
                        .push((length + suffix.multipliers as f64, extension(job, suffix, index)));
                });
                if candidates.len() as u64 > most_candidates {
                    break;
                }
            }
            candidates.sort_by(|first, second| first.0.total_cmp(&second.0));
            let mut shard = Shard::default();
            let guided = self.extended(&layer.suffixes[0], guiding_job);
            let guided = extension(guiding_job, guided, 0);
            shard.add(&layer, &guided);
            let detour = |&(_, parent): &Link| detours[parent as usize] + 1;
            let mut in_band = vec![0; bands];
            for (_, candidate @ (suffix, link)) in &candidates {
                let kept = &mut in_band[band(detour(link))];
                if *kept < width || suffix.hash == guided.0.hash {
                    let before = shard.len();
                    shard.add(&layer, candidate);
                    *kept += shard.len() - before;
                }
            }
            history.push(std::mem::take(&mut layer.links));
            layer.refill(vec![shard], None);
            detours = layer.links.iter().map(detour).collect();
            detours[0] = 0;
        }
        Ok(cheapest_sequence(layer, history))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;
    use crate::order::Order;
    use crate::tests::{awkward_instance, from_random, reference_optimum};
    use crate::timeline::Timeline;

    /// The weakest relaxation: any of this many jobs may end at any time, after nodes of length 0.
    struct Free(Rank);

    impl Prefixes for Free {
        fn each_job_at(&self, _: usize, mut visit: impl FnMut(Rank, f64)) {
            (0..self.0).for_each(|job| visit(job, 0.0));
        }
    }

    #[test]
    fn a_narrow_beam_never_loses_to_its_guide_and_a_wide_one_finds_the_optimum() {
        let mut short_of_the_optimum = 0;
        for seed in 0..500 {
            let instance = awkward_instance(seed, 1..=10);
            let model = Model::new(&instance).unwrap();
            let optimum = reference_optimum(&instance);
            let suffixes = Suffixes {
                model: &model,
                timeline: &Timeline::new(&model, Timeline::exact_grain(&model)),
                prefixes: &Free(model.jobs.len() as Rank),
                order: &Order::new(&model),
                multipliers: &vec![0; model.jobs.len()],
                memory: u64::MAX,
                most_sets: usize::MAX,
            };
            let cost_with = |width| {
                let solution = from_random(&instance, |search| {
                    let (guide, cost) = search.best().unwrap();
                    let guide = model.ranks(guide);
                    let ranks = suffixes.beam(&guide, width, model.cutoff(cost), search)?;
                    let sequence = model.sequence(&ranks);
                    assert!(instance.cost(&sequence).unwrap() <= cost, "seed {seed}");
                    search.evaluate(&sequence).map(drop)
                });
                solution.cost
            };
            if cost_with(2) > optimum {
                short_of_the_optimum += 1;
            }
            assert_eq!(cost_with(1 << 10), optimum, "seed {seed}");
        }
        assert!(short_of_the_optimum > 50, "{short_of_the_optimum}");
    }
}
