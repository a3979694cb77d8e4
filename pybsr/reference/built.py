"""Families built from others, with cdf zeros + (1 - zeros) (1 - cure) Σ share F(t - threshold)."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate, optimize, special

from pybsr.reference.catalogue import Family, get_family, named_values
from pybsr.reference.laws import Distribution, LogTail, kernel_logtail

ADDED = ("threshold", "cure", "zeros")

Params = Mapping[str, float]


@dataclass(frozen=True)
class Built:
    parts: tuple[Family, ...]
    added: tuple[str, ...]

    @classmethod
    def named(cls, name: str) -> Built:
        words = [word.strip() for word in name.split("+")]
        parts = tuple(get_family(word) for word in words if word not in ADDED)
        if not 0 < len(parts) <= 3:
            raise ValueError(f"{name!r} must name from one to three families.")
        return cls(parts, tuple(word for word in ADDED if word in words))

    @property
    def logged(self) -> bool:
        return self.parts[0].link.logged

    @property
    def suffixes(self) -> list[str]:
        return [f"_{k + 1}" for k in range(len(self.parts))] if len(self.parts) > 1 else [""]

    @property
    def shares(self) -> list[str]:
        return [f"share{suffix}" for suffix in self.suffixes[:-1]]

    @property
    def names(self) -> tuple[str, ...]:
        pairs = zip(self.parts, self.suffixes, strict=True)
        own = [name + suffix for part, suffix in pairs for name in part.names]
        return (*own, *self.shares, *self.added)

    def members(self, params: Params) -> list[tuple[Family, dict[str, float], float]]:
        """Each part, with its own parameters and its share of the units that fail after zero."""
        shares = [params[name] for name in self.shares]
        return [
            (part, {name: params[name + suffix] for name in part.names}, share)
            for part, suffix, share in zip(
                self.parts, self.suffixes, [*shares, 1 - sum(shares)], strict=True
            )
        ]

    def _mixed(self, t: Any, params: Params, f: Callable[..., Any], outside: float) -> Any:
        """The log of the parts' weighted sum of exp(f), which is ``outside`` below their range."""
        beyond = np.asarray(t, float) - params.get("threshold", 0.0)
        inside = (beyond > 0) | (not self.logged)
        terms = [
            np.log(share) + np.where(inside, f(part, own, np.where(inside, beyond, 1.0)), outside)
            for part, own, share in self.members(params)
        ]
        return np.log(_finite_mass(params)) + special.logsumexp(terms, axis=0)

    def logpdf(self, t: Any, params: Params) -> Any:
        """At zero it is the log of the mass there."""
        with np.errstate(all="ignore"):
            value = self._mixed(t, params, lambda part, own, u: part.logpdf(u, own), -np.inf)
            return np.logaddexp(value, np.log(params.get("zeros", 0.0) * (np.asarray(t) == 0)))

    def logtail(self, t: Any, params: Params, lower: bool, logtail: LogTail) -> Any:
        def tail(part: Family, own: Params, u: Any) -> Any:
            z = np.where(u == np.inf, np.inf, part.link.to_z(u, own))
            return logtail(part, part.shape(own), z, lower)

        zeros = params.get("zeros", 0.0)
        atoms = zeros * ((np.asarray(t) >= 0) == lower)
        atoms = atoms + (0 if lower else (1 - zeros) * params.get("cure", 0.0))
        with np.errstate(all="ignore"):
            value = self._mixed(t, params, tail, -np.inf if lower else 0.0)
            return np.logaddexp(value, np.log(atoms))


def _finite_mass(params: Params) -> float:
    return (1 - params.get("zeros", 0.0)) * (1 - params.get("cure", 0.0))


