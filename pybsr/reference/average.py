"""The average over families by grid quadrature, with no covariates.

The prior is flat in m, the median of log t, and in w, the log of its interquartile range, times
1 / (1 + (IQR / 8)^4). The grid is laid in m and w themselves, so it needs no Jacobian. A shape is
integrated over its normal score, with a grid in m and w for each value.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import integrate, special

from pybsr.reference.catalogue import Family, get_family
from pybsr.reference.kernels import normal_logpdf, skewness_of
from pybsr.reference.lifetimes import Observations
from pybsr.reference.posterior import fitted_grid, grid_loglik

_TWO_PARAMETERS = ("weibull", "gamma", "lognormal", "bs", "log_logistic")
# Each shape's prior, as its value at a standard normal score.
_SHAPES: dict[str, Callable[[float], float]] = {
    "bs_t": lambda score: 0.5 + 7.5 * math.exp(0.8 * score),
    "log_t": lambda score: 0.5 + 7.5 * math.exp(0.8 * score),
    "csnbs": lambda score: skewness_of(1e4) * math.erf(score / math.sqrt(2)),
    "gengamma": lambda score: 0.3 + math.sinh(0.8 * score),
    "slap_bs": lambda score: math.sinh(0.4 * score),
}
_QUARTILES = np.array([0.25, 0.5, 0.75])


class _Tabulated:
    """A kernel at one shape, with its tails from the cumulative trapezoid rule in asinh(z)."""

    def __init__(self, law: Family, shape: list[float]) -> None:
        self.law, self.shape = law, dict(zip((e.name for e in law.extras), shape, strict=True))
        self.u = np.linspace(-14, 14, 14001)
        height = np.exp(law.kernel.logpdf(np.sinh(self.u), *shape)) * np.cosh(self.u)
        below, above = (
            integrate.cumulative_trapezoid(np.nan_to_num(side), self.u, initial=0) + 1e-300
            for side in (height, height[::-1])
        )
        self.log_below, self.log_above = np.log(below / below[-1]), np.log(above[::-1] / above[-1])

    def logsf(self, z: Any, params: Mapping[str, Any]) -> Any:
        return np.interp(np.arcsinh(z), self.u, self.log_above)

    def ppf(self, p: Any, params: Mapping[str, Any]) -> Any:
        return np.sinh(np.interp(np.log(p), self.log_below, self.u))

    def params(self, m: Any, w: Any) -> dict[str, Any]:
        link, z = self.law.link, self.ppf(_QUARTILES, {})
        assert link.spread is not None

        def logs(sigma: Any, z: Any) -> Any:
            return 2 * np.arcsinh(sigma * z / 2) if link.curved else sigma * z

        sigmas = np.exp(np.linspace(-25, 60, 8501))
        widths = np.log(logs(sigmas, z[2]) - logs(sigmas, z[0]))
        sigma = np.exp(np.interp(w, widths, np.log(sigmas), right=np.nan))
        location = np.exp(m - logs(sigma, z[1]))
        return {link.location: location, link.spread: sigma ** (1 / link.power), **self.shape}


class _Gamma:
    """Its shape is its spread."""

    law = get_family("gamma")

    def logsf(self, z: Any, params: Mapping[str, Any]) -> Any:
        return np.log(special.gammaincc(params["shape"], np.exp(z)))

    def ppf(self, p: Any, params: Mapping[str, Any]) -> Any:
        return np.log(special.gammaincinv(params["shape"], p))

    def params(self, m: Any, w: Any) -> dict[str, Any]:
        shapes = {"shape": np.exp(np.linspace(16, -5, 2101))}
        widths = np.log(self.ppf(0.75, shapes) - self.ppf(0.25, shapes))
        shape = {"shape": np.exp(np.interp(w, widths, np.log(shapes["shape"]), np.nan, np.nan))}
        return {"scale": np.exp(m - self.ppf(0.5, shape)), **shape}


@dataclass(frozen=True)
class _Slice:
    """One family at one shape: its parameters at the nodes, and the nodes' log masses."""

    family: str
    kernel: _Tabulated | _Gamma
    params: dict[str, Any]
    log_mass: Any


