"""The likelihood with a formula on any parameter, a random intercept, penalties and unknowns."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special, stats

from pybsr.reference.built import Built
from pybsr.reference.catalogue import SKEWNESS, Extra
from pybsr.reference.fitting import Fit
from pybsr.reference.lifetimes import Observations, Predictor, quick_logtail
from pybsr.reference.simplex import Vector

Params = Mapping[str, float]
Predictors = Mapping[str, Predictor]


@dataclass(frozen=True)
class _Domain:
    """A parameter is linear on the scale that frees it of ``ends``, and stays within ``sought``."""

    ends: tuple[float, float] = (-np.inf, np.inf)
    sought: tuple[float, float] = (-np.inf, np.inf)

    @classmethod
    def of(cls, extra: Extra) -> _Domain:
        low, high = sorted(map(extra.value, extra.limits))
        if extra is SKEWNESS:
            return cls((-_MOST_SKEWNESS, _MOST_SKEWNESS), (low, high))
        reach = 1.0 if high <= 1 + 1e-9 else np.inf
        return cls((-reach if low < 0 else 0.0, reach), (low, high))

    def linear(self, value: Any) -> Any:
        low, high = self.ends
        if np.isfinite(high):
            return special.logit((value - low) / (high - low))
        return np.log(value - low) if np.isfinite(low) else value

    def natural(self, linear: Any) -> Any:
        low, high = self.ends
        if np.isfinite(high):
            return np.clip(low + (high - low) * special.expit(linear), *self.sought)
        return np.clip(low + np.exp(linear) if np.isfinite(low) else linear, *self.sought)


_MOST_SKEWNESS = float(stats.halfnorm.stats(moments="s"))
_REAL, _POSITIVE, _SHARE = _Domain(), _Domain((0, np.inf)), _Domain((0, 1))


@dataclass(frozen=True)
class _Likelihood:
    """``batches`` numbers each row's batch from 0, and ``sd`` names their standard deviation."""

    built: Built
    seen: Observations
    predictors: Callable[[Params], Predictors]
    sd: str | None
    batches: Any

    @property
    def domains(self) -> dict[str, _Domain]:
        family = self.built.parts[0]
        link = family.link
        found = dict.fromkeys(link.names, _POSITIVE) | {"cure": _SHARE, "zeros": _SHARE}
        found |= {} if link.logged else {link.location: _REAL}
        return found | {extra.name: _Domain.of(extra) for extra in family.extras}

    def value(self, params: Params, step: float) -> float:
        """The random effect is integrated by the trapezoid rule, with this ``step`` in its SDs."""
        n, domains = len(self.seen.lower), self.domains
        own: dict[str, Any] = {name: params[name] for name in self.built.names if name in params}
        for name, one in self.predictors(params).items():
            parts = (params[term] * np.asarray(x, float) for term, x in one.columns.items())
            own[name] = domains[name].natural(sum(parts, np.full(n, one.offset, float)))
        if self.sd is None:
            return float(self._terms(own, np.arange(n)) @ self.seen.weights)

        nodes = np.arange(-8, 8 + step / 2, step)
        rows = np.tile(np.arange(n), len(nodes))
        own = {name: value[rows] if np.ndim(value) else value for name, value in own.items()}
        location = self.built.parts[0].link.location
        shifted = domains[location].linear(own[location]) + params[self.sd] * nodes.repeat(n)
        terms = self._terms(own | {location: domains[location].natural(shifted)}, rows)
        weighted = terms.reshape(-1, n) * self.seen.weights
        by_batch = np.array([np.bincount(self.batches, at_node) for at_node in weighted])
        heights = by_batch + (stats.norm.logpdf(nodes) + np.log(step))[:, None]
        return float(special.logsumexp(heights, axis=0).sum())

    def _terms(self, own: dict[str, Any], rows: Any) -> Vector:
        """The kernels take one value of each shape, so rows that share one go together."""
        shapes = [e.name for e in self.built.parts[0].extras if np.ndim(own[e.name])]
        kinds = np.zeros(len(rows), int)
        if shapes:
            kinds = np.unique([own[name] for name in shapes], axis=1, return_inverse=True)[1]
        terms = np.empty(len(rows))
        for kind in range(kinds.max() + 1):
            these = kinds.ravel() == kind
            alike = _taken(own, these)
            alike |= {name: float(alike[name][0]) for name in shapes}
            terms[these] = self._alike_terms(alike, rows[these])
        return terms

    def _alike_terms(self, own: dict[str, Any], rows: Any) -> Vector:
        built = self.built
        seen = Observations(*(getattr(self.seen, one.name)[rows] for one in fields(self.seen)))
        return seen.terms(
            built.logged and "threshold" not in built.added,
            lambda t, some: built.logpdf(t, _taken(own, some)),
            lambda t, some, lower: built.logtail(t, _taken(own, some), lower, quick_logtail),
            lambda t: t - own.get("threshold", 0.0) > own[built.parts[0].link.location],
        )


