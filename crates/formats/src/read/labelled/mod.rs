//! Vectors that each follow a label: `p = [3, 4]`, or `Weights:` above its numbers.

mod setups;

use setups::SetupValues;

use super::draft::Draft;
use super::timing::warn_of_square;
use super::{headed, metadata};
use crate::ReadError;
use crate::cells::{Cell, Grid, Origin, Row, before_comment, comment, is_number, rough_value};
use crate::error::{Result, quoted, refuse};
use crate::reader::Reader;
use crate::words::{
    Meaning, Role, TimingRole, meaning, names_setup_matrix, role_of_heading, timing_role,
};

/// `None` unless both a processing time and a due date are labelled.
pub(super) fn read(text: &str, reader: &mut Reader<'_>) -> Result<Option<Vec<Draft>>> {
    let vectors = vectors(text);
    let meanings: Vec<Meaning> =
        vectors.iter().map(|vector| meaning(&vector.cells[0].text)).collect();
    let longest = |role: Role| {
        let named = vectors
            .iter()
            .zip(&meanings)
            .filter(|(_, meaning)| matches!(meaning, Meaning::Read(read, _) if *read == role));
        named.map(|(vector, _)| vector.cells.len() - 1).max().filter(|&length| length > 0)
    };
    let (Some(jobs), Some(due_dates)) = (longest(Role::Time), longest(Role::Due)) else {
        return Ok(None);
    };
    let jobs = jobs.max(due_dates);

    let has_whole_vector = Role::NUMERIC.map(|role| longest(role) == Some(jobs));
    let has_families = vectors.iter().any(|vector| {
        timing_role(&vector.cells[0].text) == Some(TimingRole::Family) && vector.cells.len() > 2
    });
    let has_matrix = vectors.iter().any(|vector| names_setup_matrix(&vector.cells[0].text));
    let mut rows = Vec::new();
    let mut setups = None;
    let mut initial_by_family = None;
    for (vector, meaning) in vectors.into_iter().zip(meanings) {
        let label = &*vector.cells[0].text;
        let length = vector.cells.len() - 1;
        if let Some(count) = vector.stated_count()
            && count != jobs as u128
            && (jobs > 1 || !label.eq_ignore_ascii_case("jobs"))
        {
            refuse!("line {}: it says {count} jobs, but the vectors have {jobs}", vector.number);
        }
        if jobs > 1
            && let [value] = &vector.cells[1..]
        {
            metadata::check_value(label, value, reader)
                .map_err(|error| error.within(format_args!("line {}", vector.number)))?;
        }
        let is_set = vector.cells[1..].iter().any(|cell| rough_value(cell) != Some(0.0));
        let role = timing_role(label);
        let is_matrix = match role {
            Some(TimingRole::Setup) => {
                length > 1
                    && !SetupValues { text, vector: &vector, jobs, has_families }.are_by_job()
            }
            _ => names_setup_matrix(label) && length > jobs,
        };
        match meaning {
            _ if is_matrix && is_set && setups.is_none() => setups = Some(vector),
            _ if role.is_some() && length == jobs && jobs > 1 => rows.push(vector),
            _ if role == Some(TimingRole::InitialSetup) && has_families && length > 1 => {
                initial_by_family = Some(vector)
            }
            Meaning::OtherProblem(_) if role.is_some() && !is_matrix && is_set && length > 1 => {
                refuse!(
                    "line {}: {} has {length} values, for {jobs} jobs",
                    vector.number,
                    quoted(label)
                )
            }
            Meaning::OtherProblem(what) if length >= jobs.min(2) && is_set => {
                return Err(ReadError::another_problem(label, what)
                    .within(format_args!("line {}", vector.number)));
            }
            _ if length == jobs => rows.push(vector),
            // A single value is a parameter of whatever made the file, such as MAX_WEIGHT.
            Meaning::Read(role, _)
                if role != Role::Name
                    && (length > 1 || (length == 1 && !has_whole_vector[role as usize])) =>
            {
                refuse!(
                    "line {}: {} has {length} values, where the longest vector has {jobs}",
                    vector.number,
                    quoted(label)
                )
            }
            _ if role == Some(TimingRole::Family) && length > 1 && has_matrix => {
                refuse!(
                    "line {}: {} has {length} values, for {jobs} jobs",
                    vector.number,
                    quoted(label)
                )
            }
            _ if is_set && jobs > 1 && [jobs * jobs, jobs * (jobs + 1)].contains(&length) => {
                warn_of_square(label, reader)
            }
            _ if length > 1 => reader.note(format!("ignored {}", quoted(label))),
            _ => {}
        }
    }
    let Some(grid) = Grid::new(Origin::Lines, rows).transposed() else { return Ok(None) };
    let mut drafts = headed::read(&grid, 0, reader)?;
    match (&setups, &initial_by_family) {
        (Some(vector), initial) => {
            let values = SetupValues { text, vector, jobs, has_families };
            let matrix = values.matrix(initial.as_ref(), reader)?;
            drafts.iter_mut().try_for_each(|draft| matrix.give_to(draft, reader))?;
        }
        (None, Some(initial)) => {
            refuse!("line {}: there must be an initial setup for each job", initial.number)
        }
        (None, None) => {}
    }
    Ok(Some(drafts))
}

/// Rows of a label and the values after it, on its line and those below.
fn vectors(text: &str) -> Vec<Row<'_>> {
    // MiniZinc ends each row of a matrix with a bar.
    let row_ends: &[char] = if text.contains("[|") { &[']', '|'] } else { &[']'] };
    let mut vectors: Vec<Row<'_>> = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        let is_comment = comment(line).is_some();
        let line = before_comment(comment(line).unwrap_or(line)).trim();
        let is_continuation = line.starts_with(|first: char| !first.is_alphabetic()) && !is_comment;
        if is_continuation && vectors.is_empty() {
            continue;
        }
        let is_gap = |letter: char| {
            letter.is_whitespace() || ";[{}\"'".contains(letter) || row_ends.contains(&letter)
        };
        let first_number = line.split(is_gap).find(|word| {
            word.split(',').next().is_some_and(|word| is_number(&Cell::borrowed(word)))
        });
        let end = match line.find([':', '=']) {
            _ if is_continuation => 0,
            Some(sign) => sign,
            None if first_number.is_none() && names_follow(line) => {
                line.find(' ').unwrap_or(line.len())
            }
            None => {
                first_number.map_or(line.len(), |word| word.as_ptr().addr() - line.as_ptr().addr())
            }
        };
        let label = line[..end].trim();
        let values = line[end..].trim_start_matches([':', '=']);
        // Commas between digits are decimal where spaces already separate the values.
        let has_spaces = values.split(row_ends).any(|list| {
            list.split(is_gap).filter(|word| !word.is_empty() && !word.ends_with(',')).count() > 1
        });
        let words = values
            .split(|letter| is_gap(letter) || (letter == ',' && !has_spaces))
            .map(|word| word.trim_matches(','));
        let cells = words.filter(|word| !word.is_empty()).map(Cell::borrowed);
        match vectors.last_mut() {
            Some(last) if is_continuation => last.cells.extend(cells),
            _ if label.is_empty()
                || (is_comment && (end < line.len() || meaning(label) == Meaning::Unknown)) => {}
            _ => vectors
                .push(Row::new(number, [Cell::borrowed(label)].into_iter().chain(cells).collect())),
        }
    }
    vectors
}

/// As in `Job A B C`.
fn names_follow(line: &str) -> bool {
    line.split_once(' ').is_some_and(|(first, _)| role_of_heading(first) == Some(Role::Name))
        && meaning(line) == Meaning::Unknown
}
