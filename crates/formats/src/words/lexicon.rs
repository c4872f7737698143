//! From a heading's text to its words, and from those to the concepts in `lexicon.txt`.

use std::collections::HashMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

macro_rules! concepts {
    ($($name:ident),*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Concept { $($name),* }

        const NAMES: &[&str] = &[$(stringify!($name)),*];
    };
}

concepts! {
    Job, Order, Name, Number, Instance, Processing, Time, Work, Weight, Price, Lateness, Mass,
    Priority, Rank, High, Low, Summary,
    Extreme,
    Due, VagueDue, Date, Setup, Initial, Family, Kind, Release, Earliness, Alpha, Precedence, Downtime, Machine,
    Change, VagueSetup, VagueRelease,
    Start, Result, Derived, Total, Other, Filler, Optimum, Best, Reference, Objective,
    NoCost, Size, File, Millisecond, Second, Minute, Hour, Shift, Day, Week, Month
}

/// A bit for each [`Concept`].
type Concepts = u64;

fn bit(concept: Concept) -> Concepts {
    1 << concept as u32
}

/// The most words in a phrase, or Chinese letters in a word.
const LONGEST_PHRASE: usize = 4;

#[derive(Default)]
struct Lexicon {
    phrases: HashMap<String, Concepts>,
    stems: Vec<(String, Concepts)>,
}

static LEXICON: LazyLock<Lexicon> = LazyLock::new(|| {
    let mut lexicon = Lexicon::default();
    let lines = include_str!("lexicon.txt").lines();
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let mut fields = line.split_whitespace();
        let name = fields.next().expect("the line is not empty").replace('_', "");
        let index = NAMES.iter().position(|known| known.eq_ignore_ascii_case(&name));
        let concept = 1 << index.expect("the lexicon lists known concepts");
        for term in fields.skip(1) {
            let phrase = split(term).0.join(" ");
            if term.ends_with('*') {
                lexicon.stems.push((phrase, concept))
            } else {
                *lexicon.phrases.entry(phrase).or_default() |= concept
            }
        }
    }
    lexicon
});

impl Lexicon {
    fn look_up(&self, phrase: &str) -> Concepts {
        let singular = phrase.strip_suffix('s').filter(|stem| stem.len() > 1);
        let whole = [phrase].into_iter().chain(singular).filter_map(|form| self.phrases.get(form));
        let stems =
            self.stems.iter().filter(|stem| phrase.starts_with(&stem.0) && !phrase.contains(' '));
        whole.chain(stems.map(|stem| &stem.1)).fold(0, |all, concepts| all | concepts)
    }
}

/// The words outside brackets and those inside, in lower case and without accents. Chinese has
/// no spaces, so each of its letters is a word.
fn split(text: &str) -> (Vec<String>, Vec<String>) {
    let mut parts = [String::new(), String::new()];
    let mut depth = 0usize;
    let mut after_lower = false;
    for letter in text.chars().take(200).nfkd().filter(|&letter| !is_combining_mark(letter)) {
        let part = &mut parts[depth.min(1)];
        match letter {
            '(' | '[' | '【' => depth += 1,
            ')' | ']' | '】' => depth = depth.saturating_sub(1),
            'ı' => part.push('i'),
            'ł' | 'Ł' => part.push('l'),
            'ß' => part.push_str("ss"),
            '\u{3400}'..='\u{9FFF}' => part.extend([' ', letter, ' ']),
            _ => {
                // A capital after a small letter starts a word, as in "dueDate".
                if after_lower && letter.is_uppercase() {
                    part.push(' ');
                }
                part.extend(letter.to_lowercase());
            }
        }
        after_lower = letter.is_lowercase();
    }
    let words = |part: &String| {
        let words = part.split(|letter: char| !letter.is_alphanumeric());
        words.filter(|word| !word.is_empty()).map(String::from).collect()
    };
    (words(&parts[0]), words(&parts[1]))
}

/// A word or a known phrase.
pub(crate) struct Term {
    pub(crate) text: String,
    concepts: Concepts,
}

impl Term {
    pub(crate) fn is(&self, concept: Concept) -> bool {
        self.concepts & bit(concept) != 0
    }
}

/// The terms of a heading, without fillers such as "of".
pub(crate) struct Terms(Vec<Term>);

impl std::ops::Deref for Terms {
    type Target = [Term];

    fn deref(&self) -> &[Term] {
        &self.0
    }
}

impl Terms {
    /// Those outside brackets, and those inside.
    pub(crate) fn of(text: &str) -> (Self, Self) {
        let (outside, inside) = split(text);
        (Self::of_words(outside), Self::of_words(inside))
    }

    pub(crate) fn outside_brackets(text: &str) -> Self {
        let (outside, _) = split(text);
        Self::of_words(outside)
    }

    /// The longest known phrase wins at each place.
    fn of_words(mut words: Vec<String>) -> Self {
        // No Italian heading starts or ends with "di", so there it is the due date of job i.
        let is_symbol = |word: Option<&String>| word.is_some_and(|word| word == "di");
        let has_symbol = is_symbol(words.first()) || is_symbol(words.last());
        words.retain(|word| {
            (has_symbol && word == "di") || LEXICON.phrases.get(word) != Some(&bit(Concept::Filler))
        });
        let mut terms = Vec::new();
        let mut rest = &words[..];
        while !rest.is_empty() {
            let (length, term) = (1..=rest.len().min(LONGEST_PHRASE))
                .rev()
                .map(|length| (length, rest[..length].join(" ")))
                .map(|(length, text)| (length, Term { concepts: LEXICON.look_up(&text), text }))
                .find(|(length, term)| *length == 1 || term.concepts != 0)
                .expect("a single word is always a term");
            terms.push(term);
            rest = &rest[length..];
        }
        Self(terms)
    }

    pub(crate) fn has(&self, concept: Concept) -> bool {
        self.0.iter().any(|term| term.is(concept))
    }

    /// There are terms, and each is one of `concepts`.
    pub(crate) fn only(&self, concepts: &[Concept]) -> bool {
        !self.0.is_empty()
            && self.0.iter().all(|term| concepts.iter().any(|&concept| term.is(concept)))
    }
}

/// How many of the words in `text` that go beyond ASCII are in the lexicon.
pub(crate) fn known_non_ascii_words(text: &str) -> usize {
    let cells = text.split([',', ';', '\t', '\n', '\r', ' ']).filter(|cell| !cell.is_ascii());
    let terms = cells.take(100).flat_map(|cell| Terms::outside_brackets(cell).0);
    terms.filter(|term| term.concepts != 0 && term.text.len() > 3).count()
}
