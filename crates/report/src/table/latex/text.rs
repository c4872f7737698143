//! Any text as LaTeX that prints it.

use crate::table::printable;

/// pdflatex stops at a letter that its fonts lack.
fn is_in_default_fonts(letter: char) -> bool {
    matches!(letter, ' '..='~' | '–' | '—' | '°' | '±' | 'µ' | '†' | '“' | '”' | 'α'..='ω' | 'À'..='ž')
        && !"ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".contains(letter)
}

pub(super) fn escaped(text: &str) -> String {
    const GREEK: [&str; 25] = [
        "\\alpha",
        "\\beta",
        "\\gamma",
        "\\delta",
        "\\epsilon",
        "\\zeta",
        "\\eta",
        "\\theta",
        "\\iota",
        "\\kappa",
        "\\lambda",
        "\\mu",
        "\\nu",
        "\\xi",
        "o",
        "\\pi",
        "\\rho",
        "\\varsigma",
        "\\sigma",
        "\\tau",
        "\\upsilon",
        "\\phi",
        "\\chi",
        "\\psi",
        "\\omega",
    ];
    let escape = |letter: char| match letter {
        // As text these come from a font that many installations have only as a bitmap.
        '†' => "$\\dagger$".into(),
        '°' => "$^\\circ$".into(),
        '±' => "$\\pm$".into(),
        'µ' => "$\\mu$".into(),
        '×' => "$\\times$".into(),
        '÷' => "$\\div$".into(),
        '$' => "$\\$$".into(),
        '“' => "``".into(),
        '”' => "''".into(),
        '#' | '%' | '&' | '_' | '{' | '}' => format!("\\{letter}"),
        '\\' => "\\textbackslash{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '"' => "\\texttt{\"}".into(),
        // These would be read as an option of the row before, or join a ligature.
        '[' | ']' | '*' | '`' => format!("{{{letter}}}"),
        'α'..='ω' => format!("${}$", GREEK[letter as usize - 'α' as usize]),
        _ => letter.into(),
    };
    let part = |letters: &[char]| {
        if is_in_default_fonts(letters[0]) {
            return letters.iter().copied().map(escape).collect();
        }
        let word: String = letters.iter().collect();
        let latin: String = deunicode::deunicode(&word).trim().chars().map(escape).collect();
        format!("\\smtwttext{{{}}}{{{word}}}{{{latin}}}", letters[0] as u32)
    };
    let letters: Vec<char> = printable(text).chars().collect();
    let parts = letters.chunk_by(|&a, &b| is_in_default_fonts(a) == is_in_default_fonts(b));
    parts.map(part).collect::<String>().replace("--", "-{}-")
}
