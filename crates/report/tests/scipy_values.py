"""Prints scipy-values.txt: seeded samples, and what SciPy makes of them."""

from collections.abc import Iterable

import numpy as np
from scipy import stats

rng = np.random.default_rng(2005)


def show(kind: str, *fields: Iterable[float]) -> None:
    print(kind, *(" ".join(repr(float(x)) for x in field) for field in fields), sep="|")


def wilcoxon(differences: np.ndarray) -> None:
    kept = differences[differences != 0]
    is_exact = len(kept) <= 25 and len(set(abs(kept))) == len(kept)
    test = stats.wilcoxon(kept, correction=False, method="exact" if is_exact else "approx")
    ranks = stats.rankdata(abs(kept))
    show("wilcoxon", [test.pvalue, (ranks * np.sign(kept)).sum() / ranks.sum()], differences)


for size in (1, 2, 6, 24, 25, 26, 200):
    untied = (rng.permutation(size) + 1.0) * rng.choice([-1, 1, 1], size)
    for sample in (untied, np.append(untied, [0, 0, 0]), abs(untied), np.full(size, 2.5)):
        wilcoxon(sample)
    wilcoxon(np.append(rng.integers(-3, 5, size), [1, -1]))

for algorithms, instances, spread in ((3, 8, 100), (4, 30, 3), (5, 12, 2), (12, 40, 30)):
    table = rng.integers(0, spread, (algorithms, instances)) + np.arange(algorithms)[:, None] // 2
    q = stats.studentized_range.ppf(0.95, algorithms, np.inf)
    critical = q * np.sqrt(algorithms * (algorithms + 1) / (12 * instances))
    ranks = stats.rankdata(table, axis=0).mean(axis=1)
    show("friedman", [stats.friedmanchisquare(*table).pvalue, critical], ranks, *table)

for size in (15, 60, 150):
    first = rng.exponential(20, size).round(1)
    second = (first - rng.exponential(2, size)).round(1)
    result = stats.bootstrap(
        (first - second,), np.mean, method="percentile", n_resamples=100_000, rng=rng
    )
    show("bootstrap", result.confidence_interval, first, second)
