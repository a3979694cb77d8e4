"""The kernels, each from its definition or from SciPy."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize, special, stats

LOG_ROOT_2PI = 0.5 * math.log(2 * math.pi)


@dataclass(frozen=True)
class Kernel:
    """``logpdf(z, *extras)`` and, where SciPy has them, accurate log tails.

    Without ``frozen``, tails are integrated. ``power`` gives the order of the first absolute
    moment that is infinite, and ``rates`` the exponential rates of the lower and upper tails.
    ``centre`` says where the mass lies, if that can be far from zero.
    """

    logpdf: Callable[..., Any]
    frozen: Any = None
    power: Callable[..., float] = lambda *extras: math.inf
    rates: Callable[..., tuple[float, float]] = lambda *extras: (math.inf, math.inf)
    kinked: bool = False
    centre: Callable[..., float] = lambda *extras: 0.0


def normal_logpdf(z: Any) -> Any:
    return -0.5 * np.square(z) - LOG_ROOT_2PI


def student_logpdf(z: Any, nu: float) -> Any:
    constant = math.log(special.poch(nu / 2, 0.5)) - 0.5 * math.log(nu * math.pi)
    return constant - (nu + 1) / 2 * np.log1p(np.square(z) / nu)


def slash_logpdf(z: Any, nu: float) -> Any:
    """The mixing integral is Kummer's function, taken in whichever form does not overflow."""
    a, x = nu + 0.5, np.square(z) / 2
    near = x < a + 30 + 5 * math.sqrt(a)
    inner, outer = np.where(near, x, 0.0), np.where(near, a + 30, x)
    series = np.log(special.hyp1f1(1, a + 1, inner)) - inner - math.log(a)
    gamma = special.gammaln(a) + np.log(special.gammainc(a, outer)) - a * np.log(outer)
    return math.log(nu) - LOG_ROOT_2PI + np.where(near, series, gamma)


def skew_normal_logpdf(z: Any, slant: float) -> Any:
    return math.log(2) + normal_logpdf(z) + special.log_ndtr(slant * z)


def skewness_of(slant: float) -> float:
    mean = math.sqrt(2 / math.pi) * slant / math.hypot(1, slant)
    return (4 - math.pi) / 2 * (mean / math.sqrt(1 - mean**2)) ** 3


def slant_of(skewness: float) -> float:
    """Inverts :func:`skewness_of` numerically; its cube root is close to linear near zero."""
    target = np.cbrt(skewness)
    root = optimize.brentq(
        lambda w: np.cbrt(skewness_of(math.sinh(w))) - target, -25, 25, xtol=1e-300, rtol=1e-15
    )
    return math.sinh(root)


def centred_skew_normal_logpdf(z: Any, skewness: float) -> Any:
    slant = slant_of(skewness) if skewness else 0.0
    mean = math.sqrt(2 / math.pi) * slant / math.hypot(1, slant)
    sd = math.sqrt(1 - mean**2)
    return math.log(sd) + skew_normal_logpdf(mean + sd * z, slant)


def skew_laplace_rates(slant: float) -> tuple[float, float]:
    steep = math.hypot(1, slant) + abs(slant)
    return (steep, 1 / steep) if slant > 0 else (1 / steep, steep)


def skew_laplace_logpdf(z: Any, slant: float) -> Any:
    left, right = skew_laplace_rates(slant)
    return np.where(z < 0, left * z, -right * z) - math.log(2 * math.hypot(1, slant))


def student_logcdf(x: Any, nu: float) -> Any:
    with np.errstate(divide="ignore"):
        log_cdf = np.log(special.stdtr(nu, x))
    # Where the cdf underflows it is the density times a hypergeometric function.
    lost = log_cdf < -700
    if np.any(lost):
        far = np.where(lost, x, -40.0)
        series = special.hyp2f1(0.5, 1, nu / 2 + 1, -nu / far**2)
        tail = student_logpdf(far, nu) + np.log((nu + far**2) / (-nu * far) * series)
        log_cdf = np.where(lost, tail, log_cdf)
    return log_cdf


def skew_normal_t_logpdf(z: Any, slant: float, nu: float) -> Any:
    return math.log(2) + normal_logpdf(z) + student_logcdf(slant * np.asarray(z), nu)


NORMAL = Kernel(normal_logpdf, stats.norm)
STUDENT = Kernel(student_logpdf, power=lambda nu: nu)
SLASH = Kernel(slash_logpdf, power=lambda nu: 2 * nu)
LAPLACE = Kernel(lambda z: -np.abs(z) - math.log(2), rates=lambda: (1, 1), kinked=True)
LOGISTIC = Kernel(
    lambda z: special.log_expit(z) + special.log_expit(-z), stats.logistic, rates=lambda: (1, 1)
)
SKEW_NORMAL = Kernel(skew_normal_logpdf)
CENTRED_SKEW_NORMAL = Kernel(centred_skew_normal_logpdf)
SKEW_LAPLACE = Kernel(skew_laplace_logpdf, rates=skew_laplace_rates, kinked=True)
SKEW_NORMAL_T = Kernel(skew_normal_t_logpdf)
