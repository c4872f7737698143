"""Prints scipy-values.txt: seeded samples, and what SciPy makes of them."""

from collections.abc import Iterable

import numpy as np
from scipy import stats

rng = np.random.default_rng(2005)


def show(kind: str, *fields: Iterable[float]) -> None:
    print(kind, *(" ".join(repr(float(x)) for x in field) for field in fields), sep="|")


def wilcoxon(differences: np.ndarray) -> None:
    kept = differences[differences != 0]
    if len(kept) > 100:
        p_value = stats.wilcoxon(kept, correction=False, method="approx").pvalue
    elif len(set(abs(kept))) == len(kept):
        # Its upper tail is 1 less the lower, which rounds to 0.
        p_value = max(stats.wilcoxon(sign * kept, method="exact").pvalue for sign in (1, -1))
    elif len(set(abs(kept))) == 1:
        p_value = stats.binomtest(int((kept > 0).sum()), len(kept)).pvalue
    else:
        # SciPy counts ties exactly only by trying every pattern of signs.
        p_value = stats.wilcoxon(kept, method=stats.PermutationMethod(n_resamples=np.inf)).pvalue
    ranks = stats.rankdata(abs(kept))
    show("wilcoxon", [p_value, (ranks * np.sign(kept)).sum() / ranks.sum()], differences)


for size in (1, 2, 5, 6, 26, 100, 101):
    untied = (rng.permutation(size) + 1.0) * rng.choice([-1, 1, 1], size)
    for sample in (untied, np.append(untied, [0, 0, 0]), abs(untied), np.full(size, 2.5)):
        wilcoxon(sample)
for size in (2, 4, 7, 10, 12, 13, 200):
    wilcoxon(np.append(rng.integers(-3, 5, size), [1, -1]))

for algorithms, instances, spread in ((3, 4, 100), (3, 5, 3), (4, 3, 3), (6, 40, 3), (12, 40, 30)):
    table = rng.integers(0, spread, (algorithms, instances)) + np.arange(algorithms)[:, None] // 2
    q = stats.studentized_range.ppf(0.95, algorithms, np.inf)
    critical = q * np.sqrt(algorithms * (algorithms + 1) / (12 * instances))
    ranks = stats.rankdata(table, axis=0).mean(axis=1)
    if instances > 5:
        p_value = stats.friedmanchisquare(*table).pvalue
    else:
        p_value = stats.permutation_test(
            table,
            lambda *rows: stats.friedmanchisquare(*rows).statistic,
            permutation_type="samples",
            alternative="greater",
            n_resamples=np.inf,
        ).pvalue
    show("friedman", [p_value, critical], ranks, *table)

for size in (10, 14, 60, 202):
    half = rng.exponential(20, size // 2).round(1)
    sample = np.append(half, -half) + 3
    show("interval", stats.t.interval(0.95, size // 2, 3, stats.sem(sample)), sample)
