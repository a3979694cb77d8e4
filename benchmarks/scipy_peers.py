"""Our families as SciPy distributions, given a log-density and sensible starts.

Each comes in two forms: on the kernel in ``scipy.stats``, as most users would write it, and with
that kernel written out in NumPy, which spares SciPy's argument checks on every evaluation.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special, stats

_LOG_ROOT_2PI = 0.5 * math.log(2 * math.pi)


def _bs_link(x: Any, alpha: Any) -> tuple[Any, Any]:
    root = np.sqrt(x)
    return (root - 1 / root) / alpha, np.log((root + 1 / root) / (2 * alpha * x))


class _Peer(stats.rv_continuous):
    written_out = False

    def skew_normal(self, w: Any, slant: Any) -> Any:
        if not self.written_out:
            return stats.skewnorm.logpdf(w, slant)
        return math.log(2) - _LOG_ROOT_2PI - w * w / 2 + special.log_ndtr(slant * w)

    def student(self, z: Any, nu: float) -> Any:
        if not self.written_out:
            return stats.t.logpdf(z, nu)
        constant = math.log(special.poch(nu / 2, 0.5) / math.sqrt(nu * math.pi))
        return constant - (nu + 1) / 2 * np.log1p(z * z / nu)


class _Snbs(_Peer):
    def _argcheck(self, alpha: Any, slant: Any) -> Any:
        return alpha > 0

    def _logpdf(self, x: Any, alpha: Any, slant: Any) -> Any:
        z, jacobian = _bs_link(x, alpha)
        return self.skew_normal(z, slant) + jacobian


class _Csnbs(_Peer):
    def _argcheck(self, alpha: Any, gamma: Any) -> Any:
        return (alpha > 0) & (abs(gamma) < 0.99527)

    def _logpdf(self, x: Any, alpha: Any, gamma: Any) -> Any:
        z, jacobian = _bs_link(x, alpha)
        ratio = np.cbrt(2 * np.ravel(gamma)[0] / (4 - math.pi))
        stretch = 1 / math.hypot(1, ratio)
        delta = ratio * stretch * math.sqrt(math.pi / 2)
        slant = delta / math.sqrt(1 - delta**2)
        return self.skew_normal(stretch * (ratio + z), slant) + math.log(stretch) + jacobian


class _LogT(_Peer):
    def _logpdf(self, x: Any, sigma: Any, nu: Any) -> Any:
        y = np.log(x)
        return self.student(y / sigma, np.ravel(nu)[0]) - np.log(sigma) - y


# Each with the start of its second shape; the first starts at the spread of the logs.
_GENERIC = {
    "snbs": (_Snbs(a=0, shapes="alpha, slant"), 1.0),
    "csnbs": (_Csnbs(a=0, shapes="alpha, gamma"), 0.1),
    "log_t": (_LogT(a=0, shapes="sigma, nu"), 5.0),
}

# As many, with as many parameters each, as the default families of `compare`.
LIKE_SIZED = [
    *["fatiguelife", "invgauss", "invweibull", "lognorm", "fisk", "weibull_min", "gamma"],
    *["burr", "burr12", "exponweib", "gengamma", "betaprime", "johnsonsb", "powerlognorm"],
]


def generic_fit(family: str, written_out: bool, x: np.ndarray) -> Callable[[], float]:
    law, start = _GENERIC[family]
    law.written_out = written_out
    params = law.fit(x, np.log(x).std(), start, floc=0, loc=0, scale=np.median(x))
    return lambda: float(law.logpdf(x, *params).sum())


def builtin_fit(name: str, x: np.ndarray) -> Callable[[], float]:
    law = getattr(stats, name)
    params = law.fit(x, floc=0)
    return lambda: float(law.logpdf(x, *params).sum())
