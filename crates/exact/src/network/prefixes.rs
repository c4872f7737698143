//! A network's shortest paths by time and job, for the search over suffixes.

use super::Network;
use crate::model::Rank;
use crate::suffixes::Prefixes;

pub(crate) struct NetworkPrefixes {
    /// Those of step t are the entries from `starts[t]` to `starts[t + 1]`.
    starts: Vec<u32>,
    entries: Vec<(Rank, f64)>,
}

impl Network<'_> {
    /// The last shortest path must have been for `multipliers`. A step is `grain` long.
    pub(crate) fn prefixes(&self, multipliers: &[i64], grain: i64) -> NetworkPrefixes {
        let mut prefixes = NetworkPrefixes { starts: Vec::new(), entries: Vec::new() };
        let nodes = self.nodes.iter().zip(&self.forward).filter(|(node, label)| {
            usize::from(node.job) < self.model.jobs.len() && label.best.exists()
        });
        for (node, label) in nodes {
            let step = (i64::from(node.end) / grain) as usize;
            let count = prefixes.entries.len() as u32;
            prefixes.starts.resize(step + 1, count);
            let before =
                (label.best.length() - self.node_cost(node.job, node.end, multipliers)) as f64;
            // The copies of a split node lie together.
            match prefixes.entries[prefixes.starts[step] as usize..].last_mut() {
                Some(last) if last.0 == node.job => last.1 = last.1.min(before),
                _ => prefixes.entries.push((node.job, before)),
            }
        }
        prefixes
            .starts
            .resize((self.model.horizon / grain) as usize + 2, prefixes.entries.len() as u32);
        prefixes
    }
}

impl Prefixes for NetworkPrefixes {
    #[inline(always)]
    fn each_job_at(&self, step: usize, mut visit: impl FnMut(Rank, f64)) {
        self.entries[self.starts[step] as usize..self.starts[step + 1] as usize]
            .iter()
            .for_each(|&(job, before)| visit(job, before));
    }
}
