"""The plot of a matrix-variate fit."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from pybsr._matrix import MatrixFit
from pybsr.plots._axes import COLOURS, PALE, finish, panel, stroke, thinned


def mean_shape(fit: MatrixFit, *, ax: Axes | None = None) -> Axes:
    """The fitted mean over the specimens, or the median where the mean is infinite.

    With two columns the rows are landmarks in the plane, joined in order. Otherwise each column
    is drawn against the row's number.
    """
    centre, statistic = fit.mean(), "mean"
    if not np.isfinite(centre).all():
        centre, statistic = fit.median(), "median"
    specimens = np.reshape(fit.data, (*fit.data.shape[:2], -1))
    specimens, ax = specimens[thinned(len(specimens), 200)], panel(ax)
    centre, label = np.reshape(centre, specimens.shape[1:]), f"{statistic} under {fit.name}"
    if specimens.shape[2] == 2:
        lines = ax.plot(*specimens.T, color=PALE, linewidth=0.6, marker=".", markersize=2)
        lines[0].set_label("specimens")
        ax.plot(*centre.T, "o-", color=COLOURS[0], linewidth=2, markersize=4, label=label)
        ax.set_aspect("equal", "datalim")
        return finish(ax, fit.columns[0], fit.columns[1])
    rows = np.arange(1, len(centre) + 1)
    for index, name in enumerate(fit.columns):
        ax.plot(rows, specimens[:, :, index].T, color=PALE, linewidth=0.6, zorder=1)
        ax.plot(rows, centre[:, index], marker="o", markersize=4, label=name, **stroke(index))
    ax.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    return finish(ax, "row", label)
