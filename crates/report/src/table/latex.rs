//! Booktabs tables that pdflatex compiles with no other package.

use super::{Cell, Table, printable};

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
        source + "\\bottomrule\n\\end{tabular}\n\\end{table}\n"
    }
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
        ' '..='~' | '–' | '—' | '°' | '±' | 'µ' => letter.into(),
        'À'..='ÿ' if !"ÐðÞþ".contains(letter) => letter.into(),
        // pdflatex stops at a letter that its fonts lack.
        _ => format!("{{[}}U+{:04X}{{]}}", letter as u32),
    };
    printable(text).chars().map(escape).collect::<String>().replace("--", "-{}-")
}
