"""Instances: from arrays, data frames, files and the generator."""

# Otherwise `help` spells out each array type over many lines.
from __future__ import annotations

import functools
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _families, _frames, _matrices, _native, _setups
from ._warnings import ReadingNote, warn

if TYPE_CHECKING:
    import polars

_ROLES = ("processing time", "weight", "due date")


def in_units(value: int | NDArray[np.int64], decimals: int) -> Any:
    """A whole number of the smallest unit, in the user's own."""
    return value / 10**decimals if decimals else value


def _read_only(values: NDArray[Any]) -> NDArray[Any]:
    values.flags.writeable = False
    return values


class Instance:
    """Jobs, each with a processing time, a weight and a due date.

    Give three lists or arrays of any numeric type, or one pandas or polars data frame whose
    headings say which column is which. Decimals are kept exactly where costs then fit in 64 bits,
    and are otherwise rounded, as in a file. With `weights=None`, every weight is 1. Bad values raise `ValueError`.

    `release_dates` has each job's earliest start. `setup_times` is a matrix by `[from][to]`, between
    the jobs or between their `families`, which are numbers or labels. A data frame or a dict of
    dicts is matched by its labels. The first job's setup is 0, unless `initial_setups` gives one for
    each job or family, or the matrix has one more row on top.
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
        release_dates: ArrayLike | None = None,
        setup_times: Any = None,
        families: Any = None,
        initial_setups: Any = None,
    ) -> None:
        matrix = None if setup_times is None else _matrices.of(setup_times)
        timing = (release_dates, matrix, families, initial_setups)
        if weights is None and due_dates is None and hasattr(processing_times, "columns"):
            self.__dict__.update(_of_frame_with(processing_times, name, *timing).__dict__)
            return
        if due_dates is None:
            raise ValueError("give processing times, weights and due dates, or one data frame")
        has_setups = matrix is not None or initial_setups is not None
        labels = _matrices.own_labels(processing_times) if has_setups else None
        self._scale(name, _columns(processing_times, weights, due_dates), labels, timing)

    def _scale(
        self,
        name: str,
        columns: list[NDArray[Any]],
        job_labels: list[str] | None,
        given_timing: tuple[Any, ...],
    ) -> Instance:
        builder = _setups.TimingBuilder(len(columns[0]), job_labels)
        has_timing = any(part is not None for part in given_timing)
        timing = builder.timing(*given_timing) if has_timing else None
        jobs, rounded, remarks = _native.scale(columns, timing)
        guesses = warn_of_remarks(builder.remarks, name)
        for text, is_warning in remarks:
            if is_warning:
                warn(f"{name}: {text}")
        return self._fill(jobs, name, rounded, None, guesses + [text for text, _ in remarks])

    def _fill(
        self,
        jobs: _native.Jobs,
        name: str,
        rounded: bool,
        job_names: list[str] | None,
        notes: list[str],
    ) -> Instance:
        self._jobs = jobs
        self._cost_decimals = sum(jobs.decimals())
        self.name = name
        self.rounded = rounded
        self.job_names = job_names
        self.notes = notes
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

    def _times(self, scaled: NDArray[np.int64]) -> NDArray[Any]:
        return _read_only(np.asarray(in_units(scaled, self._jobs.decimals()[0])))

    @property
    def features(self) -> str:
        """`"setups"`, `"release_dates"`, `"setups, release_dates"`, or `""` for a plain instance."""
        return self._jobs.features()

    @functools.cached_property
    def release_dates(self) -> NDArray[Any]:
        """The time before which each job cannot start. All are 0 if there are none."""
        return self._times(np.array(self._jobs.release_dates() or [0] * len(self), np.int64))

    @functools.cached_property
    def initial_setups(self) -> NDArray[Any]:
        """Each job's setup if it runs first."""
        return self._times(np.array(self._jobs.initial_setups() or [0] * len(self), np.int64))

    @functools.cached_property
    def _family_matrix(self) -> _families.FamilyMatrix | None:
        table = self._jobs.setup_table()
        return None if table is None else _families.family_matrix(table, self._jobs.family_names())

    @functools.cached_property
    def families(self) -> NDArray[np.int64]:
        """Each job's row and column of `setup_times`, numbered in the order of their first jobs.

        If no families were given, each job is its own.
        """
        return _read_only(
            self._family_matrix.families if self._family_matrix else np.arange(len(self))
        )

    @property
    def family_names(self) -> list[str] | None:
        """The number or label that each row of `setup_times` was given, if any."""
        return self._family_matrix.names if self._family_matrix else None

    @functools.cached_property
    def setup_times(self) -> NDArray[Any]:
        """Job `j` after job `i` needs `setup_times[families[i], families[j]]`, which may be 0.

        A setup that no sequence can have, as from a job to itself, may show as 0.
        """
        if self._family_matrix is None:
            return np.broadcast_to(self._times(np.zeros(1, np.int64)), (len(self), len(self)))
        return self._times(self._family_matrix.times())

    def cost(self, sequence: ArrayLike) -> Any:
        """The total weighted tardiness of a sequence, or an array of costs for an array of sequences."""
        array = _arrays.job_numbers(sequence)
        if array.ndim == 0 or array.shape[-1] != len(self):
            raise ValueError(f"a sequence must have {len(self)} jobs, not the shape {array.shape}")
        costs, wrong = self._jobs.costs(array.reshape(-1))
        if wrong is not None:
            fault = _arrays.permutation_error(array.reshape(-1, len(self))[wrong], len(self))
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

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._jobs.equals(other._jobs)

    def __hash__(self) -> int:
        return hash(self._columns[0].tobytes())

    def __reduce__(self) -> tuple[Any, ...]:
        jobs = self._jobs
        values = (*(each.tolist() for each in self._columns), jobs.decimals(), jobs.tightness())
        if self.features:
            values += ((jobs.release_dates(), jobs.setup_table(), jobs.family_names()),)
        return _restored, (values, self.name, self.rounded, self.job_names, self.notes)

    def __repr__(self) -> str:
        parts = [f"{len(self)} jobs"]
        if self.features:
            parts.append(self.features.replace("_", " "))
        if self.rounded:
            parts.append("rounded")
        return f"<Instance {self.name!r}: {', '.join(parts)}>"

    def _order(self, sequence: ArrayLike | None) -> list[int]:
        return _arrays.permutation(range(len(self)) if sequence is None else sequence, len(self))

    def timeline(self, sequence: ArrayLike | None = None) -> polars.DataFrame:
        """A row for each job of `sequence`, or else of the jobs in their own order.

        The machine is set up for `setup`, waits for `idle`, and processes the job from `start`.
        """
        # It takes a while to load, and solving does not need it.
        import polars

        order = self._order(sequence)
        start, completion, cost, setup, idle = self._jobs.timeline(order)
        columns = {
            "job": np.array(order),
            "start": self._times(start),
            "completion": self._times(completion),
            "due_date": self.due_dates[order],
            "weighted_tardiness": in_units(cost, self._cost_decimals),
            "setup": self._times(setup),
            "release_date": self.release_dates[order],
            "idle": self._times(idle),
        }
        return polars.DataFrame(columns)

    def gantt(self, sequence: ArrayLike | None = None) -> str:
        """A Gantt chart as SVG, of `sequence` or else of the jobs in their own order."""
        order = self._order(sequence)
        names = self.job_names or [str(job) for job in range(len(self))]
        return self._jobs.gantt(self.name, order, str(self.cost(order)), names)

    def _repr_svg_(self) -> str | None:
        return self.gantt() if len(self) <= 5000 else None


