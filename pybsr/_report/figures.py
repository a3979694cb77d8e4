"""The report's plots, as pictures that need no other file."""

from __future__ import annotations

import base64
import io
import math
import warnings
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from pybsr import plots
from pybsr._report.analysis import Analysis


@dataclass(frozen=True)
class Picture:
    title: str
    caption: str
    source: str


_CAPTIONS = {
    "life_stress": ("Life against stress", "Each unit, and the fitted lives with their bands."),
    "probability": ("Probability plot", "If the family is right, the failures follow the line."),
    "density": ("Density", "The data's histogram under the fitted density."),
    "survival": ("Survival", "The share still working, from the data alone and from the fit."),
    "qq": ("Residuals", "If the family is right, few points fall outside the envelope."),
    "hazard": (
        "Hazard",
        "The failure rate among survivors. Where it rises, units are wearing out.",
    ),
    "profile": ("Profile likelihood", "The data allow every value that is above the cut-off."),
}


def pictures(analysis: Analysis) -> list[Picture]:
    fit, plan = analysis.fit, analysis.plan
    if not analysis.usable:
        return []
    level = {"level": plan.level}
    others = {"others": [] if fit.is_regression else analysis.rivals[:2]}
    kinds: dict[str, dict[str, Any]] = {}
    if fit.is_regression:
        kinds["life_stress"] = {**level, "data": analysis.study.frame}
    kinds |= {"probability": level, "survival": level | others, "density": others}
    if not math.isnan(analysis.pvalue):
        kinds["qq"] = level | {"replicates": min(analysis.replicates, 99), "seed": plan.seed}
    kinds["hazard"] = level | others
    if analysis.interval_method == "profile" and fit.status == "converged" and len(fit.se):
        kinds["profile"] = level
    drawn = []
    for kind, options in kinds.items():
        try:
            with analysis.noting_warnings():
                drawn.append(Picture(*_CAPTIONS[kind], _draw(analysis, kind, options)))
        except ValueError as error:
            analysis.messages.append(f"{_CAPTIONS[kind][0]} is not drawn. {error}")
    return drawn


def _draw(analysis: Analysis, kind: str, options: dict[str, Any]) -> str:
    # Text stays text, so the browser's fonts draw names in any script.
    style: Any = {"svg.fonttype": "none", "svg.hashsalt": "pybsr", "text.usetex": False}
    with matplotlib.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure, image = Figure((4.5, 3.3), layout="constrained"), io.BytesIO()
        plots.plot(analysis.fit, kind, ax=figure.subplots(), **options)
        figure.savefig(image, format="svg", metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(image.getvalue()).decode()
