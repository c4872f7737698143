"""Running an experiment, and reading its results."""

import os
import sys
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from . import _native, _request, _units
from ._results import Results  # Stored pickles look for the class in this module.
from ._warnings import ReadingNote, warn


class RunError(RuntimeError):
    """Runs have failed. The others are kept in `folder`, and these are tried again next time."""

    def __init__(self, folder: Path, failures: list[tuple[str, str]]) -> None:
        super().__init__(folder, failures)
        self.folder = folder
        self.failures = failures
        """Each failed run in words, and its cause."""

    def __str__(self) -> str:
        (run, cause), count = self.failures[0], len(self.failures)
        return f"{count} of the runs failed, and the others are kept in {self.folder}. In {run}:\n{cause}"


class _Progress:
    """A bar in a terminal or a notebook, and the notes above it."""

    def __init__(self, is_shown: bool) -> None:
        self._is_shown = is_shown
        self._bar: Any = None
        self._reading_remarks = 0

    def expect_reading_remarks(self, count: int) -> None:
        self._reading_remarks = count

    def remark(self, text: str, is_warning: bool) -> None:
        if self._reading_remarks > 0:
            self._reading_remarks -= 1
            warn(text.removeprefix("note: "), UserWarning if is_warning else ReadingNote)
        elif is_warning:
            warn(text)
        elif text.startswith("note:"):
            print(text, file=sys.stderr)

    def poll(self, progress: tuple[int, int] | None) -> None:
        if not (progress and progress[1] and self._is_shown):
            return
        if self._bar is None:
            with warnings.catch_warnings():
                # Without ipywidgets a notebook gets a bar of text, which needs no warning.
                warnings.simplefilter("ignore")
                from tqdm.auto import tqdm

            self._bar = tqdm(total=progress[1], unit="run")
        self._bar.total = progress[1]
        self._bar.update(progress[0] - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def _results(folder: Path, text: str, failures: list[tuple[str, str]]) -> Results:
    if failures:
        raise RunError(folder, failures)
    _units.warn_of_unchosen(text.splitlines())
    return Results(folder.absolute(), text)


def run(
    experiment: str | os.PathLike[str] | Mapping[str, Any],
    out: str | os.PathLike[str] | None = None,
    *,
    threads: int | None = None,
    fresh: bool = False,
    overwrite: bool = False,
    progress: bool | None = None,
) -> Results:
    """Run an experiment file, or a dict of the same shape, as `smtwt run` does.

    Finished runs are reused, also after Ctrl-C. `threads` are the cores to use, all by default;
    Python functions get a process on each. A mistake in the experiment raises `ValueError`, and runs
    that fail raise `RunError` once the others are done.
    """
    if threads is not None and threads < 1:
        raise ValueError("`threads` must be at least 1")
    request = _request.request(experiment, out, threads, fresh, overwrite)
    is_watched = bool(sys.stderr and sys.stderr.isatty()) or "ipykernel" in sys.modules
    listener = _Progress(is_watched if progress is None else progress)
    try:
        ending = _native.run(request, listener)
    except ValueError as error:
        raise ValueError(request.located(str(error))) from None
    finally:
        listener.close()
    return _results(*ending)


def report(folder: str | os.PathLike[str]) -> Results:
    """The results of an output folder, written again from its journal. Nothing is solved."""
    return _results(*_native.report(Path(folder)))
