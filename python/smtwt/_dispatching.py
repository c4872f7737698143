"""Building a sequence with a user's dispatching rule."""

# Otherwise `help` spells out each array type over many lines.
from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Integers, array
from ._instance import Instance

Reals = NDArray[np.float64]


@dataclass(eq=False, slots=True)
class State:
    """What a rule sees when the machine falls free.

    Each array has a float for each job that is left, in your own units and in the jobs' order.
    """

    now: float
    """When the last job ended, or 0."""
    processing_times: Reals
    """How long each job takes."""
    weights: Reals
    """What each job costs for a unit of time that it is late."""
    due_dates: Reals
    """When each job should end."""
    release_dates: Reals
    """When each job can start. If you choose one that is not yet released, the machine waits."""
    setups: Reals
    """The setup that each job needs if it goes next."""
    slack: Reals
    """The due date less the processing time and `now`. It leaves out setups and waiting."""
    jobs: Integers
    """The numbers of the jobs that are left."""
    last_job: int | None
    """The job that has just ended, or `None` at the start."""
    instance: Instance
    """The whole instance."""


def _highest(scores: Any, state: State) -> int:
    """The index of the highest score. Of equal ones it is the first."""
    values = array(scores)
    count = len(state.jobs)
    if values.dtype.kind not in "fiub":
        raise ValueError(f"a rule must return an array of numbers, not {scores!r:.60}")
    if values.shape != (count,):
        raise ValueError(
            f"a rule must return a score for each of the {count} jobs that are left, "
            f"not the shape {values.shape}"
        )
    # `argmax` takes a NaN for the highest, so no other pass is needed to find one.
    best = int(values.argmax())
    if np.isnan(values[best]):
        raise ValueError(f"the score of job {state.jobs[best]} is NaN, at time {state.now:g}")
    return best


def dispatch(rule: Callable[[State], Any], instance: Instance) -> list[int]:
    columns = [
        instance.processing_times,
        instance.weights,
        instance.due_dates,
        instance.release_dates,
        instance.initial_setups,
    ]
    table = np.array(columns, np.float64)
    times, _, _, release_dates, setups = table
    has_setups = "setups" in instance.features
    is_left = np.ones(len(instance), bool)
    sequence: list[int] = []
    now = 0.0
    for _ in range(len(instance) - 1):
        left = is_left.nonzero()[0]
        # A copy, so that the rule may change what it gets.
        p, w, d, r, s = table.take(left, axis=1)
        slack = d - p - now
        last_job = sequence[-1] if sequence else None
        state = State(now, p, w, d, r, s, slack, left.copy(), last_job, instance)
        job = int(left[_highest(rule(state), state)])
        now = float(max(now + setups[job], release_dates[job]) + times[job])
        is_left[job] = False
        sequence.append(job)
        if has_setups:
            setups[:] = instance.setup_times[instance.families[job], instance.families]
    return [*sequence, int(is_left.argmax())]
