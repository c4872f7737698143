//! A workbook's sheets as grids, through calamine.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Data, Ods, Range, Reader, SheetType, SheetVisible, Xls, XlsOptions, Xlsx};

use super::damage::damaged;
use super::limits::{self, Extent};
use crate::cells::grid::{Cell, Grid, Origin, Row};
use crate::cells::limits::MAX_CELLS;
use crate::error::Result;

#[derive(Clone)]
pub(crate) struct Sheet {
    pub(crate) name: String,
    pub(crate) is_visible: bool,
    pub(crate) grid: Grid<'static>,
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
            rows.add_range(&book.worksheet_range(name).map_err(damaged)?)
        })
    } else if limits::check_archive(bytes)? == limits::Kind::Ods {
        each_sheet(Ods::new(file).map_err(damaged)?, |book, name, rows| {
            rows.add_range(&book.worksheet_range(name).map_err(damaged)?)
        })
    } else {
        // Cell by cell, so that the extent is checked before its rectangle is allocated.
        each_sheet(Xlsx::new(file).map_err(damaged)?, |book, name, rows| {
            let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                let (row, column) = cell.get_position();
                rows.add(row as usize, column as usize, &cell.get_value().clone().into())?;
            }
            Ok(())
        })
    }
}

fn each_sheet<'a, B: Reader<Cursor<&'a [u8]>>>(
    mut book: B,
    fill: impl Fn(&mut B, &str, &mut Rows<'_>) -> Result<()>,
) -> Result<Vec<Sheet>> {
    let (mut sheets, mut extent) = (Vec::new(), Extent::default());
    for sheet in book
        .sheets_metadata()
        .to_vec()
        .into_iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
    {
        extent.next_sheet();
        let mut rows = Rows { rows: BTreeMap::new(), extent: &mut extent };
        fill(&mut book, &sheet.name, &mut rows)?;
        let grid = Grid::new(
            Origin::Sheet,
            rows.rows.into_iter().map(|(row, cells)| Row::new(row + 1, cells)).collect(),
        );
        sheets.push(Sheet {
            name: sheet.name,
            is_visible: sheet.visible == SheetVisible::Visible,
            grid,
        });
    }
    Ok(sheets)
}

struct Rows<'a> {
    rows: BTreeMap<usize, Vec<Cell<'static>>>,
    extent: &'a mut Extent,
}

impl Rows<'_> {
    fn add_range(&mut self, range: &Range<Data>) -> Result<()> {
        let (top, left) = range.start().unwrap_or_default();
        range.used_cells().try_for_each(|(row, column, value)| {
            self.add(top as usize + row, left as usize + column, value)
        })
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
