"""The likelihood with censoring, truncation, weights and covariates."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from pybsr.errors import DataError
from pybsr.reference.catalogue import SLANT, Family
from pybsr.reference.complete import CompleteSample
from pybsr.reference.laws import LogTail, kernel_logtail
from pybsr.reference.simplex import Search, Vector

_STEP = 0.2
_NODES = np.arange(-24.0, 50.0, _STEP)


@dataclass(frozen=True)
class Predictor:
    """A linear predictor: the columns of its model matrix by name, and an offset."""

    columns: Mapping[str, ArrayLike]
    offset: ArrayLike = 0.0


@dataclass(frozen=True)
class Observations:
    """Each unit outlived ``entry`` and failed in (``lower``, ``upper``], or at both if equal.

    It was seen only because it failed by ``cutoff``.
    """

    lower: Vector
    upper: Vector
    entry: Vector
    weights: Vector
    cutoff: Vector

    @classmethod
    def of(
        cls, x: ArrayLike, *, event: Any, entry: Any, weights: Any, upper: Any, cutoff: Any = None
    ) -> Observations:
        lower = np.asarray(x, dtype=float).ravel()
        defaults = ((event, 1), (entry, -np.inf), (weights, 1), (upper, lower), (cutoff, np.inf))
        event, entry, weights, upper, cutoff = (
            np.broadcast_to(np.asarray(default if given is None else given, float), lower.shape)
            for given, default in defaults
        )
        if np.isnan([lower, event, entry, weights, upper, cutoff]).any():
            raise DataError("The reference takes no missing values with censoring or covariates.")
        if (lower > cutoff).any():
            raise DataError("No unit can be seen to outlive its cutoff.")
        upper = np.minimum(np.where(event == 1, upper, np.inf), cutoff)
        return cls(np.maximum(lower, entry), upper, entry, weights, cutoff)

    def loglik(self, *law: Any) -> float:
        """The weighted sum of the :meth:`terms`."""
        return float(self.terms(*law) @ self.weights)

    def terms(
        self,
        positive: bool,
        logpdf: Callable[[Vector, Any], Any],
        logtail: Callable[[Vector, Any, bool], Any],
        is_late: Callable[[Vector], Any],
    ) -> Vector:
        """The first two functions take the times of some rows, and which rows those are. An
        interval whose start ``is_late`` is measured in the upper tail."""

        def tail(t: Vector, rows: Any, lower: bool) -> Vector:
            inside = rows & np.isfinite(t) & ((t > 0) | (not positive))
            values = np.where((t == np.inf) == lower, 0.0, -np.inf)
            if inside.any():
                values[inside] = logtail(t[inside], inside, lower)
            return np.asarray(values[rows])

        def log_mass(start: Vector, end: Vector, wanted: Any) -> Vector:
            values, late = np.zeros(len(start)), is_late(start) | (end == np.inf)
            for rows, lower in ((wanted & late, False), (wanted & ~late, True)):
                if rows.any():
                    ends = [tail(t, rows, lower) for t in (start, end)]
                    large, small = ends[::-1] if lower else ends
                    values[rows] = large + np.log(-np.expm1(small - large))
            return values

        exact = self.lower == self.upper
        terms = log_mass(self.lower, self.upper, ~exact)
        terms[exact] = logpdf(self.lower[exact], exact)
        truncated = np.isfinite(self.entry) | np.isfinite(self.cutoff)
        return terms - log_mass(self.entry, self.cutoff, truncated)


def quick_logtail(family: Family, shape: list[float], z: Any, lower: bool) -> Any:
    """:func:`kernel_logtail` by one trapezoid rule for all points, which is enough to search by."""
    if family.kernel.frozen is not None:
        return kernel_logtail(family, shape, z, lower)
    points, places = np.unique(z, return_inverse=True)
    side = np.where(points < 0, -1.0, 1.0)
    heights = family.kernel.logpdf(points[:, None] + side[:, None] * np.exp(_NODES), *shape)
    outer = special.logsumexp(np.fmax(heights + _NODES, -np.inf), axis=1) + np.log(_STEP)
    return np.where((side < 0) == lower, outer, np.log1p(-np.exp(outer)))[places]


class _Linear:
    """A predictor whose coordinates are orthonormal and start from a least-squares fit."""

    def __init__(
        self, predictor: Predictor, fixed: dict[str, float], target: Vector, step: float = 1.0
    ) -> None:
        n = len(target)
        columns = {
            k: np.broadcast_to(np.asarray(v, float), n) for k, v in predictor.columns.items()
        }
        self.names = [name for name in columns if name not in fixed]
        known = sum(columns[name] * fixed[name] for name in columns if name in fixed)
        self.base = np.asarray(predictor.offset, float) + known + np.zeros(n)
        self.matrix = np.array([columns[name] for name in self.names]).reshape(-1, n).T
        left, sizes, right = np.linalg.svd(self.matrix, full_matrices=False)
        self.map = right.T / sizes * np.sqrt(n) * step
        self.origin = right.T / sizes @ (left.T @ (target - self.base))
        self.level = left.mean(axis=0) * np.sqrt(n)

    def coefficients(self, coordinates: Vector) -> Vector:
        return np.asarray(self.origin + self.map @ coordinates)

    def values(self, coordinates: Any) -> Vector:
        return np.asarray(self.base + self.matrix @ self.coefficients(coordinates))


class Lifetimes(Search):
    """A point is the location's coordinates, then the spread's, then the extra parameters."""

    def __init__(
        self,
        family: Family,
        seen: Observations,
        location: Predictor | None,
        spread: Predictor | None,
        fixed: dict[str, float],
        penalty: bool,
    ) -> None:
        link = family.link
        self.family, self.seen, self.fixed, self.penalty = family, seen, fixed, penalty
        # Without covariates a predictor is one column of ones, for the parameter's logarithm.
        self.logged = {link.location} if location is None and link.logged else set()
        self.logged |= {link.spread} if spread is None and link.spread else set()
        location = location or Predictor({link.location: 1.0})
        spread = spread or Predictor({link.spread: 1.0} if link.spread else {})
        parts = {link.location: location.columns, link.spread: spread.columns}
        self.names = [column for name in family.names for column in parts.get(name, [name])]
        if unknown := [name for name in fixed if name not in self.names]:
            raise ValueError(f"Unknown parameters {unknown}. The parameters are {self.names}.")
        held = {k: np.log(v) if k in self.logged else v for k, v in fixed.items()}

        ends = np.array([seen.lower, seen.upper])
        ends = np.log(np.fmax(ends, 0)) if link.logged else ends
        y = np.nanmean(np.where(np.isfinite(ends), ends, np.nan), axis=0)
        if not np.isfinite(y).all():
            raise DataError("Every observation needs one end that is positive and finite.")
        first = _Linear(location, held, y)
        self.residuals = y - first.values(np.zeros(len(first.names)))
        self.unit = float(np.sqrt(np.mean(self.residuals**2)))
        self.location = _Linear(location, held, y, self.unit)
        level = np.full(len(y), np.log(self.unit) / link.power)
        self.spread = _Linear(spread, held, level, 1 / link.power)
        self.cuts = np.cumsum([len(self.location.names), len(self.spread.names)])
        linear = int(self.cuts[1])
        self.free = np.array([True] * linear + [e.name not in fixed for e in family.extras], bool)
        self.limits = np.array([(-np.inf, np.inf)] * linear + [e.limits for e in family.extras])

    def _extras(self, point: Vector) -> dict[str, float]:
        pairs = zip(self.family.extras, point[self.cuts[1] :], strict=True)
        return {e.name: self.fixed.get(e.name, float(e.value(w))) for e, w in pairs}

    def coefficients(self, point: Vector) -> dict[str, float]:
        found = self._extras(point)
        for part, own in zip(
            (self.location, self.spread), np.split(point, self.cuts), strict=False
        ):
            for name, value in zip(part.names, part.coefficients(own), strict=True):
                found[name] = float(np.exp(value) if name in self.logged else value)
        return {name: (found | self.fixed)[name] for name in self.names}

    def loglik(self, point: Vector, logtail: LogTail = kernel_logtail) -> float:
        family, link = self.family, self.family.link
        location, spread, _ = np.split(point, self.cuts)
        mu, extras = self.location.values(location), self._extras(point)
        by_row = {link.location: np.exp(mu) if link.logged else mu}
        if link.spread is not None:
            by_row[link.spread] = np.exp(self.spread.values(spread))

        def at(rows: Any) -> dict[str, Any]:
            return extras | {name: values[rows] for name, values in by_row.items()}

        return self.seen.loglik(
            link.logged,
            lambda t, rows: family.logpdf(t, at(rows)),
            lambda t, rows, lower: logtail(
                family, family.shape(extras), link.to_z(t, at(rows)), lower
            ),
            lambda t: link.to_z(t, at(...)) > 0,
        )

    def loss(self, point: Vector) -> float:
        value = -self.loglik(point, quick_logtail)
        for extra, w in zip(self.family.extras, point[self.cuts[1] :], strict=True):
            if self.penalty and extra.limits == SLANT.limits and extra.name not in self.fixed:
                value += 0.875913 * np.log1p(0.85625 * np.sinh(w) ** 2)
        return value if np.isfinite(value) else 1e300

    def starts(self) -> list[Vector]:
        """Those for the least-squares residuals, taken as a complete sample."""
        link = self.family.link
        known = {e.name: self.fixed[e.name] for e in self.family.extras if e.name in self.fixed}
        values = np.exp(self.residuals) if link.logged else self.residuals
        rough = CompleteSample(self.family, values, known)
        centre = np.log(rough.centre) if link.logged else rough.centre
        return [
            np.r_[
                self.location.level * (centre + start[0] * rough.unit) / self.unit,
                self.spread.level * (start[1] + np.log(rough.unit / self.unit)),
                start[2:],
            ]
            for start in rough.starts()
        ]

    def slide(self, point: Vector) -> Vector:
        """A quasi-Newton descent by differences, since a simplex is slow in many dimensions."""
        bounds = np.where(self.free[:, None], self.limits, point[:, None])
        options = {"ftol": 1e-14, "gtol": 1e-8}
        found = optimize.minimize(self.loss, point, jac="3-point", bounds=bounds, options=options)
        return min(np.asarray(found.x), point, key=self.loss)

    def maximise(self) -> Vector:
        if not self.free.any():
            return self.starts()[0]
        kept = self.distinct([self.descend(start, 0.2, 1e-3) for start in self.starts()])
        kept = self.distinct([self.slide(point) for point in kept[:6]])
        return min((self.at_limits(self.polish(point)) for point in kept[:3]), key=self.loss)
