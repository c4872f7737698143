"""From what users pass to the arrays that the native module takes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

Integers = NDArray[np.int64]


def check_job_count(count: int, spare: int = 0) -> None:
    if count > _native.MAX_JOBS + spare:
        raise ValueError(f"{count} jobs are more than the limit of {_native.MAX_JOBS}")


def column(values: ArrayLike, what: str) -> NDArray[Any]:
    """One value a job, as contiguous int64, float32 or float64."""
    # A range can be far longer than memory would hold as an array.
    if isinstance(values, Sequence):
        check_job_count(len(values))
    array = np.asarray(values)
    if array.ndim != 1:
        raise ValueError(f"the {what}s must be one number a job, not of shape {array.shape}")
    check_job_count(len(array))
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise ValueError(f"job {np.ma.getmaskarray(values).argmax()}: the {what} is missing")
    if array.dtype.kind not in "iubf":
        array = _from_objects(array, what)
    if array.dtype.kind == "f":
        is_wrong, kind = ~np.isfinite(array), "f4" if array.itemsize <= 4 else "f8"
    else:
        is_wrong, kind = array > np.iinfo(np.int64).max, "i8"
    if is_wrong.any():
        raise ValueError(f"job {is_wrong.argmax()}: the {what} cannot be {array[is_wrong][0]}")
    return np.require(array, kind, ["C", "A"])


def _from_objects(array: NDArray[Any], what: str) -> NDArray[Any]:
    if array.dtype.kind not in "OUS":
        raise ValueError(f"the {what}s must be plain numbers, not {array.dtype}")
    if all(isinstance(value, int) and abs(value) < 2**63 for value in array):
        return array.astype(np.int64)
    numbers = np.empty(len(array))
    for job, value in enumerate(array):
        # These would become counts of nanoseconds.
        if isinstance(value, np.timedelta64 | np.datetime64):
            raise ValueError(f"job {job}: the {what} must be a plain number, not {value!r}")  # noqa: TRY004
        try:
            numbers[job] = float(value)
        except (TypeError, ValueError, OverflowError):
            raise ValueError(f"job {job}: the {what} cannot be {value!r}") from None
    return numbers


def job_numbers(values: object) -> Integers:
    """One sequence or several, as contiguous int64."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"a sequence must be job numbers alone, not {values!r:.60}") from None
    if array.dtype == np.int64 and array.flags.carray:
        return array
    is_whole = array.dtype.kind == "f" and np.all((array == np.round(array)) & (abs(array) < 2**31))
    if array.dtype.kind not in "iu" and not is_whole:
        raise ValueError(f"a sequence must be job numbers, not {values!r:.60}")
    return np.require(array, np.int64, ["C", "A"])


def fault_of(sequence: Integers, jobs: int) -> str:
    """Why a sequence of the right length is no permutation."""
    strangers = sequence[(sequence < 0) | (sequence >= jobs)]
    if len(strangers):
        return f"there is no job {strangers[0]}; jobs count from 0"
    return f"job {np.bincount(sequence).argmax()} occurs twice"
