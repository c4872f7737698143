"""The units in which a Python function sees the instance and its costs."""

from collections.abc import Iterable
from typing import Literal, get_args

from ._warnings import warn

Units = Literal["given", "scaled"]

_MISSING_UNITS = (
    "saw real values scaled to whole numbers (0.85 may be 85, or 8500); give its decorator "
    'units="given" for your own units, or units="scaled" to keep these'
)


def check(units: object) -> None:
    if units is not None and units not in get_args(Units):
        raise ValueError(f'`units` must be "given" or "scaled", not {units!r}')


def missing_units_note(kind: str) -> str:
    """For a run whose function has met scaled values without asking for them."""
    return f"the {kind.replace('_', ' ')} {_MISSING_UNITS}"


def warn_of_missing_units(remarks: Iterable[str]) -> None:
    """Repeats such notes as warnings. They travel as notes so that a reused run still has its own."""
    for remark in dict.fromkeys(remarks):
        if _MISSING_UNITS in remark:
            warn(remark.removeprefix("Warning: "))
