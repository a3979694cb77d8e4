"""Life against a covariate."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from pybsr._conditions import is_continuous, typical
from pybsr._result import Fit
from pybsr.plots._axes import DASHES, DATA, band, colour, finish, log_scale, panel, percent, thinned

_MARKS = {"exact": "o", "right": "^", "left": "v", "interval": "s"}


def life_stress(
    fit: Fit,
    covariate: str | None = None,
    *,
    p: float | Sequence[float] = (0.5, 0.1),
    level: float | None = 0.95,
    ax: Axes | None = None,
) -> Axes:
    """A regression's lives against a covariate, with the quantiles ``p`` and their bands.

    The default covariate is the first continuous one. The first factor with up to six levels gets
    a colour for each, and any other covariate is held at its middle or commonest value.
    """
    if not fit.is_regression:
        raise ValueError("Life against stress needs a regression, such as 'life ~ log(load)'.")
    seen = fit.covariates
    names = sorted(map(str, seen.columns), key=lambda name: not is_continuous(fit, name))
    covariate = covariate or names[0]
    if covariate not in names:
        raise ValueError(f"The fit has no covariate {covariate!r}. It has {', '.join(names)}.")
    factors = [n for n in names if n != covariate and not is_continuous(fit, n)]
    by = next((name for name in factors if seen[name].nunique() <= 6), None)
    grid, ax = _grid(fit, covariate), panel(ax)
    continuous, shares = is_continuous(fit, covariate), np.atleast_1d(p).tolist()
    x = seen[covariate].to_numpy() if continuous else pd.Index(grid).get_indexer(seen[covariate])

    for shade, group in enumerate([None] if by is None else sorted(seen[by].unique())):
        held = typical(fit) | ({} if by is None else {by: group})
        newdata = pd.DataFrame({**held, covariate: grid})
        rows = np.ones(len(seen), bool) if by is None else (seen[by] == group).to_numpy()
        _draw_units(ax, x[rows], fit.observations[rows], DATA if by is None else colour(shade))
        for index, share in enumerate(shares):
            lives = fit.predict(newdata, p=share, level=level)
            label = f"{percent(share)} failed" + ("" if by is None else f", {by} = {group}")
            style: dict[str, Any] = {
                "color": colour(shade if by else index),
                "label": label if shade == 0 or index == 0 else None,
            }
            if continuous:
                ax.plot(grid, lives["estimate"], DASHES[index % 4], **style)
            else:
                at = np.arange(len(grid)) + 0.1 + 0.05 * (shade * len(shares) + index)
                ax.plot(at, lives["estimate"], "Ds^v"[index % 4], markersize=5, **style)
            if level and continuous:
                band(ax, grid, lives["lower"], lives["upper"], None, shade if by else index)
            elif level:
                ax.vlines(at, lives["lower"], lives["upper"], style["color"])
    if (fit.observations["censoring"] == "right").any():
        ax.plot([], [], "^", color=DATA, fillstyle="none", markersize=4, label="censored")
    if not continuous:
        ax.set_xticks(range(len(grid)), list(map(str, grid)))
    elif _is_logged(fit, covariate):
        log_scale(ax, "x")
    if (fit.observations["upper"] > 0).all():
        log_scale(ax, "y")
    return finish(ax, covariate, fit._record["sample"]["name"])


def _is_logged(fit: Fit, covariate: str) -> bool:
    logged = any(term.startswith("log") and covariate in term for term in fit.params.index)
    return logged and bool(fit.covariates[covariate].min() > 0)


def _grid(fit: Fit, covariate: str) -> Any:
    values = fit.covariates[covariate]
    if not is_continuous(fit, covariate):
        return sorted(values.unique())
    space = np.geomspace if _is_logged(fit, covariate) else np.linspace
    return space(values.min(), values.max(), 40)


def _draw_units(ax: Axes, x: Any, units: pd.DataFrame, shade: str) -> None:
    shown = thinned(len(units), 3000)
    x, units = x[shown], units.iloc[shown]
    for kind, mark in _MARKS.items():
        rows = (units["censoring"] == kind).to_numpy()
        ages = units["lower" if kind == "right" else "upper"][rows]
        face = shade if kind == "exact" else "none"
        ax.plot(x[rows], ages, mark, color=shade, markerfacecolor=face, markersize=3.5, alpha=0.8)
        if kind == "interval":
            ax.vlines(x[rows], units["lower"][rows], ages, shade, linewidth=0.6)
