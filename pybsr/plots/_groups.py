"""Plots of a one-way ANOVA."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from pybsr._anova import Anova
from pybsr.plots._axes import COLOURS, DATA, finish, panel


def _by_group(anova: Anova, values: ArrayLike, ax: Axes) -> None:
    groups = anova.data["group"].cat
    # Steps of the golden ratio spread the points sideways, the same way each time.
    offsets = 0.2 * (np.arange(len(groups.codes)) * 0.618034 % 1 - 0.5)
    ax.plot(groups.codes + offsets, values, "o", color=DATA, markersize=3.5, alpha=0.7)
    labels = list(map(str, groups.categories))
    slanted = sum(map(len, labels)) > 45
    ax.set_xticks(
        range(len(labels)), labels, rotation=40 * slanted, ha="right" if slanted else "center"
    )
    ax.set_xlim(-0.5, len(labels) - 0.5)


def means(anova: Anova, *, ax: Axes | None = None) -> Axes:
    """Each group's data, and its fitted mean with one standard error either side."""
    ax, groups = panel(ax), anova.groups
    _by_group(anova, anova.data["response"], ax)
    ax.errorbar(
        np.arange(len(groups)) + 0.22,
        groups["mean"],
        groups["mean_se"],
        fmt="D",
        color=COLOURS[0],
        markersize=5,
        capsize=3,
        label="mean ± standard error",
    )
    return finish(ax, anova.group_name, anova.response_name)


def residuals(anova: Anova, *, ax: Axes | None = None) -> Axes:
    """Each group's departures from its fitted mean, which should spread alike."""
    ax = panel(ax)
    _by_group(anova, anova.data["response"] - anova.fitted().to_numpy(), ax)
    ax.axhline(0, color=COLOURS[0], linewidth=1.2)
    return finish(ax, anova.group_name, f"{anova.response_name} less its fitted mean")
