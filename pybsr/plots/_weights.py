"""How an average divides its weight."""

from __future__ import annotations

from matplotlib.axes import Axes

from pybsr._average import Average
from pybsr.plots._axes import DATA, colour, finish, panel


def weights(average: Average, *, ax: Axes | None = None) -> Axes:
    """Each family's weight in an average, beside the weight that it had before the data."""
    table, ax = average.table.iloc[::-1], panel(ax)
    ax.barh(table.index, table["weight"], color=colour(0), label="given the data")
    ax.plot(table["prior"], table.index, "|", color=DATA, markersize=12, label="prior")
    return finish(ax, "weight", "family")
