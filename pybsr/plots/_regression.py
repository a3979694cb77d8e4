"""Life against a covariate."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from pybsr import bridge
from pybsr._average import Average
from pybsr._fit import Fit
from pybsr._inputs.frames import covariate_names
from pybsr._results.covariates import Covariates
from pybsr._results.numbers import percent
from pybsr._results.wording import choose_wording
from pybsr.bridge import records
from pybsr.plots._axes import DASHES, DATA, band, colour, finish, log_scale, panel, thinned

_MARKS = {"exact": "o", "right": "^", "left": "v", "interval": "s"}


def life_stress(
    fit: Fit | Average,
    covariate: str | None = None,
    *,
    data: Any = None,
    p: float | Sequence[float] = (0.5, 0.1),
    level: float | None = 0.95,
    wording: str = "auto",
    ax: Axes | None = None,
) -> Axes:
    """A regression's lives against a covariate, with fitted quantiles and their bands.

    The first other factor with up to six levels gets a colour for each. Any further covariate is
    held at its middle or commonest value. With a random intercept the lives are a new batch's. An
    unknown that the formula subtracts from the covariate, as it does a fatigue limit, is drawn
    with its profile interval.

    Parameters
    ----------
    covariate
        The default is the first continuous one.
    data
        The table that was fitted. It is needed because a fit keeps ``log(load)``, not ``load``,
        unless its one covariate is in a term with an unknown.
    p
        The shares failed at which to draw the life.
    """
    if not covariate_names(fit._record.get("design")):
        raise ValueError("Life against stress needs a regression, such as 'life ~ log(load)'.")
    data = kept_stress(fit) if data is None else data
    if data is None:
        raise ValueError(
            "A fit does not keep its covariates, so give the table that was fitted, as in "
            "fit.plot('life_stress', data=frame)."
        )
    covariates = Covariates.of(fit, data)
    covariate, by = _roles(covariates, covariate)
    seen, units, shares = covariates.tested, fit.observations, np.atleast_1d(p).tolist()
    grid, continuous = _grid(covariates, covariate), covariates.is_continuous(covariate)
    limits = _limits(fit, covariates, covariate) if continuous else {}
    if limits:
        # On towards the limit, where the curves turn.
        grid = pd.Index(np.linspace(grid[0] - (grid[0] - max(limits.values())) / 2, grid[-1], 60))
    if continuous and isinstance(fit, Average) and len(covariates.terms) <= 3:
        grid = grid[::3]  # Each point takes thousands of draws, and so few terms barely bend.
    x = seen[covariate].to_numpy() if continuous else grid.get_indexer(pd.Index(seen[covariate]))
    groups, ax = [{}] if by is None else [{by: one} for one in _grid(covariates, by)], panel(ax)

    level = None if isinstance(fit, Fit) and fit.status != "converged" else level
    words = choose_wording(wording, fit._response, units)
    for order, group in enumerate(groups):
        rows = np.ones(len(seen), bool) if by is None else (seen[by] == group[by]).to_numpy()
        _draw_units(ax, x[rows], units[rows], DATA if by is None else colour(order))
        newdata = pd.DataFrame({**covariates.typical(), **group, covariate: grid})
        predicted = fit.predict(newdata, p=shares, level=level)
        for index, share in enumerate(shares):
            lives = predicted.iloc[index :: len(shares)]
            lower, upper = lives.reindex(columns=["lower", "upper"]).to_numpy().T
            label = f"{percent(share)} {'failed' if words.of_lives else 'below'}"
            label += "" if by is None else f", {by} = {group[by]}"
            shade, named = index if by is None else order, order == 0 or index == 0
            style: dict[str, Any] = {"color": colour(shade), "label": label if named else None}
            if continuous:
                ax.plot(grid, lives["estimate"], DASHES[index % 4], **style)
                band(ax, grid, lower, upper, None, shade)
            else:
                beside = np.arange(len(grid)) + 0.1 + 0.05 * (order * len(shares) + index)
                ax.plot(beside, lives["estimate"], "Ds^v"[index % 4], markersize=5, **style)
                ax.vlines(beside, lower, upper, colour(shade))

    if isinstance(fit, Fit):
        _draw_limits(ax, fit, limits, level)
    if (units["censoring"] == "right").any():
        ax.plot([], [], "^", color=DATA, fillstyle="none", markersize=4, label="censored")
    if not continuous:
        ax.set_xticks(range(len(grid)), list(map(str, grid)))
        ax.set_xlim(-0.4, len(grid) - 0.3)
    elif covariates.is_logged(covariate) and not limits:
        log_scale(ax, "x")
    if (units["upper"] > 0).all():
        log_scale(ax, "y")
    return finish(ax, covariate, fit._response)


def kept_stress(fit: Fit | Average) -> pd.DataFrame | None:
    """The one covariate of a fit with unknowns, which keeps it, in the rows that it came in."""
    design = fit._record.get("design")
    names = covariate_names(design)
    if not design or "inputs" not in design or not len(names) == design["inputs"].shape[1] == 1:
        return None
    kept = pd.DataFrame(design["inputs"], index=fit._fitted_rows, columns=names)
    return kept.reindex(range(fit._fitted_rows.max() + 1))


def _limits(fit: Fit | Average, covariates: Covariates, covariate: str) -> dict[str, float]:
    """Those that lie below the data, and near enough to show beside them."""
    if "unknowns" not in records.extras_of(fit._record["design"]):
        return {}
    found = dict(bridge.call("stress_limits", fit=fit._record, stress=covariate))
    low, high = covariates.tested[covariate].agg(["min", "max"])
    return {name: at for name, at in found.items() if low - 2 * (high - low) < at < low}


def _draw_limits(ax: Axes, fit: Fit, limits: dict[str, float], level: float | None) -> None:
    for name, at in limits.items():
        ax.axvline(at, color=DATA, linestyle=":", label=f"{name} = {at:.4g}")
        if level is not None and name in fit.se:
            lower, upper = fit.confint(level, names=name).iloc[0]
            left, right = ax.get_xlim()
            edge = left - (right - left) / 2
            ax.axvspan(max(lower, edge), min(upper, right), color=DATA, alpha=0.1, linewidth=0)
            if lower < edge:
                ax.set_xlim(edge, right)


def _roles(covariates: Covariates, covariate: str | None) -> tuple[str, str | None]:
    """The covariate along the axis, and the factor that has the colours."""
    names = list(map(str, covariates.tested.columns))
    covariate = covariate or max(names, key=covariates.is_continuous)
    if covariate not in names:
        raise ValueError(f"The fit has no covariate {covariate!r}. It has {', '.join(names)}.")
    factors = [name for name in names if name != covariate and not covariates.is_continuous(name)]
    return covariate, next((n for n in factors if covariates.tested[n].nunique() <= 6), None)


def _grid(covariates: Covariates, covariate: str) -> pd.Index:
    values = covariates.tested[covariate]
    if not covariates.is_continuous(covariate):
        levels: pd.Index = pd.Index(values.drop_duplicates().sort_values(), dtype=object)
        return levels
    space = np.geomspace if covariates.is_logged(covariate) else np.linspace
    return pd.Index(space(float(values.min()), float(values.max()), 25))


def _draw_units(ax: Axes, x: Any, units: pd.DataFrame, shade: str) -> None:
    shown = thinned(len(units), 3000)
    x, units = x[shown], units.iloc[shown]
    for kind, mark in _MARKS.items():
        rows = (units["censoring"] == kind).to_numpy()
        ages = units["lower" if kind == "right" else "upper"][rows]
        face = shade if kind == "exact" else "none"
        ax.plot(x[rows], ages, mark, color=shade, markerfacecolor=face, markersize=3.5, alpha=0.8)
        if kind == "interval" and rows.any():
            ax.vlines(x[rows], units["lower"][rows], ages, shade, linewidth=0.6)
