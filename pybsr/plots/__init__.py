"""Plots of results. Each takes ``ax``, draws on it or on a new figure, and returns the axes.

``result.plot(kind)`` calls the function of that name. Where a plot takes ``wording``, it is
``"lives"``, ``"values"`` for labels that do not speak of failure, or ``"auto"`` to guess.

=============  ==============================================================================
Result         Kinds
=============  ==============================================================================
``Fit``        density, cdf, survival, probability, qq, hazard, profile, upsilon, life_stress,
               smooth
``Average``    probability, cdf, survival, density, hazard, life_stress, weights
``Posterior``  overview, trace, posterior, density, predictive, qq
``Anova``      means, residuals, qq, profile
``MatrixFit``  mean_shape
=============  ==============================================================================
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from pybsr.bridge import records
from pybsr.plots._bayes import overview, posterior, predictive, trace
from pybsr.plots._checks import profile, qq, upsilon
from pybsr.plots._groups import means, residuals
from pybsr.plots._lifetimes import cdf, density, hazard, probability, survival
from pybsr.plots._regression import kept_stress, life_stress
from pybsr.plots._shapes import mean_shape
from pybsr.plots._smooth import smooth
from pybsr.plots._weights import weights

__all__ = [
    "cdf",
    "density",
    "hazard",
    "life_stress",
    "mean_shape",
    "means",
    "overview",
    "plot",
    "posterior",
    "predictive",
    "probability",
    "profile",
    "qq",
    "residuals",
    "smooth",
    "survival",
    "trace",
    "upsilon",
    "weights",
]

_KINDS: dict[str, tuple[Callable[..., Any], ...]] = {
    "Fit": (
        density,
        cdf,
        survival,
        probability,
        qq,
        hazard,
        profile,
        upsilon,
        life_stress,
        smooth,
    ),
    "Average": (probability, cdf, survival, density, hazard, life_stress, weights),
    "Posterior": (overview, trace, posterior, density, predictive, qq),
    "Anova": (means, residuals, qq, profile),
    "MatrixFit": (mean_shape,),
}


def plot(result: Any, kind: str | None = None, *, ax: Any = None, **options: Any) -> Any:
    """Draw a result, and return the axes.

    Parameters
    ----------
    kind
        The name of a function of this module. The default is the first for the result, but
        ``"cdf"`` for a fit to censored data and ``"probability"`` for a fitted regression. A smooth
        makes it ``"smooth"``, and an unknown in the only covariate's term ``"life_stress"``. For
        an averaged regression it is ``"life_stress"`` if ``data`` is given, and else ``"weights"``.
    **options
        For that function.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> fit = pybsr.fit(pybsr.datasets.load("carbon_fibres")["stress"], "weibull")
    >>> pybsr.plots.plot(fit, "probability", ax=Figure().subplots()).get_xlabel()
    'stress'
    """
    name = type(result).__name__
    if name not in _KINDS:
        raise TypeError(f"There is no plot of a {name}. There are plots of {', '.join(_KINDS)}.")
    kinds = {function.__name__: function for function in _KINDS[name]}
    if kind is None and name == "Average" and result.is_regression:
        kind = "life_stress" if "data" in options else "weights"
    elif kind is None:
        kind = _default_for_fit(result) if name == "Fit" else next(iter(kinds))
    if kind not in kinds:
        raise ValueError(f"A {name} has no plot {kind!r}. Choose from {', '.join(kinds)}.")
    return kinds[kind](result, ax=ax, **options)


def _default_for_fit(fit: Any) -> str:
    if "smooths" in records.extras_of(fit._record.get("design")):
        return "smooth"
    if fit.is_regression:
        return "probability" if kept_stress(fit) is None else "life_stress"
    return "density" if (fit.observations["censoring"] == "exact").all() else "cdf"
