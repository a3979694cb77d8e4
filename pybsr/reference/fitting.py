"""Maximum likelihood without R."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pybsr.errors import DataError
from pybsr.reference.built import Built, distribution
from pybsr.reference.built_search import BuiltSearch
from pybsr.reference.catalogue import get_family, named_values
from pybsr.reference.complete import CompleteSample
from pybsr.reference.laws import Distribution
from pybsr.reference.lifetimes import Lifetimes, Observations, Predictor


@dataclass(frozen=True)
class Maximum:
    """A likelihood's highest point, and the criteria that follow from it."""

    family: str
    params: dict[str, Any]
    loglik: float
    nobs: float
    n_params: int

    @property
    def aic(self) -> float:
        """Akaike's information criterion."""
        return 2 * self.n_params - 2 * self.loglik

    @property
    def bic(self) -> float:
        """Schwarz's information criterion."""
        return math.log(self.nobs) * self.n_params - 2 * self.loglik


@dataclass(frozen=True)
class Fit(Maximum):
    """The highest point that the reference found within the search range."""

    @property
    def distribution(self) -> Distribution:
        """The family at the estimates."""
        return distribution(self.family, **self.params)


def fit(
    x: ArrayLike,
    family: str = "bs",
    *,
    fixed: Mapping[str, float] | None = None,
    event: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    cutoff: ArrayLike | None = None,
    location: Predictor | None = None,
    spread: Predictor | None = None,
    penalty: bool = False,
) -> Fit:
    """Fit a family without R. Slow, and meant as a second opinion.

    The arguments are those of :func:`pybsr.fit`. There are no formulas: ``location`` and
    ``spread`` each take a :class:`Predictor`, which holds the columns of a model matrix. A
    built family takes neither.

    Examples
    --------
    >>> round(pybsr.reference.fit([1.2, 1.9, 2.3, 3.1, 4.4, 7.5]).params["alpha"], 4)
    0.6081
    >>> round(pybsr.reference.fit([1, 2, 4], weights=[30, 50, 20]).params["beta"], 4)
    1.8712
    """
    given = {"event": event, "entry": entry, "weights": weights, "upper": upper, "cutoff": cutoff}
    if "+" in family:
        if penalty or location or spread:
            raise ValueError(f"The reference cannot fit {family!r} with covariates or a penalty.")
        return _fit_built(Observations.of(x, **given), family, fixed)
    if penalty or any(v is not None for v in (*given.values(), location, spread)):
        seen = Observations.of(x, **given)
        held = {"lambda" if k == "lambda_" else k: float(v) for k, v in dict(fixed or {}).items()}
        with np.errstate(all="ignore"):
            model = Lifetimes(get_family(family), seen, location, spread, held, penalty)
            point = model.maximise()
            nobs, n_params = float(seen.weights.sum()), int(model.free.sum())
            return Fit(family, model.coefficients(point), model.loglik(point), nobs, n_params)
    return _fit_complete(x, family, fixed)


def _fit_built(seen: Observations, family: str, fixed: Mapping[str, float] | None) -> Fit:
    built = Built.named(family)
    if built.logged and (seen.upper < 0 if "zeros" in built.added else seen.upper <= 0).any():
        raise DataError("The data must be positive, though '+zeros' also allows zeros.")
    with np.errstate(all="ignore"):
        search = BuiltSearch(built, seen, named_values(fixed, built.names))
        params = {name: float(value) for name, value in search.maximise().items()}
        nobs, n_params = float(seen.weights.sum()), int(search.free.sum())
        return Fit(family, params, search.loglik(params), nobs, n_params)


def _fit_complete(x: ArrayLike, family: str, fixed: Mapping[str, float] | None) -> Fit:
    law = get_family(family)
    t = np.asarray(x, dtype=float).ravel()
    t = t[~np.isnan(t)]
    if np.isinf(t).any() or (law.link.logged and (t <= 0).any()) or len(np.unique(t)) < 2:
        raise DataError("The data must be positive and finite, with at least two distinct values.")
    problem = CompleteSample(law, t, named_values(fixed, law.names))
    with np.errstate(all="ignore"):
        point = problem.maximise()
        params, loglik = problem.params(point), -problem.loss(point)
    ordered = {name: float(params[name]) for name in law.names}
    return Fit(family, ordered, loglik, len(t), int(problem.free.sum()))
