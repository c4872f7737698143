//! A workbook's sheets as grids, through calamine.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{
    CellType, Data, Ods, Range, Reader, SheetType, SheetVisible, Xls, XlsOptions, Xlsx,
};

use super::damage::damaged;
use super::formulas::{self, Formulas, Place};
use super::limits::{self, Extent};
use crate::cells::grid::{Cell, Formula, Grid, Origin, Row};
use crate::cells::limits::MAX_CELLS;
use crate::cells::rough_value;
use crate::error::Result;

#[derive(Clone)]
pub(crate) struct Sheet {
    pub(crate) name: String,
    pub(crate) is_visible: bool,
    pub(crate) grid: Grid<'static>,
    /// The place of a formula's 0 that may be its value, or may await recalculation.
    pub(crate) doubtful_zero: Option<String>,
}

impl Sheet {
    /// Whether it holds a number other than 0.
    pub(crate) fn has_values(&self) -> bool {
        let mut cells = self.grid.rows.iter().flat_map(|row| &row.cells);
        cells.any(|cell| rough_value(cell).is_some_and(|value| value != 0.0))
    }
}

const ZIP_START: &[u8] = b"PK\x03\x04";
const XLS_START: &[u8] = b"\xD0\xCF\x11\xE0";

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_START) || bytes.starts_with(XLS_START)
}

pub(crate) fn load(bytes: &[u8]) -> Result<Vec<Sheet>> {
    // calamine indexes by lengths that it reads from the file, so a damaged one can make it panic.
    std::panic::catch_unwind(|| open(bytes))
        .unwrap_or_else(|_| Err(damaged("its structure is damaged")))
}

fn open(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let file = Cursor::new(bytes);
    if bytes.starts_with(XLS_START) {
        let mut options = XlsOptions::default();
        options.max_cells = MAX_CELLS;
        each_sheet(Xls::new_with_options(file, options).map_err(damaged)?, |book, name, rows| {
            rows.add_sheet(book, name)
        })
    } else if limits::check_archive(bytes)? == limits::Kind::Ods {
        each_sheet(Ods::new(file).map_err(damaged)?, |book, name, rows| rows.add_sheet(book, name))
    } else {
        let awaits_recalculation = formulas::awaits_recalculation(bytes);
        // Cell by cell, so that the extent is checked before its rectangle is allocated.
        each_sheet(Xlsx::new(file).map_err(damaged)?, |book, name, rows| {
            let mut formulas = Formulas::default();
            let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
                let place = (cell.pos.0 as usize, cell.pos.1 as usize);
                let value: Data = cell.value.into();
                rows.add(place.0, place.1, &value)?;
                if let Some(formula) = cell.formula {
                    formulas.add(place, formulas::text(&formula), &value);
                }
            }
            rows.mark_uncalculated(&formulas.without_value)?;
            if awaits_recalculation && formulas.has_results {
                rows.doubtful_zero = formulas.zeros.first().map(|formula| formula.0);
            } else if awaits_recalculation {
                rows.mark_uncalculated(&formulas.zeros)?;
            }
            Ok(())
        })
    }
}

fn each_sheet<'a, B: Reader<Cursor<&'a [u8]>>>(
    mut book: B,
    fill: impl Fn(&mut B, &str, &mut Rows<'_>) -> Result<()>,
) -> Result<Vec<Sheet>> {
    let mut sheets = Vec::new();
    let mut extent = Extent::default();
    let metadata = book.sheets_metadata().to_vec();
    for sheet in metadata.into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        extent.next_sheet();
        let mut rows = Rows { rows: BTreeMap::new(), extent: &mut extent, doubtful_zero: None };
        fill(&mut book, &sheet.name, &mut rows)?;
        let grid = Grid::new(
            Origin::Sheet,
            rows.rows.into_iter().map(|(row, cells)| Row::new(row + 1, cells)).collect(),
        );
        sheets.push(Sheet {
            name: sheet.name,
            is_visible: sheet.visible == SheetVisible::Visible,
            doubtful_zero: rows.doubtful_zero.map(|(row, column)| grid.place(row + 1, column)),
            grid,
        });
    }
    Ok(sheets)
}

struct Rows<'a> {
    rows: BTreeMap<usize, Vec<Cell<'static>>>,
    extent: &'a mut Extent,
    doubtful_zero: Option<Place>,
}

impl Rows<'_> {
    /// For xls and ods, which store a formula's empty text as they do a missing value.
    fn add_sheet<'a, B>(&mut self, book: &mut B, name: &str) -> Result<()>
    where
        B: Reader<Cursor<&'a [u8]>, Error: std::fmt::Display>,
    {
        let values = book.worksheet_range(name).map_err(damaged)?;
        for ((row, column), value) in used_cells(&values) {
            self.add(row, column, value)?;
        }
        let mut formulas = Formulas::default();
        for (place, text) in used_cells(&book.worksheet_formula(name).unwrap_or_default()) {
            let value = values.get_value((place.0 as u32, place.1 as u32));
            let value = value.filter(|value| **value != "");
            formulas.add(place, text, value.unwrap_or(&Data::Empty));
        }
        if !formulas.has_results && formulas.zeros.is_empty() {
            self.mark_uncalculated(&formulas.without_value)?;
        }
        Ok(())
    }

    fn mark_uncalculated(&mut self, formulas: &[(Place, Formula)]) -> Result<()> {
        for &((row, column), formula) in formulas {
            self.set(row, column, Cell::uncalculated(formula))?;
        }
        Ok(())
    }

    fn add(&mut self, row: usize, column: usize, value: &Data) -> Result<()> {
        let cell = match value {
            Data::Int(_) | Data::Float(_) => Cell::number(value.to_string()),
            // Shown so that it is refused as a date or a time, and never taken for its serial number.
            Data::DateTime(time) if time.is_duration() || !(1.0..3e6).contains(&time.as_f64()) => {
                let minutes = (time.as_f64() * 1440.0).round() as i64;
                Cell::owned(&format!("{}:{:02}", minutes / 60, minutes % 60))
            }
            Data::DateTime(date) => {
                let (year, month, day, ..) = date.to_ymd_hms_milli();
                Cell::owned(&format!("{year}-{month:02}-{day:02}"))
            }
            _ => Cell::owned(&value.to_string()),
        };
        self.set(row, column, cell)
    }

    fn set(&mut self, row: usize, column: usize, cell: Cell<'static>) -> Result<()> {
        if !cell.is_blank() {
            self.extent.reach(row + 1, column + 1)?;
            self.extent.add_text(cell.text.len())?;
            let cells = self.rows.entry(row).or_default();
            cells.resize(cells.len().max(column + 1), Cell::default());
            cells[column] = cell;
        }
        Ok(())
    }
}

fn used_cells<T: CellType>(range: &Range<T>) -> impl Iterator<Item = (Place, &T)> {
    let (top, left) = range.start().unwrap_or_default();
    let cells = range.used_cells();
    cells.map(move |(row, column, value)| ((top as usize + row, left as usize + column), value))
}
