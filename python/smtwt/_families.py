"""An instance's setups as one square matrix, and each job's row and column in it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import _native
from ._arrays import Integers


class FamilyMatrix(NamedTuple):
    """Each job's family, and the setups between families as the scaled whole numbers."""

    families: Integers
    names: list[str] | None
    # The native table is indexed by [column][row]. `rows` and `columns` give each family's two.
    table: Integers
    rows: Integers
    columns: Integers

    def times(self) -> Integers:
        if len(self.rows) > _native.MAX_FAMILIES:
            raise ValueError(
                f"its setups would make a matrix of {len(self.rows)} families, "
                f"which is past the limit of {_native.MAX_FAMILIES}"
            )
        return np.ascontiguousarray(self.table[np.ix_(self.columns, self.rows)].T)


def family_matrix(table: _native._SetupTable, names: list[str]) -> FamilyMatrix:
    """In a file, the jobs of a family may differ in their setups. Such a family is split."""
    families, columns, times, _ = table
    numbers: dict[tuple[int, int], int] = {}
    split = [numbers.setdefault(kind, len(numbers)) for kind in zip(families, columns)]
    kinds = np.array(list(numbers), np.int64)
    split_names = [names[family] for family, _ in numbers] if names else None
    return FamilyMatrix(
        np.array(split, np.int64), split_names, np.array(times, np.int64), kinds[:, 0], kinds[:, 1]
    )
