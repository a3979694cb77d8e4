"""The families: a link, a kernel, and the range in which each extra parameter is sought."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from pybsr.reference import kernels
from pybsr.reference.kernels import Kernel


@dataclass(frozen=True)
class Link:
    """z = bend(t, location) / spread ** power."""

    names: tuple[str, ...]
    location: str
    spread: str | None
    power: float = 1.0
    curved: bool = False
    logged: bool = True

    def sigma(self, params: Mapping[str, Any]) -> Any:
        return 1.0 if self.spread is None else params[self.spread] ** self.power

    def bend(self, t: Any, location: Any) -> Any:
        if self.curved:
            return (t - location) / (np.sqrt(t) * np.sqrt(location))
        return np.log(t / location) if self.logged else t - location

    def to_z(self, t: Any, params: Mapping[str, Any]) -> Any:
        return self.bend(t, params[self.location]) / self.sigma(params)

    def from_z(self, z: Any, params: Mapping[str, Any]) -> Any:
        g, location = z * self.sigma(params), params[self.location]
        if self.curved:
            return location * (np.abs(g) / 2 + np.hypot(g / 2, 1)) ** (2 * np.sign(g))
        return location * np.exp(g) if self.logged else location + g

    def log_jacobian(self, t: Any, params: Mapping[str, Any]) -> Any:
        value = -np.log(self.sigma(params)) - (np.log(t) if self.logged else 0.0)
        if self.curved:
            root = np.sqrt(t / params[self.location])
            return value + np.log((root + 1 / root) / 2)
        return value


@dataclass(frozen=True)
class Extra:
    """An extra parameter is ``value(w)`` for w within ``limits``; a search begins at ``grid``."""

    name: str
    value: Callable[[float], float]
    limits: tuple[float, float]
    grid: tuple[float, ...]


@dataclass(frozen=True)
class Family:
    link: Link
    kernel: Kernel
    extras: tuple[Extra, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return self.link.names + tuple(extra.name for extra in self.extras)

    def shape(self, params: Mapping[str, Any]) -> list[float]:
        return [params[extra.name] for extra in self.extras]

    def logpdf(self, t: Any, params: Mapping[str, Any]) -> Any:
        """For t inside the support. The location and spread may be arrays."""
        kernel = self.kernel.logpdf(self.link.to_z(t, params), *self.shape(params))
        return kernel + self.link.log_jacobian(t, params)


def degrees(name: str) -> Extra:
    return Extra(name, lambda w: 1 / w, (1e-8, 2.0), (0.02, 0.3, 1.8))


_STEEPEST = math.asinh(1e4)
_SLANTS = tuple(side * w for w in (0.5, 1.5, 3.0, 5.5, _STEEPEST) for side in (1, -1))
SLANT = Extra("lambda", math.sinh, (-_STEEPEST, _STEEPEST), _SLANTS)
SKEWNESS = Extra("gamma", lambda w: kernels.skewness_of(math.sinh(w)), SLANT.limits, _SLANTS)

BS = Link(("alpha", "beta"), "beta", "alpha", curved=True)

FAMILIES = {
    "bs": Family(BS, kernels.NORMAL),
    "bs_t": Family(BS, kernels.STUDENT, (degrees("nu"),)),
    "bs_slash": Family(BS, kernels.SLASH, (degrees("nu"),)),
    "bs_laplace": Family(BS, kernels.LAPLACE),
    "bs_logistic": Family(BS, kernels.LOGISTIC),
    "snbs": Family(BS, kernels.SKEW_NORMAL, (SLANT,)),
    "csnbs": Family(BS, kernels.CENTRED_SKEW_NORMAL, (SKEWNESS,)),
    "slap_bs": Family(BS, kernels.SKEW_LAPLACE, (SLANT,)),
    "snt_bs": Family(BS, kernels.SKEW_NORMAL_T, (SLANT, degrees("nu"))),
}


def get_family(name: str) -> Family:
    if name not in FAMILIES:
        raise ValueError(f"The reference has no family {name!r}. It has: {', '.join(FAMILIES)}.")
    return FAMILIES[name]


def named_values(values: Mapping[str, float] | None, family: Family) -> dict[str, float]:
    named = {name.removesuffix("_"): float(value) for name, value in dict(values or {}).items()}
    unknown = [name for name in named if name not in family.names]
    if unknown:
        raise ValueError(f"Unknown parameters {unknown}. The parameters are {list(family.names)}.")
    return named
