"""How often the report sees populations, a cure or a threshold in samples from a plain law.

    python benchmarks/false_alarms.py [SAMPLES]

SAMPLES is the number for each law, size and censoring. The exit status is 1 if the report adopts or
mentions a built family for more than 5% of the samples from plain laws.
"""

from __future__ import annotations

import itertools
import sys
import warnings
from contextlib import nullcontext

import numpy as np
import pandas as pd
from scipy import stats

import pybsr
from pybsr._data import specify
from pybsr._report.analysis import Analysis, Plan
from pybsr._report.answer import Question

_PLAIN: dict[str, dict[str, float]] = {
    "weibull": {"shape": 2, "scale": 1},
    "lognormal": {"eta": 1, "phi": 0.36},
    "bs": {"alpha": 1, "beta": 1},
    "gamma": {"shape": 3, "scale": 1},
    "log_logistic": {"eta": 1, "phi": 0.0625},
    "bs_t": {"alpha": 0.4, "beta": 1, "nu": 3},
    "snbs": {"alpha": 0.6, "beta": 1, "lambda": 4},
}
# For contrast, with the share of all lives that the test waits for.
_BUILT: dict[str, tuple[dict[str, float], float]] = {
    "bs+bs": ({"alpha_1": 0.4, "beta_1": 1, "alpha_2": 0.3, "beta_2": 6, "share_1": 0.3}, 1),
    "gamma+cure": ({"shape": 3, "scale": 1, "cure": 0.5}, 0.4999),
}
_SIZES = (30, 100, 300)
_LIMIT = 0.05


def outcome(family: str, params: dict[str, float], size: int, failing: float, seed: int) -> str:
    law = pybsr.distribution(family, **params)
    lives, end = law.rvs(size, random_state=seed), law.ppf(failing)
    spec = specify(np.minimum(lives, end), event=lives <= end)
    found = Analysis(spec, Plan(), Question(), lambda label: nullcontext()).structure
    return "none" if found is None else "adopted" if found.adopted else "mentioned"


def main(samples: int = 8) -> int:
    warnings.simplefilter("ignore")
    cells = [(name, _PLAIN[name], *cell) for name in _PLAIN for cell in _designs((1, 0.5))]
    cells += [
        (name, law, *cell) for name, (law, end) in _BUILT.items() for cell in _designs((end,))
    ]
    seeds = itertools.count()
    rows = [
        (family, size, outcome(family, params, size, failing, next(seeds)))
        for family, params, size, failing in cells
        for _ in range(samples)
    ]
    table = pd.DataFrame(rows, columns=["law", "n", "outcome"])
    plain = table[table["law"].isin(list(_PLAIN))]
    print(pd.crosstab(plain["law"], plain["outcome"], margins=True), end="\n\n")
    built = table.drop(plain.index)
    print(pd.crosstab([built["law"], built["n"]], built["outcome"]), end="\n\n")
    alarms = int((plain["outcome"] != "none").sum())
    low, high = stats.binomtest(alarms, len(plain)).proportion_ci()
    print(f"False alarms: {alarms} of {len(plain)} (95% interval {low:.1%} to {high:.1%})")
    return int(alarms > _LIMIT * len(plain))


def _designs(shares: tuple[float, ...]) -> list[tuple[int, float]]:
    return list(itertools.product(_SIZES, shares))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
