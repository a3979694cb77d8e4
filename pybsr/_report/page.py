"""Fill in the report's page."""

from __future__ import annotations

import math
import platform
from collections.abc import Sequence
from importlib import metadata

import jinja2

from pybsr import bridge
from pybsr._report import calls, tables
from pybsr._report.analysis import PLAUSIBLE, Analysis
from pybsr._report.conclusion import conclude
from pybsr._report.figures import pictures


def render(
    analysis: Analysis, title: str | None, notes: Sequence[str] = (), command: str | None = None
) -> bytes:
    """The page. ``notes`` say how the data were read, and ``command`` is what was typed."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("pybsr._report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    fit, ranking, study = analysis.fit, analysis.ranking, analysis.study
    assert ranking is not None
    units = fit.observations
    page = environment.get_template("page.html").render(
        title=title or f"Life analysis of {fit._record['sample']['name']}",
        analysis=analysis,
        units=f"{fit.nobs:,.15g}",
        censored=f"{units['weight'][units['censoring'] != 'exact'].sum():,.15g}",
        conclusion=conclude(analysis),
        plausible=PLAUSIBLE,
        ranking=tables.ranking_table(ranking),
        remarks={family: message for family, message in ranking["message"].items() if message},
        lives=tables.lives_table(analysis),
        rivals=tables.rivals_table(analysis),
        parameters=tables.parameters_table(analysis),
        pictures=pictures(analysis),
        tested=not math.isnan(analysis.pvalue),
        notes=notes,
        command=command,
        columns=list(study.frame.columns) if len(study.frame) > calls.MOST_ROWS else None,
        python_data=calls.python_data(study.frame),
        r_data=calls.r_data(study.frame),
        python=calls.python_calls(analysis),
        r=calls.r_calls(analysis),
        versions=_versions(),
    )
    return page.encode("utf-8", "replace")


def _versions() -> dict[str, str]:
    return {
        "pybsr": metadata.version("pybsr"),
        "R": f"{bridge.call('describe_environment')['version']} ({bridge.engine_name()})",
        "Python": platform.python_version(),
        **{name: metadata.version(name) for name in ("numpy", "pandas", "matplotlib")},
    }
