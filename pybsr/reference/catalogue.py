"""The families: a link, a kernel, and the range in which each extra parameter is sought."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from pybsr.reference import kernels, rivals, symmetric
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


def positive(name: str, low: float, high: float, *grid: float) -> Extra:
    return Extra(name, math.exp, (math.log(low), math.log(high)), tuple(map(math.log, grid)))


def signed(name: str, limit: float, *grid: float) -> Extra:
    values = tuple(side * math.asinh(value) for value in grid for side in (1, -1))
    return Extra(name, math.sinh, (-math.asinh(limit), math.asinh(limit)), values)


def sinh_shape(name: str) -> Extra:
    return positive(name, 1e-6, 1e6, 0.02, 0.6, 2.5, 10, 100)


_STEEPEST = math.asinh(1e4)
_SLANTS = tuple(side * w for w in (0.5, 1.5, 3.0, 5.5, _STEEPEST) for side in (1, -1))
SLANT = Extra("lambda", math.sinh, (-_STEEPEST, _STEEPEST), _SLANTS)
SKEWNESS = Extra("gamma", lambda w: kernels.skewness_of(math.sinh(w)), SLANT.limits, _SLANTS)

BS = Link(("alpha", "beta"), "beta", "alpha", curved=True)
LOG = Link(("eta", "phi"), "eta", "phi", power=0.5)
SCALE = Link(("scale",), "scale", None)
SHAPE_SCALE = Link(("shape", "scale"), "scale", "shape", power=-1)
IDENTITY = Link(("mu", "sigma"), "mu", "sigma", logged=False)

_POWER = Extra("zeta", math.expm1, (math.log(1e-4), math.log(2)), (0.5, 0, -1, -3, math.log(1e-4)))
_MIXING = (
    Extra("zeta1", float, (1e-10, 0.5), (0.03, 0.15, 0.45)),
    positive("zeta2", 0.01, 1 - 1e-8, 0.015, 0.1, 0.4),
)
_MODIFIED = (
    positive("g", 1e-6, 1e8, 0.1, 0.5, 2, 10, 50),
    Extra("k", lambda w: math.sinh(w) / 100, (0, math.asinh(1e10)), (0.5, 4, 7)),
    positive("b", 0.01, 1e12, 0.1, 1, 100),
)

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
    "st_bs": Family(BS, rivals.SKEW_T, (SLANT, degrees("nu"))),
    "lognormal": Family(LOG, kernels.NORMAL),
    "log_t": Family(LOG, kernels.STUDENT, (degrees("zeta"),)),
    "log_powerexp": Family(LOG, symmetric.POWER_EXPONENTIAL, (_POWER,)),
    "log_laplace": Family(LOG, symmetric.WIDE_LAPLACE),
    "log_hyperbolic": Family(
        LOG, symmetric.HYPERBOLIC, (positive("zeta", 1e-6, 1e8, 0.05, 1, 30),)
    ),
    "log_slash": Family(LOG, kernels.SLASH, (degrees("zeta"),)),
    "log_contnormal": Family(LOG, symmetric.CONTAMINATED, _MIXING),
    "log_logistic": Family(LOG, kernels.LOGISTIC),
    "log_logistic1": Family(LOG, symmetric.LOGISTIC1),
    "harmonic": Family(
        LOG, symmetric.HARMONIC, (positive("zeta", 1e-12, 1e8, 1e-12, 0.01, 1, 30),)
    ),
    "ebs": Family(LOG, symmetric.sinh_of(kernels.NORMAL), (sinh_shape("zeta"),)),
    "ebs_t": Family(
        LOG, symmetric.sinh_of(kernels.STUDENT), (sinh_shape("zeta1"), degrees("zeta2"))
    ),
    "ebs_slash": Family(
        LOG, symmetric.sinh_of(kernels.SLASH), (sinh_shape("zeta1"), degrees("zeta2"))
    ),
    "weibull": Family(SHAPE_SCALE, rivals.EXTREME_VALUE),
    "exponential": Family(SCALE, rivals.EXTREME_VALUE),
    "frechet": Family(SHAPE_SCALE, rivals.GUMBEL),
    "inverse_gaussian": Family(
        Link(("mean",), "mean", None),
        rivals.LOG_INVERSE_GAUSSIAN,
        (positive("cv", 1e-9, 1e4, 0.03, 0.3, 1, 5),),
    ),
    "gamma": Family(SCALE, rivals.LOG_GAMMA, (positive("shape", 1e-4, 1e12, 0.3, 3, 30, 300),)),
    "gengamma": Family(
        Link(("scale", "sigma"), "scale", "sigma"),
        rivals.PRENTICE,
        (signed("q", 100, 0.5, 3, 100),),
    ),
    "gig": Family(
        SCALE,
        rivals.LOG_GIG,
        (signed("p", 1e4, 0.5, 5, 50), positive("b", 1e-10, 1e12, 0.1, 3, 100)),
    ),
    "gmw": Family(Link(("median",), "median", None), rivals.MODIFIED_WEIBULL, _MODIFIED),
    "log_skew_t": Family(LOG, rivals.SKEW_T, (SLANT, degrees("nu"))),
    "box_cox_t": Family(
        Link(("mu", "sigma"), "mu", "sigma"),
        rivals.BOX_COX_T,
        (signed("kappa", 10, 0.1, 0.6, 4), degrees("tau")),
    ),
    "normal": Family(IDENTITY, kernels.NORMAL),
    "skew_normal": Family(IDENTITY, kernels.SKEW_NORMAL, (SLANT,)),
    "skew_laplace": Family(IDENTITY, kernels.SKEW_LAPLACE, (SLANT,)),
    "gamma_normal": Family(
        IDENTITY,
        rivals.GAMMA_NORMAL,
        (
            positive("alpha", 0.01, 100, 0.03, 0.5, 5),
            positive("beta", 1e-4, 1e4, 0.003, 0.1, 1, 30),
        ),
    ),
}


def get_family(name: str) -> Family:
    if name not in FAMILIES:
        raise ValueError(f"The reference has no family {name!r}. It has: {', '.join(FAMILIES)}.")
    return FAMILIES[name]


def named_values(values: Mapping[str, float] | None, names: Collection[str]) -> dict[str, float]:
    named = {name.removesuffix("_"): float(value) for name, value in dict(values or {}).items()}
    unknown = [name for name in named if name not in names]
    if unknown:
        raise ValueError(f"Unknown parameters {unknown}. The parameters are {list(names)}.")
    return named
