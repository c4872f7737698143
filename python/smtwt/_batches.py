"""Many instances at once, from arrays with a row for each."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays
from ._instance import Instance
from ._warnings import warn


def _by_instance(name: str, given: Any, count: int, dimensions: int) -> list[Any]:
    """A value for each instance. If `given` has only `dimensions` dimensions, all share it."""
    if given is None or isinstance(given, dict) or hasattr(given, "columns"):
        return [given] * count
    try:
        values = _arrays.array(given)
    except ValueError:
        raise ValueError(f"the rows of `{name}` must be equally long") from None
    if values.ndim == dimensions:
        return [values] * count
    if values.ndim != dimensions + 1 or len(values) != count:
        raise ValueError(
            f"`{name}` has the shape {values.shape}, but needs {dimensions + 1} dimensions with "
            f"{count} instances along the first, or {dimensions} for all instances alike"
        )
    return list(values)


def instances(
    processing_times: ArrayLike,
    weights: ArrayLike | None,
    due_dates: ArrayLike,
    *,
    name: str = "instance",
    release_dates: ArrayLike | None = None,
    setup_times: Any = None,
    families: ArrayLike | None = None,
    initial_setups: Any = None,
) -> list[Instance]:
    """A list of instances from 2-D arrays or CPU tensors, with a row for each instance.

    The arguments are those of `Instance` with one more dimension in front, so `setup_times` has
    three. Any but the first may lack it, and is then shared. The names are `instance-0` and so on.
    """
    times = _arrays.array(processing_times)
    if times.ndim != 2:
        raise ValueError(
            f"`processing_times` needs a row for each instance, not the shape {times.shape}"
        )
    count = len(times)
    given = {
        "weights": weights,
        "due_dates": due_dates,
        "release_dates": release_dates,
        "setup_times": setup_times,
        "families": families,
        "initial_setups": initial_setups,
    }
    # A frame is one matrix of setups, but holds a row for each instance of anything else.
    for key, values in given.items():
        if key != "setup_times" and hasattr(values, "columns"):
            given[key] = np.asarray(values)
    rows = {
        key: _by_instance(key, values, count, 2 if key == "setup_times" else 1)
        for key, values in given.items()
    }
    batch = []
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        for index in range(count):
            own = {key: values[index] for key, values in rows.items()}
            try:
                batch.append(Instance(times[index], name=f"{name}-{index}", **own))
            except ValueError as error:
                raise ValueError(f"instance {index}: {error}{_dummy_job_advice(times)}") from None
    # The same remark on each of a thousand instances would bury any other.
    for category in dict.fromkeys(each.category for each in raised):
        text, *others = (str(each.message) for each in raised if each.category is category)
        if others:
            text += f" (and {len(others)} more, in each instance's `notes`)"
        warn(text, category)
    return batch


def _dummy_job_advice(times: Any) -> str:
    if times.shape[1] > 1 and times.dtype.kind in "iuf" and not times[:, 0].any():
        return "; if column 0 is a dummy job, as in RL4CO, leave it out with [:, 1:]"
    return ""
