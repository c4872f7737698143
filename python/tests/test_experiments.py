"""Python functions as operators and solvers."""

import os
import random
import subprocess
import sys
import time

import numpy as np
import pytest
import smtwt

INSTANCES = [{"generate": {"jobs": [12, 20], "rdd": 0.4, "tf": 0.6, "replicates": 2}}]
SMALL = {"name": "ga", "population": 10, "generations": 8}
NOTEBOOK = """
CALLS, SHIFT = [], {shift}
def helper(sequence):
    return np.roll(sequence, SHIFT + {extra})
@smtwt.mutation("cell")
def cell(sequence, context):
    CALLS.append(1)  # {comment}
    return helper(sequence) if len(CALLS) % 3 else sequence[::-1]
"""


@smtwt.crossover("head")
def head(first, second, context, longest=1.0):
    start = first[: context.rng.integers(int(len(first) * longest) + 1)]
    assert context.parent_costs[0] in context.population.costs
    return np.concatenate([start, second[~np.isin(second, start)]])


@smtwt.mutation
class Learner:
    def __init__(self):
        self.heard = 0

    def __call__(self, sequence, context):
        assert self.heard == context.generation - 1
        context.record("heard", self.heard)
        context.tag(context.generation)
        context.rng.shuffle(sequence[:4])

    def learn(self, offspring):
        self.heard = offspring.tag


@smtwt.local_search
def neighbours(sequence, context):
    return min((sequence, np.roll(sequence, 1)), key=context.evaluate)


@smtwt.solver
def sampler(instance, context):
    print("this goes to stderr")
    while True:
        context.evaluate(context.rng.permutation(len(instance)))


def experiment(*algorithms):
    return {"name": "lab", "runs": 2, "instances": INSTANCES, "algorithms": list(algorithms)}


def journalled(folder):
    return sum(len(file.read_text().splitlines()) for file in (folder / "journal").glob("*.runs"))


