//! Problems from values that are in no file.

use super::draft::Draft;
use super::timing::{Families, Matrix, Timing, not_negative};
use crate::error::{Result, refuse};
use crate::reader::Reader;
use crate::words::Role;
use crate::{Decimal, Problem, ReadOptions, Remark};

/// Release dates and setups, in the unit of the processing times. The default has none.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TimingValues {
    /// By job.
    pub release_dates: Option<Vec<Decimal>>,
    /// Each job's row of `setup_times`, from 0. Without them each job has its own.
    pub families: Option<Vec<u32>>,
    /// What the rows of `setup_times` are called, if there are `families`. Otherwise they go by their
    /// numbers from 0.
    pub family_names: Option<Vec<String>>,
    /// A square by `[from][to]`, with one more row on top if it holds the initial setups.
    pub setup_times: Option<Vec<Vec<Decimal>>>,
    /// By job, or by family if there are as many as families and not as many as jobs.
    pub initial_setups: Option<Vec<Decimal>>,
}

/// A problem from each job's processing time, weight and due date, scaled or rounded as a file's
/// values are, with the remarks on that. Messages count jobs from 0.
pub fn problem_of_values(name: &str, jobs: &[[Decimal; 3]]) -> Result<(Problem, Vec<Remark>)> {
    problem_with_timing(name, jobs, &TimingValues::default())
}

/// As [`problem_of_values`], with release dates and setups.
pub fn problem_with_timing(
    name: &str,
    jobs: &[[Decimal; 3]],
    timing: &TimingValues,
) -> Result<(Problem, Vec<Remark>)> {
    let options = ReadOptions::default();
    let mut reader = Reader::new(&options);
    let mut draft = Draft::default();
    for (index, job) in jobs.iter().enumerate() {
        draft.push(|role: Role| Ok(Some(job[role as usize])), |_| format!("job {index}"))?;
    }
    draft.timing = timing.checked(jobs.len())?;
    Ok((draft.into_problem(name.into(), &mut reader)?, reader.remarks))
}

impl TimingValues {
    fn checked(&self, jobs: usize) -> Result<Timing> {
        let mut timing = Timing::default();
        if let Some(dates) = &self.release_dates {
            timing.release_dates = by_job(dates, jobs, "release date")?;
        }
        let Some(rows) = &self.setup_times else {
            if self.families.is_some() {
                refuse!("there are families, but no setup times between them");
            }
            if let Some(initial) = &self.initial_setups {
                timing.initial_setups = by_job(initial, jobs, "initial setup")?;
            }
            return Ok(timing);
        };
        let lengths: Vec<usize> = rows.iter().map(Vec::len).collect();
        let place = |row, column| format!("setup_times[{row}][{column}]");
        let matrix = Matrix::new(&lengths, |row, column| Ok(rows[row][column]), place)?;
        let families = self.families(jobs, matrix.side())?;
        if let Some(initial) = &self.initial_setups {
            let initial = match &self.families {
                Some(families) if initial.len() == matrix.side() && initial.len() != jobs => {
                    &families.iter().map(|&family| initial[family as usize]).collect()
                }
                _ => initial,
            };
            timing.initial_setups = by_job(initial, jobs, "initial setup")?;
        }
        match families {
            Some((families, rows)) => matrix.give_to_families(&families, &rows, &mut timing)?,
            None => matrix.give_to_jobs(jobs, &mut timing)?,
        }
        Ok(timing)
    }

    /// The families, and the row of each in a matrix of this `side`.
    fn families(&self, jobs: usize, side: usize) -> Result<Option<(Families, Vec<usize>)>> {
        let Some(given) = &self.families else { return Ok(None) };
        if given.len() != jobs {
            refuse!("there are {} families for {jobs} jobs; give one for each job", given.len());
        }
        let mut families = Families::default();
        let mut rows = Vec::new();
        for (job, &row) in given.iter().enumerate() {
            if row as usize >= side {
                refuse!(
                    "job {job}: its family is {row}, but the setups have only 0 to {}",
                    side - 1
                );
            }
            families.push(&row.to_string(), String::new);
            if families.names.len() > rows.len() {
                rows.push(row as usize);
            }
        }
        if let Some(names) = &self.family_names {
            if names.len() != side {
                refuse!("there are {} names for {side} families", names.len());
            }
            families.names = rows.iter().map(|&row| names[row].clone()).collect();
        }
        Ok(Some((families, rows)))
    }
}

fn by_job(times: &[Decimal], jobs: usize, what: &str) -> Result<Vec<Decimal>> {
    if times.len() != jobs {
        refuse!("there are {} {what}s for {jobs} jobs", times.len());
    }
    let checked = |(job, &time): (usize, &Decimal)| {
        not_negative(time, what).map_err(|error| error.within(format_args!("job {job}")))
    };
    times.iter().enumerate().map(checked).collect()
}
