"""Instances and solvers, as a user calls them."""

import decimal
import itertools
import json
import os
import pickle
import signal
import subprocess
import sys
import threading

import numpy as np
import pandas
import polars
import pytest
import smtwt

P, W, D = [12, 8, 15], [4, 5, 3], [16, 26, 25]


def command(*arguments):
    return subprocess.run(
        [sys.executable, "-m", "smtwt", *map(str, arguments)],
        check=True,
        capture_output=True,
        encoding="utf-8",
    ).stdout


def plain_cost(p, w, d, order):
    return (w[order] * np.maximum(0, np.cumsum(p[order]) - d[order])).sum()


@pytest.mark.parametrize("kind", ["i1", "u2", ">i4", "u8", "f2", "f4", ">f8", "g", object])
def test_any_numeric_type_and_stride_gives_the_same_instance(kind):
    table = np.array([P, W, D], kind).T[::-1].copy()[::-1]
    assert smtwt.Instance(*table.T) == smtwt.Instance(P, W, D)


def test_frames_are_read_by_their_headings():
    columns = {"due date": D, "weight": W, "duration": P}
    for frame in (pandas.DataFrame(columns), polars.DataFrame(columns)):
        assert smtwt.Instance(frame) == smtwt.Instance(P, W, D)
        assert (
            smtwt.Instance(frame["duration"], frame["weight"], frame["due date"]).cost([0, 1, 2])
            == 30
        )


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        (([1, np.nan], [1, 1], [1, 1]), "job 1: the processing time cannot be nan"),
        (([1, 1], [1, 1], [np.inf, 1]), "job 0: the due date cannot be inf"),
        (([1, 2, -3], W, D), "job 2: the processing time must be above 0"),
        ((P, [1, -0.5, 1], D), "job 1: the weight must not be negative"),
        ((P, W, [1, 2]), "job 2 has no due date"),
        ((P, [1, None, 1], D), "job 1: the weight cannot be None"),
        ((np.array([2**63], "u8"), [1], [1]), "job 0"),
        (([1e300], [1], [1]), "job 0"),
        (([2**62, 2**62], [9, 9], [0, 0]), "overflow"),
        (([], [], []), "no jobs"),
        (([P], [W], [D]), "one number a job"),
    ],
)
def test_bad_values_name_their_job(columns, message):
    with pytest.raises(ValueError, match=message):
        smtwt.Instance(*columns)


def test_real_values_follow_the_rule_of_files(tmp_path):
    exact = smtwt.Instance([0.1 + 0.2, decimal.Decimal("2.5")], [1.5, 1], [0, 1])
    assert (exact.rounded, exact.cost([0, 1])) == (False, 2.25)
    columns = np.random.default_rng(1).random((3, 50), np.float32) * np.float32([[1], [1], [9]])
    (tmp_path / "a.csv").write_text(
        "p,w,d\n" + "".join(f"{p!s},{w!s},{d!s}\n" for p, w, d in columns.T)
    )
    instance = smtwt.Instance(*columns)
    with pytest.warns(smtwt.ReadingNote, match="rounded"):
        assert smtwt.read(tmp_path / "a.csv") == [instance]
    result = smtwt.solve(instance, "exact")
    assert result.optimal and result.rounded and "rounded" in result.notes[0]
    assert result.cost == pytest.approx(plain_cost(*columns.astype(float), result.sequence), 1e-5)


def test_a_batch_is_evaluated_as_numpy_does_and_a_wrong_row_is_named():
    instance = smtwt.generate(30, 0.4, 0.6)
    batch = np.random.default_rng(1).permuted(np.tile(np.arange(30, dtype="u1"), (50, 1)), axis=1)
    columns = instance.processing_times, instance.weights, instance.due_dates
    assert instance.cost(np.asfortranarray(batch)).tolist() == [
        plain_cost(*columns, row) for row in batch
    ]
    batch[7, :2] = 3
    with pytest.raises(ValueError, match="sequence 7: job 3 occurs twice"):
        instance.cost(batch)
    for wrong in (range(1, 31), range(29), np.arange(30) + 0.5):
        with pytest.raises(ValueError):
            instance.cost(wrong)


