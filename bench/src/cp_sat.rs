//! OR-Tools CP-SAT, as the shipped example program, beside `exact` and `dynasearch`.

use crate::workshop::{Workshop, bench_folder, python_with};

pub(crate) fn beside_ours(workshop: &Workshop) {
    let examples = bench_folder().join("../examples/programs");
    let python = python_with(&examples.join("requirements.txt"));
    let script = examples.join("cp_sat.py");
    let experiment = format!(
        "metric = 'gap'\nreferences = 'exact'
         [[instances]]\ngenerate = {{ jobs = [40, 100], rdd = [0.2, 0.6], tf = [0.4, 0.8] }}
         [[algorithms]]\nname = 'command'\nlabel = 'CP-SAT'\nseconds = 10
         command = [{python:?}, {script:?}, '{{instance}}', '{{seed}}', '{{seconds}}']
         [[algorithms]]\nname = 'exact'\nseconds = 10
         [[algorithms]]\nname = 'dynasearch'\nseconds = 10\ntarget = 'reference'"
    );
    workshop.write("cp-sat.toml", &experiment);
    workshop.smtwt("run cp-sat.toml");
    println!(
        "One core and 10 s for each run. Dynasearch stops at the optimum, and the others at a proof.\n"
    );
    let table = std::fs::read_to_string(workshop.path("out/cp-sat/tables/timings-by-size.md"));
    println!("{}", table.expect("the report's table"));
}
