//! The error for a workbook that cannot be opened.

use crate::{ReadError, ReadErrorKind};

pub(super) fn damaged(cause: impl std::fmt::Display) -> ReadError {
    ReadError::new(
        ReadErrorKind::Malformed,
        format!(
            "it cannot be opened as an xlsx, xls or ods workbook ({cause}); save it again, without a password, or as CSV"
        ),
    )
}
