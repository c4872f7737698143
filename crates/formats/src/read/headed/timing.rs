//! A table's columns of release dates, families and setups.

use std::collections::HashMap;

use crate::Decimal;
use crate::cells::{Cell, Grid, Notation, Row};
use crate::error::{Result, listed, quoted, refuse};
use crate::read::draft::Draft;
use crate::read::timing::{Families, Labels, SetupTable, check_side, not_negative};
use crate::reader::Reader;
use crate::words::{RELEASE_DATES, SETUP_TIMES, TimingRole, timing_role, unit};
use crate::write::unguarded;

#[derive(Default)]
pub(super) struct TimingColumns {
    pub(super) release: Option<usize>,
    pub(super) family: Option<usize>,
    initial: Option<usize>,
    own_setup: Option<usize>,
    /// Each with the name of the job or family that ran before.
    after: Vec<(String, usize)>,
}

impl TimingColumns {
    /// Takes the column if its heading is one of these. Of two for one role, the first is taken.
    pub(super) fn take(&mut self, heading: &str, column: usize) -> bool {
        let slot = match timing_role(heading) {
            None => return false,
            Some(TimingRole::Release) => &mut self.release,
            Some(TimingRole::Family) => &mut self.family,
            Some(TimingRole::InitialSetup) => &mut self.initial,
            Some(TimingRole::Setup) => &mut self.own_setup,
            Some(TimingRole::SetupAfter(name)) => {
                self.after.push((name.into(), column));
                return true;
            }
        };
        *slot.get_or_insert(column) == column
    }

    /// The columns that hold times.
    pub(super) fn numeric(&self) -> impl Iterator<Item = usize> {
        let single = [self.release, self.initial, self.own_setup].into_iter().flatten();
        single.chain(self.after.iter().map(|after| after.1))
    }
}

/// One instance's rows of a table.
pub(super) struct JobRows<'a> {
    pub(super) grid: &'a Grid<'a>,
    pub(super) header: &'a Row<'a>,
    /// The row of units under the header.
    pub(super) units: Option<&'a Row<'a>>,
    pub(super) rows: &'a [&'a Row<'a>],
    pub(super) notation: Notation,
}

