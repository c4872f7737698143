"""Python algorithms as shards, from other folders, and on a real Slurm from `scripts/with-slurm`."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

needs_slurm = pytest.mark.skipif(
    "SLURM_CONF" not in os.environ, reason="it needs Slurm, from scripts/with-slurm on Linux"
)

LAB = """
import numpy as np, smtwt, policy

policy.power = 2.0

@smtwt.rule
def mine(state):
    import late
    return state.weights**policy.power / state.processing_times + late.BONUS * state.slack

batch = [smtwt.generate(15, 0.4, 0.6, seed, setup_times="0-20") for seed in range(6)]
lab = {"instances": [{"data": batch}], "algorithms": ["mine", "edd"]}
"""


@pytest.fixture
def python(tmp_path):
    (tmp_path / "policy.py").write_text("power = 1.0")
    (tmp_path / "late.py").write_text("BONUS = 0")

    def run(code):
        (tmp_path / "lab.py").write_text(LAB + code)
        ran = subprocess.run(
            [sys.executable, "lab.py"],
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        assert ran.returncode == 0, ran.stderr
        return ran.stdout + ran.stderr

    return run


def runs(folder):
    return (folder / "runs.csv").read_text()


def queue(*options):
    return subprocess.check_output(["squeue", "--noheader", *options], encoding="utf-8")


def finish(jobs):
    subprocess.run(["scontrol", "release", ",".join(jobs)], check=True)
    deadline = time.monotonic() + 240
    while queue():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def test_shards_in_separate_processes_merge_to_the_whole(python, tmp_path):
    python("smtwt.run(lab, 'whole')")
    python("assert smtwt.run(lab, 'parts', shard=(1, 2)) is None")
    python("smtwt.run(lab, 'parts', shard='2/2'); smtwt.report('parts')")
    assert runs(tmp_path / "parts") == runs(tmp_path / "whole")


def test_runs_of_another_folder_are_taken_only_while_what_they_loaded_is_unchanged(
    python, tmp_path
):
    python("smtwt.run(lab, 'first')")
    assert "took 12 runs" in python("smtwt.run(lab | {'reuse': ['first']}, 'second')")
    (tmp_path / "late.py").write_text("BONUS = 1")
    assert "took 6 runs" in python("smtwt.run(lab | {'reuse': ['first']}, 'third')")
    python("smtwt.run(lab, 'second')")
    assert runs(tmp_path / "second") == runs(tmp_path / "third") != runs(tmp_path / "first")


@needs_slurm
def test_queued_tasks_run_the_functions_and_files_that_were_submitted(python, tmp_path):
    python("smtwt.run(lab, 'whole')")
    submit = "print(*smtwt.submit(lab, 'parts', shards=2, sbatch=['--hold'])[1:])"
    jobs = python(submit).split()
    (tmp_path / "policy.py").write_text("raise ImportError")
    (tmp_path / "late.py").write_text("BONUS = 1")
    (tmp_path / "lab.py").unlink()
    finish(jobs)
    assert runs(tmp_path / "parts") == runs(tmp_path / "whole")


@needs_slurm
@pytest.mark.parametrize(
    "program", [[sys.executable, "-m", "smtwt"], [str(Path(sys.executable).with_name("smtwt"))]]
)
def test_the_command_submits_a_copy_of_the_package(program, tmp_path):
    (tmp_path / "e.toml").write_text(
        "[[instances]]\ngenerate = { jobs = 9, rdd = 0.4, tf = 0.6 }\n[[algorithms]]\nname = 'edd'"
    )
    command = [*program, "submit", "e.toml", "--shards", "1", "--", "--hold"]
    printed = subprocess.check_output(command, cwd=tmp_path, encoding="utf-8")
    copy = tmp_path / "out/e/slurm/program/smtwt/__init__.py"
    copy.write_text(copy.read_text() + "print('the copy runs', flush=True)")
    finish([line.split()[2].rstrip(":") for line in printed.splitlines()])
    assert "edd" in runs(tmp_path / "out/e")
    assert "the copy runs" in next((tmp_path / "out/e/slurm").glob("shard-*.log")).read_text()
