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
from pybsr._average import Average
from pybsr._fit import Fit
from pybsr._inputs.frames import covariate_names
from pybsr._report.analysis import Analysis
from pybsr._report.structure import kind_of
from pybsr.bridge import records


@dataclass(frozen=True)
class Picture:
    title: str
    caption: str
    source: str


_CAPTIONS = {
    "life_stress": ("Life against stress", "Each unit, and the fitted lives with their bands."),
    "smooth": ("Smooth term", "The term's effect on its linear predictor, with a pointwise band."),
    "probability": ("Probability plot", "If the model is right, the points follow the line."),
    "density": ("Density", "The data's histogram under the model's density."),
    "survival": ("Survival", "The share still working, from the data alone and from the model."),
    "cdf": ("Distribution", "The share below each value, from the data alone and from the model."),
    "qq": ("Residuals", "If the family is right, few points fall outside the envelope."),
    "hazard": (
        "Hazard",
        "The failure rate among survivors. Where it rises, units are wearing out.",
    ),
    "profile": ("Profile likelihood", "The data allow every value that is above the cut-off."),
}
_TREND = ("Trend", "Each value, and the fitted percentiles with their bands.")

_Plot = tuple[Fit | Average, str, dict[str, Any]]


def pictures(analysis: Analysis) -> list[Picture]:
    """The main plot comes first."""
    drawn = []
    with analysis.step("Drawing the plots"):
        for model, kind, options in (
            _plots(analysis) if analysis.usable and not analysis.unfailed else []
        ):
            trend = kind == "life_stress" and not analysis.answer.words.of_lives
            title, caption = _TREND if trend else _CAPTIONS[kind]
            try:
                drawn.append(Picture(title, caption, _draw(model, kind, options)))
            except ValueError as error:
                analysis.messages.append(f"{title} is not drawn. {error}")
    return drawn


def _plots(analysis: Analysis) -> list[_Plot]:
    model, words = analysis.model, analysis.answer.words
    wording: dict[str, Any] = {"wording": words.name}
    banded = wording | {"level": analysis.question.level}
    plots: list[_Plot] = []
    design = model._record["design"]
    if covariate_names(design):
        shares = [0.5, 0.1] if words.of_lives else [0.5, 0.1, 0.9]
        plots.append((model, "life_stress", banded | {"data": analysis.spec.frame, "p": shares}))
    for names, _ in records.smooth_columns(design):
        term = names[0].removesuffix(".1")
        plots.append((model, "smooth", {"term": term, "level": analysis.question.level}))
    if isinstance(model, Average) and model.is_regression:
        # Units at different conditions can be set on one scale only under one family.
        return [*plots, (analysis.checked or analysis.best, "probability", banded)]
    others = {"others": _rivals(analysis)}
    kinds = {"probability": banded, "survival" if words.of_lives else "cdf": banded | others}
    if isinstance(model, Fit) or not words.of_lives:
        kinds["density"] = wording | others
    if words.of_lives:
        kinds["hazard"] = banded | others
    if analysis.adopted and not model.is_regression:
        # On its own probability paper any model is a line, which hides what was found.
        first = "density" if kind_of(analysis.adopted.fit.family) != "cure" else list(kinds)[1]
        kinds = {first: kinds[first]} | kinds
    plots += [(model, kind, options) for kind, options in kinds.items()]
    return plots + (
        _checks(analysis, model) if isinstance(model, Fit) and not analysis.adopted else []
    )


def _rivals(analysis: Analysis) -> list[Fit]:
    model = analysis.model
    if isinstance(model, Average) or model.is_regression:
        return []
    return [analysis.fits[str(name)] for name in analysis.rival_estimates.columns[1:3]]


def _checks(analysis: Analysis, fit: Fit) -> list[_Plot]:
    """These refit many times, which is slow at an edge and says nothing there."""
    level: dict[str, Any] = {"level": analysis.question.level}
    plots: list[_Plot] = []
    at_edge = fit.status == "boundary" and fit.family not in analysis.regular_aic
    if not (math.isnan(analysis.test.pvalue) or at_edge):
        replicates = {"replicates": min(analysis.replicates, 99), "seed": analysis.plan.seed}
        plots.append((fit, "qq", level | replicates))
    if (
        analysis.answer.settings["method"] == "profile"
        and fit.status == "converged"
        and len(fit.se)
    ):
        plots.append((fit, "profile", level))
    return plots


def _draw(model: Fit | Average, kind: str, options: dict[str, Any]) -> str:
    # Text stays text, so the browser's fonts draw names in any script.
    style: Any = {"svg.fonttype": "none", "svg.hashsalt": "pybsr", "text.usetex": False}
    style |= {"figure.autolayout": False, "figure.constrained_layout.use": False}
    with matplotlib.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure, image = Figure((4.5, 3.3)), io.BytesIO()
        axis = plots.plot(model, kind, ax=figure.subplots(), **options).yaxis
        # A layout engine would draw the whole figure once more to find these margins.
        ticks = axis.get_major_formatter().format_ticks(axis.get_majorticklocs())
        widest = min(max(map(len, ticks), default=0), 14)
        figure.subplots_adjust(left=0.09 + 0.019 * widest, right=0.96, bottom=0.15, top=0.94)
        figure.savefig(image, format="svg", metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(image.getvalue()).decode()
