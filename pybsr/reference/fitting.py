"""Maximum likelihood by brute force: a grid of starts, and simplex searches that use no score."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import optimize

from pybsr.errors import DataError
from pybsr.reference.catalogue import Family, get_family, named_values
from pybsr.reference.laws import Distribution

Vector = NDArray[np.float64]


@dataclass(frozen=True)
class Fit:
    """The highest point that the reference found within the search range."""

    family: str
    params: dict[str, float]
    loglik: float
    nobs: int
    n_params: int

    @property
    def aic(self) -> float:
        return 2 * self.n_params - 2 * self.loglik

    @property
    def bic(self) -> float:
        return math.log(self.nobs) * self.n_params - 2 * self.loglik

    @property
    def distribution(self) -> Distribution:
        return Distribution(self.family, self.params)


class _Problem:
    """A point is (location, log sigma, extras), the first two relative to the data's spread."""

    def __init__(self, family: Family, t: Vector, fixed: dict[str, float]) -> None:
        self.family, self.fixed = family, fixed
        self.values, self.counts = np.unique(t, return_counts=True)
        link = family.link
        self.centre = float(np.median(t))
        y = np.log(self.values / self.centre) if link.logged else self.values - self.centre
        self.unit = math.sqrt(np.cov(y, fweights=self.counts))
        self.places = y / self.unit
        names = [link.location, link.spread, *(extra.name for extra in family.extras)]
        self.free = np.array([name is not None and name not in fixed for name in names])
        self.limits = np.array([(-np.inf, np.inf)] * 2 + [e.limits for e in family.extras])

    def params(self, point: Any) -> dict[str, Any]:
        link, shift = self.family.link, point[0] * self.unit
        params = {
            link.location: self.centre * np.exp(shift) if link.logged else self.centre + shift
        }
        if link.spread is not None:
            params[link.spread] = (self.unit * np.exp(point[1])) ** (1 / link.power)
        params |= {e.name: e.value(w) for e, w in zip(self.family.extras, point[2:], strict=True)}
        return params | self.fixed

    def loss(self, point: Vector) -> float:
        value = -float(self.family.logpdf(self.values, self.params(point)) @ self.counts)
        return value if math.isfinite(value) else 1e300

    def starts(self) -> list[Vector]:
        """For each point of the extras' grid, the best few of a grid of locations and spreads."""
        places = self.places
        ranks = np.unique(np.r_[0:5, np.linspace(0, len(places) - 1, 25), -5:0].astype(int))
        chosen = places[np.clip(ranks, -len(places), len(places) - 1)]
        locations = np.unique(np.r_[chosen, places[0] - 1e-3, places[-1] + 1e-3, -2:2:0.25])
        location, spread = np.meshgrid(locations, np.arange(-11, 5, 0.25), indexing="ij")
        grids = [
            e.grid[: None if f else 1]
            for e, f in zip(self.family.extras, self.free[2:], strict=True)
        ]
        some = np.unique(np.linspace(0, len(places) - 1, 120).round().astype(int))
        counts = np.diff(np.r_[0, np.cumsum(self.counts)[some]])
        starts = []
        for extras in itertools.product(*grids):
            params = self.params([location[..., None], spread[..., None], *extras])
            heights = self.family.logpdf(self.values[some], params) @ counts
            heights = np.broadcast_to(np.nan_to_num(heights, nan=-np.inf), location.shape)
            ridge = heights.max(axis=1)
            peaks = np.flatnonzero(
                (ridge > np.r_[-np.inf, ridge[:-1]]) & (ridge >= np.r_[ridge[1:], -np.inf])
            )
            for row in peaks[np.argsort(-ridge[peaks])][:2]:
                starts.append(
                    np.array([locations[row], spread[row, heights[row].argmax()], *extras])
                )
        return starts

    def descend(self, point: Vector, size: float, tolerance: float, hold: Any = ()) -> Vector:
        moving = self.free.copy()
        moving[list(hold)] = False
        if not moving.any():
            return point

        def placed(values: Vector) -> Vector:
            full = point.copy()
            full[moving] = values
            # Reflection at the limits keeps the simplex from flattening against them.
            low, high = self.limits.T
            full = np.where(
                full < low, 2 * low - full, np.where(full > high, 2 * high - full, full)
            )
            return np.clip(full, low, high)

        first = point[moving]
        options = {
            "initial_simplex": np.vstack([first, first + size * np.eye(len(first))]),
            "xatol": math.sqrt(tolerance),
            "fatol": tolerance,
            "maxfev": (150 if tolerance > 1e-6 else 600) * len(first),
        }
        found = optimize.minimize(
            lambda values: self.loss(placed(values)), first, method="Nelder-Mead", options=options
        )
        return placed(found.x)

    def polish(self, point: Vector, hold: Any = ()) -> Vector:
        """Restart until a fresh simplex finds nothing more."""
        for size in itertools.islice(itertools.cycle((0.05, 0.002)), 12):
            previous, point = point, self.descend(point, size, 1e-11, hold)
            if self.loss(previous) - self.loss(point) < 1e-9 and size < 0.01:
                break
        return point

    def at_limits(self, point: Vector) -> Vector:
        for index in np.flatnonzero(self.free[2:]) + 2:
            trial = point.copy()
            trial[index] = min(self.limits[index], key=lambda limit: abs(limit - point[index]))
            if self.loss(trial) < self.loss(point) + 0.01:
                point = min(self.polish(trial, [index]), point, key=self.loss)
        return point

    def at_kinks(self, point: Vector) -> Vector:
        """Try the location on the observations near ``point`` and at the two ends."""
        nearest = np.argsort(np.abs(self.places - point[0]))[:12]
        trials = [np.r_[self.places[i], point[1:]] for i in (*nearest, 0, -1)]
        best = min((self.descend(trial, 0.5, 1e-7, [0]) for trial in trials), key=self.loss)
        return min(self.polish(best, [0]), point, key=self.loss)

    def maximise(self) -> Vector:
        rough = sorted((self.descend(s, 0.1, 1e-3) for s in self.starts()), key=self.loss)
        kept: list[Vector] = []
        for point in rough:
            near_top = self.loss(point) < self.loss(rough[0]) + 1.5
            if near_top and all(np.abs(point - other).max() > 0.1 for other in kept):
                kept.append(point)
        peaks = [self.at_limits(self.polish(point)) for point in kept[:6]]
        if self.family.kernel.kinked and self.free[0]:
            peaks = [self.at_kinks(point) for point in peaks[:3]] + peaks
        return min(peaks, key=self.loss)


def fit(x: ArrayLike, family: str = "bs", *, fixed: Mapping[str, float] | None = None) -> Fit:
    """Fit a family to uncensored data without R. Slow, and meant as a second opinion.

    Examples
    --------
    >>> round(pybsr.reference.fit([1.2, 1.9, 2.3, 3.1, 4.4, 7.5]).params["alpha"], 4)
    0.6081
    """
    law = get_family(family)
    t = np.asarray(x, dtype=float).ravel()
    t = t[~np.isnan(t)]
    if np.isinf(t).any() or (law.link.logged and (t <= 0).any()) or len(np.unique(t)) < 2:
        raise DataError("The data must be positive and finite, with at least two distinct values.")
    problem = _Problem(law, t, named_values(fixed, law))
    with np.errstate(all="ignore"):
        point = problem.maximise()
        params, loglik = problem.params(point), -problem.loss(point)
    ordered = {name: float(params[name]) for name in law.names}
    return Fit(family, ordered, loglik, len(t), int(problem.free.sum()))
