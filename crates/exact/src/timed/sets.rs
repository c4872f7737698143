//! Dynamic programming over the set of jobs done and the last of them, a job a layer.
//!
//! A layer that is too wide keeps its most promising labels, which makes the search a beam. If no
//! label is lost that way, it is a proof.

use smtwt_core::{Cost, Digest, JobId, Stop};

use super::job_set;
use super::meter::Meter;
use super::shop::Shop;

/// A label's extension takes about as long as this many steps of a pass over a network.
const STEPS_PER_EXTENSION: usize = 4;
const STEPS_PER_SORTED_LABEL: usize = 40;
/// New labels are thinned whenever they are this many times the width.
const CROWDING: usize = 3;

/// The start of a sequence.
#[derive(Clone, Copy)]
pub(super) struct Label {
    set_hash: u64,
    pub(super) end: i64,
    pub(super) cost: Cost,
    /// Of the jobs that are not done.
    weight_left: i64,
    pub(super) outlook: Outlook,
    /// Its place in the layer before, without its last job.
    parent: u32,
    pub(super) last: u16,
    family: u16,
}

/// What a guide knows about a label.
#[derive(Clone, Copy, Default)]
pub(super) struct Outlook {
    /// A lower bound on any sequence that starts so, in the guide's units.
    pub(super) bound: i64,
    /// The label's end on the guide's grid.
    pub(super) step: i32,
}

/// Tells which jobs may follow a label, and what the sequence then costs at least.
pub(super) trait Guide {
    fn first_outlook(&self) -> Outlook;

    /// The highest bound of a sequence that costs less than `upper`.
    fn cutoff(&self, upper: Cost) -> i64;

    /// The least cost of a sequence with this bound.
    fn least_cost(&self, bound: i64) -> Cost;

    /// Visits the jobs outside `set` that may come next, and returns how many it has looked at.
    fn each_next(
        &self,
        label: &Label,
        set: &[u64],
        cutoff: i64,
        visit: impl FnMut(usize, Outlook),
    ) -> usize;
}

/// Lets any job follow, and bounds a sequence by its cost so far.
pub(super) struct NoGuide<'a>(pub(super) &'a Shop<'a>);

impl Guide for NoGuide<'_> {
    fn first_outlook(&self) -> Outlook {
        Outlook::default()
    }

    fn cutoff(&self, upper: Cost) -> i64 {
        upper - 1
    }

    fn least_cost(&self, bound: i64) -> Cost {
        bound
    }

    fn each_next(
        &self,
        label: &Label,
        set: &[u64],
        cutoff: i64,
        mut visit: impl FnMut(usize, Outlook),
    ) -> usize {
        let shop = self.0;
        for job in (0..shop.count()).filter(|&job| !job_set::contains(set, job)) {
            let end = shop.completion(label.last.into(), label.end, job);
            let bound = label.cost + shop.jobs[job].cost_at(end);
            if bound <= cutoff {
                visit(job, Outlook { bound, ..Outlook::default() });
            }
        }
        shop.count()
    }
}

/// What a search has found.
pub(super) struct Found {
    /// The best sequence below the upper bound.
    pub(super) sequence: Option<Vec<JobId>>,
    /// The upper bound after that sequence.
    pub(super) upper: Cost,
    /// The least of that, and of what any lost label could have led to.
    pub(super) bound: Cost,
}

/// The widest search that fits in `memory` bytes.
pub(super) fn widest(shop: &Shop<'_>, memory: u64) -> usize {
    let labels = (CROWDING + 2) * size_of::<Label>();
    let sets = 2 * shop.words * size_of::<u64>();
    let history = shop.count() * size_of::<(u32, u16)>();
    (memory / (labels + sets + history) as u64).min(u32::MAX as u64 / 8) as usize
}

struct Layer {
    labels: Vec<Label>,
    /// Each label's set of jobs, end to end.
    sets: Vec<u64>,
    words: usize,
}

impl Layer {
    #[inline(always)]
    fn set(&self, index: usize) -> &[u64] {
        &self.sets[index * self.words..][..self.words]
    }

    /// Whether two children of this layer have the same jobs.
    #[inline]
    fn have_same_set(&self, one: &Label, other: &Label) -> bool {
        let word = |label: &Label, index| {
            job_set::word_with(self.set(label.parent as usize), label.last.into(), index)
        };
        (0..self.words).all(|index| word(one, index) == word(other, index))
    }

    /// Lemma 4: drops each child that another with the same jobs and last family beats.
    fn drop_dominated(&self, children: &mut Vec<Label>) {
        children.sort_unstable_by_key(|label| {
            (label.set_hash, label.family, label.end, label.cost, label.last, label.outlook.step)
        });
        let mut kept = 0;
        for index in 0..children.len() {
            let label = children[index];
            let is_rival = |other: &Label| {
                other.set_hash == label.set_hash
                    && other.family == label.family
                    && self.have_same_set(other, &label)
            };
            if kept > 0 && is_rival(&children[kept - 1]) {
                if beats(&children[kept - 1], &label) {
                    continue;
                }
                while kept > 0
                    && is_rival(&children[kept - 1])
                    && beats(&label, &children[kept - 1])
                {
                    kept -= 1;
                }
            }
            children[kept] = label;
            kept += 1;
        }
        children.truncate(kept);
    }

