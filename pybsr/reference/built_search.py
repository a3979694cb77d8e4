"""The likelihood of a built family, maximised from every way of cutting the failures into runs."""

from __future__ import annotations

import functools
import itertools
import math
from typing import Any

import numpy as np
from scipy import integrate

from pybsr.errors import DataError
from pybsr.reference.built import Built
from pybsr.reference.catalogue import Family
from pybsr.reference.complete import CompleteSample
from pybsr.reference.laws import LogTail, kernel_logtail
from pybsr.reference.lifetimes import Observations, quick_logtail
from pybsr.reference.simplex import Search, Vector

_WIDEST_RATIO = 10
# The threshold is 1 - exp(-w) of the least failure. Past this w the search has met the pole there.
_POLE = 14.0


@functools.lru_cache(16)
def _kernel_quartiles(family: Family, *shape: float) -> Vector:
    z = family.kernel.centre(*shape) + np.sinh(np.linspace(-20, 20, 8001)) / 1000
    density = np.nan_to_num(np.exp(family.kernel.logpdf(z, *shape)))
    below = integrate.cumulative_trapezoid(density, z, initial=0)
    return np.asarray(np.interp([0.25, 0.5, 0.75], below / below[-1], z))


class BuiltSearch(Search):
    """A point is each part's, as in :class:`CompleteSample`, then the shares and the additions."""

    def __init__(self, built: Built, seen: Observations, fixed: dict[str, float]) -> None:
        self.built, self.seen, self.fixed = built, seen, fixed
        failed = np.isfinite(seen.upper) & ((seen.upper > 0) | (not built.logged))
        copies = np.ceil(seen.weights[failed] * min(1, 2000 / seen.weights[failed].sum()))
        self.failures = np.sort(np.repeat(seen.upper[failed], copies.astype(int)))
        if len(np.unique(self.failures)) <= len(built.parts):
            raise DataError("The reference needs more distinct failures than components.")
        self.parts = [self._part(k, self.failures) for k in range(len(built.parts))]
        self.cuts = np.cumsum([len(part.free) for part in self.parts])
        self.others = [*built.shares, *built.added]
        own = np.array([name not in fixed for name in self.others], bool)
        self.free = np.concatenate([*(part.free for part in self.parts), own])
        ranges = [(0, 20 if name == "threshold" else 1 - 1e-10) for name in self.others]
        self.limits = np.vstack([*(part.limits for part in self.parts), *ranges])

    def _part(self, k: int, values: Vector) -> CompleteSample:
        family, suffix = self.built.parts[k], self.built.suffixes[k]
        held = {n: self.fixed[n + suffix] for n in family.names if n + suffix in self.fixed}
        return CompleteSample(family, values, held)

    def params(self, point: Vector) -> dict[str, float]:
        *own, rest = np.split(point, self.cuts)
        params = dict(zip(self.others, rest, strict=True))
        if "threshold" in params:
            params["threshold"] = -self.failures[0] * np.expm1(-params["threshold"])
        for part, suffix, at in zip(self.parts, self.built.suffixes, own, strict=True):
            params |= {name + suffix: value for name, value in part.params(at).items()}
        return {name: (params | self.fixed)[name] for name in self.built.names}

    def loglik(self, params: dict[str, float], logtail: LogTail = kernel_logtail) -> float:
        return self.seen.loglik(
            self.built.logged,
            lambda t, rows: self.built.logpdf(t, params),
            lambda t, rows, lower: self.built.logtail(t, params, lower, logtail),
            lambda t: t >= np.median(self.failures),
        )

    def _quartiles(self, params: dict[str, float]) -> Vector:
        """A row for each part, on the scale of the logarithm if the values are positive."""
        rows = [
            part.link.from_z(_kernel_quartiles(part, *part.shape(own)), own)
            for part, own, _ in self.built.members(params)
        ]
        return np.log(rows) if self.built.logged else np.array(rows)

    def loss(self, point: Vector) -> float:
        params = self.params(point)
        value = -self.loglik(params, quick_logtail)
        if len(self.parts) > 1 and any(part.free[1:].any() for part in self.parts):
            excess = np.ptp(np.log(np.ptp(self._quartiles(params), axis=1)))
            value += 1e6 * max(excess - math.log(_WIDEST_RATIO), 0) ** 2
        return value if np.isfinite(value) else 1e300

    def _matched(self, k: int, values: Vector) -> Vector:
        """A rough fit of part ``k`` to some values, in its own coordinates."""
        whole, rough = self.parts[k], self._part(k, values)
        point = rough.descend(min(rough.starts(), key=rough.loss), 0.1, 1e-2)
        scale: Any = np.log if self.built.logged else float
        place = (scale(rough.centre) - scale(whole.centre) + point[0] * rough.unit) / whole.unit
        return np.array([place, point[1] + np.log(rough.unit / whole.unit), *point[2:]])

    def starts(self) -> list[Vector]:
        seen, count, added = self.seen, len(self.parts), self.built.added
        survivors = np.average(seen.upper == np.inf, weights=seen.weights)
        choices: dict[str, Any] = {
            "threshold": (0.3, 2.0),
            "cure": (0.9 * survivors, 0.3 * survivors),
            "zeros": (np.average(seen.upper == 0, weights=seen.weights) + 0.01,),
        }
        orders = {
            tuple(id(self.built.parts[k]) for k in order): order
            for order in itertools.permutations(range(count))
        }
        starts = []
        for cuts, order, values in itertools.product(
            itertools.combinations((0.15, 0.35, 0.5, 0.65, 0.85), count - 1),
            orders.values(),
            itertools.product(*(choices[name] for name in added)),
        ):
            shift = -self.failures[0] * math.expm1(-values[0]) if "threshold" in added else 0
            places = (np.array(cuts) * len(self.failures)).astype(int)
            runs = np.split(self.failures - self.fixed.get("threshold", shift), places)
            if min(len(np.unique(run)) for run in runs) > 1:
                own = [self._matched(k, runs[order.index(k)]) for k in range(count)]
                shares = [len(runs[order.index(k)]) / len(self.failures) for k in range(count - 1)]
                starts.append(np.concatenate([*own, shares, values]))
        if not starts:
            raise DataError("The reference needs two distinct failures for each component.")
        return starts

    def maximise(self) -> dict[str, float]:
        """With a threshold, the highest peak short of the least failure, if there is one."""
        peaks = [self.descend(start, 0.1, 1e-3) for start in self.starts()]
        if "threshold" in self.others:
            place = self.cuts[-1] + self.others.index("threshold")
            peaks = [peak for peak in peaks if peak[place] < _POLE] or peaks
        best = min((self.polish(peak) for peak in self.distinct(peaks)[:2]), key=self.loss)
        return self._in_order(self.params(self.at_limits(best)))

    def _in_order(self, params: dict[str, float]) -> dict[str, float]:
        """Parts of one family change places so that their medians rise."""
        if len(self.parts) == 1 or not set(self.fixed) <= set(self.built.added):
            return params
        members, medians = self.built.members(params), self._quartiles(params)[:, 1]
        placed: dict[str, float] = {}
        for k, (part, suffix) in enumerate(zip(self.built.parts, self.built.suffixes, strict=True)):
            alike = [i for i, other in enumerate(self.built.parts) if other is part]
            _, own, share = members[sorted(alike, key=lambda i: medians[i])[alike.index(k)]]
            placed |= {name + suffix: value for name, value in (own | {"share": share}).items()}
        return {name: placed.get(name, value) for name, value in params.items()}
