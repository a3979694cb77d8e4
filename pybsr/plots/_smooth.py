"""The smooth terms of a regression."""

from __future__ import annotations

from typing import Any

import pandas as pd

from pybsr import bridge
from pybsr._fit import Fit
from pybsr.plots._axes import band, finish, panels, stroke


def smooth(fit: Fit, term: str | None = None, *, level: float = 0.95, ax: Any = None) -> Any:
    """Each smooth term with its pointwise band, on its predictor's scale and centred on zero.

    There is a panel for each, and several are returned as an array.

    Parameters
    ----------
    term
        The one to draw, such as ``"s(week)"``. The default is all.
    """
    curves = pd.DataFrame(bridge.call("smooth_curves", fit=fit._record, level=level))
    terms = list(curves["term"].unique())
    if term is not None and term not in terms:
        raise ValueError(f"The fit has no smooth {term!r}. It has {', '.join(terms)}.")
    terms = terms if term is None else [term]
    axes = panels(ax, 1, len(terms), (2 + 4 * len(terms), 4))[0]
    for name, one in zip(terms, axes, strict=True):
        curve = curves[curves["term"] == name]
        one.plot(curve["x"], curve["estimate"], **stroke(0))
        band(one, curve["x"], curve["lower"], curve["upper"], None)
        finish(one, curve["variable"].iloc[0], f"{name}, {curve['edf'].iloc[0]:.1f} df")
    return axes[0] if len(axes) == 1 else axes