def test_any_number_of_workers_gives_the_same_ordinary_folder(tmp_path):
    lab = experiment(
        SMALL | {"label": "=head", "crossover": head, "longest": [0.5, 1.0], "mutation": "Learner"},
        SMALL | {"local_search": "neighbours"},
        {"name": "sampler", "evaluations": 50},
    )
    one, three = (smtwt.run(lab, tmp_path / str(count), threads=count) for count in (1, 3))
    for name in ("runs", "schedules", "series", "summary", "comparisons"):
        assert one.table(name).equals(three.table(name))
    counts = dict(one.runs.select("algorithm", "evaluations").unique().iter_rows())
    assert counts == {
        "=head longest=0.5": 103,
        "=head longest=1": 103,
        "ga": 15 + 88 * 4,
        "sampler": 50,
    }
    assert len(one.comparisons) == 6 and "sampler" in repr(one)
    smtwt.run(lab, tmp_path / "3", threads=2)
    assert journalled(tmp_path / "3") == 32
    report = subprocess.run(
        [sys.executable, "-m", "smtwt", "report", tmp_path / "1"],
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert report.stdout == one.text


def test_an_edit_to_a_function_or_what_it_uses_is_recomputed_and_a_comment_is_not(tmp_path):
    cells = {"np": np, "smtwt": smtwt, "__name__": "__main__"}
    for shift, extra, comment, runs in [
        (1, 0, "a", 8),
        (1, 0, "b\n", 8),
        (2, 0, "a", 16),
        (2, 1, "a", 24),
    ]:
        exec(NOTEBOOK.format(shift=shift, extra=extra, comment=comment), cells)  # noqa: S102
        smtwt.run(experiment(SMALL | {"mutation": "cell"}), tmp_path, threads=2)
        assert journalled(tmp_path) == runs


def test_an_exception_fails_its_runs_alone_and_shows_the_traceback(tmp_path):
    @smtwt.mutation
    def brittle(sequence, context):
        return sequence[::-1] if len(sequence) < 20 else 1 / 0

    with pytest.raises(
        smtwt.RunError, match=r"(?s)4 of the runs failed.*in brittle\n.*1 / 0.*ZeroDivisionError"
    ):
        smtwt.run(experiment(SMALL | {"mutation": brittle}, {"name": "edd"}), tmp_path)
    assert len((tmp_path / "runs.csv").read_text().splitlines()) == 1 + 4 + 4


def test_a_worker_that_dies_is_an_error_and_no_hang(tmp_path):
    smtwt.solver("fatal")(lambda instance, context: os._exit(7))
    with pytest.raises(smtwt.RunError, match="status 7"):
        smtwt.run(experiment({"name": "fatal"}), tmp_path)


def test_built_ins_need_no_workers_and_mistakes_are_value_errors(tmp_path, capsys):
    (tmp_path / "e.toml").write_text(
        "[[instances]]\ngenerate = { jobs = 9, rdd = 0.4, tf = 0.6 }\n[[algorithms]]\nname = 'edd'"
    )
    results = smtwt.run(tmp_path / "e.toml", tmp_path / "out", progress=True)
    assert results.runs["cost"].to_list() == [smtwt.solve(smtwt.generate(9, 0.4, 0.6), "edd").cost]
    assert "1/1" in capsys.readouterr().err and results.comparisons.is_empty()
    with pytest.raises(ValueError, match="did you mean `ga`"):
        smtwt.run(experiment({"name": "gaa"}), tmp_path / "other")


@pytest.mark.parametrize(
    ("function", "fault"),
    [
        (lambda sequence, context: sequence * 0, "no permutation"),
        (lambda sequence, context: sequence[1:], "it returned 1 jobs, not 2"),
        (
            lambda sequence, context: np.random.default_rng().permutation(sequence),
            "different results",
        ),
        (
            lambda sequence, context: min(sequence, sequence[::-1], key=context.instance.cost),
            "not counted",
        ),
    ],
)
def test_check_finds_each_fault(function, fault):
    with pytest.raises(AssertionError, match=fault):
        smtwt.check(smtwt.mutation("faulty")(function))


def test_sound_functions_pass_check_and_solve_single_instances():
    smtwt.check(head, longest=0.5)
    smtwt.check("sampler")
    assert smtwt.solve(smtwt.generate(10, 0.4, 0.6), sampler, evaluations=20).evaluations == 20


def test_a_context_that_is_kept_refuses_to_work():
    @smtwt.solver
    def hoarder(instance, context):
        sys.kept = context
        return range(len(instance))

    smtwt.solve(smtwt.generate(3, 0.4, 0.6), hoarder)
    with pytest.raises(RuntimeError, match="only during the call"):
        sys.kept.evaluate([0, 1, 2])


@pytest.mark.parametrize(
    ("register", "name"),
    [
        (smtwt.solver, "sa"),
        (smtwt.solver, "ga"),
        (smtwt.crossover, "pmx"),
        (smtwt.mutation, "swap"),
        (smtwt.local_search, "dynasearch"),
        (smtwt.local_search, "none"),
    ],
)
def test_a_built_in_name_is_refused(register, name):
    with pytest.raises(ValueError, match=f"`{name}` is a built-in"):
        register(name)(lambda *arguments: None)


def test_a_parameter_that_looks_like_the_seed_gets_a_warning():
    with pytest.warns(UserWarning, match="not the run's seed"):
        smtwt.solver("seeded")(lambda instance, context, seed=0: None)


def test_a_late_first_sequence_is_reported_and_a_late_better_one_is_not_counted(tmp_path):
    @smtwt.solver
    def late(instance, context, answers_early=False):
        if answers_early:
            context.evaluate([2, 1, 0])
        time.sleep(0.2)
        return range(len(instance))

    instance = smtwt.Instance([12, 8, 15], [4, 5, 3], [16, 26, 25])
    assert not smtwt.solve(instance, late, time_limit=600).notes
    assert smtwt.solve(instance, late, time_limit=0.1, answers_early=True).cost == 76
    lab = experiment({"name": "late", "seconds": 0.01}) | {"runs": 1}
    assert "overran its time limit" in smtwt.run(lab, tmp_path).text


def test_the_global_generators_differ_between_runs_and_repeat_between_experiments(tmp_path):
    sample, permutation = random.sample, np.random.permutation
    draws = {
        "a": lambda instance, context: np.random.permutation(len(instance)),
        "b": lambda instance, context: permutation(len(instance)),
        "c": lambda instance, context: random.sample(range(len(instance)), len(instance)),
        "d": lambda instance, context: sample(range(len(instance)), len(instance)),
    }
    lab = experiment(*({"name": smtwt.solver(name)(draw)} for name, draw in draws.items()))
    one, two = (
        smtwt.run(lab, tmp_path / str(count), threads=count).table("schedules") for count in (1, 2)
    )
    assert one.equals(two)
    assert one.select("algorithm", "sequence").n_unique() == 32


def test_instances_enter_an_experiment_as_the_files_that_they_write(tmp_path):
    values = np.random.default_rng(0).random((3, 30))
    batch = [
        smtwt.generate(9, 0.4, 0.6),
        smtwt.Instance([1.234, 2.345], [1.125, 2], [-1.001, 2]),
        smtwt.Instance([1e-7, 3e-7], [1, 2], [0, 0]),
        smtwt.Instance(*values),
    ]
    in_memory = smtwt.run(experiment({"name": "edd"}) | {"instances": batch}, tmp_path / "memory")
    for index, instance in enumerate(batch):
        instance.write(tmp_path / "batch" / f"{index}.csv")
        assert smtwt.read(tmp_path / "batch" / f"{index}.csv") == [instance]
    lab = experiment({"name": "edd"}) | {"instances": [{"file": tmp_path / "batch"}]}
    costs = smtwt.run(lab, tmp_path / "out").runs["cost"].to_list()
    assert costs == pytest.approx([smtwt.solve(each, "edd").cost for each in batch], 1e-12, 0)
    assert in_memory.runs["cost"].to_list() == costs


def test_an_algorithm_may_be_only_a_name_and_a_mistake_in_a_dict_is_quoted(tmp_path):
    assert set(smtwt.run(experiment("edd", "atc"), tmp_path).runs["algorithm"]) == {"edd", "atc"}
    with pytest.raises(ValueError, match="^at `.*time_limit = 1.*the limit on time is `seconds`"):
        smtwt.run(experiment({"name": "ga", "time_limit": 1}), tmp_path / "other")


def test_a_readers_notes_are_warnings_as_in_read(tmp_path, capsys):
    file = tmp_path / "jobs.csv"
    file.write_text("duration,weight,due,customer id,remark\n4,2,9,7,a\n3,1,2,7,a\n")
    experiment = {"instances": [{"file": file}], "algorithms": ["edd"]}
    with pytest.warns(smtwt.ReadingNote) as of_read:
        smtwt.read(file)
    with pytest.warns(smtwt.ReadingNote) as of_run:
        smtwt.run(experiment, tmp_path / "out")
    assert [str(each.message) for each in of_run] == [str(each.message) for each in of_read]
    assert of_run[0].filename == __file__ and "ignored" not in capsys.readouterr().err
