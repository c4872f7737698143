"""Single machine total weighted tardiness: solvers, proofs, and experiments on your own operators.

>>> import smtwt
>>> smtwt.solve(smtwt.Instance([12, 8, 15], [4, 5, 3], [16, 26, 25]), "exact").cost
30

Jobs count from 0.
"""

from ._context import Context, Offspring, Population
from ._experiments import RunError, report, run
from ._instance import Instance, generate, read
from ._native import Stop
from ._registry import check, crossover, local_search, mutation, solver
from ._result import Result
from ._results import Results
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
    "Stop",
    "check",
    "crossover",
    "generate",
    "local_search",
    "mutation",
    "read",
    "report",
    "run",
    "solve",
    "solve_many",
    "solver",
]
