"""The look that the plots share. No global setting of matplotlib is changed."""

from __future__ import annotations

from typing import Any, Literal

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from numpy.typing import NDArray

# Okabe and Ito's colours, which the colour-blind can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
DASHES = ("-", "--", "-.", ":")
Corner = Literal["best", "upper left", "upper right"]
DATA, PALE = "#333333", "#c9ced4"


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def stroke(index: int) -> dict[str, Any]:
    return {"color": colour(index), "linestyle": DASHES[index % len(DASHES)], "linewidth": 1.7}


def wash(index: int) -> dict[str, Any]:
    return {"color": colour(index), "alpha": 0.16, "linewidth": 0}


def panels(ax: Any, rows: int, columns: int, size: tuple[float, float]) -> NDArray[Any]:
    """The given axes as a grid, or a new figure's."""
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(rows, columns, figsize=size, layout="constrained")
    grid = np.array(ax, dtype=object)
    if grid.size != rows * columns:
        raise ValueError(f"This plot needs {rows * columns} axes, but ax has {grid.size}.")
    return grid.reshape(rows, columns)


def panel(ax: Axes | None) -> Axes:
    single: Axes = panels(ax, 1, 1, (6, 4))[0, 0]
    return single


def finish(ax: Axes, x: str, y: str, legend: Corner = "best") -> Axes:
    # A column may be called "cost in $ or $k", which is not mathematics.
    ax.set_xlabel(x, parse_math=False)
    ax.set_ylabel(y, parse_math=False)
    for text in ax.get_xticklabels():
        if "$" in text.get_text() and ax.get_xscale() == "linear":
            text.set_parse_math(False)
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(color="#e8eaed", linewidth=0.7)
    ax.set_axisbelow(True)
    if ax.get_legend_handles_labels()[0]:
        for text in ax.legend(loc=legend, fontsize="small", edgecolor="none").get_texts():
            text.set_parse_math(False)
    return ax


def log_scale(ax: Axes, which: Literal["x", "y"]) -> None:
    """A logarithmic axis with plain numbers on it. Call it once the data are drawn."""
    ax.set(**{f"{which}scale": "log"})
    axis = ax.xaxis if which == "x" else ax.yaxis
    low, high = axis.get_view_interval()
    if high < 8 * low:
        axis.set_major_locator(ticker.MaxNLocator(5, steps=[1, 2, 5, 10]))
    else:
        steps = (1, 2, 5) if high < 500 * low else (1,)
        axis.set_major_locator(ticker.LogLocator(subs=steps, numticks=9))
    axis.set_minor_locator(ticker.NullLocator())
    plain_ticks(axis)


def plain_ticks(axis: Axis) -> None:
    """Numbers with no common factor set apart. An axis that reaches a million has 500k and 1M."""

    def tick(value: float, position: int) -> str:
        if not 1e6 <= axis.get_view_interval()[1] < 1e12 or abs(value) < 1e3:
            return f"{value:,.9g}"
        return f"{value / 1e6:,.9g}M" if abs(value) >= 1e6 else f"{value / 1e3:.9g}k"

    axis.set_major_formatter(ticker.FuncFormatter(tick))


def band(ax: Axes, x: Any, lower: Any, upper: Any, label: str | None, shade: int = 0) -> None:
    """Nothing is drawn where an interval does not exist, as on a boundary."""
    if (np.isfinite(lower) & np.isfinite(upper)).any():
        ax.fill_between(x, lower, upper, label=label, **wash(shade))


def thinned(count: int, most: int = 1500) -> NDArray[np.intp]:
    """Positions among sorted points: the whole of each tail, and evenly between."""
    if count <= most:
        return np.arange(count)
    tail = np.geomspace(1, count / 2, most // 4).astype(np.intp) - 1
    middle = np.linspace(0, count - 1, most // 2).astype(np.intp)
    return np.unique(np.concatenate([tail, middle, count - 1 - tail]))
