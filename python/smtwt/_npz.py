"""Instances from numpy's `.npz` files, whose arrays are known by their names."""

import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._batches import instances
from ._instance import Instance, warn_of_remarks

_JOB_KEYS = ("processing_times", "weights", "due_dates")
_ADVICE = 'name those of the times, weights and due dates, as in columns="P,W,D"'


def _names_by_key(names: list[str], columns: str | None) -> dict[str, str]:
    """For each argument of `instances`, the array that holds it."""
    chosen: dict[str, str] = {}
    if columns is not None:
        given = [name.strip() for name in columns.split(",")]
        if len(given) != len(_JOB_KEYS) or not set(given) <= set(names):
            raise ValueError(f"its arrays are {', '.join(names)}; {_ADVICE}")
        chosen = dict(zip(_JOB_KEYS, given))
    for name in names:
        key = None if name in chosen.values() else _native.key_of_heading(name)
        if key is None or (columns is not None and key in _JOB_KEYS):
            continue
        if key in chosen:
            raise ValueError(f"both `{chosen[key]}` and `{name}` seem to hold the {key}; {_ADVICE}")
        chosen[key] = name
    if "processing_times" not in chosen or "due_dates" not in chosen:
        raise ValueError(f"its arrays are {', '.join(names) or 'none'}; {_ADVICE}")
    return chosen


def _without_dummy_job(arrays: dict[str, NDArray[Any]], notes: list[str]) -> dict[str, Any]:
    is_dummy = set(arrays) <= set(_JOB_KEYS) and all(
        values.ndim > 0 and values.shape[-1] > 1 and not values[..., 0].any()
        for values in arrays.values()
    )
    if not is_dummy:
        return arrays
    notes.append(
        "column 0 is all zeros, like RL4CO's dummy job, and was left out: job 0 is column 1"
    )
    return {key: values[..., 1:] for key, values in arrays.items()}


def _load(file: Path, columns: str | None, notes: list[str]) -> dict[str, NDArray[Any]]:
    with file.open("rb") as stream:
        if not zipfile.is_zipfile(stream):
            raise ValueError("it is no archive of arrays, as np.savez writes them")
        stream.seek(0)
        with np.load(stream, allow_pickle=False) as archive:
            names = _names_by_key(archive.files, columns)
            arrays = {key: archive[name] for key, name in names.items()}
            ignored = [name for name in archive.files if name not in names.values()]
            unknown = [name for name in ignored if archive[name].ndim > 0]
            shape = arrays["processing_times"].shape
            for name in unknown:
                if archive[name].shape == shape + shape[-1:] and "setup_times" not in arrays:
                    raise ValueError(
                        f"`{name}` has a value for each pair of jobs; if those are setups, call it "
                        "`setup_times`, and otherwise give the other arrays to smtwt.instances"
                    )
                if archive[name].shape == shape and "weights" not in arrays:
                    raise ValueError(
                        f"no array is named as the weights, but `{name}` may be; {_ADVICE}"
                    )
    if ignored:
        notes.append(f"these arrays were ignored: {', '.join(ignored)}")
    if "weights" not in arrays:
        notes.append("it has no weights, so each is 1")
    return arrays


def read(file: Path, columns: str | None) -> list[Instance]:
    notes: list[str] = []
    try:
        arrays = _without_dummy_job(_load(file, columns, notes), notes)
        arrays.setdefault("weights", None)
        if np.ndim(arrays["processing_times"]) == 1:
            batch = [Instance(name=file.stem, **arrays)]
        else:
            batch = instances(name=file.stem, **arrays)
    except (ValueError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise ValueError(f"{file}: {error}") from None
    warn_of_remarks([(note, False) for note in notes], str(file))
    for instance in batch:
        instance.notes = notes + instance.notes
    return batch
