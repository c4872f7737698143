"""Single machine total weighted tardiness: solvers, proofs, and experiments on your own operators.

>>> import smtwt
>>> smtwt.solve(smtwt.Instance([12, 8, 15], [4, 5, 3], [16, 26, 25]), "exact").cost
30

Jobs count from 0.
"""

from ._batches import instances
from ._cluster import Submitted, submit
from ._context import Context, Offspring, Population
from ._decorators import (
    check,
    crossover,
    initialisation,
    local_search,
    mutation,
    replacement,
    rule,
    selection,
    solver,
)
from ._dispatching import State
from ._experiments import RunError, compare, report, run
from ._instance import Instance, generate
from ._native import Stop
from ._reading import read
from ._result import Result
from ._results import Results
from ._schedule import Schedule
from ._solving import solve, solve_many
from ._warnings import ReadingNote

__all__ = [
    "Context",
    "Instance",
    "Offspring",
    "Population",
    "ReadingNote",
    "Result",
    "Results",
    "RunError",
    "Schedule",
    "State",
    "Stop",
    "Submitted",
    "check",
    "compare",
    "crossover",
    "generate",
    "initialisation",
    "instances",
    "local_search",
    "mutation",
    "read",
    "replacement",
    "report",
    "rule",
    "run",
    "selection",
    "solve",
    "solve_many",
    "solver",
    "submit",
]
