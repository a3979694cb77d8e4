"""Each family's posterior from ``pybsr.bayes``, over ten seeds, against the reference's quadrature.

    python benchmarks/posterior_quadrature.py [FAMILY ...]

The figures are each parameter's mean, standard deviation and 2.5% and 97.5% points, and an error is
in Monte Carlo standard errors. Exits with 1 if one exceeds 4.5 with any seed, or over all ten.
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import pybsr
from pybsr.reference.catalogue import FAMILIES

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from bayes_support import monte_carlo_errors, quiet_bayes, three_free

_SAMPLE = np.round(np.exp(0.4 * np.random.default_rng(5).standard_t(6, 24)) * 3, 1)


def largest_errors(family: str) -> tuple[float, float]:
    """With any one seed, and for the draws of all seeds together."""
    runs = [quiet_bayes(_SAMPLE, family, fixed=three_free(family), seed=s) for s in range(1, 11)]
    draws = [run.draws for run in runs]
    # Ten runs can be more exact than the coarser grid.
    for points in (21, 41):
        grid = pybsr.reference.posterior(
            _SAMPLE, family, fixed=runs[0].fixed, priors=runs[0].priors, points=points
        )
        errors = [
            float(np.abs(list(monte_carlo_errors(some, grid).values())).max())
            for some in (*draws, pd.concat(draws))
        ]
        if max(errors) < 4:
            break
    return max(errors[:-1]), errors[-1]


def main() -> int:
    worst = 0.0
    for family in sys.argv[1:] or FAMILIES:
        errors = largest_errors(family)
        print(f"{family:16} one seed {errors[0]:.1f}, all ten {errors[1]:.1f}", flush=True)
        worst = max(worst, *errors)
    return int(not worst < 4.5)


if __name__ == "__main__":
    sys.exit(main())
