"""Running an experiment on a Slurm cluster."""

import functools
import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from . import _native, _request, _snapshot
from ._progress import Progress


class Submitted(NamedTuple):
    """The jobs that Slurm has taken."""

    folder: Path
    """The output folder. Give it to `smtwt.report` once the jobs have ended."""
    array_job: int | None
    """The id of the job array that makes the runs, or `None` if no run was missing."""
    report_job: int
    """The id of the job that writes the report."""


def submit(
    experiment: _request.Experiment,
    out: str | os.PathLike[str] | None = None,
    *,
    shards: int = 16,
    threads: int | None = None,
    partition: str | None = None,
    time: str | None = None,
    account: str | None = None,
    sbatch: Sequence[str] = (),
    fresh: bool = False,
    overwrite: bool = False,
) -> Submitted:
    """Run an experiment as a Slurm job array, as `smtwt submit` does, and return at once.

    The runs are split into `shards` tasks, which use your functions, modules and instances as they
    are now. `partition`, `time` and `account` go to Slurm's options of those names, and `sbatch`
    holds further ones, as in `["--mem=4G"]`. `threads` is the number of cores for each task. `out`,
    `fresh` and `overwrite` are as for `run`. Submit again to finish what is missing.
    """
    if isinstance(sbatch, str):
        raise TypeError(f'`sbatch` is a list of options, as in ["--mem=4G"], not {sbatch!r}')
    chosen = {"partition": partition, "time": time, "account": account}
    options = [f"--{option}={value}" for option, value in chosen.items() if value is not None]
    request = _request.request(experiment, out, threads, fresh, overwrite)
    snapshot = _snapshot.take(request.host, request.functions) if request.host else None
    install = functools.partial(_snapshot.install, snapshot=snapshot)
    with request.locating_errors():
        jobs = _native.submit(request, Progress(False), shards, [*options, *sbatch], install)
    return Submitted(*jobs)
