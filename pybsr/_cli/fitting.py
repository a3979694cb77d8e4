"""``pybsr compare``, ``pybsr fit`` and ``pybsr families``."""

from __future__ import annotations

import shlex
import sys
from dataclasses import asdict
from typing import Any

import click
import pandas as pd

import pybsr
from pybsr._cli import flags, output
from pybsr._cli.loading import Loaded, conditions_at, load_study
from pybsr._report import tables
from pybsr._report.analysis import Analysis, Plan
from pybsr._report.conclusion import conclude
from pybsr._study import Study


@click.command()
@flags.model
@click.option(
    "--families",
    "--family",
    multiple=True,
    metavar="NAMES",
    help="Those to rank, with commas between, or 'all'.  [default: the common ones]",
)
@flags.lives
@flags.report
@flags.outputs
@flags.reading
def compare(families: tuple[str, ...], **given: Any) -> None:
    """Find which family fits, its B lives, and whether to trust them.

    FILE is CSV, other text, .xlsx, .rds or .RData. With no FILE, or -, standard input is read.

    \b
    Examples:
      pybsr compare life.xlsx
      pybsr compare life.csv --column hours --event status --report life.html
      pybsr compare life.csv --formula 'hours ~ log(load)' --at load=20
      pybsr compare life.csv --families bs,weibull,lognormal --json
    """
    names = " ".join(families).replace(",", " ").split()
    loaded, study = load_study(given)
    plan = _plan(given, study, families="all" if names == ["all"] else names or None)
    analysis = Analysis(study, plan)
    with loaded.selection.naming_lines():
        ranking = analysis.ranking
    assert ranking is not None
    conclusion = conclude(analysis)
    if given["as_json"]:
        output.print_json(
            {
                "ranking": ranking.reset_index(),
                "best": analysis.fit.to_dict(),
                "gof_pvalue": analysis.pvalue,
                "conclusion": asdict(conclusion),
                **_shared(analysis, loaded),
            }
        )
    else:
        output.print_table(tables.ranking_table(ranking))
        for family, message in ranking["message"][ranking["message"] != ""].items():
            output.print_text(f"{family}: {message}", "  * ")
        _print_lives(analysis)
        click.echo()
        for finding in conclusion.findings:
            output.print_text(finding)
        click.echo(conclusion.advice)
        for reason in conclusion.reasons:
            output.print_text(reason, "  - ")
    output.save_csv(given["csv"], ranking.reset_index())
    _finish(analysis, loaded, given)


@click.command()
@flags.model
@flags.family
@flags.fixed
@click.option(
    "--method", default="auto", metavar="NAME", show_default=True, help="See 'pybsr families'."
)
@click.option(
    "--extra",
    type=click.Choice(["ml", "upsilon"]),
    default="ml",
    show_default=True,
    help="How the extra parameters are chosen.",
)
@click.option("--penalty", is_flag=True, help="Keep the skew finite in a small sample.")
@flags.lives
@flags.report
@flags.outputs
@flags.reading
def fit(family: str, **given: Any) -> None:
    """Fit one family by maximum likelihood, and give its B lives.

    FILE is CSV, other text, .xlsx, .rds or .RData. With no FILE, or -, standard input is read.

    \b
    Examples:
      pybsr fit life.csv --column hours --family weibull
      pybsr fit life.csv --family bs_t --fixed nu=3 --json
      echo 1.2 1.9 2.3 3.1 4.4 '>7.5' | pybsr fit
    """
    defaults = {"fixed": {}, "method": "auto", "extra": "ml", "penalty": False}
    options = {name: given[name] for name, usual in defaults.items() if given[name] != usual}
    loaded, study = load_study(given)
    plan = _plan(given, study, family=family, options=options, ranked=bool(given["report"]))
    analysis = Analysis(study, plan)
    with loaded.selection.naming_lines():
        result = analysis.fit
    if given["as_json"]:
        output.print_json({**result.to_dict(), **_shared(analysis, loaded)})
    else:
        click.echo(result.summary())
        _print_lives(analysis)
    estimates = pd.concat([result.params, result.se], axis=1).rename_axis("parameter")
    output.save_csv(given["csv"], estimates.reset_index())
    _finish(analysis, loaded, given)


@click.command()
@flags.as_json
def families(as_json: bool) -> None:
    """List the families, with their parameters and fitting methods.

    \b
    Example:
      pybsr families
    """
    table = pybsr.families().reset_index()
    if as_json:
        output.print_json({"families": table})
    else:
        headings = ["family", "title", "parameters", "methods"]
        output.print_table(tables.TextTable(headings, table[headings].to_numpy().tolist(), 4))


def _plan(given: dict[str, Any], study: Study, **choices: Any) -> Plan:
    settings = {name: given[name] for name in ("shares", "level", "replicates", "seed")}
    return Plan(at=conditions_at(given["at"], study.covariates), **settings, **choices)


def _shared(analysis: Analysis, loaded: Loaded) -> dict[str, Any]:
    return {
        "level": analysis.plan.level,
        "lives": analysis.lives_with_range,
        "data": loaded.account,
        "warnings": analysis.messages,
    }


def _print_lives(analysis: Analysis) -> None:
    if analysis.usable:
        table = tables.lives_table(analysis)
        click.echo(f"\nLives under {analysis.fit.family} ({analysis.interval_method} intervals):")
        output.print_table(table)


def _finish(analysis: Analysis, loaded: Loaded, given: dict[str, Any]) -> None:
    if given["report"]:
        from pybsr._report.page import render

        command = shlex.join(["pybsr", *click.get_current_context().meta["arguments"]])
        output.save(given["report"], render(analysis, None, loaded.account["notes"], command))
    if not analysis.usable:
        sys.exit(output.Exit.NO_FIT)
    output.save_plot(given["plot"], analysis.fit)
