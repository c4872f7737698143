"""Running an experiment, and reading its results."""

import contextlib
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, overload

from . import _native, _registry, _request, _units
from ._instance import Instance
from ._progress import Progress
from ._results import Results  # Stored pickles look for the class in this module.

_COMPARED_COLUMNS = ["cost", "gap", "gap_of_means", "hits"]


class RunError(RuntimeError):
    """Runs have failed. The others are kept in `folder`, and these are tried again next time."""

    def __init__(self, folder: Path, failures: list[tuple[str, str]]) -> None:
        super().__init__(folder, failures)
        self.folder = folder
        """The output folder."""
        self.failures = failures
        """Each failed run in words, and its cause."""

    def __str__(self) -> str:
        run, cause = self.failures[0]
        count = len(self.failures)
        return f"{count} of the runs failed, and the others are kept in {self.folder}. In {run}:\n{cause}"


def _results(folder: Path, text: str, failures: list[tuple[str, str]]) -> Results:
    if failures:
        raise RunError(folder, failures)
    _units.warn_of_missing_units(text.splitlines())
    return Results(folder.absolute(), text)


@overload
def run(
    experiment: _request.Experiment,
    out: str | os.PathLike[str] | None = None,
    *,
    threads: int | None = None,
    fresh: bool = False,
    overwrite: bool = False,
    progress: bool | None = None,
    shard: None = None,
) -> Results: ...
@overload
def run(
    experiment: _request.Experiment,
    out: str | os.PathLike[str] | None = None,
    *,
    threads: int | None = None,
    fresh: bool = False,
    overwrite: bool = False,
    progress: bool | None = None,
    shard: tuple[int, int] | str,
) -> None: ...
def run(
    experiment: _request.Experiment,
    out: str | os.PathLike[str] | None = None,
    *,
    threads: int | None = None,
    fresh: bool = False,
    overwrite: bool = False,
    progress: bool | None = None,
    shard: tuple[int, int] | str | None = None,
) -> Results | None:
    """Run an experiment file, or a dict of the same shape, as `smtwt run` does.

    A dict may have `{"data": batch}` among its instances, and `{"label": "mine", "sequences": array}`
    among its algorithms.

    - `out` is the output folder, by default `out/NAME`.
    - `threads` is the number of cores to use, all by default. Python functions get a process on each.
    - `fresh=True` makes every run again. Otherwise finished runs are reused, also after Ctrl-C.
    - `overwrite=True` allows a folder that holds other files, or another experiment's results.
    - `progress` shows or hides the progress bar. By default a terminal or a notebook gets one.
    - `shard=(2, 8)` makes only the second of eight parts of the runs, and returns nothing. `report`
      then merges the parts.

    A mistake in the experiment raises `ValueError`, and runs that fail raise `RunError` once the
    others are done.
    """
    request = _request.request(experiment, out, threads, fresh, overwrite, shard)
    with request.locating_errors(), contextlib.closing(Progress(progress)) as listener:
        folder, text, failures = _native.run(request, listener)
    if shard is not None and not failures:
        return None
    return _results(folder, text, failures)


def _entry(label: str, algorithm: object) -> dict[str, Any]:
    """One of `compare`'s algorithms, as an experiment has it."""
    if isinstance(algorithm, Mapping):
        return {**algorithm, "label": label}
    if isinstance(algorithm, str) or callable(algorithm):
        kind = _registry.kind_of(algorithm)
        if kind in _registry.OPERATOR_KINDS:
            return {"name": "ga", "label": label, kind: algorithm}
        return {"name": algorithm, "label": label}
    return {"label": label, "sequences": algorithm}


def compare(
    instances: Instance | Iterable[Instance],
    algorithms: Mapping[str, object],
    *,
    out: str | os.PathLike[str] | None = None,
    threads: int | None = None,
    fresh: bool = False,
    overwrite: bool = False,
    progress: bool | None = None,
    **keys: Any,
) -> Results:
    """The shorthand of `run` for instances in memory. By default it writes to `out/compare`.

    `algorithms` has, by label: an array with a sequence for each instance, a function with a
    decorator, a built-in name, or a dict such as `{"name": "sa", "seconds": 0.1}`. An operator is
    run inside the GA. `keys` are those at the top of an experiment, such as `references="exact"`,
    `runs=10` or `name="ablation"`. The metric is the gap, and the tables show costs too.
    The other arguments are as for `run`.
    """
    if not isinstance(algorithms, Mapping):
        raise TypeError('`algorithms` is a dict by label, as in {"mine": mine, "ATC": "atc"}')
    experiment = {"name": "compare", "metric": "gap"} | keys
    experiment["report"] = {"columns": _COMPARED_COLUMNS, **keys.get("report", {})}
    experiment["instances"] = [{"data": instances}]
    experiment["algorithms"] = [_entry(str(label), each) for label, each in algorithms.items()]
    return run(
        experiment, out, threads=threads, fresh=fresh, overwrite=overwrite, progress=progress
    )


def report(
    folder: str | os.PathLike[str],
    *,
    algorithms: Sequence[str] = (),
    columns: Sequence[str] = (),
    rename: Mapping[str, str] | None = None,
    latex: Mapping[str, str] | None = None,
) -> Results:
    """The results of an output folder, written again from its journal. Nothing is solved.

    The other arguments take the place of the keys of the experiment's `[report]`. `algorithms` and
    `columns` choose what is shown, and in which order. `rename` gives a label or a column another
    name, and `latex` gives it LaTeX code for the `.tex` files.
    """
    written, text, failures = _native.report(
        Path(folder), algorithms, columns, dict(rename or {}), dict(latex or {})
    )
    return _results(written, text, failures)