def _taken(params: Mapping[str, Any], rows: Any) -> dict[str, Any]:
    return {name: value[rows] if np.ndim(value) else value for name, value in params.items()}


def regression(
    x: ArrayLike,
    family: str,
    predictors: Predictors | Callable[[Params], Predictors],
    start: Params,
    *,
    fixed: Params | None = None,
    batches: Mapping[str, ArrayLike] | None = None,
    penalties: Sequence[tuple[Sequence[str], ArrayLike]] = (),
    event: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    cutoff: ArrayLike | None = None,
) -> Fit:
    """Climb a regression's likelihood from ``start`` to the nearest peak, without R.

    Parameters
    ----------
    x, family, fixed, event, entry, weights, upper, cutoff
        As for :func:`pybsr.fit`. The family may not be a mixture.
    predictors
        A :class:`Predictor` for each parameter that has one, by name. Where there are unknowns,
        it is a function from all the values by name to those predictors.
    start
        A value for each coefficient, unknown and other parameter.
    batches
        For a random intercept, the name of its standard deviation and each row's batch.
    penalties
        For each smooth, its coefficients' names and a matrix S. The climb takes β'Sβ / 2 from the
        log-likelihood. ``loglik`` is without that, and ``n_params`` counts every coefficient.

    Examples
    --------
    >>> line = {"eta": pybsr.reference.Predictor({"a": 1, "b": [0, 0, 1, 1]})}
    >>> found = pybsr.reference.regression([1, 4, 3, 12], "lognormal", line, dict(a=0, b=0, phi=1))
    >>> round(found.params["b"], 2)
    1.1
    """
    built = Built.named(family)
    if len(built.parts) > 1:
        raise ValueError(f"The reference cannot fit the mixture {family!r} with covariates.")
    if len(batches or ()) > 1:
        raise ValueError("The reference takes one random intercept.")
    seen = Observations.of(x, event=event, entry=entry, weights=weights, upper=upper, cutoff=cutoff)
    sd, labels = next(iter(batches.items())) if batches else (None, 0)
    at = predictors if callable(predictors) else lambda _: predictors
    likelihood = _Likelihood(built, seen, at, sd, np.unique(labels, return_inverse=True)[1])
    first = {**start, **(fixed or {})}
    free = [name for name in first if name not in (fixed or {})]
    domains = [likelihood.domains.get(n, _REAL) if n in built.names else _REAL for n in free]

    def named(point: Vector) -> dict[str, float]:
        found = {n: float(one.natural(w)) for n, one, w in zip(free, domains, point, strict=True)}
        return first | found | ({sd: abs(found[sd])} if sd in found else {})

    def loss(point: Vector) -> float:
        params = named(point)
        betas = [(np.array([params[name] for name in names]), s) for names, s in penalties]
        value = sum(beta @ s @ beta for beta, s in betas) / 2 - likelihood.value(params, step)
        return float(value) if np.isfinite(value) else 1e100

    with np.errstate(all="ignore"):
        point = np.array([one.linear(first[n]) for n, one in zip(free, domains, strict=True)])
        point, step = np.nan_to_num(point, posinf=40.0, neginf=-40.0), 1.0
        while (finer := _fine_step(likelihood, named(point), min(step, 0.5))) < step:
            step = finer
            point = _climbed(loss, point)
        params = named(point)
        loglik = likelihood.value(params, step)
    return Fit(family, params, loglik, float(seen.weights.sum()), len(free))


def _fine_step(likelihood: _Likelihood, params: Params, step: float) -> float:
    while likelihood.sd is not None and step > 2**-6:
        if abs(likelihood.value(params, step) - likelihood.value(params, step / 2)) < 1e-5:
            break
        step /= 2
    return step


def _climbed(loss: Callable[[Vector], float], point: Vector) -> Vector:
    """By BFGS, with each coordinate in a unit that changes the loss by less than one."""
    if not len(point):
        return point
    here, units = loss(point), np.maximum(np.abs(point), 1.0)
    for j, axis in enumerate(np.eye(len(point))):
        while units[j] > 1e-30 and any(
            abs(loss(point + side * units[j] * axis) - here) > 1 for side in (1, -1)
        ):
            units[j] /= 8
    found = optimize.minimize(
        lambda moves: loss(point + units * moves),
        np.zeros(len(point)),
        method="BFGS",
        jac="3-point",
        options={"gtol": 1e-5},
    )
    return point + units * np.asarray(found.x, float) if found.fun < here else point
