//! Rows or vectors, where the line breaks allow both.

use super::order::{best_fit, larger_column};
use super::values::Block;
use crate::error::{Result, refuse};
use crate::reader::Reader;
use crate::{Layout, ReadOption};

/// The same numbers in both layouts.
pub(super) struct Arrangements {
    pub(super) rows: Vec<Block>,
    pub(super) vectors: Vec<Block>,
}

impl Arrangements {
    /// For as many lines as each has values.
    pub(super) fn choose_for_square(self, reader: &mut Reader<'_>) -> Result<Vec<Block>> {
        let has_due_dates =
            |blocks: &[Block]| blocks[0].columns.len() == 3 && larger_column(blocks).is_some();
        let usual = match (has_due_dates(&self.rows), has_due_dates(&self.vectors)) {
            (false, true) => Layout::Vectors,
            (true, true) if reader.options.columns.is_none() => self.clear_winner(reader)?,
            _ => Layout::Rows,
        };
        let (layout, blocks) = self.choose(usual, reader);
        let text = match layout {
            Layout::Rows => "read each line as a job; --layout vectors reads each as a vector",
            Layout::Vectors => "read each line as a vector; --layout rows reads each as a job",
        };
        reader.guess(ReadOption::Layout, text);
        Ok(blocks)
    }

    fn clear_winner(&self, reader: &Reader<'_>) -> Result<Layout> {
        match (best_fit(&self.rows, reader), best_fit(&self.vectors, reader)) {
            (Some(rows), Some(vectors)) if rows.rules_out(vectors) => Ok(Layout::Rows),
            (Some(rows), Some(vectors)) if vectors.rules_out(rows) => Ok(Layout::Vectors),
            _ => refuse!(
                Needs(Layout),
                "its three lines could be three jobs or three vectors; pass --layout rows or --layout vectors, and --columns"
            ),
        }
    }

    /// Takes the `usual` layout unless the values overturn it, and warns unless they bear it out.
    pub(super) fn choose(self, usual: Layout, reader: &mut Reader<'_>) -> (Layout, Vec<Block>) {
        let rows = (Layout::Rows, self.rows);
        let vectors = (Layout::Vectors, self.vectors);
        let (usual, alternative) =
            if usual == Layout::Rows { (rows, vectors) } else { (vectors, rows) };
        let fits = best_fit(&usual.1, reader).zip(best_fit(&alternative.1, reader));
        let chosen = match fits {
            Some((usual_fit, alternative_fit)) if alternative_fit.overturns(usual_fit) => {
                alternative
            }
            Some((usual_fit, alternative_fit)) if !usual_fit.rules_out(alternative_fit) => usual,
            _ => return usual,
        };
        let name = if chosen.0 == Layout::Rows { "rows" } else { "vectors" };
        reader.warn(
            ReadOption::Layout,
            format!("its values could be rows or vectors, and were read as {name}; say which with --layout rows or --layout vectors"),
        );
        chosen
    }
}
