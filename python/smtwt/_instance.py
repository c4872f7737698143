"""Instances: from arrays, data frames, files and the generator."""

# Otherwise `help` spells out each array type over many lines.
from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _frames, _native
from ._warnings import ReadingNote, warn

_ROLES = ("processing time", "weight", "due date")


def in_units(value: int | NDArray[np.int64], decimals: int) -> Any:
    """A whole number of the smallest unit, in the user's own."""
    return value / 10**decimals if decimals else value


class Instance:
    """Jobs, each with a processing time, a weight and a due date.

    Give three lists or arrays of any numeric type, or one pandas or polars data frame whose
    headings say which column is which. Decimals are kept exactly where costs then fit in 64 bits,
    and are otherwise rounded, as in a file. Bad values raise `ValueError`.
    """

    name: str
    """What results and charts call it."""
    job_names: list[str] | None
    """The jobs' names in its file, if they had any."""
    rounded: bool
    """Whether values lost digits. Costs and proofs are then those of the rounded values."""
    notes: list[str]
    """How it was read or rounded."""
    _jobs: _native.Jobs
    _cost_decimals: int

    def __init__(
        self,
        processing_times: Any,
        weights: ArrayLike | None = None,
        due_dates: ArrayLike | None = None,
        *,
        name: str = "instance",
    ) -> None:
        if weights is None and due_dates is None and hasattr(processing_times, "columns"):
            self.__dict__.update(_of_frame(processing_times, name).__dict__)
            return
        if due_dates is None:
            raise ValueError("give processing times, weights and due dates, or one data frame")
        times = _arrays.column(processing_times, _ROLES[0])
        given = np.ones(len(times), np.int64) if weights is None else weights
        columns = (times, _arrays.column(given, _ROLES[1]), _arrays.column(due_dates, _ROLES[2]))
        lengths = [len(column) for column in columns]
        if len(set(lengths)) > 1:
            raise ValueError(
                f"job {min(lengths)} has no {_ROLES[lengths.index(min(lengths))]}: there are {lengths[0]} "
                f"processing times, {lengths[1]} weights and {lengths[2]} due dates"
            )
        jobs, rounded, remarks = _native.scale(*columns)
        for text, is_warning in remarks:
            if is_warning:
                warn(f"{name}: {text}")
        self._fill(jobs, name, rounded, None, [text for text, _ in remarks])

    def _fill(
        self,
        jobs: _native.Jobs,
        name: str,
        rounded: bool,
        job_names: list[str] | None,
        notes: list[str],
    ) -> Instance:
        self._jobs, self._cost_decimals = jobs, sum(jobs.decimals())
        self.name, self.rounded, self.job_names, self.notes = name, rounded, job_names, notes
        self._columns = jobs.columns()
        for column in self._columns:
            column.flags.writeable = False
        return self

    @property
    def processing_times(self) -> NDArray[Any]:
        """The processing times as they are solved, after any rounding."""
        return np.asarray(in_units(self._columns[0], self._jobs.decimals()[0]))

    @property
    def weights(self) -> NDArray[Any]:
        """The weights as they are solved."""
        return np.asarray(in_units(self._columns[1], self._jobs.decimals()[1]))

    @property
    def due_dates(self) -> NDArray[Any]:
        """The due dates as they are solved."""
        return np.asarray(in_units(self._columns[2], self._jobs.decimals()[0]))

    def cost(self, sequence: ArrayLike) -> Any:
        """The total weighted tardiness of a sequence, or an array of them for a sequence a row."""
        array = _arrays.job_numbers(sequence)
        if array.ndim == 0 or array.shape[-1] != len(self):
            raise ValueError(f"a sequence must have {len(self)} jobs, not the shape {array.shape}")
        costs, wrong = self._jobs.costs(array.reshape(-1))
        if wrong is not None:
            fault = _arrays.fault_of(array.reshape(-1, len(self))[wrong], len(self))
            raise ValueError(fault if array.ndim == 1 else f"sequence {wrong}: {fault}")
        if array.ndim == 1:
            return in_units(int(costs[0]), self._cost_decimals)
        return in_units(costs.reshape(array.shape[:-1]), self._cost_decimals)

    def write(self, path: str | os.PathLike[str]) -> None:
        """Save the values as they are solved, as CSV for an experiment, `read` or the command.

        The jobs are numbered from 1, and their names are left out. A last column says so if the
        values are rounded ones.
        """
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_bytes(self._jobs.csv(self.rounded).encode())

    def __len__(self) -> int:
        return len(self._columns[0])

    def _values(self) -> tuple[Any, ...]:
        return (*(column.tolist() for column in self._columns), self._jobs.decimals())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._values() == other._values()

    def __hash__(self) -> int:
        return hash(self._columns[0].tobytes())

    def __reduce__(self) -> tuple[Any, ...]:
        values = (*self._values(), self._jobs.tightness())
        return _restored, (values, self.name, self.rounded, self.job_names, self.notes)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {len(self)} jobs{', rounded' if self.rounded else ''}>"

    def gantt(self, sequence: ArrayLike | None = None) -> str:
        """A Gantt chart as SVG, of `sequence` or else of the jobs in their own order."""
        order = np.arange(len(self)) if sequence is None else _arrays.job_numbers(sequence)
        title = f"{self.name}: total weighted tardiness {self.cost(order)}"
        times, decimals = self._columns[0][order], self._jobs.decimals()[0]
        starts, ends = (
            in_units(times.cumsum() - times, decimals),
            in_units(times.cumsum(), decimals),
        )
        names = [self.job_names[job] if self.job_names else str(job) for job in order]
        return _native.gantt(title, list(zip(names, starts, ends, self.due_dates[order])))

    def _repr_svg_(self) -> str | None:
        return self.gantt() if len(self) <= 5000 else None


