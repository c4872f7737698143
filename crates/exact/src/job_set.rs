//! Sets of any number of jobs, as slices of words.

pub(crate) fn words_for(jobs: usize) -> usize {
    jobs.div_ceil(64)
}

#[inline(always)]
pub(crate) fn contains(set: &[u64], job: usize) -> bool {
    set[job / 64] >> (job % 64) & 1 == 1
}

#[inline(always)]
pub(crate) fn insert(set: &mut [u64], job: usize) {
    set[job / 64] |= 1 << (job % 64);
}

/// The word at `index` of `set` with `job` added.
#[inline(always)]
pub(crate) fn word_with(set: &[u64], job: usize, index: usize) -> u64 {
    if index == job / 64 { set[index] | 1 << (job % 64) } else { set[index] }
}

/// Whether `set` holds all of `part`.
#[inline(always)]
pub(crate) fn covers(set: &[u64], part: &[u64]) -> bool {
    part.iter().zip(set).all(|(part, set)| part & !set == 0)
}
