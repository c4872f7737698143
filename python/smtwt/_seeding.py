"""The generators behind `random` and `np.random`, which a run shares with the whole process."""

import contextlib
import random
from collections.abc import Iterator
from typing import Any

import numpy as np

# One stack for all threads, so that the last to leave puts back what the first one found.
_kept_states: list[tuple[Any, Any]] = []


@contextlib.contextmanager
def restoring_states() -> Iterator[None]:
    """Runs may seed the generators meanwhile, and the caller gets them back as they were."""
    _kept_states.append((random.getstate(), np.random.get_state(legacy=False)))
    try:
        yield
    finally:
        python_state, numpy_state = _kept_states.pop()
        random.setstate(python_state)
        np.random.set_state(numpy_state)


def are_states_saved() -> bool:
    return bool(_kept_states)


def seed_globals(seed: int) -> None:
    random.seed(seed)
    # Both are Mersenne Twisters, so the seed is laid out differently to give them different streams.
    np.random.seed([1, seed >> 32, seed % 2**32])
