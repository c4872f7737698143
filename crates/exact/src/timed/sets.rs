//! Dynamic programming over the set of jobs done and the last of them, a job a layer.
//!
//! A layer that is too wide keeps its most promising labels, which makes the search a beam. If no
//! label is lost that way, it is a proof.

use smtwt_core::{Cost, Digest, JobId, Stop};

use super::layer::{Children, Label, Layer};
use super::model::Model;
use super::network::{Index, Network};
use super::scale::{Length, Multipliers};
use super::worker::Worker;
use crate::job_set;

/// Extending a label, and keeping a child, take about as long as following this many arcs.
const STEPS_PER_LABEL: usize = 15;
const STEPS_PER_CHILD: usize = 15;

/// The most labels of a layer.
#[derive(Clone, Copy)]
pub(super) struct Widths {
    /// While none has been lost.
    pub(super) proof: usize,
    /// After that.
    pub(super) beam: usize,
}

/// The widest search that fits in `memory` bytes.
pub(super) fn widest(model: &Model<'_>, memory: u64) -> usize {
    let sets = 2 * model.words * size_of::<u64>();
    let history = model.count() * size_of::<(u32, u16)>();
    let bytes = Children::BYTES_PER_WIDTH + size_of::<Label>() + sets + history;
    (memory / bytes as u64).clamp(1, u64::from(u32::MAX / 16)) as usize
}

/// Looks for a plan of `network` below the worker's upper bound. Returns the least of that bound,
/// and of what any lost label could have led to. The workspace must hold the network's labels.
pub(super) fn search(
    network: &Network,
    multipliers: &Multipliers,
    widths: Widths,
    worker: &mut Worker<'_>,
) -> Result<Cost, Stop> {
    let Worker { model, scale, .. } = *worker;
    let index = Index::new(network, &worker.workspace.onward);
    let Some(start) = index.start_cell() else { return Ok(worker.upper) };
    let hashes: Vec<u64> =
        (0..model.count() as u64).map(|job| Digest::new().number(job).finish()).collect();
    let widest = widest(model, worker.memory);
    let mut width = widths.proof.min(widest);
    let mut upper = worker.upper;
    let mut layer = Layer::first(model, start, multipliers.total);
    let mut children = Children::default();
    let mut history: Vec<Vec<(u32, u16)>> = Vec::new();
    let mut least_lost = None;
    let mut plan = None;
    let mut outcome = Ok(());
    while !layer.labels.is_empty() && outcome.is_ok() {
        let mut cutoff = scale.cutoff(upper);
        let mut finished = None;
        children.reset(layer.labels.len());
        for (parent, label) in layer.labels.iter().enumerate() {
            let done = layer.set(parent);
            let bound_so_far = scale.length(label.cost) + label.refunds_left;
            let mut steps = STEPS_PER_LABEL;
            let longest = cutoff - bound_so_far;
            let arcs = index.each_next(label.cell, done, longest, |job, cell, onward| {
                if job == model.finish() || !job_set::covers(done, model.predecessors(job)) {
                    return;
                }
                let end = model.completion(label.last.into(), label.end, job);
                let cost = label.cost + model.jobs[job].cost_at(end);
                if cost >= upper {
                    return;
                }
                let weight = model.jobs[job].weight;
                let weighted_left = label.weighted_left - if weight > 0 { 1 } else { 0 };
                if weighted_left == 0 {
                    upper = cost;
                    finished = Some((parent as u32, job as u16));
                    return;
                }
                steps += STEPS_PER_CHILD;
                let child = Label {
                    set_hash: label.set_hash ^ hashes[job],
                    end,
                    cost,
                    weight_left: label.weight_without(weight),
                    bound: bound_so_far + onward,
                    refunds_left: label.refunds_left - multipliers.refunds[job],
                    cell,
                    parent: parent as u32,
                    last: job as u16,
                    weighted_left,
                };
                children.insert(child, &layer, model);
            });
            outcome = worker.meter.spend(steps + arcs);
            if outcome.is_err() {
                break;
            }
            let is_last = parent + 1 == layer.labels.len();
            if children.count() > width && (is_last || children.is_crowded(width)) {
                width = widths.beam.min(width);
                let lost: Length = children.thin(width, model);
                cutoff = lost - 1;
                least_lost = Some(lost.min(least_lost.unwrap_or(Length::MAX)));
            }
        }
        if let Some(last) = finished {
            plan = Some(traced_back(last, &history));
        }
        layer = layer.followed_by(&children);
        history.push(layer.labels.iter().map(|label| (label.parent, label.last)).collect());
    }
    if let Some(plan) = plan {
        worker.offer(plan);
    }
    outcome?;
    Ok(least_lost.map_or(upper, |lost| scale.least_cost(lost).min(upper)))
}

/// The plan that ends with a job after its parent.
fn traced_back((mut parent, job): (u32, u16), history: &[Vec<(u32, u16)>]) -> Vec<JobId> {
    let mut plan = vec![JobId::from(job)];
    for layer in history.iter().rev() {
        let (grandparent, job) = layer[parent as usize];
        plan.push(job.into());
        parent = grandparent;
    }
    plan.reverse();
    plan
}
