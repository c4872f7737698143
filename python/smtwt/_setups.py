"""From setups as users hold them to a matrix of numbers, and each job's row in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from . import _arrays, _matrices
from ._matrices import Matrix, label_of


@dataclass
class Timing:
    """Release dates and setups, as the native module takes them."""

    release_dates: NDArray[Any] | None = None
    setup_times: list[NDArray[Any]] | None = None
    families: list[int] | None = None
    family_names: list[str] | None = None
    initial_setups: NDArray[Any] | None = None


class TimingBuilder:
    """Arranges the setups of `jobs` jobs, and keeps the remarks on what it had to guess."""

    def __init__(self, jobs: int, job_labels: list[str] | None) -> None:
        self._jobs = jobs
        self._job_labels = job_labels
        self.remarks: list[tuple[str, bool]] = []

    def timing(
        self, release_dates: Any, matrix: Matrix | None, families: Any, initial_setups: Any
    ) -> Timing:
        timing = Timing()
        if release_dates is not None:
            timing.release_dates = _arrays.column(release_dates, "release date")
        labels = None if families is None else self._family_labels(families)
        if matrix is None:
            if labels is not None:
                raise ValueError("there are `families`, but no `setup_times` between them")
        elif labels is None:
            timing.setup_times = self._between_jobs(matrix)
        else:
            names = self._family_names(labels, families, matrix)
            rows = {name: row for row, name in enumerate(names)}
            timing.families = [rows[label] for label in labels]
            timing.family_names = names
            timing.setup_times = self._rows(matrix, names, "family")
        if initial_setups is not None:
            if timing.setup_times and len(timing.setup_times) > len(timing.setup_times[0]):
                raise ValueError(
                    "`setup_times` has a row of initial setups, and so `initial_setups` is one too many"
                )
            timing.initial_setups = self._initial_setups(initial_setups, labels, matrix)
        return timing

    def _family_labels(self, families: Any) -> list[str]:
        if isinstance(families, str | Mapping) or not hasattr(families, "__len__"):
            raise ValueError(f"`families` must be one number or label a job, not {families!r:.60}")
        if len(families) != self._jobs:
            raise ValueError(f"there are {len(families)} families for {self._jobs} jobs")
        labels = [label_of(family) for family in families]
        if "" in labels:
            raise ValueError(f"job {labels.index('')}: the family is missing")
        return labels

    def _family_names(self, labels: list[str], families: Any, matrix: Matrix) -> list[str]:
        """What the matrix's columns stand for. Of a labelled one, only those in use."""
        used = list(dict.fromkeys(labels))
        if matrix.columns is not None:
            for label in used:
                if label not in matrix.columns:
                    raise ValueError(
                        f"job {labels.index(label)}: `setup_times` has no column for its family `{label}`"
                    )
            return used
        side = matrix.side
        if all(label.removeprefix("-").isdecimal() for label in used):
            return self._family_numbers(labels, side)
        # A pandas categorical has an order of its own.
        categories: Any = getattr(getattr(families, "dtype", None), "categories", None)
        names = [label_of(each) for each in categories] if hasattr(categories, "tolist") else used
        if len(names) != side:
            raise ValueError(
                f"`setup_times` has {side} columns for {len(names)} families; "
                "give it as a data frame or a dict with their labels"
            )
        shown = ", ".join(f"`{name}`" for name in names[:8]) + (", ..." if side > 8 else "")
        # Sorted labels and labels in the order of the jobs are both common.
        is_doubtful = used != sorted(used) or names != used
        remark = (
            f"took the rows and columns of `setup_times` for {shown}, in that order; "
            "a data frame or a dict would be matched by its labels"
        )
        self.remarks.append((remark, is_doubtful))
        return names

    def _family_numbers(self, labels: list[str], side: int) -> list[str]:
        numbers = {int(label) for label in set(labels)}
        first = 1 if min(numbers) >= 1 and max(numbers) == side else 0
        names = [str(first + row) for row in range(side)]
        known = set(names)
        for job, label in enumerate(labels):
            if label not in known:
                raise ValueError(
                    f"job {job}: its family is {label}, but `setup_times` has only 0 to {side - 1}"
                )
        if first == 1:
            self.remarks.append((f"took the families to count from 1 to {side}", False))
        elif min(numbers) >= 1:
            self.remarks.append(("took the families to count from 0, though none is 0", False))
        return names

    def _between_jobs(self, matrix: Matrix) -> list[NDArray[Any]]:
        names = self._job_names(matrix)
        # No job follows itself, and some mark that with -1 or infinity.
        return self._rows(matrix, names, "job", ignores_diagonal=True)

    def _job_names(self, matrix: Matrix) -> list[str]:
        """What a matrix between jobs calls each of them."""
        numberings = [[str(first + job) for job in range(self._jobs)] for first in (0, 1)]
        own = self._job_labels
        if matrix.columns is not None and own is not None and set(own) <= set(matrix.columns):
            if len(set(own)) < len(own):
                raise ValueError("two jobs share a name, so `setup_times` cannot tell them apart")
            return own
        if matrix.side != self._jobs:
            raise ValueError(
                f"`setup_times` has {matrix.side} columns for {self._jobs} jobs; "
                "if it is between families, give `families` too"
            )
        if matrix.columns is None:
            return numberings[0]
        for numbering in numberings:
            if set(numbering) == set(matrix.columns):
                return numbering
        if own is not None:
            missing = next(label for label in own if label not in matrix.columns)
            raise ValueError(f"`setup_times` has no column for the job `{missing}`")
        names = [label for label in matrix.rows or [] if label in matrix.columns]
        remark = (
            "the jobs have no names, so they were taken to be in the order of `setup_times`' rows"
        )
        self.remarks.append((remark, names != list(matrix.columns)))
        return names + [label for label in matrix.columns if label not in names]

    def _rows(
        self, matrix: Matrix, names: list[str], what: str, ignores_diagonal: bool = False
    ) -> list[NDArray[Any]]:
        if matrix.columns is not None:
            matrix = matrix.among(names, what)
            if matrix.rows and len(matrix.rows) > len(names):
                top = next(iter(matrix.rows))
                self.remarks.append((f"took the row `{top}` for the initial setups", False))
        return list(_matrices.checked_times(matrix, ignores_diagonal))

    def _initial_setups(
        self, given: Any, families: list[str] | None, matrix: Matrix | None
    ) -> NDArray[Any]:
        """By job, or by the rows of a matrix without labels."""
        index = _matrices.own_labels(given)
        # A series with a value for each job may well have an index that looks like the families.
        is_by_family = (
            families and index and (len(index) != self._jobs or set(index) == set(families))
        )
        if isinstance(given, Mapping) or is_by_family:
            by_label = {label_of(label): time for label, time in given.items()}
            wanted = families or self._job_labels or [str(job) for job in range(self._jobs)]
            for label in wanted:
                if label not in by_label:
                    raise ValueError(f"`initial_setups` has none for `{label}`")
            return _arrays.column([by_label[label] for label in wanted], "initial setup")
        times = _arrays.column(given, "initial setup")
        if families and matrix and matrix.columns and len(times) != self._jobs:
            if len(times) != matrix.side:
                raise ValueError(
                    f"there are {len(times)} initial setups for {self._jobs} jobs in {matrix.side} families"
                )
            return times[[matrix.columns[label] for label in families]]
        return times


def family_column(frame: Any, matrix: Matrix) -> Any:
    """The label of the frame's column of families: by its heading, or as the matrix has its values."""
    for label in frame.columns:
        if "famil" in str(label).lower():
            return label

    def fits(values: Sequence[Any]) -> bool:
        is_text = all(isinstance(value, str) for value in values)
        # The jobs' own names would be all different.
        if not is_text or len(set(values)) == len(values):
            return False
        return all(label_of(value) in (matrix.columns or {}) for value in values)

    found = [label for label in frame.columns if fits(frame[label].to_list())]
    return found[0] if len(found) == 1 else None
