"""Priors for :func:`pybsr.bayes`.

``lower`` and ``upper`` cut a prior off, except that :func:`beta` is stretched between them. A prior
is also cut off at the ends of its parameter's own range. R checks the values when they are used.

Examples
--------
>>> stress = pybsr.datasets.load("carbon_fibres")["stress"]
>>> post = pybsr.bayes(stress, "bs_t", priors={"nu": pybsr.priors.uniform(2, 30)}, seed=1)
>>> post.priors["nu"]
'uniform(lower=2, upper=30)'
"""

from __future__ import annotations

import inspect
import math
import numbers
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

__all__ = [
    "Prior",
    "beta",
    "gamma",
    "inverse_gamma",
    "log_uniform",
    "lognormal",
    "normal",
    "parse",
    "uniform",
]


@dataclass(frozen=True, repr=False)
class Prior:
    """A prior, as made by the functions of this module: its ``kind`` and its named ``values``."""

    kind: str
    values: dict[str, float]

    def __repr__(self) -> str:
        return f"{self.kind}({', '.join(f'{k}={v:.12g}' for k, v in self.values.items())})"


def _prior(kind: str, **values: float) -> Prior:
    for name, value in values.items():
        if isinstance(value, (bool, np.timedelta64)) or not isinstance(value, numbers.Real):
            raise TypeError(f"{name!r} of a {kind} prior must be a number, not {value!r:.60}.")
    return Prior(kind, {name: float(value) for name, value in values.items()})


def gamma(
    shape: float, rate: float, lower: float = 0, upper: float = math.inf, power: float = 1
) -> Prior:
    """The gamma law with mean ``shape / rate``, for the parameter raised to ``power``.

    ``power=-2`` puts the law on 1 / ζ², as Vanegas and Paula (2016) do for ``ebs``.
    """
    return _prior("gamma", shape=shape, rate=rate, power=power, lower=lower, upper=upper)


def inverse_gamma(shape: float, scale: float, lower: float = 0, upper: float = math.inf) -> Prior:
    """The law of the reciprocal of a gamma variable whose rate is ``scale``."""
    return _prior("inverse_gamma", shape=shape, scale=scale, lower=lower, upper=upper)


def lognormal(meanlog: float, sdlog: float, lower: float = 0, upper: float = math.inf) -> Prior:
    """A normal law for the parameter's logarithm."""
    return _prior("lognormal", meanlog=meanlog, sdlog=sdlog, lower=lower, upper=upper)


def normal(mean: float, sd: float, lower: float = -math.inf, upper: float = math.inf) -> Prior:
    """The normal law."""
    return _prior("normal", mean=mean, sd=sd, lower=lower, upper=upper)


def uniform(lower: float = -math.inf, upper: float = math.inf) -> Prior:
    """A flat prior. With an open end it is improper, and the posterior may be too."""
    return _prior("uniform", lower=lower, upper=upper)


def log_uniform(lower: float = 0, upper: float = math.inf) -> Prior:
    """Proportional to one over the parameter. With an open end it is improper."""
    return _prior("log_uniform", lower=lower, upper=upper)


def beta(a: float, b: float, lower: float = 0, upper: float = 1) -> Prior:
    """The beta law, stretched to run from ``lower`` to ``upper``."""
    return _prior("beta", a=a, b=b, lower=lower, upper=upper)


_KINDS: tuple[Callable[..., Prior], ...] = (
    gamma,
    inverse_gamma,
    lognormal,
    normal,
    uniform,
    log_uniform,
    beta,
)


def parse(text: str) -> Prior:
    """Read a prior written as a call to a function of this module. The text is never run.

    Examples
    --------
    >>> pybsr.priors.parse("gamma(2, rate=0.1)") == pybsr.priors.gamma(2, 0.1)
    True
    """
    makers = {maker.__name__: maker for maker in _KINDS}
    call = re.fullmatch(r"\s*(\w+)\s*\((.*)\)\s*", text)
    if call is None or call[1] not in makers:
        raise ValueError(
            f"{text!r:.60} is not a prior. Write one such as 'gamma(2, 0.1)', with any of "
            f"{', '.join(makers)}."
        )
    maker = makers[call[1]]
    items = [item.rpartition("=") for item in call[2].split(",") if item.strip()]
    try:
        unnamed = [float(value) for name, _, value in items if not name]
        return maker(*unnamed, **{name.strip(): float(value) for name, _, value in items if name})
    except (TypeError, ValueError):
        names = ", ".join(inspect.signature(maker).parameters)
        raise ValueError(
            f"Cannot read {text!r:.60}: {call[1]} takes numbers for {names}."
        ) from None