def of_jobs(jobs: _native.Jobs, name: str) -> Instance:
    return Instance.__new__(Instance)._fill(jobs, name, False, None, [])


def _restored(values: tuple[Any, ...], *details: Any) -> Instance:
    return Instance.__new__(Instance)._fill(_native.Jobs(*values), *details)


def _announced(remarks: _native._Remarks, source: str) -> list[str]:
    for text, is_warning in remarks:
        warn(f"{source}: {text}", UserWarning if is_warning else ReadingNote)
    return [text for text, _ in remarks]


def _of_frame_text(text: bytes, name: str) -> tuple[Instance, _native._Remarks]:
    found, remarks = _native.read(text, name, None, [None, None, "point", None])
    if len(found) > 1:
        raise ValueError(f"it holds {len(found)} instances")
    return Instance.__new__(Instance)._fill(*found[0], []), remarks


def _depends_on_labels(instance: Instance, frame: Any) -> bool:
    """A file may begin with a job, so the reader could take labels such as 12, 4, 16 for one."""
    labels = [] if _frames.has_default_labels(frame) else frame.columns
    if all(_frames.with_other_digits(label) == label for label in labels):
        return False
    try:
        return instance != _of_frame_text(_frames.as_csv(frame, _frames.with_other_digits), "")[0]
    except ValueError:
        return True


def _of_frame(frame: Any, name: str) -> Instance:
    _frames.check(frame)
    # One row may hold totals.
    _arrays.check_job_count(len(frame), spare=1)
    temporal = ", ".join(f"`{label}`" for label in _frames.temporal_columns(frame))
    try:
        if temporal and _frames.has_default_labels(frame):
            raise ValueError("its columns have no names")
        instance, remarks = _of_frame_text(_frames.as_csv(frame), name)
    except ValueError as error:
        advice = f". Durations and dates, as in {temporal}, must first be made numbers of one unit"
        cause = _frames.reworded(frame, str(error)) + (advice if temporal else "")
        raise ValueError(f"the data frame: {cause}") from None
    if _depends_on_labels(instance, frame):
        raise ValueError(
            "the data frame: its column labels are numbers; rename its columns, or give three of "
            "them. If the labels are the first job of a file, read that with smtwt.read"
        )
    remarks = [(_frames.reworded(frame, text), is_warning) for text, is_warning in remarks]
    instance.notes = _announced(remarks, "the data frame")
    return instance


def read(
    path: str | os.PathLike[str],
    *,
    columns: str | None = None,
    jobs: int | None = None,
    layout: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> list[Instance]:
    """Every instance in a table, a workbook, JSON or a benchmark file.

    The options are those of `smtwt solve`. What was guessed or left out is told in a
    `smtwt.ReadingNote` warning, and kept in each instance's `notes`.
    """
    file = Path(path)
    options = [columns, layout, decimal, sheet]
    try:
        found, remarks = _native.read(file.read_bytes(), file.stem, jobs, options)
    except ValueError as error:
        raise ValueError(f"{file}: {error}") from None
    notes = _announced(remarks, str(file))
    return [Instance.__new__(Instance)._fill(*details, notes) for details in found]


def generate(
    jobs: int,
    rdd: float,
    tf: float,
    seed: int = 1,
    *,
    replicate: int = 1,
    due_dates: str = "uniform",
    processing_times: str | tuple[int, int] = "1-100",
    weights: str | tuple[int, int] = "1-10",
) -> Instance:
    """The instance that `smtwt generate` makes: `rdd` is the due dates' range, `tf` their tightness."""
    if min(jobs, replicate) < 1 or seed < 0:
        raise ValueError("`jobs` and `replicate` must be at least 1, and `seed` at least 0")
    ranges = [
        each if isinstance(each, str) else "-".join(map(str, each))
        for each in (processing_times, weights)
    ]
    return of_jobs(*_native.generate(jobs, (rdd, tf), seed, replicate, [due_dates, *ranges]))
