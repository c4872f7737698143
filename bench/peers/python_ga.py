"""A GA in pymoo or DEAP, with order crossover, a numpy cost and elitist replacement.

Usage: pymoo|deap FILE.csv POPULATION GENERATIONS SEED. Prints "cost evaluations seconds".
"""

import random
import sys
import time

import numpy as np
from deap import base, creator, tools
from numpy.typing import NDArray
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize

Integers = NDArray[np.int64]


class Pricer:
    """Prices sequences, one a row, and counts them."""

    def __init__(self, path: str) -> None:
        table = np.loadtxt(path, dtype=np.int64, delimiter=",", skiprows=1)
        _, self.times, self.weights, self.due_dates = table.T
        self.jobs = len(table)
        self.evaluations = 0

    def costs(self, sequences: Integers) -> Integers:
        self.evaluations += len(sequences)
        lateness = self.times[sequences].cumsum(axis=1) - self.due_dates[sequences]
        return np.asarray((self.weights[sequences] * lateness.clip(0)).sum(axis=1))


def run_pymoo(pricer: Pricer, size: int, generations: int, seed: int) -> float:
    class Tardiness(Problem):  # type: ignore[misc]
        def _evaluate(self, x: Integers, out: dict[str, Integers], **_: object) -> None:
            out["F"] = pricer.costs(x.astype(np.int64))

    algorithm = GA(
        pop_size=size,
        sampling=PermutationRandomSampling(),
        crossover=OrderCrossover(prob=1.0),
        mutation=InversionMutation(prob=1 / pricer.jobs),
        eliminate_duplicates=False,
    )
    problem = Tardiness(n_var=pricer.jobs, xl=0, xu=pricer.jobs - 1, vtype=int)
    return float(minimize(problem, algorithm, ("n_gen", generations + 1), seed=seed).F[0])


def run_deap(pricer: Pricer, size: int, generations: int, seed: int) -> float:
    random.seed(seed)
    creator.create("Cost", base.Fitness, weights=(-1.0,))
    creator.create("Member", list, fitness=creator.Cost)
    jobs = range(pricer.jobs)
    brood = [creator.Member(random.sample(jobs, len(jobs))) for _ in range(size)]
    population = brood[:0]
    for generation in range(generations + 1):
        if generation > 0:
            brood = [creator.Member(parent) for parent in tools.selRandom(population, size)]
            for first, second in zip(brood[::2], brood[1::2], strict=False):
                tools.cxOrdered(first, second)
            for mutant in random.sample(brood, -(-size // pricer.jobs)):
                tools.mutShuffleIndexes(mutant, 1 / pricer.jobs)
        for member, cost in zip(brood, pricer.costs(np.array(brood)), strict=True):
            member.fitness.values = (cost,)
        population = tools.selBest(population + brood, size)
    return float(population[0].fitness.values[0])


def main() -> None:
    run = {"pymoo": run_pymoo, "deap": run_deap}[sys.argv[1]]
    pricer = Pricer(sys.argv[2])
    size, generations, seed = map(int, sys.argv[3:6])
    started = time.perf_counter()
    cost = run(pricer, size, generations, seed)
    print(cost, pricer.evaluations, time.perf_counter() - started)


if __name__ == "__main__":
    main()
