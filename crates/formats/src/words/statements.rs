//! What a line says about the whole instance.

/// The number of jobs that a row states: `40`, `n = 40` or `40 jobs`.
pub(crate) fn stated_count<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<u128> {
    let text = cells.clone().take(6).map(str::to_lowercase).collect::<Vec<_>>().join(" ");
    let (numbers, words): (Vec<&str>, Vec<&str>) = text
        .split([' ', '=', ':', '_'])
        .filter(|word| !word.is_empty())
        .partition(|word| word.parse::<f64>().is_ok());
    let is_label = [
        "",
        "n",
        "jobs",
        "njobs",
        "n jobs",
        "numjobs",
        "num jobs",
        "number of jobs",
        "job count",
        "size",
        "problem size",
        "tasks",
    ]
    .contains(&&*words.join(" "));
    if let ([number], true) = (&numbers[..], is_label && cells.count() <= 6) {
        crate::Decimal::parse(number)?.count()
    } else {
        None
    }
}