def test_python_and_the_command_line_agree(tmp_path):
    (tmp_path / "a.csv").write_text(
        command("generate", "--jobs", 40, "--rdd", 0.4, "--tf", 0.6, "--seed", 3)
    )
    [instance] = smtwt.read(tmp_path / "a.csv")
    assert instance == smtwt.generate(jobs=40, rdd=0.4, tf=0.6, seed=3)
    line = json.loads(
        command(
            "solve",
            tmp_path / "a.csv",
            "--algorithm=ga",
            "--seed=5",
            "--set=population=30",
            "--format=json",
        )
    )
    result = smtwt.solve(instance, "ga", seed=5, population=30)
    assert (result.cost, (result.sequence + 1).tolist(), result.stop) == (
        line["cost"],
        line["sequence"],
        line["stop"],
    )
    with pytest.raises(ValueError, match="did you mean `population`"):
        smtwt.solve(instance, "ga", populaton=3)


def test_many_instances_get_their_optima_in_order():
    instances = [smtwt.generate(6, 0.4, 0.8, seed) for seed in range(20)]
    optima = [each.cost(list(itertools.permutations(range(6)))).min() for each in instances]
    assert [
        result.lower_bound for result in smtwt.solve_many(instances, "exact", threads=2)
    ] == optima


def test_results_pickle_print_and_draw():
    result = smtwt.solve(
        smtwt.Instance([1.5, 2], [1, 1], [1, 1], name="<b>"), "exact", start=[1, 0]
    )
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.instance, copy.cost, copy.sequence.tolist()) == (result.instance, 3.0, [0, 1])
    assert repr(copy).startswith("<Result: cost 3.0, proved optimal")
    assert copy._repr_svg_().startswith("<svg") and "<b>" not in copy._repr_svg_()


@pytest.fixture
def ctrl_c_handler():
    """A shell's background job ignores Ctrl-C, and Python then installs no handler for it."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.mark.skipif(sys.platform == "win32", reason="on Windows, sending SIGINT ends the process")
@pytest.mark.usefixtures("ctrl_c_handler")
@pytest.mark.parametrize("many", [False, True])
def test_ctrl_c_returns_the_best_schedule_and_other_threads_run_meanwhile(many):
    instance = smtwt.generate(300, 0.2, 0.6)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.warns(RuntimeWarning, match="interrupted"):
        results = (
            smtwt.solve_many([instance] * 5, time_limit=30, threads=2)
            if many
            else [smtwt.solve(instance, time_limit=30)]
        )
    assert all(
        result.stop == "interrupted" and result.cost == instance.cost(result.sequence)
        for result in results
    )
    assert min(result.cost for result in results) < smtwt.solve(instance, "atc").cost


def test_a_frame_keeps_its_named_index_and_its_errors_speak_of_rows_and_columns():
    frame = pandas.DataFrame({"job": ["a", "b", "c"], "p": P, "w": W, "d": D})
    assert smtwt.Instance(frame.set_index("job")).job_names == ["a", "b", "c"]
    with pytest.raises(ValueError, match="^the data frame: row 1: the weight is missing"):
        smtwt.Instance(frame.assign(w=[1, None, 1]))
    with pytest.raises(ValueError, match="^the data frame: no column .*; rename its columns[^-]*$"):
        smtwt.Instance(frame.rename(columns={"w": "foo"}))


def test_ordinary_mistakes_say_what_to_do():
    instance = smtwt.generate(3, 0.4, 0.6, weights=(1, 5))
    assert instance == smtwt.generate(3, 0.4, 0.6, weights="1-5")
    with pytest.raises(TypeError, match="use solve_many"):
        smtwt.solve([instance])
    with pytest.raises(TypeError, match="needs a decorator"):
        smtwt.solve(instance, lambda instance, context: None)
    with pytest.raises(ValueError, match="`seed` must be"):
        smtwt.solve(instance, seed=None)
    with pytest.raises(ValueError, match="job numbers alone"):
        instance.cost(([0, 1, 2], 30))


def test_the_default_solve_has_a_bound_that_is_found_when_it_is_read(monkeypatch):
    instance = smtwt.generate(40, rdd=0.4, tf=0.6, seed=3)
    optimum = smtwt.solve(instance, "exact").cost
    found = []
    find = smtwt.Result._find_bound
    monkeypatch.setattr(smtwt.Result, "_find_bound", lambda self: found.append(find(self)))

    [result] = smtwt.solve_many([instance])
    copied = pickle.loads(pickle.dumps(result))
    assert result.cost == optimum
    assert not found
    assert (result.optimal, result.lower_bound) == (True, optimum)
    assert len(found) == 1
    assert copied.lower_bound == optimum
    assert smtwt.solve(instance, "ga").lower_bound is None
    assert not hasattr(result, "upper_bound")
