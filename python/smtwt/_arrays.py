"""From what users pass to the arrays that the native module takes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

Integers = NDArray[np.int64]


def check_job_count(count: int, extra_rows: int = 0) -> None:
    if count > _native.MAX_JOBS + extra_rows:
        raise ValueError(f"{count} jobs are more than the limit of {_native.MAX_JOBS}")


def array(values: Any) -> NDArray[Any]:
    """`values` as an array, even a CPU tensor that records gradients. A masked array stays one."""
    detached: object = values.detach() if hasattr(values, "detach") else values
    return np.asanyarray(detached)


def column(values: ArrayLike, what: str) -> NDArray[Any]:
    """One value a job, as contiguous int64, float32 or float64."""
    # Checked before converting, since a long range would not fit in memory as an array.
    if isinstance(values, Sequence):
        check_job_count(len(values))
    given = np.asarray(array(values))
    if given.ndim != 1:
        raise ValueError(f"the {what}s must be one number a job, not of shape {given.shape}")
    check_job_count(len(given))
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise ValueError(f"job {np.ma.getmaskarray(values).argmax()}: the {what} is missing")
    if given.dtype.kind not in "iubf":
        given = _from_objects(given, what)
    if given.dtype.kind == "f":
        is_wrong = ~np.isfinite(given)
        dtype = "f4" if given.itemsize <= 4 else "f8"
    else:
        is_wrong = given > np.iinfo(np.int64).max
        dtype = "i8"
    if is_wrong.any():
        raise ValueError(f"job {is_wrong.argmax()}: the {what} cannot be {given[is_wrong][0]}")
    return np.require(given, dtype, ["C", "A"])


def _from_objects(given: NDArray[Any], what: str) -> NDArray[Any]:
    if given.dtype.kind not in "OUS":
        raise ValueError(f"the {what}s must be plain numbers, not {given.dtype}")
    if all(isinstance(value, int) and abs(value) < 2**63 for value in given):
        return given.astype(np.int64)
    numbers = np.empty(len(given))
    for job, value in enumerate(given):
        # `float` would turn these into counts of nanoseconds.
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
        given = np.asarray(array(values))
    except ValueError:
        raise ValueError(f"a sequence must be job numbers alone, not {values!r:.60}") from None
    if given.dtype == np.int64 and given.flags.carray:
        return given
    is_whole = given.dtype.kind == "f" and np.all((given == np.round(given)) & (abs(given) < 2**31))
    if given.dtype.kind not in "iu" and not is_whole:
        raise ValueError(f"a sequence must be job numbers, not {values!r:.60}")
    return np.require(given, np.int64, ["C", "A"])


def permutation_error(sequence: Integers, jobs: int) -> str:
    """Why a sequence of the right length is no permutation."""
    unknown_jobs = sequence[(sequence < 0) | (sequence >= jobs)]
    if len(unknown_jobs):
        return f"there is no job {unknown_jobs[0]}; jobs count from 0"
    return f"job {np.bincount(sequence).argmax()} occurs twice"


def permutation(sequence: object, jobs: int) -> list[int]:
    """One sequence, checked without being evaluated."""
    order = job_numbers(sequence)
    if order.ndim > 1:
        raise ValueError(f"give one sequence, not the shape {order.shape}")
    if order.shape != (jobs,):
        raise ValueError(f"a sequence must have {jobs} jobs, not the shape {order.shape}")
    if (np.sort(order) != np.arange(jobs)).any():
        raise ValueError(permutation_error(order, jobs))
    return list(order.tolist())
