"""Worker processes: a run that crashes or hangs harms no other."""

import os
import signal
import subprocess
import sys
import time

import pytest
import smtwt

RECIPE = {"jobs": 10, "rdd": 0.4, "tf": 0.6}

needs_signals = pytest.mark.skipif(sys.platform == "win32", reason="it needs the signals of Unix")


def experiment(*algorithms, runs=1):
    instances = [{"generate": RECIPE}]
    return {"name": "lab", "runs": runs, "instances": instances, "algorithms": list(algorithms)}


def lines(path):
    return path.read_text().splitlines()[1:]


@needs_signals
def test_a_crash_fails_its_run_alone(tmp_path):
    @smtwt.solver
    def crashes(instance, context):
        if context.run == 2:
            os.kill(os.getpid(), signal.SIGKILL)
        return range(len(instance))

    with pytest.raises(smtwt.RunError, match="(?s)1 of the runs failed.*run 2.*SIGKILL"):
        smtwt.run(experiment("crashes", "edd", runs=4), tmp_path, threads=1)
    (failure,) = lines(tmp_path / "failures.csv")
    assert "crashes" in failure and "SIGKILL" in failure
    assert len(lines(tmp_path / "runs.csv")) == 3 + 1


def test_a_solver_that_stops_evaluating_is_ended_and_keeps_its_best(tmp_path):
    best = smtwt.solve(smtwt.generate(**RECIPE), "exact")
    sequence = best.sequence

    @smtwt.solver
    def endless(instance, context):
        for each in (sequence[::-1], sequence, sequence[::-1]):
            context.evaluate(each)
        context.record("seen", 3)
        # This never lets go of the interpreter's lock.
        sum(iter(int, 1))

    results = smtwt.run(experiment({"name": endless, "seconds": 0.5, "grace": 0.1}), tmp_path)
    assert results.runs.select("cost", "evaluations", "stop").rows() == [(best.cost, 3, "time")]
    assert len(results.table("series")) > 0
    assert "ended 0.1 s after its time limit" in results.text


def test_an_operator_that_hangs_keeps_the_best_and_a_solver_without_one_fails(tmp_path):
    smtwt.mutation("stuck")(lambda sequence, context: time.sleep(600))
    smtwt.solver("silent")(lambda instance, context: time.sleep(600))
    limits = {"seconds": 0.2, "grace": 0.1}
    lab = experiment({"name": "ga", "mutation": "stuck"} | limits, {"name": "silent"} | limits)
    with pytest.raises(smtwt.RunError, match="(?s)1 of the runs.*silent.*raise `grace`"):
        smtwt.run(lab, tmp_path)
    assert len(lines(tmp_path / "runs.csv")) == 1


@needs_signals
def test_a_function_has_the_main_thread_and_an_empty_stdin(tmp_path):
    @smtwt.solver
    def demanding(instance, context):
        signal.signal(signal.SIGALRM, signal.SIG_IGN)
        assert sys.stdin.read() == ""
        assert sys.getrecursionlimit() == 54321

        def depth(levels):
            return 1 + depth(levels - 1) if levels else 0

        assert depth(5000) == 5000
        return range(len(instance))

    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(54321)
    try:
        assert len(smtwt.run(experiment("demanding"), tmp_path).runs) == 1
    finally:
        sys.setrecursionlimit(limit)


def test_more_workers_than_cores_get_the_warning(tmp_path):
    smtwt.solver("timed")(lambda instance, context: range(len(instance)))
    lab = experiment({"name": "timed", "seconds": 5})
    assert "each had less time" in smtwt.run(lab, tmp_path / "a", threads=os.cpu_count() + 1).text
    assert "each had less time" not in smtwt.run(lab, tmp_path / "b").text


WAITING = f"""
import os, time, smtwt
@smtwt.solver
def waits(instance, context):
    print(os.getpid())
    time.sleep(600)
smtwt.run({experiment("waits")})
"""


@needs_signals
@pytest.mark.parametrize("signal_name", ["SIGINT", "SIGKILL"])
def test_no_worker_outlives_its_experiment(tmp_path, signal_name):
    ending = signal.Signals[signal_name]
    # A background job starts with Ctrl-C ignored.
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + WAITING
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=tmp_path, stderr=subprocess.PIPE, encoding="utf-8"
    ) as process:
        assert int(process.stderr.readline()) != process.pid
        process.send_signal(ending)
        # The worker holds this pipe too.
        rest = process.communicate(timeout=60)[1]
    assert ("KeyboardInterrupt" in rest) == (ending == signal.SIGINT)
