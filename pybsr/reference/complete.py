"""The likelihood of a complete sample, maximised by brute force from a grid of starts."""

from __future__ import annotations

import itertools
import math
from typing import Any

import numpy as np

from pybsr.reference.catalogue import Family
from pybsr.reference.simplex import Search, Vector


class CompleteSample(Search):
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

    def at_kinks(self, point: Vector) -> Vector:
        """Try the location on the observations near ``point`` and at the two ends."""
        nearest = np.argsort(np.abs(self.places - point[0]))[:12]
        trials = [np.r_[self.places[i], point[1:]] for i in (*nearest, 0, -1)]
        best = min((self.descend(trial, 0.5, 1e-7, [0]) for trial in trials), key=self.loss)
        return min(self.polish(best, [0]), point, key=self.loss)

    def maximise(self) -> Vector:
        kept = self.distinct([self.descend(start, 0.1, 1e-3) for start in self.starts()])
        peaks = [self.at_limits(self.polish(point)) for point in kept[:6]]
        if self.family.kernel.kinked and self.free[0]:
            peaks = [self.at_kinks(point) for point in peaks[:3]] + peaks
        return min(peaks, key=self.loss)
