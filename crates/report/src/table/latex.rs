//! Booktabs tables that pdflatex compiles with no other package.

use std::ops::Range;

use super::{Cell, Table, printable};

/// Shows its second argument if the engine and its font have that first letter, and else the third.
const OTHER_SCRIPTS: &str = r"% Text in other scripts is spelled in Latin letters unless XeLaTeX or LuaLaTeX has a font for it.
% To set it yourself, define \smtwttext first, as in \newcommand{\smtwttext}[3]{#2}.
\providecommand{\smtwttext}[3]{\ifdefined\Umathchar\iffontchar\font#1 #2\else#3\fi\else#3\fi}
";

/// A longer table is set in parts, which need no package and work in two columns too.
const ROWS_ON_A_PAGE: usize = 36;
/// LaTeX holds back only so many floats.
const PARTS_IN_A_ROW: usize = 12;

impl Table {
    pub(crate) fn latex(&self) -> String {
        let alignment: String = (0..self.header.len())
            .map(|column| if self.is_numeric(column) { 'r' } else { 'l' })
            .collect();
        let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
        let header = line(self.header.iter().map(|name| escaped(name)).collect());
        let mut source = String::from("% Needs \\usepackage{booktabs}.\n");
        for (number, rows) in self.parts().into_iter().enumerate() {
            source += if number > 0 && number % PARTS_IN_A_ROW == 0 { "\\clearpage\n" } else { "" };
            let caption = match number {
                0 => format!("\\caption{{{}}}", escaped(&self.caption)),
                _ => "\\addtocounter{table}{-1}\\caption[]{Continued}".into(),
            };
            source += &format!("\\begin{{table}}\n\\centering\n{caption}\n{}", self.type_size());
            source += &format!("\\begin{{tabular}}{{{alignment}}}\n\\toprule\n{header}\\midrule\n");
            for index in rows.clone() {
                if index > rows.start && self.breaks.binary_search(&index).is_ok() {
                    source += "\\addlinespace\n";
                }
                source += &line(self.rows[index].iter().map(cell).collect());
            }
            source += "\\bottomrule\n\\end{tabular}\n\\end{table}\n";
        }
        if source.contains("\\smtwttext") {
            source.insert_str(0, OTHER_SCRIPTS);
        }
        source
    }

    /// The rows of each part. A part ends with a group where it can.
    fn parts(&self) -> Vec<Range<usize>> {
        let (mut parts, mut start) = (Vec::new(), 0);
        while self.rows.len() - start > ROWS_ON_A_PAGE {
            // The space between two groups takes about half a row.
            let first = self.breaks.partition_point(|&row| row <= start);
            let fitting = self.breaks[first..]
                .iter()
                .zip(0..)
                .take_while(|(row, gaps)| *row - start + gaps / 2 <= ROWS_ON_A_PAGE);
            let end = fitting.last().map_or(start + ROWS_ON_A_PAGE, |(&row, _)| row);
            parts.push(start..end);
            start = end;
        }
        parts.push(start..self.rows.len());
        parts
    }

    /// Smaller type and tighter columns for a table that would be wider than a page's text.
    fn type_size(&self) -> &'static str {
        let letters = |column: usize| {
            self.rows
                .iter()
                .take(1000)
                .map(|row| row[column].shown())
                .chain([&*self.header[column]])
                .map(|text| text.chars().count())
                .max()
        };
        match (0..self.header.len()).filter_map(letters).map(|letters| letters + 2).sum::<usize>() {
            ..=68 => "",
            69..=90 => "\\footnotesize\\setlength{\\tabcolsep}{3pt}\n",
            _ => "\\scriptsize\\setlength{\\tabcolsep}{2pt}\n",
        }
    }
}

fn cell(cell: &Cell) -> String {
    let number = |digits: &str| digits.replace('-', "$-$").replace('<', "$<$");
    match cell {
        Cell::Text(text) => escaped(text),
        Cell::Number(digits) => number(digits),
        Cell::Marked { digits, is_best: true } => format!("\\textbf{{{}}}", number(digits)),
        Cell::Marked { digits, .. } => format!("$^\\dagger${}", number(digits)),
        Cell::Dash => "--".into(),
    }
}

/// pdflatex stops at a letter that its fonts lack.
fn is_in_default_fonts(letter: char) -> bool {
    matches!(letter, ' '..='~' | '–' | '—' | '°' | '±' | 'µ' | '†' | 'α'..='ω' | 'À'..='ž')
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
