"""What a Python operator sees of its run, and how the native module calls it."""

# Otherwise `help` spells out each array type over many lines.
from __future__ import annotations

import functools
import os
import pickle
import traceback
from collections.abc import Sequence
from types import TracebackType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native, _seeding, _solving, _units
from ._arrays import Integers, job_numbers
from ._dispatching import dispatch
from ._instance import Instance, in_units, of_jobs
from ._result import Result
from ._schedule import Schedule


class Offspring(NamedTuple):
    """What became of a child or a mutant."""

    cost: Any
    """Its own cost."""
    parent_cost: Any
    """The cost of its cheapest parent."""
    survived: bool
    """Whether it entered the next population."""
    tag: int
    """What was given to `Context.tag` as it was made, or 0."""


class _UnitConverter:
    """A run's values in the units that its function chose."""

    def __init__(self, run: _native.Run, kind: str, units: _units.Units | None) -> None:
        self._run = run
        self._kind = kind
        self._units = units

    @functools.cached_property
    def decimals(self) -> tuple[int, int]:
        """The decimals of times and of weights.

        They are looked up on first use, so a function that sees no value gets no note on `units`.
        """
        given = self._run.decimals()
        if self._units == "given":
            return given
        if self._units is None and any(given):
            self._run.note(_units.missing_units_note(self._kind))
        return (0, 0)

    @functools.cached_property
    def cost_decimals(self) -> int:
        return sum(self.decimals)

    def cost(self, scaled: int | Integers) -> Any:
        return in_units(scaled, self.cost_decimals)


class Population:
    """The members, cheapest first. `population[0]` is the best sequence.

    For a replacement, their children and mutants follow, in no order.
    """

    def __init__(self, run: _native.Run, converter: _UnitConverter) -> None:
        self._run = run
        self._converter = converter

    @property
    def costs(self) -> NDArray[Any]:
        """Each member's cost."""
        return np.asarray(self._converter.cost(np.array(self._run.population_costs(), np.int64)))

    def __len__(self) -> int:
        return len(self._run.population_costs())

    def __getitem__(self, rank: int) -> Integers:
        index = rank + len(self) if rank < 0 else rank
        member = self._run.member(index) if index >= 0 else None
        if member is None:
            raise IndexError(f"there is no member {rank}")
        return np.array(member, np.int64)


class Context:
    """A run, as its operator or solver sees it.

    With `units="given"` in the decorator, times, weights and costs are in your own units. Otherwise
    they are scaled to whole numbers: if times have one decimal, 2.5 hours are 25.

    `rng` is the run's numpy generator, and `population` holds the GA's members.
    """

    rng: np.random.Generator
    """The run's own random numbers."""
    population: Population
    """The GA's members. It is empty for a solver or a local search."""

    def __init__(self, run: _native.Run, seed: int, converter: _UnitConverter) -> None:
        self._run = run
        self._converter = converter
        self.rng = np.random.default_rng(seed)
        self.population = Population(run, converter)
        self._are_parents_reversed = False

    @functools.cached_property
    def instance(self) -> Instance:
        """The instance being solved. Get a sequence's cost from `evaluate`, which is counted."""
        return of_jobs(*self._run.jobs(self._converter.decimals))

    @functools.cached_property
    def run(self) -> int:
        """The run's number on its instance, from 1."""
        return self._run.number()

    @property
    def parent_costs(self) -> list[Any]:
        """The costs of the sequences that this call was given."""
        costs = [self._converter.cost(cost) for cost in self._run.parent_costs()]
        return costs[::-1] if self._are_parents_reversed else costs

    @property
    def generation(self) -> int:
        """The GA's generation, from 1."""
        return self._run.generation()

    @property
    def budget_used(self) -> float:
        """How much of the budget is used, from 0 to 1."""
        return self._run.budget_used()

    def evaluate(self, sequence: ArrayLike) -> Any:
        """The cost of `sequence`, or an array of costs for a 2-D array with a sequence in each row.

        Each is one evaluation. Raises `smtwt.Stop` when the budget ends.
        """
        jobs = job_numbers(sequence)
        costs = (
            self._run.evaluate_rows(jobs)
            if jobs.ndim == 2
            else self._run.evaluate(_one_sequence(jobs))
        )
        return in_units(costs, self._converter.cost_decimals)

    def schedule(self, sequence: ArrayLike) -> Schedule:
        """A `Schedule` of `sequence`, to evaluate and make many moves at once. It is one evaluation."""
        return Schedule(
            _native.Schedule(self._run, _one_sequence(sequence)), self._converter.decimals
        )

    def solve(self, algorithm: object, start: ArrayLike | None = None, **settings: Any) -> Result:
        """Run another algorithm on this run's budget, as `smtwt.solve` does.

        It keeps to its own limits, such as `evaluations=1000`, and to what this run has left.
        """
        return _solving.solve_within(self._run, self.instance, algorithm, start, settings)

    def record(self, name: str, value: float) -> None:
        """Add to a series of your own, which the report stores and plots."""
        self._run.record(name, value)

    def tag(self, tag: int) -> None:
        """Mark the child or mutant of this call. `learn` gets the number as `Offspring.tag`."""
        self._run.tag(tag)


