//! LEKIN's job files: `Job:` blocks with `Release:`, `Due:`, `Weight:` and `Oper: centre;time;status`.

use super::draft::Draft;
use super::headed;
use super::timing::Families;
use crate::ReadOption;
use crate::cells::{Cell, Grid, Origin, Row};
use crate::error::{Result, refuse};
use crate::reader::Reader;

const KEYS: [&str; 5] = ["Job", "Release", "Due", "Weight", "Oper"];
const HEADINGS: [&str; 5] = ["job", "Release", "Due", "Weight", "processing time"];
// Indices into `KEYS` and `HEADINGS`.
const JOB: usize = 0;
const OPERATION: usize = 4;

/// `None` unless the text has both `Job:` and `Oper:` lines.
pub(super) fn read(text: &str, reader: &mut Reader<'_>) -> Result<Option<Vec<Draft>>> {
    let fields = || {
        text.lines().zip(1..).filter_map(|(line, number)| {
            let (key, value) = line.split_once(':')?;
            let column = KEYS.iter().position(|known| known.eq_ignore_ascii_case(key.trim()))?;
            Some((column, value.trim(), number))
        })
    };
    if fields().next().is_none_or(|first| first.0 != JOB)
        || fields().all(|field| field.0 != OPERATION)
    {
        return Ok(None);
    }
    let mut rows = vec![Row::new(1, HEADINGS.map(Cell::borrowed).into())];
    let mut first_centre = None;
    let mut states = Families::default();
    for (column, mut value, number) in fields() {
        if column == JOB {
            rows.push(Row { number, cells: vec![Cell::default(); KEYS.len()], ..Row::default() });
        }
        let cell = &mut rows.last_mut().expect("the header is a row").cells[column];
        if column == OPERATION {
            let mut parts = value.split(';').map(str::trim);
            let [centre, time, status] = [(); 3].map(|()| parts.next().unwrap_or_default());
            if *first_centre.get_or_insert(centre) != centre || !cell.is_blank() {
                refuse!(
                    AnotherProblem,
                    "line {number}: it has several operations for a job, or several work centres, which make this another problem than that of one machine"
                );
            }
            states.push(status, || format!("line {number}"));
            value = time;
        }
        *cell = Cell::borrowed(value);
    }
    let mut drafts = headed::read(&Grid::new(Origin::Lines, rows), 0, reader)?;
    // The state that a job needs the machine in is its family.
    if let [draft] = &mut drafts[..]
        && reader.options.setups.is_some()
        && states.numbers.len() == draft.job_count()
    {
        draft.families = Some(states);
    } else if states.names.len() > 1 {
        reader.warn(ReadOption::Setups, "its jobs need the machine in different states, so the machine's file may hold setup times, which are left out; give them as a matrix with --setups FILE");
    }
    Ok(Some(drafts))
}