@dataclass(frozen=True)
class Average:
    """The pooled grids. ``weights`` has each family's posterior probability."""

    weights: pd.Series
    _slices: list[_Slice]

    def quantile(self, p: ArrayLike, level: float = 0.95, age: float | None = None) -> pd.DataFrame:
        """By ``p``: the posterior median as ``estimate``, ``lower`` and ``upper``."""

        def at(one: _Slice, share: float) -> Any:
            if age is not None:
                share = 1 - (1 - share) * _survival(one, age)
            return one.kernel.law.link.from_z(one.kernel.ppf(share, one.params), one.params)

        return self._summary(at, p, level)

    def survival(self, times: ArrayLike, level: float = 0.95) -> pd.DataFrame:
        """The same for the share that survives to each of ``times``."""
        return self._summary(_survival, times, level)

    def _summary(
        self, at: Callable[[_Slice, float], Any], points: ArrayLike, level: float
    ) -> pd.DataFrame:
        mass = special.softmax(np.concatenate([one.log_mass for one in self._slices]))
        rows = {}
        for point in np.atleast_1d(points).tolist():
            with np.errstate(all="ignore"):
                values = np.concatenate([at(one, point) for one in self._slices])
            order = np.argsort(values)
            below = mass[order].cumsum() - mass[order] / 2
            rows[point] = np.interp([0.5, (1 - level) / 2, (1 + level) / 2], below, values[order])
        return pd.DataFrame.from_dict(rows, "index", columns=["estimate", "lower", "upper"])


def _survival(one: _Slice, age: float) -> Any:
    return np.exp(one.kernel.logsf(one.kernel.law.link.to_z(age, one.params), one.params))


def average(
    x: ArrayLike,
    families: Iterable[str] | Mapping[str, float] = _TWO_PARAMETERS,
    *,
    event: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    points: int = 41,
) -> Average:
    """An average over families without R. Slow, and meant as a second opinion.

    The arguments are those of :func:`pybsr.average`, but with no covariates. The families have
    equal prior weights, unless ``families`` maps each to its own. ``points`` sets how many nodes
    lie along each parameter.

    Examples
    --------
    >>> grid = pybsr.reference.average([1.2, 1.9, 2.3, 3.1, 4.4, 7.5], ["lognormal"])
    >>> round(float(grid.quantile(0.5)["upper"].iloc[0]), 1)
    5.6
    """
    named = isinstance(families, (Mapping, pd.Series))
    prior = dict(families) if named else dict.fromkeys(families, 1.0)  # type: ignore[arg-type]
    seen = Observations.of(x, event=event, entry=entry, weights=weights, upper=upper)
    with np.errstate(all="ignore"):
        slices = [
            _integrate(name, kernel, seen, log_prior + math.log(share), count, index)
            for name, share in prior.items()
            for index, (kernel, log_prior, count) in enumerate(_kernels(name, points))
        ]
    masses = special.softmax([special.logsumexp(one.log_mass) for one in slices])
    shares = pd.Series(masses).groupby([one.family for one in slices]).sum()
    return Average(shares.sort_values(ascending=False), slices)


def _kernels(name: str, points: int) -> Iterator[tuple[_Tabulated | _Gamma, float, int]]:
    """Each shape's kernel, its log prior mass, and the nodes along each side of its grid."""
    law = get_family(name)
    if name == "gamma":
        yield _Gamma(), 0.0, 3 * points
    elif not law.extras:
        yield _Tabulated(law, []), 0.0, 3 * points
    elif name in _SHAPES:
        scores, step = np.linspace(-4.5, 4.5, points, retstep=True)
        for score in scores:
            log_prior = normal_logpdf(score) + math.log(step)
            yield _Tabulated(law, [_SHAPES[name](score)]), log_prior, points
    else:
        raise ValueError(
            f"The reference cannot average {name!r}. It serves the families with two parameters, "
            f"and {', '.join(_SHAPES)}."
        )


def _integrate(
    name: str,
    kernel: _Tabulated | _Gamma,
    seen: Observations,
    log_prior: float,
    points: int,
    index: int,
) -> _Slice:
    def density(nodes: Any) -> Any:
        m, w = nodes
        loglik = grid_loglik(kernel.law, seen, kernel.params(m[:, None], w[:, None]), kernel.logsf)
        total = loglik - np.logaddexp(0, 4 * (w - math.log(8)))
        return np.where(np.isfinite(total), total, -1e300)

    ends = np.concatenate([seen.lower, seen.upper])
    logs = np.log(ends[np.isfinite(ends) & (ends > 0)])
    # A start that is too wide has a finite likelihood even under an abrupt tail.
    start = np.array([np.median(logs), math.log(np.ptp(logs))])
    stagger = index * np.array([0.7549, 0.5698]) % 1 - 0.5
    nodes, log_mass = fitted_grid(density, start, points, stagger)
    kept = log_mass > log_mass.max() - 30
    return _Slice(name, kernel, kernel.params(*nodes[:, kept]), log_mass[kept] + log_prior)
