//! What a column holds, by the words of its heading.

use super::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// Of several columns for one role, the one of highest rank is read.
    Read(Role, Rank),
    /// Data of another scheduling problem, which this names.
    Foreign(&'static str),
    /// Says which instance a row belongs to.
    Instance,
    /// Known to be no weight: a machine, say, or a result of an old schedule.
    Extra,
    Unknown,
}

/// How surely a heading names its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    /// "Time", "No."
    Vague,
    /// "Order"
    Likely,
    /// "Processing time", "Job"
    Clear,
    /// "Job name", which beats a job's number.
    Preferred,
}

pub(crate) fn role_of_heading(heading: &str) -> Option<Role> {
    if let Meaning::Read(role, _) = meaning(heading) { Some(role) } else { None }
}

/// The lower-case words outside brackets, and the text inside them.
fn words(heading: &str) -> (Vec<String>, String) {
    let (mut outside, mut inside, mut depth, mut after_lower) =
        (String::new(), String::new(), 0usize, false);
    for letter in heading.chars().take(200) {
        match letter {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ if depth > 0 => inside.extend(letter.to_lowercase()),
            _ if after_lower && letter.is_uppercase() => {
                outside.extend([' '].into_iter().chain(letter.to_lowercase()))
            }
            _ => outside.extend(letter.to_lowercase()),
        }
        after_lower = letter.is_lowercase();
    }
    let words = outside
        .split(|letter: char| !letter.is_alphanumeric() || "ⱼᵢ".contains(letter))
        .filter(|word| !word.is_empty());
    (words.map(String::from).collect(), inside)
}

pub(crate) fn meaning(heading: &str) -> Meaning {
    let (words, inside) = words(heading);
    // A symbol in brackets says more than a vague word: "Cost (w_j)". "(d)" is days.
    let bracketed = if inside.trim() == "d" && !words.is_empty() {
        Meaning::Unknown
    } else {
        meaning_of(&self::words(&inside).0)
    };
    match (meaning_of(&words), bracketed) {
        (
            Meaning::Unknown | Meaning::Read(Role::Time, Rank::Vague),
            Meaning::Read(role, Rank::Clear),
        ) if role != Role::Name => bracketed,
        (Meaning::Unknown, _) if heading.trim() == "#" => Meaning::Read(Role::Name, Rank::Vague),
        (meaning, _) => meaning,
    }
}

fn meaning_of(words: &[String]) -> Meaning {
    let among = |list: &str, word: &str| {
        list.split(' ').any(|known| {
            known == word
                || word.strip_suffix('s').is_some_and(|stem| stem == known && stem.len() > 1)
        })
    };
    let has = |list: &str| words.iter().any(|word| among(list, word));
    let only = |list: &str| !words.is_empty() && words.iter().all(|word| among(list, word));
    // A symbol with or without an index or a unit: p, pj, p_j, p_i, p_hours.
    let symbol = |letters: &str| {
        let bare: String = words
            .iter()
            .filter(|word| time_unit(word).is_none() || word.len() == 1)
            .map(String::as_str)
            .collect();
        letters.split(' ').any(|letter| {
            bare.strip_prefix(letter).is_some_and(|index| ["", "j", "i", "k"].contains(&index))
        })
    };
    let is_price = has("weight cost penalty penalties rate fee fine charge");
    let is_lateness = has("tardiness tardy late lateness delay overdue");

    if words.len() > 7 {
        Meaning::Unknown
    } else if has("setup setuptime changeover") || (has("set") && has("up")) {
        Meaning::Foreign("setup times")
    } else if (has("earliness early") && is_price) || has("alpha α") {
        Meaning::Foreign("earliness weights")
    } else if has(
        "release released releasedate releasetime ready readytime arrival available availability earliest",
    ) || symbol("r")
    {
        Meaning::Foreign("release dates")
    } else if has("predecessor precedence successor") {
        Meaning::Foreign("precedence constraints")
    } else if has("weighted cumulative cum ratio slack")
        || (has("total") && (is_price || is_lateness))
        || (symbol("wt wjt wit pw wp pjw wjp") && words[0] != "wt")
    {
        Meaning::Extra
    } else if has("weight weighting") && has("kg g lb ton tonne") {
        Meaning::Unknown
    } else if has("weight weighting penalty penalties priority priorities prio importance")
        || (is_lateness && is_price)
        || symbol("w wt wgt")
    {
        Meaning::Read(Role::Weight, Rank::Clear)
    } else if has("due duedate duetime deadline") || (has("dead") && has("line")) || symbol("d dd")
    {
        Meaning::Read(Role::Due, Rank::Clear)
    } else if has("delivery promised") && has("date day") {
        Meaning::Read(Role::Due, Rank::Vague)
    } else if is_lateness
        || has(
            "start starting begin end finish finishing completion completed flow flowtime waiting earliness",
        )
        || symbol("c l")
    {
        Meaning::Extra
    } else if has("processing processingtime processtime proctime ptime duration dur runtime")
        || symbol("p pt")
        || (has("time") && has("process proc run execution exec service production operation work"))
    {
        Meaning::Read(Role::Time, Rank::Clear)
    } else if !only("job task") && only("job task time length hour minute process") {
        Meaning::Read(Role::Time, Rank::Vague)
    } else if only("instance problem id no number") && has("instance problem") {
        Meaning::Instance
    } else if only(
        "job task order work name label title id no nr num number code j i jobid jobname index",
    ) && !only("index work")
    {
        let rank = if has("name label title jobname") {
            Rank::Preferred
        } else if has("job task jobid") {
            Rank::Clear
        } else if has("order id") {
            Rank::Likely
        } else {
            Rank::Vague
        };
        Meaning::Read(Role::Name, rank)
    } else if has(
        "machine colour color index idx position pos sequence seq rank row unnamed customer status note comment description",
    ) {
        Meaning::Extra
    } else {
        Meaning::Unknown
    }
}

