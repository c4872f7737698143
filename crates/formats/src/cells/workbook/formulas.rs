//! Formulas whose values were never worked out, as libraries that write workbooks leave them.

use std::io::{BufReader, Cursor};

use calamine::{Data, XlsxFormulaMetadata};
use quick_xml::events::Event;

use crate::cells::grid::{Formula, column_letters};

/// A row and a column, from 0.
pub(super) type Place = (usize, usize);

/// A sheet's formulas, by what is stored for them.
#[derive(Default)]
pub(super) struct Formulas {
    pub(super) without_value: Vec<(Place, Formula)>,
    pub(super) zeros: Vec<(Place, Formula)>,
    /// Some formula has a value other than 0, so its writer did calculate.
    pub(super) has_results: bool,
}

impl Formulas {
    pub(super) fn add(&mut self, place: Place, text: &str, value: &Data) {
        match value {
            Data::Empty => self.without_value.push((place, kind(text, place))),
            Data::Int(0) | Data::Float(0.0) => self.zeros.push((place, kind(text, place))),
            _ => self.has_results = true,
        }
    }
}

/// Empty where a cell only shares another's formula.
pub(super) fn text(formula: &XlsxFormulaMetadata) -> &str {
    match formula {
        XlsxFormulaMetadata::Normal { formula } | XlsxFormulaMetadata::Shared { formula, .. } => {
            formula
        }
        _ => "",
    }
}

fn kind(text: &str, (row, column): Place) -> Formula {
    const SUMMARIES: [&str; 8] =
        ["SUM", "SUBTOTAL", "SUMPRODUCT", "AVERAGE", "MAX", "MIN", "COUNT", "COUNTA"];
    let text = text.to_uppercase().replace(['$', '.'], "");
    let Some((function, arguments)) = text.trim_start_matches(['O', 'F', ':', '=']).split_once('(')
    else {
        return Formula::Other;
    };
    // A range ends in its own column, or in its own row where each job has a column. A table's
    // column goes by a name in brackets.
    let end = arguments.rsplit_once(':').map_or("", |range| range.1).trim_end_matches([')', ']']);
    let (letters, digits) = end.split_at(end.find(char::is_numeric).unwrap_or(end.len()));
    let is_in_line = letters == column_letters(column) || digits == (row + 1).to_string();
    if SUMMARIES.contains(&function) && (is_in_line || function == "SUBTOTAL") {
        Formula::Summary
    } else {
        Formula::Other
    }
}

/// Whether an xlsx workbook asks to be recalculated when it is opened.
pub(super) fn awaits_recalculation(bytes: &[u8]) -> bool {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return false };
    let Ok(workbook) = archive.by_name("xl/workbook.xml") else { return false };
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(workbook));
    let mut buffer = Vec::new();
    loop {
        match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(tag) | Event::Empty(tag)) if tag.local_name().as_ref() == "calcPr" => {
                let flag = tag.try_get_attribute("fullCalcOnLoad").ok().flatten();
                return flag.is_some_and(|flag| ["1", "true"].contains(&&*flag.value));
            }
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => buffer.clear(),
        }
    }
}
