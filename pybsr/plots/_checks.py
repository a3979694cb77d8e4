"""Plots that ask how well a model fits and how firmly the data hold it."""

from __future__ import annotations

from statistics import NormalDist
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from pybsr._anova import Anova
from pybsr._bayes import Posterior
from pybsr._fit import Fit
from pybsr._inputs.values import Seed, warn_unused
from pybsr._results.numbers import percent
from pybsr.bridge import records
from pybsr.plots._axes import COLOURS, DATA, band, colour, finish, log_scale, panel, stroke, thinned


def qq(
    result: Fit | Posterior | Anova,
    *,
    level: float = 0.95,
    replicates: int = 199,
    seed: Seed = 1,
    values: ArrayLike | None = None,
    ax: Axes | None = None,
) -> Axes:
    """The residuals against the quantiles that they should have.

    Parameters
    ----------
    level, replicates, seed
        For the envelope of a fit or a posterior; see :meth:`pybsr.Fit.envelope`.
    values
        For an ANOVA, the candidate skews to show in place of its own.
    """
    if isinstance(result, Anova):
        warn_unused("an ANOVA", level=level != 0.95, replicates=replicates != 199)
        return _anova_qq(result, values, panel(ax))
    warn_unused("a fit" if isinstance(result, Fit) else "a posterior", values=values is not None)
    points = result.envelope(level, replicates=replicates, seed=seed)
    points, ax = points.iloc[thinned(len(points))], panel(ax)
    x, censored = points["theoretical"], points["censored"].to_numpy(bool)
    band(ax, x, points["lower"], points["upper"], f"{percent(level)} envelope")
    ax.plot(x, points["median"], **stroke(0))
    dots: dict[str, Any] = {"color": DATA, "markersize": 3.5, "markeredgewidth": 0.6}
    ax.plot(x[~censored], points["residual"][~censored], "o", **dots)
    if censored.any():
        label = "censored: drawn from the fit"
        ax.plot(
            x[censored], points["residual"][censored], "o", fillstyle="none", label=label, **dots
        )
    return finish(ax, "normal quantile", f"quantile residual under {result.family}", "upper left")


def _anova_qq(anova: Anova, values: ArrayLike | None, ax: Axes) -> Axes:
    for index, (skew, points) in enumerate(anova.qq(values).groupby("skew", sort=False)):
        x, y = points.iloc[thinned(len(points))][["theoretical", "residual"]].to_numpy().T
        marker = "os^Dv"[index % 5]
        ax.plot(x, y, marker, color=colour(index), markersize=4, label=f"skew {skew:.3g}")
    ax.axline((0, 0), slope=1, color=DATA, linewidth=1)
    return finish(ax, "skew-normal quantile", "standardised residual", "upper left")


def profile(
    result: Fit | Anova,
    name: str | None = None,
    *,
    values: ArrayLike | None = None,
    level: float = 0.95,
    ax: Axes | None = None,
) -> Axes:
    """The profile log-likelihood, less its maximum. The interval is where it is above the cut-off.

    Parameters
    ----------
    name
        A fit's parameter. The default is the last estimated one outside any smooth. An ANOVA
        shows its skew.
    values
        Where to evaluate it.
    """
    if not 0 < level < 1:
        raise ValueError("level must lie between 0 and 1.")
    if isinstance(result, Fit):
        smooth = records.smooth_columns(result._record.get("design"))
        free = [one for one in result.se.index if not any(one in own for own, _ in smooth)]
        if name is None and not free:
            raise ValueError("Every parameter is fixed, so there is nothing to profile.")
        name = name or str(free[-1])
        table = result.profile(name, values).sort_values("value")
        x, curves = table["value"], {result.family: table["relative"]}
    else:
        table, name = result.skew_profile(values), "skew"
        x = table["skew"]
        curves = {"likelihood": table["loglik"], "penalised": table["penalised"]}
        curves = {label: curve - curve.max() for label, curve in curves.items()}
    ax, cut = panel(ax), -(NormalDist().inv_cdf((1 + level) / 2) ** 2) / 2
    for index, (label, curve) in enumerate(curves.items()):
        ax.plot(x, curve, label=label, **stroke(index))
    ax.axhline(cut, color=DATA, linewidth=1, linestyle=":", label=f"{percent(level)} cut-off")
    if values is None:
        ax.set_ylim(max(ax.get_ylim()[0], 4 * cut), -cut / 5)
    _scale_to(ax, x)
    return finish(ax, name, "log-likelihood less its maximum")


def _scale_to(ax: Axes, x: Any) -> None:
    if x.min() > 0 and x.max() > 30 * x.min():
        log_scale(ax, "x")
    elif np.abs(x).max() > 30 * np.abs(x).median():
        ax.set_xscale("symlog")


def upsilon(
    fit: Fit, name: str | None = None, *, values: ArrayLike | None = None, ax: Axes | None = None
) -> Axes:
    """Υ against an extra parameter, with its lowest point; see :meth:`pybsr.Fit.upsilon_curve`."""
    curve, ax = fit.upsilon_curve(values, name=name).dropna(), panel(ax)
    name = str(curve.columns[0])
    curve = curve.sort_values(name)
    x, y = curve[name].to_numpy(), curve["upsilon"].to_numpy()
    best = y.argmin()
    ax.plot(x, y, marker=".", label=fit.family, **stroke(0))
    ax.plot(x[best], y[best], "o", color=COLOURS[1], label=f"lowest, at {x[best]:.3g}")
    _scale_to(ax, curve[name])
    return finish(ax, name, "Υ (upsilon)")