def _one_sequence(sequence: object) -> Integers:
    array = job_numbers(sequence)
    if array.ndim != 1:
        raise ValueError(f"a sequence must be a flat list of jobs, not of shape {array.shape}")
    return array


class Call:
    """One run's own copy of a registered function."""

    owns_process = False
    """True in a worker. It makes one run at a time, so it may seed the global generators freely."""

    def __init__(
        self, kind: str, pickled: bytes, settings: dict[str, Any], run: _native.Run, seed: int
    ) -> None:
        if self.owns_process or _seeding.are_states_saved():
            _seeding.seed_globals(seed)
        function, units = pickle.loads(pickled)
        function = function() if isinstance(function, type) else function
        self._kind = kind
        self._converter = _UnitConverter(run, kind, units)
        self._context = Context(run, seed, self._converter)
        self._learn = getattr(function, "learn", None)
        self._function = functools.partial(function, **settings) if settings else function

    def __call__(
        self, inputs: list[Integers], outcomes: Sequence[tuple[int, int, bool, int]]
    ) -> list[Integers]:
        if self._learn:
            in_chosen_units = self._converter.cost
            for cost, parent_cost, survived, tag in outcomes:
                self._learn(
                    Offspring(in_chosen_units(cost), in_chosen_units(parent_cost), survived, tag)
                )
        context = self._context
        match self._kind:
            case "crossover":
                return self._children(inputs)
            case "solver":
                made = self._function(context.instance, context)
                if made is not None:
                    context.evaluate(_one_sequence(made))
                return []
            case "rule":
                context.evaluate(dispatch(self._function, context.instance))
                return []
            case "initialisation":
                return [_one_sequence(self._function(context.instance, context))]
            case "selection":
                return [self._indices(self._function(context.population, context))]
            case "replacement":
                size = int(inputs[0][0])
                return [self._indices(self._function(context.population, size, context))]
        made = self._function(inputs[0], context)
        return [_one_sequence(inputs[0] if made is None else made)]

    def _indices(self, made: Any) -> Integers:
        indices = np.asarray(made).reshape(-1)
        count = len(self._context.population)
        if indices.dtype.kind not in "iu" or not ((indices >= 0) & (indices < count)).all():
            raise ValueError(
                f"a {self._kind} must return indices from 0 to {count - 1}, not {made!r:.60}"
            )
        if len(indices) == 0:
            raise ValueError(f"a {self._kind} must return at least one index")
        return np.ascontiguousarray(indices, np.int64)

    def _children(self, parents: list[Integers]) -> list[Integers]:
        # Arrays are copied, since the function may change its parents or reuse its result's memory.
        made = self._function(*[parent.copy() for parent in parents], self._context)
        if made is None or not hasattr(made, "__len__"):
            raise ValueError(f"a crossover must return a child or a pair of them, not {made!r}")
        if len(made) == 2 and hasattr(made[0], "__len__"):
            return [_one_sequence(made[0]), _one_sequence(made[1])]
        first = _one_sequence(made).copy()
        self._context._are_parents_reversed = True
        try:
            return [first, _one_sequence(self._function(*parents[::-1], self._context))]
        finally:
            self._context._are_parents_reversed = False


def describe(error: BaseException, frames: TracebackType | None) -> str:
    """The traceback of a user's exception, without this package's own frames."""
    package = os.path.dirname(__file__)
    user_frames = [
        frame
        for frame in traceback.extract_tb(frames)
        if os.path.dirname(frame.filename) != package
    ]
    lines = traceback.format_list(user_frames)
    if user_frames:
        lines.insert(0, "Traceback (most recent call last):\n")
    return "".join(lines + traceback.format_exception_only(error)).rstrip()
