"""What the package shares with the caller's process: random numbers, Ctrl-C and forks."""

import os
import random
import signal
import subprocess
import sys
import time
import warnings

import numpy as np
import pytest
import smtwt

BATCH = [smtwt.generate(20, 0.4, 0.6, seed) for seed in range(6)]
FORKING = """
import multiprocessing
import polars, smtwt

@smtwt.solver("backwards")
def backwards(instance, context):
    return range(len(instance))[::-1]

def everything(name):
    instances = [{"generate": {"jobs": 10, "rdd": 0.4, "tf": [0.6, 0.8], "replicates": 2}}]
    lab = {"name": name, "instances": instances, "algorithms": ["edd", "ga"], "runs": 2}
    results = smtwt.run(lab)
    own = smtwt.run(lab | {"name": name + "-own", "algorithms": ["backwards"]}, threads=1)
    instance = smtwt.Instance(polars.DataFrame({"p": [6, 2], "w": [1.5, 3], "d": [5, 3]}))
    return results, [
        results.runs["cost"].to_list(),
        own.runs["cost"].to_list(),
        smtwt.report(results.folder).table("by-instance").to_dict(as_series=False),
        smtwt.solve(instance, backwards).cost,
        [result.cost for result in smtwt.solve_many([instance] * 3, "exact")],
    ]

results, numbers = everything("parent")
# This starts the threads of Python's polars.
results.runs.group_by("algorithm").len()
with multiprocessing.get_context("fork").Pool(1) as pool:
    childs_results, childs_numbers = pool.apply_async(everything, ["child"]).get(60)
assert childs_numbers == numbers
assert childs_results.summary.equals(results.summary)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="forking is safe only on Linux")
def test_a_forked_child_gets_what_its_parent_got(tmp_path):
    subprocess.run([sys.executable, "-c", FORKING], cwd=tmp_path, check=True)


def states():
    return random.getstate(), repr(np.random.get_state())


def test_the_seed_decides_the_global_generators_and_the_caller_keeps_its_own():
    @smtwt.solver("shuffles")
    def shuffles(instance, context):
        sequence = np.random.permutation(len(instance))
        # Another thread would get its turn here.
        time.sleep(0.001)
        random.shuffle(sequence)
        return sequence

    def sequences(results):
        return [result.sequence.tolist() for result in results]

    expected = sequences(smtwt.solve(instance, shuffles, seed=3) for instance in BATCH)
    random.seed(5)
    np.random.seed(5)
    before = states()
    assert sequences(smtwt.solve(instance, shuffles, seed=3) for instance in BATCH) == expected
    assert sequences(smtwt.solve_many(BATCH, shuffles, seed=3, threads=4)) == expected
    assert sequences(smtwt.solve_many(BATCH, shuffles, seed=4)) != expected
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        smtwt.solve(BATCH[0], smtwt.solver("fails")(lambda *_: random.random() / 0))
    assert states() == before


def test_an_operator_that_draws_from_the_global_generators_repeats():
    shuffle = smtwt.mutation("global")(lambda sequence, context: np.random.permutation(sequence))
    settings = {"mutation": shuffle, "mutation_rate": 1.0, "population": 6, "generations": 5}
    assert len({smtwt.solve(BATCH[0], "ga", **settings).cost for _ in range(4)}) == 1


@pytest.fixture
def ctrl_c_handler():
    """A shell's background job ignores Ctrl-C, and Python then installs no handler for it."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.mark.skipif(sys.platform == "win32", reason="on Windows, sending SIGINT ends the process")
@pytest.mark.usefixtures("ctrl_c_handler")
@pytest.mark.parametrize("has_evaluated", [False, True])
def test_ctrl_c_stops_a_solver_that_evaluates_nothing_more(has_evaluated):
    @smtwt.solver("stalls")
    def stalls(instance, context):
        if instance != BATCH[2]:
            return range(20)
        if has_evaluated:
            context.evaluate(range(20))
        os.kill(os.getpid(), signal.SIGINT)
        time.sleep(30)
        raise AssertionError("Ctrl-C did not reach the solver")

    with pytest.warns(RuntimeWarning, match="interrupted"):
        results = smtwt.solve_many(BATCH, stalls, threads=2)
    assert [result.stop for result in results] == ["finished"] * 2 + ["interrupted"] * 4
    own = 3 if has_evaluated else 2
    assert [result.cost for result in results] == [
        *(instance.cost(range(20)) for instance in BATCH[:own]),
        *(smtwt.solve(instance, "edd").cost for instance in BATCH[own:]),
    ]


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="it needs a timer's signal")
def test_ctrl_c_is_never_lost_among_short_batches():
    came = []

    def interrupt(*_):
        came.append(True)
        raise KeyboardInterrupt

    inherited = signal.signal(signal.SIGALRM, interrupt)
    try:
        for _ in range(20):
            came.clear()
            # The warning is an error here, so either way of telling ends the loop.
            with pytest.raises((KeyboardInterrupt, RuntimeWarning)), warnings.catch_warnings():
                warnings.simplefilter("error")
                signal.setitimer(signal.ITIMER_REAL, 0.003)
                while not came:
                    smtwt.solve_many(BATCH, "edd", threads=2)
    finally:
        signal.signal(signal.SIGALRM, inherited)
