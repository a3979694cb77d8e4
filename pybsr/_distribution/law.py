"""A member of a family, with SciPy's method names."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from pybsr import bridge
from pybsr._inputs.values import Seed, as_floats, as_parameters, as_seed
from pybsr.bridge.wire import NamedVector


@dataclass(frozen=True, repr=False)
class Distribution:
    """A family with its parameters set. Make one with :func:`pybsr.distribution`.

    Each function takes a number or an array and returns the same shape. The log tails are
    computed directly, so they stay finite and accurate where the plain ones underflow.
    """

    _family: Any
    _params: NamedVector

    @property
    def family(self) -> str:
        """The family's name."""
        return str(self._family)

    @property
    def params(self) -> pd.Series:
        """The parameters, by name."""
        return pd.Series(self._params, dtype=float)

    def _call(self, what: str, **arguments: Any) -> Any:
        return bridge.call(
            "evaluate_law", family=self._family, params=self._params, what=what, arguments=arguments
        )

    def _map(self, what: str, argument: str, values: ArrayLike) -> Any:
        array = as_floats(values, argument)
        return np.reshape(self._call(what, **{argument: array.ravel()}), array.shape)[()]

    def pdf(self, x: ArrayLike) -> Any:
        """The density."""
        return self._map("pdf", "x", x)

    def logpdf(self, x: ArrayLike) -> Any:
        """The log of the density."""
        return self._map("logpdf", "x", x)

    def cdf(self, x: ArrayLike) -> Any:
        """The probability of a value at or below ``x``."""
        return self._map("cdf", "x", x)

    def logcdf(self, x: ArrayLike) -> Any:
        """The log of :meth:`cdf`."""
        return self._map("logcdf", "x", x)

    def sf(self, x: ArrayLike) -> Any:
        """The survival function: the probability of a value above ``x``."""
        return self._map("sf", "x", x)

    def logsf(self, x: ArrayLike) -> Any:
        """The log of :meth:`sf`."""
        return self._map("logsf", "x", x)

    def ppf(self, q: ArrayLike) -> Any:
        """The quantile function, which inverts :meth:`cdf`."""
        return self._map("ppf", "q", q)

    def isf(self, q: ArrayLike) -> Any:
        """The inverse of :meth:`sf`."""
        return self._map("isf", "q", q)

    def hazard(self, x: ArrayLike) -> Any:
        """The density divided by the survival function."""
        return self._map("hazard", "x", x)

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Seed = None) -> Any:
        """Random draws. ``random_state`` is an integer or a NumPy generator."""
        shape = () if size is None else tuple(np.atleast_1d(size).tolist())
        draws = self._call("rvs", size=math.prod(shape), seed=as_seed(random_state))
        return np.reshape(draws, shape)[()]

    def mean(self) -> float:
        """The mean, infinite if it does not exist."""
        return float(self._call("mean"))

    def var(self) -> float:
        """The variance, infinite if it does not exist."""
        return float(self._call("var"))

    def std(self) -> float:
        """The standard deviation."""
        return math.sqrt(self.var())

    def median(self) -> float:
        """The median."""
        return float(self.ppf(0.5))

    def moment(self, order: float) -> float:
        """The moment about zero, infinite if it does not exist."""
        return float(self._call("moment", order=order))

    def entropy(self) -> float:
        """The differential entropy; NaN if the mean of the logarithm does not exist."""
        return float(self._call("entropy"))

    def modes(self) -> NDArray[np.float64]:
        """Every interior peak of the density, in order; ``[0]`` if the density only falls."""
        return np.array(self._call("modes"), dtype=np.float64, ndmin=1)

    def hazard_shape(self) -> str:
        """The hazard's course in words, such as ``"increasing"`` or ``"upside-down bathtub"``."""
        return str(self._call("hazard_shape"))

    def shape_summary(self, q: float = 0.25) -> pd.Series:
        """Measures of shape from quantiles, which exist when moments do not.

        They are the ``median``, the interquartile range ``iqr``, the coefficient of
        ``quartile_variation``, the ``skewness`` of the ``q`` and ``1 - q`` quantiles about the
        median, and Moors's ``kurtosis``.
        """
        return pd.Series(self._call("shape_summary", q=q), dtype=float)

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.6g}" for name, value in self._params.items())
        return f"{self.family}({values})"


def distribution(family: str, /, **params: float) -> Distribution:
    """A member of a family.

    Parameters
    ----------
    family
        A name from :func:`families`, or one built from them, such as ``"bs+bs"`` or
        ``"weibull+cure"``.
    **params
        Every parameter of the family. Spell ``lambda`` as ``lambda_``.

    Examples
    --------
    >>> d = pybsr.distribution("bs", alpha=0.5, beta=1)
    >>> round(float(d.logsf(500)), 3)
    -1000.722
    """
    given = as_parameters(params, "params") or {}
    return Distribution(family, bridge.call("complete_params", family=family, params=given))


def families() -> pd.DataFrame:
    """Every family, with its title, link, parameters and fitting methods.

    Examples
    --------
    >>> pybsr.families().loc["csnbs", "parameters"]
    'alpha, beta, gamma'
    """
    return pd.DataFrame(bridge.call("families")).set_index("family")


def convert_skew(
    *,
    gamma: ArrayLike | None = None,
    delta: ArrayLike | None = None,
    lambda_: ArrayLike | None = None,
) -> dict[str, Any]:
    """Convert among the skew-normal law's skewness, correlation and slant. Give exactly one.

    Examples
    --------
    >>> round(pybsr.convert_skew(lambda_=1)["delta"], 4)
    0.7071
    """
    given = {"gamma": gamma, "delta": delta, "lambda": lambda_}
    arrays = {name: as_floats(value, name) for name, value in given.items() if value is not None}
    return dict(bridge.call("convert_skew", **arrays))
