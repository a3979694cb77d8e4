"""The rivals' kernels: the laws of log(t / scale), but for the gamma-normal."""

from __future__ import annotations

import functools
import math
from typing import Any

import numpy as np
from scipy import integrate, special

from pybsr.reference.kernels import Kernel, normal_logpdf, student_logcdf, student_logpdf

_INF = math.inf


def log_gamma_logpdf(z: Any, shape: float) -> Any:
    return shape * z - np.exp(z) - special.gammaln(shape)


def prentice_logpdf(z: Any, q: float) -> Any:
    if abs(q) < 0.02:
        # Stirling's series, with Kummer's function for (exp(x) - 1 - x) / (x^2 / 2).
        fall = np.square(z) / 2 * special.hyp1f1(1, 3, np.clip(q * z, -1e6, 600))
        return normal_logpdf(0.0) - q**2 / 12 + q**6 / 360 - fall
    return math.log(abs(q)) + log_gamma_logpdf(q * z - 2 * math.log(abs(q)), q**-2)


def _gig_shape(z: Any, p: float, b: float) -> Any:
    mode = math.asinh(p / b)
    return p * (z - mode) - 2 * b * np.sinh((z + mode) / 2) * np.sinh((z - mode) / 2)


@functools.lru_cache(64)
def _gig_log_mass(p: float, b: float) -> float:
    mode = math.asinh(p / b)
    bessel = special.kve(p, b)
    if 0 < bessel < _INF:
        return math.log(2 * bessel) - p * mode + 2 * b * math.sinh(mode / 2) ** 2
    reach = 40 * math.hypot(p, b) ** -0.5
    mass = integrate.quad(
        lambda z: math.exp(_gig_shape(z, p, b)), mode - reach, mode + reach, points=[mode]
    )[0]
    return math.log(mass)


def gig_logpdf(z: Any, p: float, b: float) -> Any:
    return _gig_shape(np.clip(z, -600, 600), p, b) - _gig_log_mass(p, b)


def log_inverse_gaussian_logpdf(z: Any, cv: float) -> Any:
    """The generalised inverse Gaussian with p = -1/2 and mean 1."""
    return gig_logpdf(z, -0.5, cv**-2)


def modified_weibull_logpdf(z: Any, g: float, k: float, b: float) -> Any:
    t = np.exp(np.minimum(z, 700))
    half = 0.5 ** (1 / b)
    at_median = -math.log1p(-half) if half < 0.5 else -math.log(-math.expm1(-math.log(2) / b))
    log_h = np.minimum(math.log(at_median) + g * z + k * (t - 1), 700)
    h = np.exp(log_h)
    log_base = np.where(
        h > 1, np.log1p(-np.exp(-np.maximum(h, 1))), log_h + np.log(special.exprel(-h))
    )
    return math.log(b) + (b - 1) * log_base - h + log_h + np.log(g + k * t)


def skew_t_logpdf(z: Any, slant: float, nu: float) -> Any:
    x = slant * math.sqrt(nu + 1) * z / np.hypot(math.sqrt(nu), z)
    return math.log(2) + student_logpdf(z, nu) + student_logcdf(x, nu + 1)


def box_cox_t_logpdf(z: Any, kappa: float, tau: float) -> Any:
    kept = special.stdtr(tau, 1 / abs(kappa)) if kappa else 1.0
    y = np.minimum(kappa * z, 200)
    x = special.expm1(y) / kappa if kappa else z
    return student_logpdf(x, tau) + y - tau * (kappa * z - y) - math.log(kept)


def gamma_normal_logpdf(z: Any, alpha: float, beta: float) -> Any:
    h = -special.log_ndtr(-z)
    log_h = np.where(h < 1e-20, special.log_ndtr(z), np.log(np.maximum(h, 1e-300)))
    log_hazard = np.where(
        z > 0,
        -np.log(special.erfcx(np.abs(z) / math.sqrt(2)) * math.sqrt(math.pi / 2)),
        normal_logpdf(z) + h,
    )
    return log_gamma_logpdf(log_h - math.log(beta), alpha) - log_h + log_hazard


EXTREME_VALUE = Kernel(lambda z: log_gamma_logpdf(z, 1.0), rates=lambda: (1, _INF))
GUMBEL = Kernel(lambda z: log_gamma_logpdf(-z, 1.0), rates=lambda: (_INF, 1))
LOG_INVERSE_GAUSSIAN = Kernel(log_inverse_gaussian_logpdf, centre=lambda cv: -math.asinh(cv**2 / 2))
LOG_GAMMA = Kernel(log_gamma_logpdf, rates=lambda shape: (shape, _INF), centre=math.log)
PRENTICE = Kernel(
    prentice_logpdf, rates=lambda q: (1 / q if q > 0 else _INF, -1 / q if q < 0 else _INF)
)
LOG_GIG = Kernel(gig_logpdf, centre=lambda p, b: math.asinh(p / b))
MODIFIED_WEIBULL = Kernel(modified_weibull_logpdf, rates=lambda g, k, b: (g * b, _INF))
SKEW_T = Kernel(skew_t_logpdf, power=lambda slant, nu: nu)
BOX_COX_T = Kernel(box_cox_t_logpdf, rates=lambda k, tau: (k, k * tau) if k > 0 else (-k * tau, -k))
GAMMA_NORMAL = Kernel(gamma_normal_logpdf)
