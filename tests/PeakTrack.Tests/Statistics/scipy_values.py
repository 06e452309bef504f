"""Computes the values that StatisticsTests compares with: python3 scipy_values.py > Fixtures/scipy-values.json"""

import json
from typing import Any

import numpy as np
import scipy
from scipy import stats

random = np.random.default_rng(1)


def draw(size: int, mean: float, ties: bool) -> Any:
    """Whole numbers tie often. Multiples of 1/4096 hardly ever do, and their differences are exact."""
    return np.round(random.normal(mean, 2, size) * (1 if ties else 4096)) / (1 if ties else 4096)


def signed_rank(size: int, ties: bool) -> dict[str, Any]:
    differences = draw(size, 0.8, ties)
    nonzero = differences[differences != 0]
    if ties and len(nonzero) <= 50:
        # SciPy's exact method ignores ties, so its permutation test enumerates the signs.
        def statistic(values: Any) -> Any:
            return stats.rankdata(abs(values))[values > 0].sum()

        p = stats.permutation_test((nonzero,), statistic, permutation_type="samples", n_resamples=np.inf).pvalue
    else:
        p = stats.wilcoxon(nonzero, method="exact" if len(nonzero) <= 50 else "approx").pvalue
    return {"differences": differences.tolist(), "p": p}


def rank_sum(first_size: int, second_size: int, ties: bool) -> dict[str, Any]:
    first, second = draw(first_size, 0, ties), draw(second_size, 1.5, ties)
    small = first_size + second_size <= 20
    result = stats.mannwhitneyu(first, second, method="exact" if small and not ties else "asymptotic")
    p = result.pvalue
    if small and ties:
        def statistic(a: Any, b: Any) -> Any:
            return stats.rankdata(np.concatenate([a, b]))[: len(a)].sum()

        p = stats.permutation_test((first, second), statistic, n_resamples=np.inf).pvalue
    return {"first": first.tolist(), "second": second.tolist(), "p": p, "a": result.statistic / first_size / second_size}


def friedman(problems: int, algorithms: int, ties: bool) -> dict[str, Any]:
    rows = np.array([draw(problems, i / 2, ties) for i in range(algorithms)]).T
    result = stats.friedmanchisquare(*rows.T)
    ranks = stats.rankdata(rows, axis=1).mean(axis=0)
    return {"rows": rows.tolist(), "ranks": ranks.tolist(), "statistic": result.statistic, "p": result.pvalue}


def summary(size: int) -> dict[str, Any]:
    values = draw(size, 1, False)
    margin = stats.t.ppf(0.975, size - 1) * stats.sem(values)
    return {"values": values.tolist(), "mean": values.mean(), "sd": values.std(ddof=1), "se": stats.sem(values),
            "median": np.median(values), "margin": margin, "pAgainstZero": stats.ttest_1samp(values, 0).pvalue}


print(json.dumps({
    "scipy": scipy.__version__,
    "signedRank": [signed_rank(n, False) for n in (1, 2, 5, 6, 12, 31, 50, 51, 100)] + [signed_rank(n, True) for n in (4, 8, 14, 80)],
    "rankSum": [
        rank_sum(m, n, ties) for m, n in ((2, 2), (3, 5), (8, 7), (4, 16), (11, 10), (31, 31), (50, 20)) for ties in (False, True)
    ],
    "friedman": [friedman(n, k, ties) for n, k in ((2, 3), (5, 4), (12, 6)) for ties in (False, True)],
    "summary": [summary(n) for n in (2, 5, 50)],
}))
