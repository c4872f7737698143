//! A small workbook can unpack to gigabytes, or span billions of cells. Both are refused first.

use std::io::{BufRead, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};

use super::damage::damaged;
use crate::cells::limits::MAX_CELLS;
use crate::error::{Result, refuse};

const MAX_UNPACKED_BYTES: u64 = 256 << 20;

#[derive(PartialEq, Eq)]
pub(crate) enum Kind {
    Xlsx,
    Ods,
}

fn refuse_size<T>() -> Result<T> {
    refuse!(
        TooLarge,
        "it unpacks to more than the limit of {} MiB; save the jobs' sheet as CSV",
        MAX_UNPACKED_BYTES >> 20
    )
}

/// The cells in the rectangles from A1 to each sheet's last value, and the text in them.
#[derive(Default)]
pub(crate) struct Extent {
    earlier_sheets: usize,
    rows: usize,
    columns: usize,
    text_bytes: u64,
}

impl Extent {
    pub(crate) fn next_sheet(&mut self) {
        *self = Self {
            earlier_sheets: self.earlier_sheets + self.rows * self.columns,
            rows: 0,
            columns: 0,
            ..*self
        };
    }

    pub(crate) fn reach(&mut self, rows: usize, columns: usize) -> Result<()> {
        self.rows = self.rows.max(rows);
        self.columns = self.columns.max(columns);
        if self.rows.saturating_mul(self.columns) > MAX_CELLS - self.earlier_sheets {
            refuse!(
                TooLarge,
                "a sheet's values span {} rows and {} columns, past the limit of {MAX_CELLS} cells; delete any stray cell far from the table",
                self.rows,
                self.columns
            );
        }
        Ok(())
    }

    /// One long shared or repeated string can stand in every cell.
    pub(crate) fn add_text(&mut self, bytes: usize) -> Result<()> {
        self.text_bytes = self.text_bytes.saturating_add(bytes as u64);
        if self.text_bytes > MAX_UNPACKED_BYTES { refuse_size() } else { Ok(()) }
    }
}

pub(crate) fn check_archive(bytes: &[u8]) -> Result<Kind> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > MAX_UNPACKED_BYTES.into()) {
        return refuse_size();
    }
    // The sizes that an archive states may be false.
    let mut left = MAX_UNPACKED_BYTES + 1;
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(damaged)?;
        left -= std::io::copy(&mut file.take(left), &mut std::io::sink()).map_err(damaged)?;
        if left == 0 {
            return refuse_size();
        }
    }
    match archive.by_name("content.xml") {
        Ok(content) => check_ods_extent(BufReader::new(content)).map(|()| Kind::Ods),
        Err(_) => Ok(Kind::Xlsx),
    }
}

/// calamine expands an ods file's repeated rows and cells as it opens it.
fn check_ods_extent(content: impl BufRead) -> Result<()> {
    let attribute = |tag: &BytesStart<'_>, name: &str| {
        tag.try_get_attribute(name).ok().flatten().map(|found| found.value.into_owned())
    };
    let repeats = |tag: &BytesStart<'_>, name: &str| {
        attribute(tag, name).map_or(1, |count| count.parse().unwrap_or(usize::MAX))
    };
    let mut xml = quick_xml::Reader::from_reader(content);
    let mut buffer = Vec::new();
    let mut extent = Extent::default();
    let mut rows = 0usize;
    let mut columns = 0usize;
    let mut row_copies = 1usize;
    let mut copies = 0usize;
    loop {
        buffer.clear();
        let start = xml.buffer_position();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            Event::Start(tag) | Event::Empty(tag) => match tag.name().into_inner() {
                "table:table" => {
                    extent.next_sheet();
                    rows = 0;
                }
                "table:table-row" => {
                    row_copies = repeats(&tag, "table:number-rows-repeated");
                    rows = rows.saturating_add(row_copies);
                    columns = 0;
                    copies = 0;
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    let cell_copies = repeats(&tag, "table:number-columns-repeated");
                    columns = columns.saturating_add(cell_copies);
                    copies = 0;
                    let has_content = tag.attributes().flatten().any(|found| {
                        let key = found.key.into_inner();
                        key.starts_with("office:") || key == "table:formula"
                    });
                    if has_content {
                        extent.reach(rows, columns)?;
                        copies = cell_copies.saturating_mul(row_copies);
                    }
                }
                _ => {}
            },
            _ => {}
        }
        if copies > 1 {
            let event_bytes = (xml.buffer_position() - start) as usize;
            extent.add_text(copies.saturating_mul(event_bytes))?;
        }
    }
}
