"""A fitted or averaged distribution beside its data."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from pybsr._average import Average
from pybsr._bayes import Posterior
from pybsr._fit import Fit
from pybsr._results.numbers import percent
from pybsr.plots._axes import (
    DATA,
    PALE,
    band,
    finish,
    log_scale,
    panel,
    plain_ticks,
    stroke,
    thinned,
    wash,
)
from pybsr.plots._view import Curve, View, model_curve, view_of

Others = Fit | Posterior | Iterable[Fit | Posterior]
_TAIL_TICKS = np.array([1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.05, 0.1, 0.2])
# In order of priority, for where there is no room for all.
_TICKS = np.concatenate([[0.5, 0.1, 0.01, 0.9, 0.99], _TAIL_TICKS, 1 - _TAIL_TICKS, [0.3, 0.7]])


def _draw_curves(
    ax: Axes,
    model: Fit | Average | Posterior,
    view: View,
    others: Others,
    kind: str,
    level: float | None,
) -> Curve:
    """Draws the model's curve and band and the others' curves, and returns the first."""
    rest = [others] if isinstance(others, (Fit, Posterior)) else list(others)
    if rest and any(one.is_regression for one in [model, *rest]):
        raise ValueError("Regressions have no common scale, so draw each on its own axes.")
    own, ages = view.curve(kind, level), view.ages()
    rivals = [(one.family, model_curve(one, kind, ages)) for one in rest]
    for index, (name, curve) in enumerate([(view.name, own), *rivals]):
        scale = curve.at if kind == "density" and view.is_wide else 1
        ax.plot(curve.at, curve.height * scale, label=name, **stroke(index))
    if level and own.band is not None:
        band(ax, own.band.at, own.band.lower, own.band.upper, f"{percent(level)} band")
    return own


def _close(ax: Axes, view: View, y: str) -> Axes:
    if view.is_wide:
        log_scale(ax, "x")
    elif view.span[1] >= 1e6:
        plain_ticks(ax.xaxis)
    return finish(ax, view.label, y)


def density(
    fit: Fit | Average | Posterior,
    others: Others = (),
    *,
    bins: int | None = None,
    wording: str = "auto",
    ax: Axes | None = None,
) -> Axes:
    """A histogram with the fitted density, and those of ``others``.

    With censoring, the bars hold the Kaplan-Meier or Turnbull estimate's mass. Data that span
    orders of magnitude are shown as the density of their logarithm. A posterior's density is the
    predictive one.
    """
    view, ax = view_of(fit, wording), panel(ax)
    x, y = view.staircase()
    count = bins or int(np.clip(2.2 * len(view.steps) ** (1 / 3) + 2, 5, 50))
    edges = (np.geomspace if view.is_wide else np.linspace)(x[0], x[-1], count + 1)
    below = np.interp(edges, x, y)
    below[[0, -1]] = y[0], y[-1]
    heights = np.diff(below) / np.diff(np.log(edges) if view.is_wide else edges)
    ax.bar(edges[:-1], heights, np.diff(edges), align="edge", color=PALE, edgecolor="white")
    _draw_curves(ax, fit, view, others, "density", None)
    ax.set_ylim(0, min(ax.get_ylim()[1], 2 * heights.max()))
    return _close(ax, view, "density of the logarithm" if view.is_wide else "density")


def cdf(
    fit: Fit | Average,
    others: Others = (),
    *,
    level: float | None = 0.95,
    wording: str = "auto",
    ax: Axes | None = None,
) -> Axes:
    """The share failed by each age: the data's own estimate, the fit, and its pointwise band."""
    return _tail(fit, others, "cdf", level, view_of(fit, wording), panel(ax))


def survival(
    fit: Fit | Average,
    others: Others = (),
    *,
    level: float | None = 0.95,
    wording: str = "auto",
    ax: Axes | None = None,
) -> Axes:
    """The share surviving to each age: Kaplan-Meier or Turnbull, the fit, and its band."""
    return _tail(fit, others, "survival", level, view_of(fit, wording), panel(ax))