def _columns(processing_times: Any, weights: Any, due_dates: Any) -> list[NDArray[Any]]:
    times = _arrays.column(processing_times, _ROLES[0])
    given = np.ones(len(times), np.int64) if weights is None else weights
    columns = [times, _arrays.column(given, _ROLES[1]), _arrays.column(due_dates, _ROLES[2])]
    lengths = [len(column) for column in columns]
    if len(set(lengths)) > 1:
        raise ValueError(
            f"job {min(lengths)} has no {_ROLES[lengths.index(min(lengths))]}: there are {lengths[0]} "
            f"processing times, {lengths[1]} weights and {lengths[2]} due dates"
        )
    return columns


def of_jobs(jobs: _native.Jobs, name: str) -> Instance:
    return Instance.__new__(Instance)._fill(jobs, name, False, None, [])


def in_units_of(instance: Instance, units: str | None) -> Instance:
    """As a function that has chosen these `units` sees it."""
    return instance if units == "given" else of_jobs(instance._jobs.scaled(), instance.name)


def _restored(values: tuple[Any, ...], *details: Any) -> Instance:
    return Instance.__new__(Instance)._fill(_native.Jobs(*values), *details)


def warn_of_remarks(remarks: _native._Remarks, source: str) -> list[str]:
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
    if all(_frames.with_digits_changed(label) == label for label in labels):
        return False
    try:
        return instance != _of_frame_text(_frames.as_csv(frame, _frames.with_digits_changed), "")[0]
    except ValueError:
        return True


