"""Plots of posterior draws."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from pybsr._bayes import Posterior
from pybsr._inputs.values import Seed
from pybsr._results.numbers import percent
from pybsr.plots._axes import COLOURS, PALE, colour, finish, log_scale, panel, panels

Names = str | Iterable[str] | None


def _chosen(post: Posterior, names: Names, ax: Any) -> list[str]:
    known = [str(name) for name in post.draws.columns.drop(["chain", "draw"])]
    if names is None:
        return known[:1] if isinstance(ax, Axes) else known
    chosen = [names] if isinstance(names, str) else list(names)
    if unknown := [name for name in chosen if name not in known]:
        raise ValueError(f"There is no parameter {unknown[0]!r}. There are {', '.join(known)}.")
    return chosen


def _is_wide(draws: Any) -> bool:
    return bool(draws.min() > 0 and draws.max() > 20 * draws.median())


def trace(post: Posterior, names: Names = None, *, ax: Any = None) -> Any:
    """Each chain's draws in order. Chains that have mixed overlap and show no trend.

    There is a panel for each of ``names``, by default every parameter. Several panels take and
    return an array of axes.
    """
    chosen = _chosen(post, names, ax)
    axes = panels(ax, len(chosen), 1, (6, 0.6 + 1.6 * len(chosen))).ravel()
    for name, one in zip(chosen, axes, strict=True):
        for index, (_, chain) in enumerate(post.draws.groupby("chain")):
            one.plot(chain["draw"], chain[name], color=colour(index), linewidth=0.4, alpha=0.7)
        if _is_wide(post.draws[name]):
            log_scale(one, "y")
        finish(one, "draw, with a colour for each chain" if name == chosen[-1] else "", name)
    return axes if len(axes) > 1 else axes[0]


def posterior(post: Posterior, names: Names = None, *, level: float = 0.95, ax: Any = None) -> Any:
    """Each parameter's histogram and equal-tailed interval, in panels as for :func:`trace`."""
    chosen, limits = _chosen(post, names, ax), post.confint(level)
    axes = panels(ax, len(chosen), 1, (6, 0.6 + 1.6 * len(chosen))).ravel()
    for name, one in zip(chosen, axes, strict=True):
        draws, wide = post.draws[name], _is_wide(post.draws[name])
        low, high = draws.quantile([0.001, 0.999])
        edges = (np.geomspace if wide else np.linspace)(low, high, 45)
        one.hist(draws, edges.tolist(), color=PALE)
        label = f"{percent(level)} interval" if name == chosen[0] else None
        one.plot(
            limits.loc[name], [0, 0], color=COLOURS[0], linewidth=4, clip_on=False, label=label
        )
        if wide:
            log_scale(one, "x")
        finish(one, name, "draws", "upper right")
    return axes if len(axes) > 1 else axes[0]


def overview(post: Posterior, names: Names = None, *, level: float = 0.95, ax: Any = None) -> Any:
    """Each parameter's trace beside its posterior, on an array of axes with two columns."""
    chosen = _chosen(post, names, None)
    axes = panels(ax, len(chosen), 2, (9, 0.6 + 1.8 * len(chosen)))
    trace(post, chosen, ax=axes[:, 0])
    posterior(post, chosen, level=level, ax=axes[:, 1])
    return axes


def predictive(
    post: Posterior, *, replicates: int = 199, seed: Seed = 1, ax: Axes | None = None
) -> Axes:
    """The histograms of uncensored data and of ``replicates`` posterior predictive samples.

    Predicted values beyond the data's range have no bar, but count in the total.
    """
    units = post.observations
    if post.is_regression or (units["censoring"] != "exact").any():
        raise ValueError("'predictive' needs uncensored data with no covariates. Draw 'qq'.")
    count = int(np.clip(2.2 * post.nobs ** (1 / 3) + 2, 5, 50))
    observed, edges = np.histogram(units["lower"], count, weights=units["weight"], density=True)
    lifetimes, ax = post.simulate(replicates, seed=seed).to_numpy(), panel(ax)
    predicted = np.histogram(lifetimes, edges)[0] / lifetimes.size / np.diff(edges)
    ax.stairs(observed, edges, fill=True, color=PALE, label="observed")
    ax.stairs(predicted, edges, color=COLOURS[0], linewidth=1.8, label=f"{post.family} predicted")
    return finish(ax, post._response, "density")