def _tail(
    model: Fit | Average, others: Others, kind: str, level: float | None, view: View, ax: Axes
) -> Axes:
    x, y = view.staircase()
    y = y if kind == "cdf" else 1 - y
    bracketed = (view.steps["lower"] < view.steps["upper"]).any()
    estimator = "Turnbull" if bracketed else "Kaplan–Meier" if view.censored.size else "data"
    ax.plot(x, y, color=DATA, linewidth=1.1, label=estimator)
    if view.censored.size:
        marks = view.censored[thinned(view.censored.size, 300)]
        ax.plot(marks, np.interp(marks, x, y), "|", color=DATA, markersize=7, label="censored")
    _draw_curves(ax, model, view, others, kind, level)
    return _close(ax, view, view.words.below if kind == "cdf" else view.words.above)


def probability(
    fit: Fit | Average, *, level: float | None = 0.95, wording: str = "auto", ax: Axes | None = None
) -> Axes:
    """The failures on the fitted distribution's own probability paper, where it is a line."""
    view, ax = view_of(fit, wording), panel(ax)
    steps = view.steps.iloc[thinned(len(view.steps))]
    # An interval's mass is known to have failed only by its end.
    shares = np.where(steps["lower"] < steps["upper"], steps["cdf"], steps["position"])
    ages, shares = steps["upper"].to_numpy()[shares < 1 - 1e-9], shares[shares < 1 - 1e-9]
    within = view.within(shares)
    on_paper = (within > 0) & (within < 1)
    within = within[on_paper]
    ends = np.array([within.min(initial=0.01) / 1.5, 1 - (1 - within.max(initial=0.5)) / 1.5])
    odds = np.geomspace(ends[0] / (1 - ends[0]), ends[1] / (1 - ends[1]), 60)
    grid = view.reach[0] + np.ptp(view.reach) * odds / (1 + odds)
    ends = grid[[0, -1]]
    quantile, limits = view.paper(grid, level)
    line, label = quantile(grid), view.words.observed
    dots: dict[str, Any] = {"color": DATA, "markersize": 3.5, "zorder": 3}
    heights = quantile(np.clip(shares, *ends))
    ax.plot(ages[on_paper], heights[on_paper], "o", label=label, **dots)
    if not on_paper.all():
        label = "beyond the model's shares"
        ax.plot(ages[~on_paper], heights[~on_paper], "x", label=label, **dots)
    ax.plot(line, line, label=view.name, **stroke(0))
    logged = min(line[0], ages.min(initial=np.inf)) > 0
    if logged:
        ax.set(xscale="log", yscale="log")
    ax.set_xlim(ax.get_xlim())
    if level and limits is not None:
        label = f"{percent(level)} band"
        lower, upper = np.clip([limits.lower, limits.upper], *ax.get_xlim())
        ax.fill_betweenx(quantile(limits.at), lower, upper, label=label, **wash(0))
    if logged:
        log_scale(ax, "x")
    _mark_shares(ax, quantile, ends, np.log if logged else np.asarray)
    return finish(ax, view.label, view.words.below, "upper left")


def _mark_shares(ax: Axes, quantile: Any, ends: NDArray[np.float64], scale: Any) -> None:
    shares = _TICKS[(ends[0] <= _TICKS) & (ends[1] >= _TICKS)]
    heights, room = quantile(shares), np.ptp(scale(quantile(ends))) / 14
    kept: list[int] = []
    for index, height in enumerate(scale(heights)):
        if (np.abs(scale(heights[kept]) - height) > room).all():
            kept.append(index)
    ax.set_yticks(heights[kept], [percent(share) for share in shares[kept]])
    ax.set_yticks([], minor=True)


def hazard(
    fit: Fit | Average,
    others: Others = (),
    *,
    level: float | None = 0.95,
    wording: str = "auto",
    ax: Axes | None = None,
) -> Axes:
    """The failure rate among survivors at each age, with its pointwise band."""
    view, ax = view_of(fit, wording), panel(ax)
    own = _draw_curves(ax, fit, view, others, "hazard", level)
    ax.set_ylim(0, min(ax.get_ylim()[1], 2 * np.nanmax(own.height)))
    return _close(ax, view, "hazard")
