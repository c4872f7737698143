"""A matrix of setups from nested lists, an array, a data frame or a dict of dicts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _frames, _native

_INITIAL_ROWS = ("initial", "start", "idle", "none", "first")
# A setup that is below 0 by less than this is taken for a rounding error.
_NOISE = 1e-9


def label_of(value: Any) -> str:
    """The same text for 3, 3.0 and "3". A missing value gives ""."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        if np.isnan(value):
            return ""
        return str(int(value)) if value.is_integer() else str(value)
    is_missing = value is None or type(value).__name__ == "NAType"
    return "" if is_missing else str(value).strip()


def own_labels(values: Any) -> list[str] | None:
    """The index of a pandas series or frame, unless it only counts the rows."""
    index: Any = getattr(values, "index", None)
    if not hasattr(index, "tolist"):
        return None
    labels = [label_of(label) for label in index]
    return None if labels == [str(row) for row in range(len(labels))] else labels


@dataclass
class Matrix:
    """Times by [from][to]. Either both `rows` and `columns` give each label's place, or neither."""

    values: NDArray[Any]
    rows: dict[str, int] | None = None
    columns: dict[str, int] | None = None

    @property
    def side(self) -> int:
        return int(self.values.shape[1])

    def among(self, names: list[str], what: str) -> Matrix:
        """The rows and columns of these labels, below any row of initial setups."""
        assert self.rows is not None and self.columns is not None
        for name in names:
            if name not in self.rows:
                raise ValueError(f"`setup_times` has no row for the {what} `{name}`")
        unmatched = [label for label in self.rows if label not in self.columns]
        initial = [
            each for each in unmatched if each.lower() in _INITIAL_ROWS or self.rows[each] == 0
        ]
        if unmatched != initial or len(initial) > 1:
            raise ValueError(
                f"`setup_times` has a row `{unmatched[-1]}`, but no such column; "
                "a row of initial setups goes on top, or is called `initial`"
            )
        rows = [self.rows[label] for label in initial + names]
        values = self.values[np.ix_(rows, [self.columns[name] for name in names])]
        return Matrix(values, _places(initial + names, "rows"), _places(names, "columns"))

    def place(self, row: int, column: int) -> str:
        if self.rows is None or self.columns is None:
            return f"setup_times[{row}][{column}]"
        return f"`setup_times` from `{list(self.rows)[row]}` to `{list(self.columns)[column]}`"


def _places(labels: Iterable[Any], what: str) -> dict[str, int]:
    places: dict[str, int] = {}
    for place, label in enumerate(map(label_of, labels)):
        if places.setdefault(label, place) != place:
            raise ValueError(f"`setup_times` has two {what} `{label}`")
    return places


def _check_size(lines: int, extra_lines: int = 0) -> None:
    if lines > _native.MAX_FAMILIES + extra_lines:
        raise ValueError(
            f"`setup_times` is past the limit of {_native.MAX_FAMILIES} jobs or families; "
            "group the jobs into fewer `families`"
        )


def of(given: Any) -> Matrix:
    if hasattr(given, "__len__") and getattr(given, "ndim", None) != 0:
        # One row may hold the initial setups.
        _check_size(len(given), extra_lines=1)
    if isinstance(given, Mapping):
        matrix = _of_mapping(given)
    elif hasattr(given, "columns"):
        matrix = _of_frame(given)
    else:
        matrix = Matrix(_of_rows(given))
    _check_size(matrix.side)
    height, side = matrix.values.shape
    if side == 0 or (matrix.rows is None and height not in (side, side + 1)):
        raise ValueError(
            f"`setup_times` has {height} rows of {side}; it must be a square, "
            "or have one more row on top for the initial setups"
        )
    return matrix


def _of_rows(given: Any) -> NDArray[Any]:
    if isinstance(given, Sequence) and all(hasattr(row, "__len__") for row in given):
        for number, row in enumerate(given):
            _check_size(len(row))
            if len(row) != len(given[0]):
                raise ValueError(
                    f"setup_times[{number}] has {len(row)} times, and the first row {len(given[0])}"
                )
    is_masked = isinstance(given, np.ma.MaskedArray)
    values = np.asarray(given.astype(float).filled(np.nan) if is_masked else given)
    if values.ndim != 2:
        raise ValueError(
            f"`setup_times` must be a matrix by [from][to], not of shape {values.shape}"
        )
    return values


