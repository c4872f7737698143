"""What solving an instance gives."""

import contextlib
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

from . import _native
from ._arrays import Integers
from ._instance import Instance, in_units

if TYPE_CHECKING:
    import polars

_BOUND_FIELDS = ("lower_bound", "optimal")


class _LazyBound:
    """Finds `lower_bound` and `optimal` when one is first read, so that a loop over many instances
    that reads neither does not wait for them. Until then their slots are empty."""

    __slots__ = ("_steps_for_a_bound", "_whole_cost")

    def _keep_for_the_bound(self, steps: int, whole_cost: int) -> None:
        self._steps_for_a_bound = steps
        self._whole_cost = whole_cost

    # Hidden from type checkers, which would otherwise accept any attribute's name.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name in _BOUND_FIELDS:
                self._find_bound()
            return object.__getattribute__(self, name)


@dataclass(eq=False, slots=True)
class Result(_LazyBound):
    """A checked schedule. In a notebook it shows as a Gantt chart."""

    instance: Instance
    """The instance that was solved."""
    cost: float
    """The total weighted tardiness: an `int` where the instance has only whole numbers."""
    sequence: Integers
    """The jobs in order, from 0."""
    lower_bound: float | None
    """A cost that no sequence undercuts, if the algorithm proves one. After `dynasearch` on up to
    500 jobs, reading it or `optimal` for the first time finds one, which takes up to a second."""
    optimal: bool
    """Whether the cost is proved to be the least."""
    stop: str
    """Why the run ended: finished, optimal, target, evaluations, rounds, time or interrupted."""
    seconds: float
    """How long the run took."""
    evaluations: int
    """How many sequences or moves it evaluated."""
    notes: list[str]
    """What the algorithm wants you to know, and how the instance was rounded."""
    algorithm: str = ""
    """The name of the algorithm that was given or chosen."""

    def _defer_bound(self, steps: int, whole_cost: int) -> None:
        self._keep_for_the_bound(steps, whole_cost)
        del self.lower_bound
        del self.optimal

    def _find_bound(self) -> None:
        exact = _native.Algorithm("exact", {"evaluations": max(self._steps_for_a_bound, 1)}, [])
        _, _, bound, stop, *_ = exact.solve(self.instance._jobs, self.instance.name, 0, 1, None)
        if stop == "interrupted":
            raise KeyboardInterrupt
        self.lower_bound = in_units(bound or 0, self.instance._cost_decimals)
        self.optimal = self._whole_cost == bound

    def __getstate__(self) -> tuple[None, dict[str, Any]]:
        # Reading an empty slot in the usual way would find the bound.
        state = {}
        for name in (*_LazyBound.__slots__, *(field.name for field in fields(self))):
            with contextlib.suppress(AttributeError):
                state[name] = object.__getattribute__(self, name)
        return None, state

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        # A pickle of an earlier release names no algorithm.
        for name, value in ({"algorithm": ""} | state[1]).items():
            setattr(self, name, value)

    @property
    def rounded(self) -> bool:
        """Whether cost, bound and proof are for rounded values."""
        return self.instance.rounded

    def timeline(self) -> "polars.DataFrame":
        """The schedule with a row for each job, as in `Instance.timeline`."""
        return self.instance.timeline(self.sequence)

    def gantt(self) -> str:
        """The schedule as SVG."""
        return self.instance.gantt(self.sequence)

    def _repr_svg_(self) -> str | None:
        return self.gantt() if len(self.sequence) <= 5000 else None

    def __repr__(self) -> str:
        parts: list[Any] = [f"cost {self.cost}"]
        if self.optimal:
            parts.append("proved optimal")
        elif self.lower_bound is not None:
            parts.append(f"lower bound {self.lower_bound}")
        if self.rounded:
            parts.append("for rounded values")
        ending = f"stop {self.stop!r} after {self.seconds:.3g} s"
        if self.algorithm:
            ending += f" of {self.algorithm}"
        return f"<Result: {', '.join(parts)}; {ending}>"
