"""Coverage of 95% intervals for the 10% quantile, and the level of the goodness-of-fit tests.

    python benchmarks/calibration.py intervals [--samples 2000]
    python benchmarks/calibration.py gof [--samples 1000] [--replicates 19]

Samples of 50 come from SciPy. A censored one is cut off at the true 70% quantile. A bootstrap test
holds its level with any number of replicates for which 5% is a possible p-value, so 19 will do.
"""

from __future__ import annotations

import argparse
import warnings
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import stats

import pybsr

LAWS = {"bs": stats.fatiguelife(0.5, scale=100), "lognormal": stats.lognorm(0.5, scale=100)}
SIZE = 50
SEED = 2024


def fits(family: str, censored: float, samples: int) -> Iterator[pybsr.Fit]:
    law = LAWS[family]
    rng = np.random.default_rng([SEED, list(LAWS).index(family), round(100 * censored)])
    end = law.isf(censored)
    for _ in range(samples):
        lives = law.rvs(SIZE, random_state=rng)
        yield pybsr.fit(np.minimum(lives, end), family, event=lives <= end)


def show(label: str, counts: Counter[Any], samples: int) -> None:
    for name, count in counts.items():
        share = count / samples
        error = np.sqrt(share * (1 - share) / samples)
        print(f"{label:28} {name:20} {share:6.1%} (s.e. {error:.1%})", flush=True)


def intervals(families: list[str], samples: int) -> None:
    for family in families:
        law = LAWS[family]
        covered: Counter[str] = Counter()
        for fit in fits(family, 0.3, samples):
            for method in ("profile", "wald"):
                ends = fit.quantile(0.1, method=method).iloc[0]
                covered[method] += bool(ends["lower"] <= law.ppf(0.1) <= ends["upper"])
        show(f"{family}, 30% censored", covered, samples)


def gof(families: list[str], samples: int, replicates: int) -> None:
    for censored in (0.3, 0.0):
        for family in families:
            rejected: Counter[Any] = Counter()
            for seed, fit in enumerate(fits(family, censored, samples)):
                pvalues = fit.gof(replicates, seed=seed)["pvalue"]
                rejected.update((pvalues <= 0.05).astype(int).to_dict())
            show(f"{family}, {censored:.0%} censored", rejected, samples)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("study", choices=["intervals", "gof"])
    parser.add_argument("--families", nargs="+", choices=list(LAWS), default=list(LAWS))
    parser.add_argument("--samples", type=int)
    parser.add_argument("--replicates", type=int, default=19)
    options = parser.parse_args()
    # A doubtful fit stays in the count, whatever its interval or p-value.
    warnings.simplefilter("ignore", pybsr.FitWarning)
    if options.study == "intervals":
        intervals(options.families, options.samples or 2000)
    else:
        gof(options.families, options.samples or 1000, options.replicates)


if __name__ == "__main__":
    main()