impl JobRows<'_> {
    pub(super) fn read_timing(
        &self,
        columns: &TimingColumns,
        draft: &mut Draft,
        reader: &mut Reader<'_>,
    ) -> Result<()> {
        if let Some(column) = columns.release {
            draft.timing.release_dates = self.times(column, "release date")?;
            if draft.timing.has_release_dates() {
                draft.state_unit(RELEASE_DATES, self.unit(column, self.heading(column)));
                if !self.heading(column).to_lowercase().starts_with("release") {
                    reader.note(format!("took {} for release dates", quoted(self.heading(column))));
                }
            }
        }
        if let Some(column) = columns.initial {
            draft.timing.initial_setups = self.times(column, "initial setup")?;
            if draft.timing.has_setups() {
                draft.state_unit("initial setups", self.unit(column, self.heading(column)));
            }
        }
        draft.families = columns.family.and_then(|column| self.families(column));
        let has_only_initial = !columns.after.is_empty() && draft.timing.has_setups();
        if has_only_initial || columns.after.iter().any(|after| self.is_set(after.1)) {
            draft.timing.setups = Some(self.setups_after(&columns.after, draft, reader)?);
        }
        // Setups that are given, and all 0, leave nothing to ask for.
        if !columns.after.is_empty() && reader.options.setups.is_none() {
            draft.families = None;
        }
        match columns.own_setup {
            Some(column) if self.is_set(column) => self.read_own_setups(column, draft, reader),
            _ => Ok(()),
        }
    }

    fn heading(&self, column: usize) -> &str {
        &self.header.cell(column).text
    }

    fn unit(&self, column: usize, heading: &str) -> Option<&'static str> {
        let below = self.units.map_or("", |row| &row.cell(column).text);
        unit(heading)
            .or_else(|| unit(&format!("unit ({})", below.trim_matches(['(', ')', '[', ']']))))
    }

    fn is_set(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row.cell(column).is_set())
    }

    fn time(&self, row: &Row<'_>, column: usize, what: &str) -> Result<Decimal> {
        let time = self.notation.parse(row.cell(column), what);
        time.and_then(|time| not_negative(time, what))
            .map_err(|error| error.within(self.grid.place(row.number, column)))
    }

    /// A job that has no such time leaves its cell empty.
    fn times(&self, column: usize, what: &str) -> Result<Vec<Decimal>> {
        let time = |row: &&Row<'_>| {
            if row.cell(column).says_none() {
                Ok(Decimal::ZERO)
            } else {
                self.time(row, column, what)
            }
        };
        self.rows.iter().map(time).collect()
    }

    fn families(&self, column: usize) -> Option<Families> {
        let mut families = Families::default();
        families.heading = self.heading(column).into();
        for row in self.rows {
            families
                .push(unguarded(&row.cell(column).text), || self.grid.place(row.number, column));
        }
        (families.names != [""]).then_some(families)
    }

    fn read_own_setups(
        &self,
        column: usize,
        draft: &mut Draft,
        reader: &mut Reader<'_>,
    ) -> Result<()> {
        let heading = quoted(self.heading(column));
        if draft.timing.setups.is_some() {
            let place = self.grid.place(self.header.number, column);
            refuse!(
                "{place}: {heading} gives each job one setup, but other columns give more; keep one kind"
            );
        }
        let setups = self.times(column, "setup")?;
        draft.state_unit(SETUP_TIMES, self.unit(column, self.heading(column)));
        let reading =
            format!("took {heading} for a setup that each job needs, whatever ran before it");
        if draft.families.take().is_some() {
            let advice =
                "if jobs of one family share a setup, give a matrix between the families instead";
            reader.warn(None, format!("{reading}; {advice}"));
        } else {
            reader.note(reading);
        }
        if draft.timing.initial_setups.is_empty() {
            draft.timing.initial_setups = setups.clone();
        }
        draft.timing.setups = Some(SetupTable::of_own_setups(setups));
        Ok(())
    }

    /// Jobs with the same setups share a column of the table.
    fn setups_after(
        &self,
        after: &[(String, usize)],
        draft: &mut Draft,
        reader: &mut Reader<'_>,
    ) -> Result<SetupTable> {
        let families = match draft.families.take() {
            Some(families) => families,
            None => draft.jobs_as_families(|job| self.grid.place(self.rows[job].number, 0))?,
        };
        check_side(families.names.len())?;
        let sources = self.columns_after(&families, after, draft, reader)?;
        let sizes = families.sizes();
        let mut times = vec![Vec::new(); sources.len()];
        let mut columns = Vec::with_capacity(self.rows.len());
        let mut known: HashMap<Vec<Decimal>, u32> = HashMap::new();
        for (row, &own_family) in self.rows.iter().zip(&families.numbers) {
            let is_alone = sizes[own_family as usize] == 1;
            let setup = |(family, &source): (u32, &usize)| {
                let cell: &Cell<'_> = row.cell(source);
                if family == own_family && (is_alone || cell.says_none()) {
                    return Ok(Decimal::ZERO);
                }
                self.time(row, source, "setup")
            };
            let setups: Vec<Decimal> = (0..).zip(&sources).map(setup).collect::<Result<_>>()?;
            if let Some(&column) = known.get(&setups) {
                columns.push(column);
                continue;
            }
            let column = times[0].len() as u32;
            columns.push(column);
            times.iter_mut().zip(&setups).for_each(|(row, &time)| row.push(time));
            if !is_alone {
                known.insert(setups, column);
            }
        }
        Ok(SetupTable { families: families.numbers, columns, times, family_names: families.names })
    }

    /// The column of the setups after each family.
    fn columns_after(
        &self,
        families: &Families,
        after: &[(String, usize)],
        draft: &mut Draft,
        reader: &mut Reader<'_>,
    ) -> Result<Vec<usize>> {
        let mut labels = Labels::default();
        for name in &families.names {
            labels.add(name);
        }
        let mut sources = vec![None; families.names.len()];
        let mut spare = Vec::new();
        for (label, column) in after {
            // A name may end in brackets itself, so they hold a unit only if it does not.
            let name = match label.rfind(['(', '[']) {
                Some(bracket) if labels.find(label).is_none() => label[..bracket].trim_end(),
                _ => label,
            };
            // Beside `setup_after_a`, `setup_after_A` is the column of another instance's family.
            let has_exact_column = |&family: &usize| {
                let own = &families.names[family];
                own != name && after.iter().any(|other| other.0 == *own)
            };
            let Some(family) = labels.find(name).filter(|family| !has_exact_column(family)) else {
                if self.is_set(*column) {
                    spare.push(self.heading(*column));
                }
                continue;
            };
            if sources[family].replace(*column).is_some() {
                let place = self.grid.place(self.header.number, *column);
                refuse!("{place}: two columns give the setups after {}", quoted(name));
            }
            draft.state_unit(
                SETUP_TIMES,
                self.unit(*column, &format!("setup {}", &label[name.len()..])),
            );
        }
        if let Some(family) = sources.iter().position(Option::is_none) {
            let place = &families.places[family];
            match &*families.names[family] {
                "" => refuse!("{place}: the family is missing"),
                name => refuse!(
                    "{place}: no column {} gives the setups after {}",
                    quoted(&format!("setup_after_{name}")),
                    quoted(name)
                ),
            }
        }
        if !spare.is_empty() {
            reader.warn(
                None,
                format!("ignored {}, as no job or family has such a name", listed(spare)),
            );
        }
        Ok(sources.into_iter().flatten().collect())
    }
}
