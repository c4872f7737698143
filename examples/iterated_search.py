"""An iterated local search on a schedule that prices whole neighbourhoods in one call."""

import numpy as np
import smtwt


@smtwt.solver("python-ils", units="scaled", handles="setups, release_dates")
def iterated_search(instance: smtwt.Instance, context: smtwt.Context, kick: int = 4) -> None:
    first, second = np.triu_indices(len(instance), 1)
    source, to = np.concatenate([first, second]), np.concatenate([second, first])
    best = context.schedule(context.solve("atcs").sequence)
    schedule = best.copy()
    while best.cost > 0 and len(instance) > 1:
        costs = schedule.price_swaps(first, second, only_better=True)
        if costs[move := costs.argmin()] < schedule.cost:
            schedule.apply_swaps(first[move], second[move])
            continue
        costs = schedule.price_insertions(source, to, only_better=True)
        if costs[move := costs.argmin()] < schedule.cost:
            schedule.apply_insertions(source[move], to[move])
            continue
        if schedule.cost <= best.cost:
            best = schedule
        schedule = best.copy()
        schedule.apply_insertions(*context.rng.integers(len(instance), size=(2, kick)))
