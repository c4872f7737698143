"""A sequence whose moves are evaluated in bulk, for a solver's inner loop."""

# Otherwise `help` spells out each array type over many lines.
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Integers
from ._instance import in_units

# What the native module expects before the arrays of each kind of move.
_SWAP = (True,)
_INSERTION = (False,)
_BLOCK = ()


def _flat(*given: ArrayLike) -> tuple[list[Integers], tuple[int, ...]]:
    """The numbers of some moves, broadcast against each other, and their shape."""
    arrays = [np.asarray(each) for each in given]
    for each in arrays:
        if each.dtype.kind not in "iu" and each.size:
            raise ValueError(f"positions and lengths must be whole numbers, not {each.dtype}")
    if any(each.shape != arrays[0].shape for each in arrays):
        arrays = list(np.broadcast_arrays(*arrays))
    return [np.ascontiguousarray(each, np.int64).reshape(-1) for each in arrays], arrays[0].shape


class Schedule:
    """A sequence with its times, from `context.schedule`. Costs count setups and release dates.

    Each method takes positions from 0, as numbers or as arrays that are broadcast together. A
    `price_` method gives the cost after each move, and makes none. An `apply_` method makes the
    moves in turn, and a new best is kept as the run's result. Each move is one evaluation.

    With `only_better=True`, a move that is no improvement is given the schedule's own cost.
    That is several times quicker, since a bound rules out most moves.
    """

    def __init__(self, native: _native.Schedule, decimals: tuple[int, int]) -> None:
        self._native = native
        self._decimals = decimals

    @property
    def cost(self) -> Any:
        """The total weighted tardiness."""
        return in_units(self._native.cost(), sum(self._decimals))

    @property
    def sequence(self) -> Integers:
        """A copy of the jobs in order."""
        return self._native.sequence()

    @property
    def completion_times(self) -> Any:
        """When the job at each position ends."""
        return in_units(self._native.completions(), self._decimals[0])

    def copy(self) -> Schedule:
        """Another schedule with this sequence. It counts as no evaluation."""
        return Schedule(self._native.copy(), self._decimals)

    __copy__ = copy

    def _price(self, kind: tuple[bool, ...], numbers: tuple[Any, ...], only_better: bool) -> Any:
        arrays, shape = _flat(*numbers)
        costs = self._native.price((*kind, *arrays), only_better)
        shaped = costs.reshape(shape) if shape else int(costs[0])
        return in_units(shaped, sum(self._decimals))

    def price_swaps(self, first: ArrayLike, second: ArrayLike, only_better: bool = False) -> Any:
        """The cost if the jobs at two positions changed places."""
        return self._price(_SWAP, (first, second), only_better)

    def price_insertions(self, source: ArrayLike, to: ArrayLike, only_better: bool = False) -> Any:
        """The cost if the job at `source` moved to the position `to`."""
        return self._price(_INSERTION, (source, to), only_better)

    def price_blocks(
        self, source: ArrayLike, length: ArrayLike, to: ArrayLike, only_better: bool = False
    ) -> Any:
        """The cost if the `length` jobs that begin at `source` moved together, to begin at `to`."""
        return self._price(_BLOCK, (source, length, to), only_better)

    def apply_swaps(self, first: ArrayLike, second: ArrayLike) -> None:
        """Exchange the jobs at two positions."""
        self._native.apply((*_SWAP, *_flat(first, second)[0]))

    def apply_insertions(self, source: ArrayLike, to: ArrayLike) -> None:
        """Move the job at `source` to the position `to`."""
        self._native.apply((*_INSERTION, *_flat(source, to)[0]))

    def apply_blocks(self, source: ArrayLike, length: ArrayLike, to: ArrayLike) -> None:
        """Move the `length` jobs that begin at `source`, so that they begin at `to`."""
        self._native.apply((*_BLOCK, *_flat(source, length, to)[0]))

    def __len__(self) -> int:
        return len(self._native.sequence())

    def __repr__(self) -> str:
        return f"<Schedule: cost {self.cost}>"
