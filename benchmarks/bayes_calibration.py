"""Simulation-based calibration of ``pybsr.bayes`` (Talts et al., 2018).

Parameters are drawn from a prior and data from them, both with SciPy. If the sampler is right, the
rank of each true value among the posterior draws is uniform. The log-likelihood is ranked too,
which shows faults that no single parameter does. Exits with 1 if any ranks are not uniform.
"""

from __future__ import annotations

import argparse
import sys
import warnings

import numpy as np
import pandas as pd
from scipy import stats

import pybsr

_RANKS, _BINS = 100, 20
_ALPHA = ("gamma(4, 6)", stats.gamma(4, scale=1 / 6))
_SCALE = ("lognormal(1, 1)", stats.lognorm(1, scale=np.e))
_PRIORS = {
    "bs": {"alpha": _ALPHA, "beta": _SCALE},
    "csnbs": {
        "alpha": _ALPHA,
        "beta": _SCALE,
        "gamma": ("uniform(-0.995, 0.995)", stats.uniform(-0.995, 1.99)),
    },
    "log_t": {
        "eta": _SCALE,
        "phi": ("inverse_gamma(3, 1)", stats.invgamma(3)),
        "zeta": ("uniform(1, 15)", stats.uniform(1, 14)),
    },
}


def _sample(family: str, truth: dict[str, float], n: int, rng: np.random.Generator) -> np.ndarray:
    if family == "log_t":
        return truth["eta"] * np.exp(np.sqrt(truth["phi"]) * rng.standard_t(truth["zeta"], n))
    ratio = np.cbrt(2 * truth.get("gamma", 0.0) / (4 - np.pi))
    delta = np.sqrt(np.pi / 2) * ratio / np.hypot(1, ratio)
    law = stats.skewnorm(delta / np.sqrt(1 - delta**2))
    half = truth["alpha"] * (law.rvs(n, rng) - law.mean()) / law.std() / 2
    return truth["beta"] * (half + np.hypot(half, 1)) ** 2


def ranks(family: str, replicates: int, n: int = 30, seed: int = 1) -> pd.DataFrame:
    """A row for each replicate: each quantity's rank, 0 to 99, and whether there was a doubt."""
    rng, priors, rows = np.random.default_rng(seed), _PRIORS[family], []
    stated = {name: text for name, (text, _) in priors.items()}
    for _ in range(replicates):
        truth = {name: float(law.rvs(random_state=rng)) for name, (_, law) in priors.items()}
        x = _sample(family, truth, n, rng)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pybsr.FitWarning)
            post = pybsr.bayes(x, family, priors=stated, seed=rng)
        points = [truth, *post.draws[list(truth)].iloc[::40][: _RANKS - 1].to_dict("records")]
        table = pd.DataFrame(points).assign(
            loglik=[pybsr.reference.distribution(family, **at).logpdf(x).sum() for at in points]
        )
        rows.append({**(table.iloc[1:] < table.iloc[0]).sum(), "doubted": bool(post.doubts)})
    return pd.DataFrame(rows)


def calibration(replicates: int = 500, seed: int = 1) -> pd.DataFrame:
    """By family and quantity: the chi-squared test of uniform ranks, and the runs that warned."""
    rows = []
    for family in _PRIORS:
        found = ranks(family, replicates, seed=seed)
        doubted = int(found.pop("doubted").sum())
        for name, values in found.items():
            test = stats.chisquare(np.bincount(values * _BINS // _RANKS, minlength=_BINS))
            rows.append((family, name, test.statistic, test.pvalue, doubted))
    return pd.DataFrame(rows, columns=["family", "quantity", "chi_squared", "pvalue", "doubted"])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    result = calibration(**vars(parser.parse_args()))
    print(result.round(3).to_string(index=False))
    sys.exit(int(result["pvalue"].min() < 0.01 / len(result)))
