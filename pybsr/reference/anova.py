"""One-way ANOVA with skew-normal errors, by bracketed roots in one unknown at a time."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import optimize, special, stats

Array = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Anova:
    """Estimates, with the groups in the sorted order of ``levels``.

    ``pvalue`` refers ``statistic`` to the F distribution, whatever the skew.
    """

    levels: list[object]
    mu: float
    effects: Array
    sigma: float
    skew: float
    statistic: float
    raw_statistic: float
    pvalue: float
    loglik: float


def anova(
    y: ArrayLike,
    groups: ArrayLike,
    skew: float | None = None,
    method: str = "ml",
    *,
    penalty: bool = True,
) -> Anova:
    """Fit ``y = mu + effect + sigma * e`` by ``"ml"``, ``"ira"``, ``"mml"`` or ``"ls"``.

    With no ``skew``, it maximises the profile likelihood, penalised unless ``penalty`` is false.

    Examples
    --------
    >>> etch = pybsr.datasets.load("etch_rate")
    >>> round(anova(etch["etch_rate"], etch["power"], skew=1).sigma, 3)
    19.881
    """
    estimators = {"ml": _ml, "ira": _ira, "mml": _mml, "ls": _ls}
    if method not in estimators:
        raise ValueError(f"method must be one of {list(estimators)}, not {method!r}.")
    values = np.asarray(y, dtype=np.float64)
    levels, codes, sizes = np.unique(np.asarray(groups), return_inverse=True, return_counts=True)
    means = np.bincount(codes, values) / sizes
    unit = float(np.std(values - means[codes]))
    if len(levels) < 2 or not unit > 0:
        raise ValueError("An ANOVA needs two groups, finite values, and spread within a group.")
    samples = [np.sort(values[codes == i] - mean) / unit for i, mean in enumerate(means)]
    slant = _best_skew(samples, penalty) if skew is None else float(skew)
    offsets, sigma, weights, error = estimators[method](samples, slant)

    locations = means + unit * offsets
    centre = float(np.average(locations, weights=sizes))
    df = len(levels) - 1, len(values) - len(levels)
    between = weights @ ((locations - np.average(locations, weights=weights)) / unit) ** 2
    raw = float(between / df[0] / error)
    statistic = raw * df[1] / len(values) if method in ("ml", "ira") else raw
    return Anova(
        levels=levels.tolist(),
        mu=float(values.mean()) if method == "ls" else centre,
        effects=locations - centre,
        sigma=unit * sigma,
        skew=slant,
        statistic=statistic,
        raw_statistic=raw,
        pvalue=float(stats.f.sf(statistic, *df)),
        loglik=float(stats.skewnorm.logpdf(values, slant, locations[codes], unit * sigma).sum()),
    )


# Each estimator gives the locations, sigma, and the weights and denominator of the paper's F.
_Estimate = tuple[Array, float, Array, float]


def _mills(x: Array) -> Array:
    return np.asarray(np.sqrt(2 / np.pi) / special.erfcx(-x / np.sqrt(2)))


def _sizes(samples: list[Array]) -> Array:
    return np.array([len(sample) for sample in samples], dtype=np.float64)


def _location(sample: Array, sigma: float, skew: float) -> float:
    def score(mu: float) -> float:
        z = (sample - mu) / sigma
        return float(np.sum(z - skew * _mills(skew * z)))

    return float(optimize.brentq(score, sample[0] - sigma, sample[-1] + sigma, xtol=1e-14))


def _solve(samples: list[Array], skew: float, equation: Callable[[Array], Array]) -> _Estimate:
    """The sigma at which ``equation(z)`` averages 0, with each location at its root."""

    def at(sigma: float) -> tuple[Array, list[Array]]:
        locations = np.array([_location(sample, sigma, skew) for sample in samples])
        return locations, [(s - mu) / sigma for s, mu in zip(samples, locations, strict=True)]

    sizes = _sizes(samples)
    highest = 4 * np.sqrt(sizes.max())
    sigma = optimize.brentq(lambda s: equation(np.concatenate(at(s)[1])).mean(), 0.9, highest)
    locations, scaled = at(sigma)
    q = np.average([_mills(skew * z).mean() ** 2 for z in scaled], weights=sizes)
    return locations, sigma, sizes, float((1 - skew**2 * q) * sigma**2)


def _ml(samples: list[Array], skew: float) -> _Estimate:
    return _solve(samples, skew, lambda z: z**2 - skew * z * _mills(skew * z) - 1)


def _ira(samples: list[Array], skew: float) -> _Estimate:
    return _solve(samples, skew, lambda z: z**2 - 1)


def _mml(samples: list[Array], skew: float) -> _Estimate:
    sizes = _sizes(samples)
    rows = []
    for sample in samples:
        t = stats.skewnorm.ppf(np.arange(1, len(sample) + 1) / (len(sample) + 1), skew)
        g = _mills(skew * t)
        gamma = g * (skew**2 * t + skew * g)
        a, b = g + t * gamma, 1 + skew * gamma
        centre = np.average(sample, weights=b)
        rows.append([centre, b.sum(), a.sum(), a @ (sample - centre), b @ (sample - centre) ** 2])
    centres, masses, shifts, linear, square = np.array(rows).T
    total = sizes.sum()
    root = np.roots([total, skew * linear.sum(), -square.sum()]).max()
    sigma = float(root * np.sqrt(total / (total - len(samples))))
    return centres - skew * sigma * shifts / masses, sigma, masses, sigma**2


def _ls(samples: list[Array], skew: float) -> _Estimate:
    sizes = _sizes(samples)
    error = float(np.sum(np.concatenate(samples) ** 2) / (sizes.sum() - len(samples)))
    mean, variance = stats.skewnorm.stats(skew)
    sigma = float(np.sqrt(error / variance))
    return np.full(len(samples), -sigma * mean), sigma, sizes, error


def _best_skew(samples: list[Array], penalty: bool) -> float:
    def loss(angle: float) -> float:
        skew = float(np.sinh(angle))
        locations, sigma, _, _ = _ml(samples, skew)
        z = np.concatenate([s - mu for s, mu in zip(samples, locations, strict=True)]) / sigma
        cost = 0.875913 * np.log1p(0.85625 * skew**2) if penalty else 0
        return float(np.sum(z**2 / 2 - special.log_ndtr(skew * z) + np.log(sigma)) + cost)

    grid = np.linspace(-1, 1, 61) * np.arcsinh(1e4)
    losses = np.array([loss(angle) for angle in grid])
    found = []
    for i, value in enumerate(losses):
        low, high = max(i - 1, 0), min(i + 1, len(grid) - 1)
        if value <= losses[low : high + 1].min():
            best = optimize.minimize_scalar(
                loss, bounds=(grid[low], grid[high]), method="bounded", options={"xatol": 1e-8}
            )
            found += [(value, grid[i]), (best.fun, best.x)]
    return float(np.sinh(min(found)[1]))
