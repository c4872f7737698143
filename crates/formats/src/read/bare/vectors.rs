//! Numbers whose line breaks say nothing: the sizes of the values show how they are arranged.

use super::layout::Arrangements;
use super::values::{Block, Numbers, Value};
use crate::error::{Result, refuse};
use crate::reader::Reader;
use crate::{Layout, ReadOption};

impl Numbers<'_> {
    /// Instances of `jobs` jobs whose line breaks say nothing: vectors, unless the values show
    /// that they follow each other job by job.
    pub(super) fn flat(
        &self,
        values: &[Value],
        jobs: usize,
        reader: &mut Reader<'_>,
    ) -> Vec<Block> {
        let arranged = |layout| self.arranged(values, jobs, layout);
        if let Some(layout) = reader.options.layout {
            return arranged(layout);
        }
        if self.lines.len() == self.width || jobs < 3 {
            return arranged(Layout::Vectors);
        }
        let sizes = sizes(values);
        let is_by_job = separation(&sizes, 1, self.width)
            > separation(&sizes, jobs, self.width).max(0.25) * 2.0;
        if !is_by_job && self.is_wrapped() {
            return arranged(Layout::Vectors);
        }
        let usual = if is_by_job { Layout::Rows } else { Layout::Vectors };
        let both =
            Arrangements { rows: arranged(Layout::Rows), vectors: arranged(Layout::Vectors) };
        let (layout, blocks) = both.choose(usual, reader);
        if layout == Layout::Rows {
            reader.guess(
                ReadOption::Layout,
                "read the values job by job; --layout vectors reads them as vectors",
            );
        }
        blocks
    }

    fn arranged(&self, values: &[Value], jobs: usize, layout: Layout) -> Vec<Block> {
        let column = |values: &[Value], column: usize| match layout {
            Layout::Rows => values.iter().skip(column).step_by(self.width).copied().collect(),
            Layout::Vectors => values[column * jobs..][..jobs].to_vec(),
        };
        values
            .chunks(jobs * self.width)
            .map(|values| Block {
                names: Vec::new(),
                columns: (0..self.width).map(|index| column(values, index)).collect(),
            })
            .collect()
    }

    /// The vector length under which times, weights and due dates differ most in size.
    pub(super) fn infer_jobs(
        &self,
        values: &[Value],
        is_even: bool,
        reader: &mut Reader<'_>,
    ) -> Result<usize> {
        let sizes = sizes(values);
        let width = self.width;
        let line_width = self.lines[0].len();
        let all = values.len() / width;
        let scored = scored_lengths(&sizes, width);
        let best = scored.first().map_or(0.0, |best| best.0);
        if is_even && line_width > 1 && self.lines.len() > 1 {
            let is_two_vectors = self.lines.len() == 2 && line_width > 4;
            if !is_two_vectors && separation(&sizes, 1, line_width) > best {
                return self.ask_for_columns(line_width).map_err(|error| {
                    error.followed_by(format_args!("or --jobs if they are {width} wrapped vectors"))
                });
            }
            if self.lines.len() < 2 * width {
                return self.ask_for_columns(self.lines.len());
            }
        }
        // A count, with one value missing further on, would shift every vector by one.
        if line_width == 1
            && all > 1
            && values[0].number.count() == Some(all as u128)
            && separation(&sizes[1..], all, width) > best
        {
            refuse!("{}: it says {all} jobs, but one value is missing", self.place(values[0]));
        }
        match scored[..] {
            [] => {
                let fault = format!(
                    "its {} values are not {width} for each job; one is missing or spare",
                    values.len()
                );
                match self.first_odd_line() {
                    Some(odd_line) => refuse!("{odd_line}, and {fault}"),
                    None => refuse!("{fault}"),
                }
            }
            [(_, only)] => Ok(only),
            _ => {
                let length = clear_length(&scored)
                    .or_else(|| clear_length(&scored_lengths(&with_zeros_raised(sizes), width)));
                let Some(length) = length else {
                    refuse!(
                        Needs(Jobs),
                        "it states no count, and its {} values do not show one; pass --jobs, and --columns for their order",
                        values.len()
                    )
                };
                let jobs = if length == 1 { all } else { length };
                let instances = match all / jobs {
                    1 => "1 instance".into(),
                    count => format!("{count} instances"),
                };
                reader.guess(
                    ReadOption::Jobs,
                    format!("it states no count; found {instances} of {jobs} jobs (--jobs overrides this)"),
                );
                Ok(jobs)
            }
        }
    }
}

/// Each length that `width` vectors could have, after its [`separation`], the best first.
fn scored_lengths(sizes: &[f64], width: usize) -> Vec<(f64, usize)> {
    if !sizes.len().is_multiple_of(width) {
        return Vec::new();
    }
    let all = sizes.len() / width;
    let mut scored: Vec<(f64, usize)> = (1..=all.isqrt())
        .filter(|length| all.is_multiple_of(*length))
        .flat_map(|length| [length, all / length])
        .map(|length| (separation(sizes, length, width), length))
        .collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.cmp(&a.1)));
    scored.dedup_by_key(|candidate| candidate.1);
    scored
}

fn clear_length(scored: &[(f64, usize)]) -> Option<usize> {
    let [(best, length), (second, _), ..] = *scored else { return None };
    (best >= 0.2 && best >= 1.5 * second).then_some(length)
}

/// Due dates that were cut at 0 belong with the largest values, not with the weights.
fn with_zeros_raised(sizes: Vec<f64>) -> Vec<f64> {
    let largest = sizes.iter().copied().fold(0.0, f64::max);
    sizes.into_iter().map(|size| if size == 0.0 { largest } else { size }).collect()
}

fn sizes(values: &[Value]) -> Vec<f64> {
    values.iter().map(|value| value.number.approximate().abs().ln_1p()).collect()
}

/// The share of the variance of `sizes` that lies between `groups` groups, which take turns in
/// stretches of `length`.
fn separation(sizes: &[f64], length: usize, groups: usize) -> f64 {
    let mean = sizes.iter().sum::<f64>() / sizes.len() as f64;
    let mut totals = vec![(0.0, 0.0); groups];
    for (index, stretch) in sizes.chunks(length).enumerate() {
        let (sum, count) = &mut totals[index % groups];
        *sum += stretch.iter().map(|size| size - mean).sum::<f64>();
        *count += stretch.len() as f64;
    }
    let between: f64 = totals.iter().map(|(sum, count)| sum * sum / count.max(1.0)).sum();
    let total: f64 = sizes.iter().map(|size| (size - mean).powi(2)).sum();
    between / total.max(1e-9)
}
