"""The kernels that only the log-symmetric families use."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy import integrate, special, stats

from pybsr.reference.kernels import Kernel, normal_logpdf


def power_exponential_logpdf(z: Any, zeta: float) -> Any:
    power = 2 / (1 + zeta)
    width = 2 ** (1 / power)
    return math.log(power / (2 * width)) - special.gammaln(1 / power) - np.abs(z / width) ** power


def hyperbolic_logpdf(z: Any, zeta: float) -> Any:
    return -2 * zeta * np.sinh(np.arcsinh(z) / 2) ** 2 - math.log(2 * special.k1e(zeta))


def harmonic_logpdf(z: Any, zeta: float) -> Any:
    return zeta * np.expm1(z) * np.expm1(-z) / 2 - math.log(2 * special.k0e(zeta))


def contaminated_logpdf(z: Any, share: float, precision: float) -> Any:
    root = math.sqrt(precision)
    wide = math.log(share * root) + normal_logpdf(z * root)
    return np.logaddexp(wide, math.log1p(-share) + normal_logpdf(z))


_LOGISTIC1_MASS = 2 * integrate.quad(lambda z: stats.logistic.pdf(z * z), 0, 8, epsrel=1e-13)[0]


def logistic1_logpdf(z: Any) -> Any:
    square = np.square(z)
    return -square - 2 * np.log1p(np.exp(-square)) - math.log(_LOGISTIC1_MASS)


def sinh_of(inner: Kernel) -> Kernel:
    """The law of z when (2 / zeta) sinh(z) follows ``inner``."""

    def logpdf(z: Any, zeta: float, *extras: float) -> Any:
        near = np.clip(z, -200, 200)
        value = inner.logpdf(2 / zeta * np.sinh(near), *extras) + np.log(2 / zeta * np.cosh(near))
        # Further out, a power tail in sinh(z) is an exponential one in z.
        return value - min(inner.power(*extras), 1e100) * np.abs(z - near)

    return Kernel(logpdf, rates=lambda zeta, *extras: (inner.power(*extras),) * 2)


POWER_EXPONENTIAL = Kernel(
    power_exponential_logpdf, rates=lambda zeta: (0.5 if zeta == 1 else math.inf,) * 2, kinked=True
)
WIDE_LAPLACE = Kernel(lambda z: -np.abs(z) / 2 - math.log(4), rates=lambda: (0.5, 0.5), kinked=True)
HYPERBOLIC = Kernel(hyperbolic_logpdf, rates=lambda zeta: (zeta, zeta))
HARMONIC = Kernel(harmonic_logpdf)
CONTAMINATED = Kernel(contaminated_logpdf)
LOGISTIC1 = Kernel(logistic1_logpdf)