def _of_frame(frame: Any, name: str) -> Instance:
    _frames.check(frame)
    # One row may hold totals.
    _arrays.check_job_count(len(frame), extra_rows=1)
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
    instance.notes = warn_of_remarks(remarks, "the data frame")
    return instance


def _own_setups(instance: Instance) -> tuple[_matrices.Matrix, Any]:
    """Its matrix and its families, as they would be given. A split family loses its name."""
    names = instance.family_names
    if names is None or len(set(names)) < len(names):
        are_shared = len(instance.setup_times) < len(instance)
        return _matrices.Matrix(instance.setup_times), instance.families if are_shared else None
    places = {name: place for place, name in enumerate(names)}
    labels = [names[family] for family in instance.families]
    return _matrices.Matrix(instance.setup_times, places, places), labels


def _of_frame_with(
    frame: Any,
    name: str,
    release_dates: Any,
    matrix: _matrices.Matrix | None,
    families: Any,
    initial_setups: Any,
) -> Instance:
    """The frame's jobs, with what was given beside it. `families` may name one of its columns."""
    has_setups = any(part is not None for part in (matrix, families, initial_setups))
    if not has_setups and release_dates is None:
        return _of_frame(frame, name)
    _frames.check(frame)
    column = families if isinstance(families, str) else None
    if matrix is not None and families is None:
        column = _setups.family_column(frame, matrix)
    if column is not None:
        if column not in frame.columns:
            raise ValueError(f"the data frame has no column `{column}` of families")
        families = frame[column]
        frame = frame[[label for label in frame.columns if label != column]]
    own = _of_frame(frame, name)
    if release_dates is None:
        release_dates = own.release_dates
    elif "release_dates" in own.features:
        raise ValueError("the data frame has release dates, so `release_dates` is one too many")
    if "setups" in own.features:
        if has_setups:
            raise ValueError("the data frame has setups of its own; give them only once")
        matrix, families = _own_setups(own)
        initial_setups = own.initial_setups
    instance = Instance.__new__(Instance)._scale(
        name,
        _columns(own.processing_times, own.weights, own.due_dates),
        own.job_names or _matrices.own_labels(frame),
        (release_dates, matrix, families, initial_setups),
    )
    instance.job_names = own.job_names
    instance.rounded = instance.rounded or own.rounded
    instance.notes = own.notes + instance.notes
    return instance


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
    setup_times: str | tuple[int, int] | None = None,
    families: int | None = None,
    release_spread: float | None = None,
) -> Instance:
    """The instance that `smtwt generate` makes: `rdd` is the due dates' range, `tf` their tightness.

    - `seed` and `replicate` choose among the instances of that kind.
    - `due_dates` is how they are drawn: `"uniform"`, `"orlib"` or `"rand15"`.
    - `processing_times`, `weights` and `setup_times` are ranges, such as `"1-10"` or `(1, 10)`.
    - `families` is the number of families that setups are between. Without it they are between jobs.
    - `release_spread=0.5` draws release dates from 0 to half the machine's work.
    """
    if min(jobs, replicate) < 1 or seed < 0:
        raise ValueError("`jobs` and `replicate` must be at least 1, and `seed` at least 0")
    if families is not None and not 1 <= families <= _native.MAX_FAMILIES:
        raise ValueError(f"`families` must be from 1 to {_native.MAX_FAMILIES}")
    draws = [due_dates, _range_text(processing_times), _range_text(weights)]
    timing = (None if setup_times is None else _range_text(setup_times), families, release_spread)
    return of_jobs(*_native.generate(jobs, (rdd, tf), seed, replicate, draws, timing))


def _range_text(given: str | tuple[int, int]) -> str:
    return given if isinstance(given, str) else "-".join(map(str, given))
