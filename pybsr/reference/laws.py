"""Distributions, by adaptive quadrature and root finding on each kernel's density."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate, optimize

from pybsr.reference.catalogue import Family, get_family

LogTail = Callable[[Family, list[float], Any, bool], Any]


def log_mass_beyond(logf: Callable[[Any], Any], z: float, side: int) -> float:
    """The log of the integral of exp(logf) from z to the infinity on ``side``.

    The variable is the log of the distance from z, which suits a tail of any width or weight.
    """
    grid = np.arange(-40.0, 340.0, 0.5)
    with np.errstate(all="ignore"):
        heights = np.nan_to_num(logf(z + side * np.exp(grid)) + grid, nan=-np.inf, neginf=-np.inf)
        top = heights.max()
        if top == -np.inf:
            return -math.inf
        span = grid[heights > top - 45]
        low, high = span[0] - 0.5, span[-1] + 0.5
        cuts = [grid[heights.argmax()], *([math.log(abs(z))] if side * z < 0 else [])]
        value = integrate.quad(
            lambda v: math.exp(min(logf(z + side * math.exp(v)) + v - top, 700)),
            low,
            high,
            points=[cut for cut in cuts if low < cut < high],
            epsabs=0,
            epsrel=1e-12,
            limit=200,
            full_output=True,
        )[0]
    return float(top + math.log(value))


def kernel_logtail(family: Family, shape: list[float], z: Any, lower: bool) -> Any:
    """log P(Z <= z), or log P(Z > z)."""
    kernel = family.kernel
    if kernel.frozen is not None:
        return (kernel.frozen.logcdf if lower else kernel.frozen.logsf)(z, *shape)

    def one(point: float) -> float:
        if not math.isfinite(point):
            return point if math.isnan(point) else (0.0 if (point > 0) == lower else -math.inf)
        side = -1 if point < kernel.centre(*shape) else 1
        value = log_mass_beyond(lambda w: kernel.logpdf(w, *shape), point, side)
        if value > -0.1:
            side = -side
            value = log_mass_beyond(lambda w: kernel.logpdf(w, *shape), point, side)
        return value if (side < 0) == lower else math.log1p(-math.exp(value))

    return np.vectorize(one, otypes=[float])(z)[()]


@dataclass(frozen=True)
class Distribution:
    """A family with its parameters set. The methods are those of :class:`pybsr.Distribution`."""

    family: str
    params: dict[str, float]

    @property
    def _family(self) -> Family:
        return get_family(self.family)

    def _kernel_logtail(self, z: Any, lower: bool) -> Any:
        return kernel_logtail(self._family, self._family.shape(self.params), z, lower)

    def _logtail(self, x: ArrayLike, lower: bool) -> Any:
        link, t = self._family.link, np.asarray(x, dtype=float)
        with np.errstate(all="ignore"):
            z = np.where(t == np.inf, np.inf, link.to_z(t, self.params))
        return self._kernel_logtail(np.where((t <= 0) & link.logged, -np.inf, z), lower)

    def _quantile(self, q: ArrayLike, lower: bool) -> Any:
        def one(p: float) -> float:
            if not 0 < p < 1:
                return (
                    math.nan if p not in (0, 1) else (math.inf if (p == 1) == lower else -math.inf)
                )
            use_lower, target = (lower, math.log(p)) if p < 0.5 else (not lower, math.log1p(-p))

            def miss(w: float) -> float:
                return max(float(self._kernel_logtail(math.sinh(w), use_lower)), -1e300) - target

            reach = 1.0
            while miss(-reach) * miss(reach) > 0 and reach < 256:
                reach *= 2
            return math.sinh(optimize.brentq(miss, -reach, reach, xtol=1e-14))

        return self._family.link.from_z(np.vectorize(one, otypes=[float])(q), self.params)[()]

    def logpdf(self, x: ArrayLike) -> Any:
        """The log of the density."""
        t = np.asarray(x, dtype=float)
        outside = ((t <= 0) & self._family.link.logged) | np.isinf(t)
        with np.errstate(over="ignore"):
            value = self._family.logpdf(np.where(outside, 1.0, t), self.params)
        return np.where(outside, -np.inf, value)[()]

    def pdf(self, x: ArrayLike) -> Any:
        """The density."""
        return np.exp(self.logpdf(x))

    def logcdf(self, x: ArrayLike) -> Any:
        """log P(T <= x)."""
        return self._logtail(x, True)

    def logsf(self, x: ArrayLike) -> Any:
        """log P(T > x)."""
        return self._logtail(x, False)

    def cdf(self, x: ArrayLike) -> Any:
        """P(T <= x)."""
        return np.exp(self.logcdf(x))

    def sf(self, x: ArrayLike) -> Any:
        """P(T > x)."""
        return np.exp(self.logsf(x))

    def hazard(self, x: ArrayLike) -> Any:
        """The density divided by the chance of survival."""
        return np.exp(self.logpdf(x) - self.logsf(x))

    def ppf(self, q: ArrayLike) -> Any:
        """The value with a chance ``q`` below it."""
        return self._quantile(q, True)

    def isf(self, q: ArrayLike) -> Any:
        """The value with a chance ``q`` above it."""
        return self._quantile(q, False)

    def rvs(self, size: Any = None, random_state: Any = None) -> Any:
        """Random draws, by inverting the cdf."""
        return self.ppf(np.random.default_rng(random_state).uniform(size=size))

    def moment(self, order: float) -> float:
        """E[T ** order], or infinity where it does not exist."""
        family, link = self._family, self._family.link
        shape = family.shape(self.params)
        power = family.kernel.power(*shape)
        if link.curved or not link.logged:
            exists = abs(order) * (2 if link.curved else 1) < power
        else:
            rate = family.kernel.rates(*shape)[order > 0] if power == math.inf else 0.0
            exists = order == 0 or abs(order) * link.sigma(self.params) < rate
        if not exists:
            return math.inf

        if not link.logged:
            location, sigma, whole = self.params[link.location], link.sigma(self.params), int(order)
            terms = (
                math.comb(whole, k) * location ** (whole - k) * sigma**k * self._kernel_moment(k)
                for k in range(whole + 1)
            )
            return float(sum(terms))

        def log_power(z: Any) -> Any:
            if link.curved:
                return order * np.log(link.from_z(z, self.params))
            return order * (math.log(self.params[link.location]) + link.sigma(self.params) * z)

        return sum(self._halves(log_power))

    def _halves(self, log_g: Callable[[Any], Any]) -> list[float]:
        """E[g(Z)] below and above the kernel's centre."""
        kernel, shape = self._family.kernel, self._family.shape(self.params)
        centre = kernel.centre(*shape)
        return [
            math.exp(log_mass_beyond(lambda z: log_g(z) + kernel.logpdf(z, *shape), centre, side))
            for side in (-1, 1)
        ]

    def _kernel_moment(self, k: int) -> float:
        below, above = self._halves(lambda z: k * np.log(np.abs(z)))
        return 1.0 if k == 0 else above + (-below if k % 2 else below)

    def mean(self) -> float:
        """The mean, or infinity where it does not exist."""
        return self.moment(1)

    def entropy(self) -> float:
        """The differential entropy, in nats."""
        family, link = self._family, self._family.link
        shape = family.shape(self.params)
        centre = family.kernel.centre(*shape)

        def integrand(v: float) -> float:
            z = centre + math.sinh(v)
            height = float(family.kernel.logpdf(z, *shape))
            if not height > -700:
                return 0.0
            if link.logged and not link.curved:
                sigma = link.sigma(self.params)
                jacobian = -math.log(sigma * self.params[link.location]) - sigma * z
            else:
                jacobian = link.log_jacobian(link.from_z(z, self.params), self.params)
            return float(-math.exp(height) * (height + jacobian) * math.cosh(v))

        cuts = [0, *(side * 2.0**k for k in range(-6, 6) for side in (1, -1))]
        with np.errstate(all="ignore"):
            return float(integrate.quad(integrand, -100, 100, points=cuts, limit=400)[0])

    def var(self) -> float:
        """The variance, or infinity where it does not exist."""
        second = self.moment(2)
        return second if second == math.inf else second - self.mean() ** 2
