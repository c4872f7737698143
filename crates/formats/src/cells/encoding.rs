//! From bytes to text, however it was saved.

use encoding_rs::{
    BIG5, Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254,
};

use super::limits::check_size;
use crate::error::{Result, refuse};
use crate::words::known_non_ascii_words;

/// The encoding, and a note if it is a guess or the text has broken letters.
fn detect(bytes: &[u8]) -> (&'static Encoding, Option<&'static str>) {
    let zeros = |parity: usize| {
        bytes.iter().take(2000).skip(parity).step_by(2).filter(|&&byte| byte == 0).count()
    };
    let mostly = bytes.len().min(2000) / 4;
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return (encoding, None);
    }
    // In UTF-16, every other byte of ASCII text is 0.
    if zeros(1) > mostly {
        return (UTF_16LE, None);
    }
    if zeros(0) > mostly {
        return (UTF_16BE, None);
    }
    let mut valid_non_ascii = 0;
    let mut invalid = 0;
    for chunk in bytes.utf8_chunks() {
        valid_non_ascii += chunk.valid().bytes().filter(|byte| !byte.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    if invalid == 0 {
        (UTF_8, None)
    } else if valid_non_ascii > 3 * invalid {
        (UTF_8, Some("some bytes are not UTF-8, and are shown as \u{FFFD}"))
    } else {
        code_page(&bytes[..bytes.len().min(4000)])
    }
}

/// The code page under which the most words are known headings, or else Windows-1252.
fn code_page(start: &[u8]) -> (&'static Encoding, Option<&'static str>) {
    macro_rules! page {
        ($encoding:ident, $name:literal) => {
            (
                $encoding,
                Some(concat!(
                    "it is not UTF-8, so it was read as ",
                    $name,
                    "; if names look wrong, save it as UTF-8"
                )),
            )
        };
    }
    let pages = [
        page!(BIG5, "Big5"),
        page!(GBK, "GBK"),
        page!(WINDOWS_1254, "Windows-1254"),
        page!(WINDOWS_1250, "Windows-1250"),
        page!(WINDOWS_1252, "Windows-1252"),
    ];
    // Of pages that tie, `max_by_key` takes the last.
    let best = pages.into_iter().max_by_key(|page| known_non_ascii_words(&page.0.decode(start).0));
    best.expect("there are pages")
}

/// A file's text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Text {
    /// Its lines end in `\n`.
    pub text: String,
    /// What the user should know about how it was decoded.
    pub note: Option<&'static str>,
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else a code page of Windows.
pub fn decode_text(bytes: &[u8]) -> Result<Text> {
    check_size(bytes)?;
    let (encoding, note) = detect(bytes);
    let decoded = encoding.decode(bytes).0;
    // DOS ends a file with Ctrl-Z, and a crash can leave zeros.
    let mut text = decoded.trim_end_matches(['\0', '\u{1A}']).to_string();
    if text.contains('\0') {
        refuse!(
            "it is neither a workbook nor text in UTF-8, UTF-16 or Windows-1252; unpack it, or save it as CSV"
        );
    }
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    if !text.is_ascii() {
        text = text.replace(['\u{85}', '\u{2028}'], "\n").replace(['\u{FEFF}', '\u{200B}'], "");
    }
    // Text pasted from a chat or a README keeps its code fence.
    if let Some(inside) =
        text.trim_end().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"))
    {
        text = inside[inside.find('\n').unwrap_or(0)..].into();
    }
    Ok(Text { text, note })
}
