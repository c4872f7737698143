//! Words for messages, in which users' text stays text.

pub(crate) fn shell_word(text: &str) -> String {
    shlex::try_quote(text).expect("arguments and paths hold no NUL").into()
}

/// Users' text without the control characters that a terminal would obey, but for `allowed`.
pub(crate) fn printable(text: &str, allowed: char) -> String {
    text.replace(|letter: char| letter.is_control() && letter != allowed, " ")
}

/// "1 run", "2 runs".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}
