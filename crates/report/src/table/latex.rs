//! Booktabs tables that pdflatex compiles with no other package.

use super::{Cell, Table, printable};

/// Shows its second argument if the engine and its font have that first letter, and else the third.
const OTHER_SCRIPTS: &str = r"% Text in other scripts is spelled in Latin letters unless XeLaTeX or LuaLaTeX has a font for it.
% To set it yourself, define \smtwttext first, as in \newcommand{\smtwttext}[3]{#2}.
\providecommand{\smtwttext}[3]{\ifdefined\Umathchar\iffontchar\font#1 #2\else#3\fi\else#3\fi}
";

impl Table {
    pub(crate) fn latex(&self) -> String {
        let alignment: String = (0..self.header.len())
            .map(|column| if self.is_numeric(column) { 'r' } else { 'l' })
            .collect();
        let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
        let mut source =
            String::from("% Needs \\usepackage{booktabs}.\n\\begin{table}\n\\centering\n");
        source += &format!(
            "\\caption{{{}}}\n\\begin{{tabular}}{{{alignment}}}\n\\toprule\n",
            escaped(&self.caption)
        );
        source += &line(self.header.iter().map(|name| escaped(name)).collect());
        source += "\\midrule\n";
        for (index, row) in self.rows.iter().enumerate() {
            if self.breaks.contains(&index) {
                source += "\\addlinespace\n";
            }
            let cell = |cell: &Cell| match cell {
                Cell::Text(text) => escaped(text),
                Cell::Number(digits) => digits.replace('-', "$-$").replace('<', "$<$"),
                Cell::Dash => "--".into(),
            };
            source += &line(row.iter().map(cell).collect());
        }
        if source.contains("\\smtwttext") {
            source.insert_str(0, OTHER_SCRIPTS);
        }
        source + "\\bottomrule\n\\end{tabular}\n\\end{table}\n"
    }
}

/// pdflatex stops at a letter that its fonts lack.
fn is_in_default_fonts(letter: char) -> bool {
    matches!(letter, ' '..='~' | '–' | '—' | '°' | '±' | 'µ' | 'α'..='ω' | 'À'..='ž')
        && !"ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".contains(letter)
}

fn escaped(text: &str) -> String {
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
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{letter}"),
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
