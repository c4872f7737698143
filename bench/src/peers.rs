//! The GA beside general libraries: radiate, pymoo and DEAP. They are installed under `target/`.

use std::process::Command;

use smtwt_core::{GeneticAlgorithm, RunOptions, VectorPath, solve};

use crate::timing::{Timed, header, interleave};
use crate::workshop::{Workshop, bench_folder, field, generated, output, python_with};

/// Fewer than the paper's, as the slowest peer needs most of a second for ten.
const GENERATIONS: u64 = 30;

pub(crate) fn beside_libraries(workshop: &Workshop) {
    let peers = bench_folder().join("peers");
    let home = bench_folder().join("../target/peers");
    let mut cargo = Command::new("cargo");
    output(
        cargo
            .args(["build", "--release", "--locked", "--target-dir"])
            .arg(&home)
            .current_dir(peers.join("radiate")),
    );
    let interpreter = python_with(&peers.join("requirements.txt"));
    let python = |library: &str| {
        let mut command = Command::new(&interpreter);
        command.arg(peers.join("python_ga.py")).arg(library).env("OMP_NUM_THREADS", "1");
        command
    };
    let programs: [(&str, &dyn Fn() -> Command); 4] = [
        ("yardstick", &|| workshop.yardstick("scalar_ga")),
        ("radiate (PMX)", &|| Command::new(home.join("release/radiate-peer"))),
        ("pymoo (OX, inversion, tournament)", &|| python("pymoo")),
        ("DEAP (OX)", &|| python("deap")),
    ];

    println!(
        "N = 200 and K = {GENERATIONS}; 5 rounds. Each time is divided by that program's own evaluations.\n"
    );
    header("jobs | program | ns a gene | speed");
    for jobs in [50, 500] {
        let instance = &generated(jobs, 0.6, 0.6, 1);
        let file = &workshop.csv(instance);
        let mut names = Vec::new();
        let mut timed = Vec::<Timed<'_>>::new();
        for (name, program) in programs {
            names.push(name.to_string());
            timed.push(Box::new(move |seed| {
                let printed = output(
                    program()
                        .arg(file)
                        .args([200, GENERATIONS, seed].map(|number| number.to_string())),
                );
                field(&printed, 2) / field(&printed, 1)
            }));
        }
        for path in VectorPath::available() {
            names.push(format!("smtwt, {path}"));
            timed.push(Box::new(move |seed| {
                let mut options = RunOptions::seeded(seed);
                options.vector_path = path;
                options.budget.rounds = Some(GENERATIONS);
                let solution =
                    solve(&GeneticAlgorithm::default(), instance, &options).expect("the GA runs");
                solution.elapsed.as_secs_f64() / solution.evaluations as f64
            }));
        }
        let samples = interleave(5, &mut timed);
        for (name, own) in names.iter().zip(&samples) {
            println!(
                "| {jobs} | {name} | {} | {:.3}x |",
                own.show(1e9 / jobs as f64),
                own.speed_against(&samples[0])
            );
        }
    }
}

/// The Python package, built from this checkout, beside numpy and DEAP.
pub(crate) fn python_module(_: &Workshop) {
    let peers = bench_folder().join("peers");
    let python = python_with(&peers.join("requirements.txt"));
    output(Command::new(&python).args(["-m", "pip", "install"]).arg(bench_folder().join("..")));
    print!("{}", output(Command::new(python).arg(peers.join("python_module.py"))));
}