/// The unit of time that a heading states, if any.
pub(crate) fn unit(heading: &str) -> Option<&'static str> {
    let (outside, inside) = words(heading);
    let spelled_out =
        outside.iter().skip(1).filter(|word| word.len() > 1).find_map(|word| time_unit(word));
    // "Due date (d)" may give its symbol and not its unit.
    words(&inside)
        .0
        .iter()
        .filter(|word| *word != "d")
        .find_map(|word| time_unit(word))
        .or(spelled_out)
}

pub(crate) fn time_unit(word: &str) -> Option<&'static str> {
    Some(match word {
        "s" | "sec" | "secs" | "second" | "seconds" => "seconds",
        "min" | "mins" | "minute" | "minutes" => "minutes",
        "h" | "hr" | "hrs" | "hour" | "hours" => "hours",
        "day" | "days" => "days",
        "week" | "weeks" => "weeks",
        _ => return None,
    })
}

#[test]
fn headings_are_matched_by_their_words() {
    let assert_all = |headings: &str, is_right: fn(Meaning) -> bool| {
        headings.split('|').for_each(|heading| {
            assert!(is_right(meaning(heading)), "{heading}: {:?}", meaning(heading))
        });
    };
    assert_all(
        "p|P|pj|p_j|Pi|$p_{j}$|pⱼ|p(j)|p [min]|p_hours|ProcessingTime|PROCESSING_TIMES|Proc. time|Duration (d)|Time (p_j)|Total processing time",
        |meaning| meaning == Meaning::Read(Role::Time, Rank::Clear),
    );
    assert_all(
        "w|Wj|wt|Weights|priority|Tardiness cost|Penalty per day late|late fee [€/h]|Cost (w)|job weight",
        |meaning| meaning == Meaning::Read(Role::Weight, Rank::Clear),
    );
    assert_all("d|d_i|Due|due-date|DueDates|Deadline (h)|due time", |meaning| {
        meaning == Meaning::Read(Role::Due, Rank::Clear)
    });
    assert_all("Job|Jobs|job_id|Task name|#|No.|Order", |meaning| {
        matches!(meaning, Meaning::Read(Role::Name, _))
    });
    assert_all("r_j|Release date|ready time|Set-up time|Earliness penalty|alpha", |meaning| {
        matches!(meaning, Meaning::Foreign(_))
    });
    assert_all(
        "Weighted tardiness|w_j T_j|w*T|p/w|Tardiness|Start time|C_j|Machine name|Unnamed: 0|Total penalty",
        |meaning| meaning == Meaning::Extra,
    );
    assert_all("cost|value|Quantity|x|Profit|", |meaning| meaning == Meaning::Unknown);
}