@dataclass(frozen=True)
class BuiltDistribution(Distribution):
    """A member of a built family. Its moments are of whole orders."""

    @property
    def _built(self) -> Built:
        return Built.named(self.family)

    def _components(self) -> list[tuple[Distribution, float]]:
        names = [word.strip() for word in self.family.split("+") if word.strip() not in ADDED]
        members = zip(names, self._built.members(self.params), strict=True)
        return [(Distribution(name, own), share) for name, (_, own, share) in members if share]

    def logpdf(self, x: ArrayLike) -> Any:
        """The log of the density, or of the mass at zero."""
        t = np.asarray(x, dtype=float)
        value = self._built.logpdf(np.where(np.isinf(t), 1.0, t), self.params)
        return np.where(np.isinf(t), -np.inf, value)[()]

    def _logtail(self, x: ArrayLike, lower: bool) -> Any:
        return self._built.logtail(x, self.params, lower, kernel_logtail)[()]

    def _quantile(self, q: ArrayLike, lower: bool) -> Any:
        zeros, mass = self.params.get("zeros", 0.0), _finite_mass(self.params)
        cured = (1 - zeros) * self.params.get("cure", 0.0)
        components, logged = self._components(), self._built.logged

        def one(p: float) -> float:
            if not 0 <= p <= 1:
                return math.nan
            below, above = (p, 1 - p) if lower else (1 - p, p)
            if zeros and below <= zeros:
                return 0.0
            side = below - zeros < above - cured
            target = max(min(below - zeros, above - cured) / mass, 0.0)
            ends = [float(law._quantile(target, side)) for law, _ in components]
            if target == 0 or min(ends) == max(ends):
                return ends[0] + self.params.get("threshold", 0.0)
            back = math.exp if logged else float

            def miss(y: float) -> float:
                tails = (share * math.exp(law._logtail(back(y), side)) for law, share in components)
                return sum(tails) / target - 1

            low, high = np.sort(np.log(ends) if logged else ends)[[0, -1]]
            root = back(optimize.brentq(miss, low - 1e-9, high + 1e-9, xtol=1e-14))
            return root + self.params.get("threshold", 0.0)

        return np.vectorize(one, otypes=[float])(q)[()]

    def moment(self, order: float) -> float:
        """E[T ** order], or infinity where it does not exist."""
        if order != int(order) or order < 1:
            raise ValueError(f"The reference has only moments 1, 2, ... of {self.family!r}.")
        if self.params.get("cure"):
            return math.inf
        whole, shift = int(order), self.params.get("threshold", 0.0)
        terms = (
            share * math.comb(whole, k) * shift ** (whole - k) * (law.moment(k) if k else 1)
            for law, share in self._components()
            for k in range(0 if shift else whole, whole + 1)
        )
        return _finite_mass(self.params) * sum(terms)

    def entropy(self) -> float:
        """The differential entropy, in nats; NaN where there is a mass at zero or at infinity."""
        if _finite_mass(self.params) < 1:
            return math.nan
        unshifted, total = self.params | {"threshold": 0.0}, 0.0
        for law, share in self._components():
            total += share * _expected(law, lambda t: -self._built.logpdf(t, unshifted))
        return total


def _expected(law: Distribution, g: Callable[[Any], Any]) -> float:
    family = get_family(law.family)
    shape = family.shape(law.params)

    def integrand(v: float) -> float:
        z = family.kernel.centre(*shape) + np.sinh(v)
        weight = np.exp(family.kernel.logpdf(z, *shape)) * np.cosh(v)
        return float(weight * g(family.link.from_z(z, law.params))) if weight > 1e-16 else 0.0

    with np.errstate(all="ignore"):
        return float(integrate.quad(integrand, -40, 40, points=range(-4, 5), limit=400)[0])


def distribution(family: str, /, **params: float) -> Distribution:
    """A member of a family, plain or built, computed without R.

    Examples
    --------
    >>> round(float(pybsr.reference.distribution("bs", alpha=0.5, beta=2).mean()), 6)
    2.25
    """
    law = Built.named(family) if "+" in family else get_family(family)
    named = named_values(params, law.names)
    if missing := [name for name in law.names if name not in named]:
        raise ValueError(f"{family!r} also needs a value for {missing}.")
    return (BuiltDistribution if "+" in family else Distribution)(family, named)
