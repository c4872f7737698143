//! Every known heading is read in a whole table, in each way to write one.

use smtwt_formats::{ReadErrorKind, ReadOptions, Reading, canonical_csv, read};

const HEADER: [&str; 4] = ["job", "p", "w", "d"];
const JOBS: [[&str; 4]; 3] =
    [["A", "30", "4", "70"], ["B", "33", "9", "60"], ["C", "41", "8", "50"]];
const EXPECTED: &str = "job,processing_time,weight,due_date\nA,30,4,70\nB,33,9,60\nC,41,8,50\n";

/// For each column, headings that a release has read.
const RELEASED: [&str; 4] = [
    "Job|Jobs|job_id|Task name|#|No.|Order|Work order|Job index|jobid|jobname|j|i|Label|Title|Nr|Num|Code|Trabajo|Tâche|Auftrag|Zadanie|İş No|工件编号",
    "P|pj|p_j|pi|Pi|p_i|pk|pt|$p_{j}$|pⱼ|pᵢ|p(j)|p(i)|p [min]|p_hours|pi (h)|ProcessingTime|PROCESSING_TIMES|Proc. time|Duration (d)|Time (p_j)|Time (pi)|Total processing time|Run time|Execution time|Service time|Job length|Process|Hours|p_times|Tiempo de proceso|Tempo de processamento|Temps d'exécution|Tempo di lavorazione|Czas wykonania|İŞLEM SÜRESİ|加工时间（小时）",
    "W|Wj|w_j|wi|Wi|w_i|wᵢ|wk|wt|wgt|Weights|Tardiness cost|Penalty per day late|late fee [€/h]|Delay charge|Overdue fine|Cost (w)|Cost (wi)|job weight|Ağırlığı",
    "D|dj|d_j|di|Di|DI|d_i|dᵢ|dk|dd|ddi|$d_i$|d(i)|di (h)|di_hours|hours di|Limit (di)|Due|due-date|DueDates|Deadline (h)|Dead line|due time|Delivery date|Date of delivery|Promised ship date|Delivery target day|d_dates|Fecha de entrega|Date d'échéance|Data di consegna|Fälligkeit|Teslim süresi|交货期",
];

/// The words of the lexicon for these concepts.
fn lexicon(concepts: &[&str]) -> Vec<String> {
    let lines = include_str!("../src/words/lexicon.txt").lines();
    let lines = lines.filter(|line| concepts.contains(&line.split(' ').next().unwrap()));
    let words = lines.flat_map(|line| line.split_whitespace().skip(2));
    let words: Vec<String> = words.map(|word| word.replace('_', " ").replace('*', "")).collect();
    assert!(words.len() > 10, "{concepts:?}");
    words
}

/// With commas, semicolons, tabs and aligned spaces, with a column for each job, and as JSON.
fn tables(header: [&str; 4]) -> Vec<String> {
    let rows: Vec<[&str; 4]> = [header].into_iter().chain(JOBS).collect();
    let separated = |separator: &str| rows.iter().map(|row| row.join(separator) + "\n").collect();
    let line = |column: usize| rows.iter().map(|row| row[column]).collect::<Vec<_>>().join(",");
    let vector =
        |column: usize| format!("\"{}\":{:?}", header[column], JOBS.map(|job| job[column]));
    let mut tables = Vec::from([",", ";", "\t", "   "].map(separated));
    if header[0] != "#" {
        tables.push([0, 1, 2, 3].map(line).join("\n"));
    }
    tables.push(format!("{{{}}}", [0, 1, 2, 3].map(vector).join(",")));
    if header.iter().all(|heading| !heading.contains(' ')) {
        tables.push(separated(" "));
    }
    tables
}

/// The tables that are not read as [`EXPECTED`], with what became of them.
fn faults(header: [&str; 4]) -> Vec<String> {
    let fault = |table: String| {
        let reading = read(table.as_bytes(), "", &ReadOptions::default());
        let found = reading.map(|reading| canonical_csv(&reading.problems));
        (found.as_deref() != Ok(EXPECTED)).then(|| format!("{table:?} => {found:?}\n"))
    };
    tables(header).into_iter().filter_map(fault).collect()
}

fn faults_in_column(column: usize, heading: &str) -> Vec<String> {
    let mut header = HEADER;
    header[column] = heading;
    faults(header)
}

#[test]
fn every_heading_that_a_release_read_is_read() {
    let mut found = Vec::new();
    for (column, headings) in RELEASED.into_iter().enumerate() {
        found.extend(headings.split('|').flat_map(|heading| faults_in_column(column, heading)));
    }
    for index in ["i", "j", "k", "_i", "_j", "ᵢ", "ⱼ", "(i)", "[j]"] {
        let [time, weight, due] = ["p", "w", "d"].map(|symbol| format!("{symbol}{index}"));
        found.extend(faults(["job", &time, &weight, &due]));
    }
    assert!(found.is_empty(), "{}", found.concat());
}

#[test]
fn every_word_of_the_lexicon_heads_its_column() {
    let beside = |concept: &str, word: &str| -> Vec<String> {
        lexicon(&[concept]).iter().map(|known| format!("{known} {word}")).collect()
    };
    let columns = [
        lexicon(&["job", "order", "name", "number"]),
        [lexicon(&["processing", "time"]), beside("work", "time")].concat(),
        [lexicon(&["weight", "priority"]), beside("lateness", "cost"), beside("price", "late")]
            .concat(),
        lexicon(&["due", "vague_due"]),
    ];
    let mut found = Vec::new();
    for (column, headings) in columns.iter().enumerate() {
        found.extend(headings.iter().flat_map(|heading| faults_in_column(column, heading)));
    }
    assert!(found.is_empty(), "{}", found.concat());
}

#[test]
fn every_word_for_another_problem_is_refused_and_every_word_for_a_result_ignored() {
    let read_with = |heading: &str| {
        let table = format!("job,p,w,d,{heading}\nA,30,4,70,5\nB,33,9,60,5\nC,41,8,50,5\n");
        read(table.as_bytes(), "", &ReadOptions::default())
    };
    for heading in lexicon(&["setup", "release"]) {
        let is_plain = |reading: Reading| reading.problems[0].instance.is_plain();
        assert!(!read_with(&heading).is_ok_and(is_plain), "{heading}");
    }
    for heading in lexicon(&["alpha", "precedence", "downtime"]) {
        assert_eq!(read_with(&heading).unwrap_err().kind(), ReadErrorKind::AnotherProblem);
    }
    for heading in lexicon(&["start", "result", "derived", "lateness", "machine", "other"]) {
        assert_eq!(canonical_csv(&read_with(&heading).unwrap().problems), EXPECTED, "{heading}");
    }
}
