"""What solving an instance gives."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._arrays import Integers
from ._instance import Instance

if TYPE_CHECKING:
    import polars


@dataclass(eq=False, slots=True)
class Result:
    """A checked schedule. In a notebook it shows as a Gantt chart."""

    instance: Instance
    cost: float
    """The total weighted tardiness: an `int` where the instance has only whole numbers."""
    sequence: Integers
    """The jobs in order, from 0."""
    lower_bound: float | None
    """A cost that no sequence undercuts, if the algorithm proves one."""
    optimal: bool
    """Whether the cost is proved to be the least."""
    stop: str
    """Why the run ended: finished, optimal, target, evaluations, rounds, time or interrupted."""
    seconds: float
    evaluations: int
    notes: list[str]
    """What the algorithm wants you to know, and how the instance was rounded."""
    algorithm: str = ""
    """The name of the algorithm that was given or chosen."""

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
        parts += ["for rounded values"] * self.rounded
        ending = f"stop {self.stop!r} after {self.seconds:.3g} s"
        if self.algorithm:
            ending += f" of {self.algorithm}"
        return f"<Result: {', '.join(parts)}; {ending}>"