    fn followed_by(&self, children: &[Label]) -> Self {
        let mut sets = Vec::with_capacity(children.len() * self.words);
        for child in children {
            let set = self.set(child.parent as usize);
            sets.extend(
                (0..self.words).map(|index| job_set::word_with(set, child.last.into(), index)),
            );
        }
        Self { labels: children.into(), sets, words: self.words }
    }
}

#[inline]
fn beats(one: &Label, other: &Label) -> bool {
    if one.end > other.end {
        let delay_cost = (one.end - other.end).saturating_mul(one.weight_left);
        one.cost.saturating_add(delay_cost) < other.cost
    } else if (one.end, one.cost) == (other.end, other.cost) {
        // Of two equals, the guide may allow only the canonical one's next job.
        (one.last, one.outlook.step) == (other.last, other.outlook.step)
    } else {
        one.cost <= other.cost
    }
}

/// Looks for a sequence that costs less than `upper`, with at most `width` labels a layer.
pub(super) fn search(
    shop: &Shop<'_>,
    guide: &impl Guide,
    width: usize,
    mut upper: Cost,
    meter: &mut Meter<'_>,
) -> Result<Found, Stop> {
    let hashes: Vec<u64> =
        (0..shop.count() as u64).map(|job| Digest::new().number(job).finish()).collect();
    // Weights may add up past 64 bits where their jobs are never late. Then no delay is safe.
    let weight = shop.jobs.iter().fold(0i64, |sum, job| sum.saturating_add(job.weight));
    let idle_machine = Label {
        set_hash: 0,
        end: 0,
        cost: 0,
        weight_left: weight,
        outlook: guide.first_outlook(),
        parent: 0,
        last: shop.count() as u16,
        family: 0,
    };
    let mut weighted = vec![0; shop.words];
    for job in (0..shop.count()).filter(|&job| shop.jobs[job].weight > 0) {
        job_set::insert(&mut weighted, job);
    }
    let mut layer =
        Layer { labels: vec![idle_machine], sets: vec![0; shop.words], words: shop.words };
    let mut history: Vec<Vec<(u32, u16)>> = Vec::new();
    let mut children: Vec<Label> = Vec::new();
    let mut least_lost = None;
    let mut sequence = None;
    while !layer.labels.is_empty() {
        let mut cutoff = guide.cutoff(upper);
        let mut finished = None;
        children.clear();
        for (parent, label) in layer.labels.iter().enumerate() {
            let set = layer.set(parent);
            let looked_at = guide.each_next(label, set, cutoff, |job, outlook| {
                let end = shop.completion(label.last.into(), label.end, job);
                let cost = label.cost + shop.jobs[job].cost_at(end);
                if cost >= upper || !job_set::covers_with(set, job, shop.predecessors(job)) {
                    return;
                }
                if job_set::covers_with(set, job, &weighted) {
                    upper = cost;
                    finished = Some((parent as u32, job as u16));
                    return;
                }
                let weight_left = match label.weight_left {
                    i64::MAX => i64::MAX,
                    left => left - shop.jobs[job].weight,
                };
                children.push(Label {
                    set_hash: label.set_hash ^ hashes[job],
                    end,
                    cost,
                    weight_left,
                    outlook,
                    parent: parent as u32,
                    last: job as u16,
                    family: shop.families[job] as u16,
                });
            });
            meter.spend(STEPS_PER_EXTENSION * (1 + looked_at))?;
            if children.len() >= CROWDING * width || parent + 1 == layer.labels.len() {
                meter.spend(STEPS_PER_SORTED_LABEL * children.len())?;
                layer.drop_dominated(&mut children);
                if children.len() > width {
                    let (_, lost, _) =
                        children.select_nth_unstable_by_key(width, |label| label.outlook.bound);
                    cutoff = lost.outlook.bound - 1;
                    least_lost = Some(lost.outlook.bound.min(least_lost.unwrap_or(i64::MAX)));
                    children.truncate(width);
                }
            }
        }
        if let Some(last) = finished {
            sequence = Some(traced_back(last, &history, shop));
        }
        history.push(children.iter().map(|label| (label.parent, label.last)).collect());
        layer = layer.followed_by(&children);
    }
    let bound = least_lost.map_or(upper, |lost| guide.least_cost(lost).min(upper));
    Ok(Found { sequence, upper, bound })
}

/// The sequence that ends with `last` after its parent, followed by the weightless jobs that it lacks.
fn traced_back(last: (u32, u16), history: &[Vec<(u32, u16)>], shop: &Shop<'_>) -> Vec<JobId> {
    let (mut parent, job) = last;
    let mut sequence = vec![JobId::from(job)];
    for layer in history.iter().rev() {
        let (grandparent, job) = layer[parent as usize];
        sequence.push(job.into());
        parent = grandparent;
    }
    sequence.reverse();
    let rest: Vec<JobId> =
        (0..shop.count() as JobId).filter(|job| !sequence.contains(job)).collect();
    sequence.extend(rest);
    sequence
}
