"""Matrix-variate laws from SciPy's multivariate ones, and their maxima by quasi-Newton search."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import optimize, stats

from pybsr.reference import fitting

__all__ = ["Fit", "fit", "logpdf", "mean"]

_Array = NDArray[np.float64]
_FAMILIES = ("bs", "bs_t", "normal", "t")


@dataclass(frozen=True)
class Fit(fitting.Maximum):
    """The highest point that the reference found. A parameter may be a matrix."""


def logpdf(data: ArrayLike, **params: Any) -> _Array:
    """The log-density of each specimen along the first axis of ``data``.

    The parameters are ``alpha`` and ``beta``, or ``mu`` and ``sigma2``; with ``nu`` for a t kernel.

    Examples
    --------
    >>> pybsr.reference.matrix.logpdf([[[1.0, 2.0]]], alpha=0.5, beta=[[1, 2]]).round(4).tolist()
    [-1.1447]
    """
    t = np.asarray(data, dtype=np.float64)
    if "alpha" in params:
        alpha, beta = np.asarray(params["alpha"]), np.asarray(params["beta"])
        z = (t - beta) / (alpha * np.sqrt(t * beta))
        slope = (t + beta) / (2 * alpha * np.sqrt(beta) * t**1.5)
    else:
        z = (t - params["mu"]) / math.sqrt(params["sigma2"])
        slope = np.full(t.shape, params["sigma2"] ** -0.5)
    z = z.reshape(len(t), -1)
    if "nu" in params:
        kernel = stats.multivariate_t.logpdf(z, np.zeros(z.shape[1]), df=params["nu"])
    else:
        kernel = stats.norm.logpdf(z).sum(axis=1)
    return np.asarray(kernel + np.log(slope).reshape(z.shape).sum(axis=1))


def mean(alpha: ArrayLike, beta: ArrayLike, nu: float | None = None) -> _Array:
    """The mean of a Birnbaum-Saunders matrix, by quadrature over each margin.

    Examples
    --------
    >>> pybsr.reference.matrix.mean(0.5, [1, 2], nu=4).round(6).tolist()
    [1.25, 2.5]
    """
    kernel = stats.norm() if nu is None else stats.t(nu)

    def unit_mean(shape: float) -> float:
        return float(kernel.expect(lambda z: math.exp(2 * math.asinh(shape * z / 2))))

    return np.asarray(np.vectorize(unit_mean)(alpha) * np.asarray(beta))


def fit(
    data: ArrayLike,
    family: str = "bs",
    *,
    fixed: Mapping[str, float] | None = None,
    method: str = "joint",
) -> Fit:
    """Fit a model of :func:`pybsr.fit_matrix` to an array. ``"elementwise"`` needs ν fixed.

    Examples
    --------
    >>> data = [[1.0, 5.0], [2.0, 7.0], [3.0, 12.0]]
    >>> pybsr.reference.matrix.fit(data, "normal").params["mu"].round(3).tolist()
    [2.0, 8.0]
    """
    if family not in _FAMILIES or method not in ("joint", "elementwise"):
        raise ValueError(f"The families are {_FAMILIES}, and the methods joint and elementwise.")
    t = np.asarray(data, dtype=np.float64)
    held = dict(fixed or {})
    chooses = family.endswith("t") and "nu" not in held
    if method == "joint":
        free = _search(t, family.startswith("bs"), held, chooses)
    elif chooses or not family.startswith("bs"):
        raise ValueError("The elementwise reference is for 'bs', and 'bs_t' with 'nu' fixed.")
    else:
        margins = [fitting.fit(x, family, fixed=held).params for x in t.reshape(len(t), -1).T]
        free = {
            name: np.reshape([margin[name] for margin in margins], t.shape[1:])
            for name in ("alpha", "beta")
        }
    count = sum(np.size(value) for value in free.values())
    params = {**free, **held}
    return Fit(family, params, float(logpdf(t, **params).sum()), len(t), count)


def _search(t: _Array, logged: bool, held: dict[str, float], chooses: bool) -> dict[str, Any]:
    """A point is the locations, the log spreads and perhaps log ν, relative to the data's own."""
    y = np.log(t) if logged else t
    centre, spread = np.median(y, axis=0), y.std(axis=0)
    cells = centre.size

    def params(point: _Array) -> dict[str, Any]:
        location = centre + spread * point[:cells].reshape(centre.shape)
        if logged:
            alpha = spread * np.exp(point[cells : 2 * cells].reshape(centre.shape))
            found = {"alpha": alpha, "beta": np.exp(location)}
        else:
            found = {"mu": location, "sigma2": float(np.mean(spread**2) * np.exp(point[cells]))}
        return {**found, "nu": 6 * math.exp(point[-1])} if chooses else found

    def loss(point: _Array) -> float:
        return -float(logpdf(t, **params(point), **held).mean())

    start = np.zeros(cells + (cells if logged else 1) + chooses)
    return params(optimize.minimize(loss, start, method="BFGS", options={"gtol": 1e-6}).x)
