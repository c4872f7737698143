"""What the Python package costs, beside numpy and DEAP. Prints a Markdown table."""

import random
import runpy
import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import smtwt
from deap import algorithms, base, creator, tools

ROUNDS, POPULATION, GENERATIONS = 9, 200, 30
MOVES = 10_000_000
instance = smtwt.generate(100, 0.6, 0.6)
p, w, d = instance.processing_times, instance.weights, instance.due_dates
batch = np.random.default_rng(1).permuted(np.tile(np.arange(100), (10_000, 1)), axis=1)


def numpy_cost(orders: Any) -> Any:
    return (w[orders] * np.maximum(0, p[orders].cumsum(-1) - d[orders])).sum(-1)


def head(first: Any, second: Any, cut: int) -> Any:
    is_free = np.ones(len(first), bool)
    is_free[first[:cut]] = False
    return np.concatenate([first[:cut], second[is_free[second]]])


@smtwt.crossover
def heads(first: Any, second: Any, context: smtwt.Context) -> Any:
    cut = int(context.rng.random() * len(first))
    return head(first, second, cut), head(second, first, cut)


def mate(first: Any, second: Any) -> Any:
    cut = int(random.random() * len(first))
    first[:], second[:] = head(first, second, cut), head(second, first, cut)
    return first, second


def deap_ga() -> None:
    box = base.Toolbox()
    box.register("mate", mate)
    box.register("mutate", tools.mutShuffleIndexes, indpb=0.01)
    box.register("select", tools.selTournament, tournsize=2)
    box.register("evaluate", lambda order: (numpy_cost(order.view(np.ndarray)),))
    members = [creator.Order(order) for order in batch[:POPULATION]]
    algorithms.eaSimple(members, box, 1.0, 0.01, GENERATIONS, verbose=False)


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def compare(what: str, ours: Callable[[], object], theirs: Callable[[], object]) -> None:
    pairs = [(seconds(ours), seconds(theirs)) for _ in range(ROUNDS)]
    own, other = (statistics.median(side) * 1e3 for side in zip(*pairs))
    print(
        f"| {what} | {own:.2f} | {other:.2f} | {statistics.median(b / a for a, b in pairs):.2f}x |"
    )


def overhead() -> float:
    start = time.perf_counter()
    solving = smtwt.solve(instance, "edd").seconds
    return time.perf_counter() - start - solving


creator.create("Cost", base.Fitness, weights=(-1.0,))
creator.create("Order", np.ndarray, fitness=creator.Cost)
assert (instance.cost(batch) == numpy_cost(batch)).all()
print(
    f"A call of `solve` at 100 jobs adds {statistics.median(overhead() for _ in range(5000)) * 1e6:.1f} µs.\n"
)
print("| what | ms | the other's | speed |\n|---|---|---|---|")
compare(
    "pricing 10,000 sequences, against numpy",
    lambda: instance.cost(batch),
    lambda: numpy_cost(batch),
)
compare(
    "a GA with a Python crossover, against DEAP",
    lambda: smtwt.solve(instance, "ga", crossover=heads, generations=GENERATIONS),
    deap_ga,
)

search = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "iterated_search.py"))
compare(
    f"pricing {MOVES:,} moves in examples/iterated_search.py, against ils",
    lambda: smtwt.solve(instance, search["iterated_search"], evaluations=MOVES),
    lambda: smtwt.solve(instance, "ils", evaluations=MOVES),
)
