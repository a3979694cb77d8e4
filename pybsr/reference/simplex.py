"""Simplex searches within limits. They use no score."""

from __future__ import annotations

import itertools
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize

Vector = NDArray[np.float64]


class Search:
    """Minimises ``loss`` over the coordinates that are ``free``, each within its ``limits``."""

    free: NDArray[np.bool_]
    limits: NDArray[np.float64]

    def loss(self, point: Vector) -> float:
        raise NotImplementedError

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
        for index in np.flatnonzero(self.free & np.isfinite(self.limits).any(axis=1)):
            trial = point.copy()
            trial[index] = min(self.limits[index], key=lambda limit: abs(limit - point[index]))
            if self.loss(trial) < self.loss(point) + 0.01:
                point = min(self.polish(trial, [index]), point, key=self.loss)
        return point

    def distinct(self, points: list[Vector]) -> list[Vector]:
        """Those near the best, best first, and one for each place."""
        points = sorted(points, key=self.loss)
        kept: list[Vector] = []
        for point in points:
            near_top = self.loss(point) < self.loss(points[0]) + 1.5
            if near_top and all(np.abs(point - other).max() > 0.1 for other in kept):
                kept.append(point)
        return kept
