"""A fitted distribution beside its data."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import NDArray

from pybsr import bridge
from pybsr._distribution import Distribution
from pybsr._result import Fit
from pybsr.plots._axes import (
    DATA,
    PALE,
    band,
    finish,
    log_scale,
    panel,
    percent,
    stroke,
    thinned,
    wash,
)

Others = Fit | Iterable[Fit]
_TAIL_TICKS = np.array([1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.05, 0.1, 0.2])
# In order of priority, for where there is no room for all.
_TICKS = np.concatenate([[0.5, 0.1, 0.01, 0.9, 0.99], _TAIL_TICKS, 1 - _TAIL_TICKS, [0.3, 0.7]])


@dataclass(frozen=True)
class _View:
    """A fit's distribution, and the estimate with no model that it should follow."""

    law: Distribution
    steps: pd.DataFrame
    censored: NDArray[np.float64]
    label: str

    @classmethod
    def of(cls, fit: Fit) -> _View:
        if fit.params.isna().any():
            raise ValueError(f"The fit of '{fit.family}' has no estimates to draw. {fit.message}")
        found = bridge.call("fitted_steps", fit=fit._record)
        label = found["name"] + (", adjusted to the median scale" if fit.is_regression else "")
        law = Distribution(fit._record["family"], found["params"])
        return cls(law, pd.DataFrame(found["steps"]), np.sort(found["censored"]), label)

    @property
    def span(self) -> tuple[float, float]:
        ages = np.concatenate([self.steps["lower"], self.steps["upper"], self.censored])
        ages = ages[np.isfinite(ages)]
        low, high = float(ages.min()), float(ages.max())
        return (low, high) if low < high else (low - abs(low) / 2, high + abs(high) / 2)

    @property
    def is_wide(self) -> bool:
        low, high = self.span
        return low > 0 and high > 100 * low and high > 15 * self.law.median()

    def ages(self) -> NDArray[np.float64]:
        low, high = self.span
        if self.is_wide:
            return np.geomspace(low / 1.5, high * 1.5, 300)
        margin = (high - low) / 12
        return np.linspace(
            max(low - margin, low / 20) if low > 0 else low - margin, high + margin, 300
        )

    def staircase(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The corners of the empirical cdf, which slopes where only an interval is known."""
        steps = self.steps.iloc[thinned(len(self.steps))]
        x = np.column_stack([steps["lower"], steps["upper"]]).ravel()
        y = np.column_stack([2 * steps["position"] - steps["cdf"], steps["cdf"]]).ravel()
        x = np.where(np.isfinite(x), x, self.ages()[0])
        return np.append(x, self.span[1]), np.append(y, y[-1])


def _laws(fit: Fit, view: _View, others: Others) -> list[tuple[str, Distribution]]:
    rest = [others] if isinstance(others, Fit) else list(others)
    if rest and any(one.is_regression for one in [fit, *rest]):
        raise ValueError("Regressions have no common scale, so draw each on its own axes.")
    return [(fit.family, view.law), *((one.family, one.distribution) for one in rest)]


def _limits(fit: Fit, kind: str, level: float | None, **where: Any) -> pd.DataFrame | None:
    if level is None or fit.is_regression or fit.status != "converged":
        return None
    return fit.predict(kind=kind, level=level, method="wald", **where)


def _close(ax: Axes, view: _View, y: str) -> Axes:
    if view.is_wide:
        log_scale(ax, "x")
    return finish(ax, view.label, y)


def density(
    fit: Fit, others: Others = (), *, bins: int | None = None, ax: Axes | None = None
) -> Axes:
    """A histogram with the fitted density, and those of ``others``.

    With censoring, the bars hold the Kaplan-Meier or Turnbull estimate's mass. Data that span
    orders of magnitude are shown as the density of their logarithm.
    """
    view, ax = _View.of(fit), panel(ax)
    ages, (x, y) = view.ages(), view.staircase()
    count = bins or int(np.clip(2.2 * len(view.steps) ** (1 / 3) + 2, 5, 50))
    edges = (np.geomspace if view.is_wide else np.linspace)(x[0], x[-1], count + 1)
    below = np.interp(edges, x, y)
    below[[0, -1]] = y[0], y[-1]
    heights = np.diff(below) / np.diff(np.log(edges) if view.is_wide else edges)
    ax.bar(edges[:-1], heights, np.diff(edges), align="edge", color=PALE, edgecolor="white")
    for index, (name, law) in enumerate(_laws(fit, view, others)):
        ax.plot(ages, law.pdf(ages) * (ages if view.is_wide else 1), label=name, **stroke(index))
    ax.set_ylim(0, min(ax.get_ylim()[1], 2 * heights.max()))
    return _close(ax, view, "density of the logarithm" if view.is_wide else "density")


def cdf(
    fit: Fit, others: Others = (), *, level: float | None = 0.95, ax: Axes | None = None
) -> Axes:
    """The share failed by each age: the data's own estimate, the fit, and its pointwise band."""
    return _tail(fit, others, "cdf", level, ax)


def survival(
    fit: Fit, others: Others = (), *, level: float | None = 0.95, ax: Axes | None = None
) -> Axes:
    """The share surviving to each age: Kaplan-Meier or Turnbull, the fit, and its band."""
    return _tail(fit, others, "survival", level, ax)


def _tail(fit: Fit, others: Others, kind: str, level: float | None, ax: Axes | None) -> Axes:
    view, ax = _View.of(fit), panel(ax)
    ages, (x, y) = view.ages(), view.staircase()
    y = y if kind == "cdf" else 1 - y
    bracketed = (view.steps["lower"] < view.steps["upper"]).any()
    estimator = "Turnbull" if bracketed else "Kaplan–Meier" if view.censored.size else "data"
    ax.plot(x, y, color=DATA, linewidth=1.1, label=estimator)
    if view.censored.size:
        marks = view.censored[thinned(view.censored.size, 300)]
        ax.plot(marks, np.interp(marks, x, y), "|", color=DATA, markersize=7, label="censored")
    for index, (name, law) in enumerate(_laws(fit, view, others)):
        ax.plot(ages, (law.cdf if kind == "cdf" else law.sf)(ages), label=name, **stroke(index))
    if level and (limits := _limits(fit, kind, level, times=ages[::3])) is not None:
        band(ax, ages[::3], limits["lower"], limits["upper"], f"{percent(level)} band")
    return _close(ax, view, "share failed" if kind == "cdf" else "share surviving")


def probability(fit: Fit, *, level: float | None = 0.95, ax: Axes | None = None) -> Axes:
    """The failures on the fitted distribution's own probability paper, where it is a line."""
    view, ax = _View.of(fit), panel(ax)
    steps = view.steps.iloc[thinned(len(view.steps))]
    # An interval's mass is known to have failed only by its end.
    shares = np.where(steps["lower"] < steps["upper"], steps["cdf"], steps["position"])
    ages, shares = steps["upper"].to_numpy()[shares < 1 - 1e-9], shares[shares < 1 - 1e-9]
    ends = np.array([shares.min(initial=0.01) / 1.5, 1 - (1 - shares.max(initial=0.5)) / 1.5])
    odds = np.geomspace(ends[0] / (1 - ends[0]), ends[1] / (1 - ends[1]), 60)
    grid = odds / (1 + odds)
    line = view.law.ppf(grid)
    ax.plot(ages, view.law.ppf(shares), "o", color=DATA, markersize=3.5, label="failures", zorder=3)
    ax.plot(line, line, label=fit.family, **stroke(0))
    logged = min(line[0], ages.min(initial=np.inf)) > 0
    if logged:
        ax.set(xscale="log", yscale="log")
    ax.set_xlim(ax.get_xlim())
    limits = _limits(fit, "quantile", level, p=grid)
    if level and limits is not None and np.isfinite(limits["lower"]).any():
        label = f"{percent(level)} band"
        ax.fill_betweenx(line, limits["lower"], limits["upper"], label=label, **wash(0))
    if logged:
        log_scale(ax, "x")
    _mark_shares(ax, view.law, ends, np.log if logged else np.asarray)
    return finish(ax, view.label, "share failed", "upper left")


def _mark_shares(ax: Axes, law: Distribution, ends: NDArray[np.float64], scale: Any) -> None:
    shares = _TICKS[(ends[0] <= _TICKS) & (ends[1] >= _TICKS)]
    heights, room = law.ppf(shares), np.ptp(scale(law.ppf(ends))) / 14
    kept: list[int] = []
    for index, height in enumerate(scale(heights)):
        if (np.abs(scale(heights[kept]) - height) > room).all():
            kept.append(index)
    ax.set_yticks(heights[kept], [percent(share) for share in shares[kept]])
    ax.set_yticks([], minor=True)


def hazard(
    fit: Fit, others: Others = (), *, level: float | None = 0.95, ax: Axes | None = None
) -> Axes:
    """The failure rate among survivors at each age, with its pointwise band."""
    view, ax = _View.of(fit), panel(ax)
    ages = view.ages()
    for index, (name, law) in enumerate(_laws(fit, view, others)):
        ax.plot(ages, law.hazard(ages), label=name, **stroke(index))
    if level and (limits := _limits(fit, "hazard", level, times=ages[::3])) is not None:
        band(ax, ages[::3], limits["lower"], limits["upper"], f"{percent(level)} band")
    ax.set_ylim(0, min(ax.get_ylim()[1], 2 * np.nanmax(view.law.hazard(ages))))
    return _close(ax, view, "hazard")