def _of_mapping(given: Mapping[Any, Any]) -> Matrix:
    if not all(isinstance(row, Mapping) for row in given.values()):
        raise ValueError("a dict of `setup_times` must be as in {from: {to: time}}")
    rows = _places(given, "rows")
    targets = [label_of(label) for row in given.values() for label in row]
    columns = _places(dict.fromkeys(targets), "columns")
    _check_size(len(columns))
    values = np.full((len(rows), len(columns)), None, object)
    for number, row in enumerate(given.values()):
        for label, time in row.items():
            values[number, columns[label_of(label)]] = time
    return Matrix(values, rows, columns)


def _of_frame(frame: Any) -> Matrix:
    _frames.check(frame)
    # One column may hold the rows' labels.
    _check_size(len(frame.columns), extra_lines=1)
    rows = own_labels(frame)
    if rows is None and _frames.has_default_labels(frame):
        is_numbered_from_one = label_of(frame.columns[0]) == "1"
        if not is_numbered_from_one:
            return Matrix(frame.to_numpy())
    columns = [label_of(label) for label in frame.columns]
    values = frame.to_numpy()
    if rows is None and _begins_with_labels(values, columns):
        return Matrix(values[:, 1:], _places(values[:, 0], "rows"), _places(columns[1:], "columns"))
    if rows is None:
        if len(values) not in (len(columns), len(columns) + 1):
            raise ValueError(
                f"`setup_times` has {len(values)} rows of {len(columns)}, and no labels for its rows"
            )
        rows = columns if len(values) == len(columns) else ["initial", *columns]
    return Matrix(values, _places(rows, "rows"), _places(columns, "columns"))


def _begins_with_labels(values: NDArray[Any], columns: list[str]) -> bool:
    """Whether a frame's first column says what its rows are, as when it was read from a file."""
    if len(columns) < 2 or len(values) == 0:
        return False
    first = [label_of(value) for value in values[:, 0]]
    if not any(character.isdigit() for character in "".join(first)):
        return any(first)
    return not columns[0].isdecimal() and set(columns[1:]) <= set(first)


def _numbers(matrix: Matrix) -> NDArray[Any]:
    """A copy, with NaN where there is no number."""
    values = matrix.values
    if values.dtype.kind in "iub" and values.max() < 2**63:
        return values.astype(np.int64)
    if values.dtype.kind in "fu":
        return values.astype("f4" if values.itemsize <= 4 else "f8")
    if values.dtype.kind not in "OUS":
        raise ValueError(f"`setup_times` must be plain numbers, not {values.dtype}")
    numbers = np.empty(values.shape)
    for (row, column), value in np.ndenumerate(values):
        try:
            # `float` would turn it into a count of nanoseconds.
            if isinstance(value, np.timedelta64):
                raise TypeError
            numbers[row, column] = np.nan if label_of(value) in ("", "-") else float(value)
        except (TypeError, ValueError, OverflowError):
            raise ValueError(f"{matrix.place(row, column)} cannot be {value!r}") from None
    return numbers


def checked_times(matrix: Matrix, ignores_diagonal: bool) -> NDArray[Any]:
    """The values as contiguous int64, float32 or float64. A gap in the diagonal is 0."""
    times = _numbers(matrix)
    square = times[-matrix.side :]
    diagonal = square.diagonal()
    np.fill_diagonal(square, 0 if ignores_diagonal else np.where(np.isnan(diagonal), 0, diagonal))
    is_wrong = ~np.isfinite(times) | (times < -_NOISE)
    if is_wrong.any():
        row, column = divmod(int(is_wrong.argmax()), matrix.side)
        time = times[row, column]
        cause = "is missing" if np.isnan(time) else f"cannot be {time}"
        if time < 0:
            cause = f"must not be negative, as {time} is"
        raise ValueError(f"{matrix.place(row, column)} {cause}")
    # Whole numbers need no decimal digits worked out, which takes far longer.
    if times.max() < 2**24 and np.array_equal(times, times.round()):
        times = times.astype(np.int64)
    return np.ascontiguousarray(times)
