//! The one way in which a file is opened, whatever it is expected to hold.

use super::encoding::{Text, decode_text};
use super::limits::{check_extent, check_size};
use super::numbers::RECALCULATION_ADVICE;
use super::workbook::{self, Sheet};
use crate::error::{Result, listed, quoted, refuse};
use crate::reader::Reader;

pub(crate) enum Source {
    Text(String),
    /// The sheet that the user chose, or all that are visible and not empty.
    Sheets(Vec<Sheet>),
}

impl Source {
    pub(crate) fn open(bytes: &[u8], reader: &mut Reader<'_>) -> Result<Self> {
        Ok(Self::with_other_sheets(bytes, reader)?.0)
    }

    /// Also gives the sheets that are hidden or were not chosen.
    pub(crate) fn with_other_sheets(
        bytes: &[u8],
        reader: &mut Reader<'_>,
    ) -> Result<(Self, Vec<Sheet>)> {
        check_size(bytes)?;
        if !workbook::is_workbook(bytes) {
            let Text { text, note } = decode_text(bytes)?;
            if let Some(note) = note {
                reader.note(note);
            }
            check_extent(&text)?;
            return Ok((Self::Text(text), Vec::new()));
        }
        let sheets = workbook::load(bytes)?;
        let (sheets, others): (Vec<Sheet>, _) = match &reader.options.sheet {
            Some(wanted) if sheets.iter().all(|sheet| !sheet.name.eq_ignore_ascii_case(wanted)) => {
                let names = listed(sheets.iter().map(|sheet| &*sheet.name));
                refuse!("it has no sheet {}, only {names}", quoted(wanted))
            }
            Some(wanted) => {
                sheets.into_iter().partition(|sheet| sheet.name.eq_ignore_ascii_case(wanted))
            }
            None => sheets
                .into_iter()
                .partition(|sheet| sheet.is_visible && !sheet.grid.rows.is_empty()),
        };
        for sheet in &sheets {
            if let Some(place) = &sheet.doubtful_zero {
                let name = quoted(&sheet.name);
                let doubt = "the formula's 0 may never have been calculated";
                reader
                    .warn(None, format!("sheet {name}: {place}: {doubt}; {RECALCULATION_ADVICE}"));
            }
        }
        Ok((Self::Sheets(sheets), others))
    }
}
