"""Priors, each on a coordinate that covers the whole line."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from pybsr.priors import Prior, log_uniform, parse, uniform
from pybsr.reference.catalogue import Family, named_values


def _bs_log_jeffreys(alpha: Any, **_: float) -> Any:
    """The Jeffreys prior of ``bs`` in alpha, from the mean square of the score in log(beta)."""
    nodes = np.linspace(-8, 8, 321)
    weights = special.softmax(-(nodes**2) / 2)
    half = np.multiply.outer(alpha, nodes) / 2
    cosh = np.hypot(1, half)
    score_times_alpha = nodes * cosh - np.expand_dims(alpha, -1) * half / (2 * cosh)
    return np.log(score_times_alpha**2 @ weights) / 2 - 2 * np.log(alpha)


_LOGPDFS: dict[str, Callable[..., Any]] = {
    "gamma": lambda x, shape, rate, power, **_: (
        special.xlogy(shape, x**power) - rate * x**power - np.log(x)
    ),
    "inverse_gamma": lambda x, shape, scale, **_: -scale / x - special.xlogy(shape + 1, x),
    "lognormal": lambda x, meanlog, sdlog, **_: (
        -0.5 * np.square((np.log(x) - meanlog) / sdlog) - np.log(x)
    ),
    "normal": lambda x, mean, sd, **_: -0.5 * np.square((x - mean) / sd),
    "uniform": lambda x, **_: np.zeros_like(x),
    "log_uniform": lambda x, **_: -np.log(x),
    "beta": lambda x, a, b, lower, upper: (
        special.xlogy(a - 1, x - lower) + special.xlogy(b - 1, upper - x)
    ),
    "jeffreys_bs": _bs_log_jeffreys,
}


@dataclass(frozen=True)
class Axis:
    """A parameter between ``lower`` and ``upper``, on a logarithmic scale or else an asinh one."""

    prior: Prior
    lower: float
    upper: float

    def _flatten(self, value: Any) -> Any:
        with np.errstate(divide="ignore"):
            return np.log(value) if self.lower >= 0 else np.arcsinh(value)

    def _flat_and_slope(self, u: Any) -> tuple[Any, Any]:
        low, high = self._flatten(self.lower), self._flatten(self.upper)
        if math.isfinite(low) and math.isfinite(high):
            share = special.expit(u)
            return low + (high - low) * share, share * special.expit(-u)
        if math.isfinite(low) or math.isfinite(high):
            return (low + np.exp(u) if math.isfinite(low) else high - np.exp(u)), np.exp(u)
        return u, 1.0

    def value(self, u: Any) -> Any:
        return (np.exp if self.lower >= 0 else np.sinh)(self._flat_and_slope(u)[0])

    def position(self, value: float) -> float:
        """The coordinate of ``value``, or 0 if that lies outside."""
        if not self.lower < value < self.upper:
            return 0.0
        low, flat, high = self._flatten([self.lower, value, self.upper])
        gaps = [math.log(gap) for gap in (flat - low, high - flat) if math.isfinite(gap)]
        return float(gaps[0] - sum(gaps[1:]) if gaps else flat)

    def log_prior(self, u: Any) -> Any:
        """The prior as a density in the coordinate, up to a constant."""
        value = self.value(u)
        slope = self._flat_and_slope(u)[1] * (value if self.lower >= 0 else np.hypot(1, value))
        return _LOGPDFS[self.prior.kind](value, **self.prior.values) + np.log(slope)


def prior_axes(law: Family, priors: Mapping[str, Prior | str] | None) -> dict[str, Axis]:
    given = dict(priors or {})
    stated = dict(
        zip(named_values(dict.fromkeys(given, 0), law.names), given.values(), strict=True)
    )
    ranges = dict.fromkeys(law.link.names, (0.0, math.inf))
    if not law.link.logged:
        ranges[law.link.location] = (-math.inf, math.inf)
    defaults = {name: uniform() if ends[0] else log_uniform() for name, ends in ranges.items()}
    for extra in law.extras:
        low, high = sorted(map(extra.value, extra.limits))
        ranges[extra.name] = (low, high)
    axes = {}
    for name, (low, high) in ranges.items():
        prior = stated.get(name, defaults.get(name, uniform()))
        if prior == "jeffreys_bs()":
            prior = Prior("jeffreys_bs", {"lower": 0.0, "upper": math.inf})
        prior = parse(prior) if isinstance(prior, str) else prior
        axes[name] = Axis(prior, max(low, prior.values["lower"]), min(high, prior.values["upper"]))
    return axes
