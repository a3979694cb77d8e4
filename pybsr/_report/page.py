"""Fill in the report's page."""

from __future__ import annotations

import math
import platform
from collections.abc import Mapping
from importlib import metadata
from typing import Any

import jinja2

from pybsr import bridge
from pybsr._fit import Fit
from pybsr._report import calls, tables
from pybsr._report.analysis import Analysis
from pybsr._report.conclusion import conclude
from pybsr._report.figures import pictures
from pybsr._report.ranking import PLAUSIBLE


def render(
    analysis: Analysis, title: str | None, account: Mapping[str, Any], command: str | None = None
) -> bytes:
    """The page. ``account`` tells how the file was read, and ``command`` is what was typed."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("pybsr._report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    model, spec, answer = analysis.model, analysis.spec, analysis.answer
    units = model.observations
    subject = "Life analysis" if answer.words.of_lives else "Distribution"
    inexact = units["weight"][units["censoring"] != "exact"].sum()
    page = environment.get_template("page.html").render(
        title=title or f"{subject} of {model._response}",
        analysis=analysis,
        answer=answer,
        fit=model if isinstance(model, Fit) else None,
        units=f"{model.nobs:,.15g}",
        censored=f"{account.get('censored', inexact):,.15g}",
        conclusion=conclude(analysis, account),
        plausible=PLAUSIBLE,
        tables=tables,
        ranking=analysis.ranking,
        pictures=pictures(analysis),
        tested=not math.isnan(analysis.test.pvalue),
        **{key: account.get(key, []) for key in ("roles", "doubts", "notes")},
        command=command,
        columns=list(spec.frame.columns) if len(spec.frame) > calls.MOST_ROWS else None,
        python_data=calls.python_data(spec.frame),
        r_data=calls.r_data(spec.frame),
        python=calls.python_calls(analysis),
        r=calls.r_calls(analysis),
        versions=_versions(),
    )
    return page.encode("utf-8", "replace")


def _versions() -> dict[str, str]:
    return {
        "pybsr": metadata.version("pybsr"),
        "R": f"{bridge.call('r_version')} ({bridge.engine_name()})",
        "Python": platform.python_version(),
        **{name: metadata.version(name) for name in ("numpy", "pandas", "matplotlib")},
    }
