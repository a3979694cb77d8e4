"""``pybsr compare``, ``pybsr fit`` and ``pybsr families``."""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import click
import pandas as pd

import pybsr
from pybsr._average import Average
from pybsr._cli import flags, output
from pybsr._cli.answering import print_answer, print_doubts, progress, question_of
from pybsr._cli.loading import Loaded, load_specification
from pybsr._fit import Fit
from pybsr._inputs.formula import split_formula
from pybsr._inputs.specification import Specification
from pybsr._report import tables
from pybsr._report.analysis import Analysis, Plan
from pybsr._report.conclusion import Conclusion, conclude
from pybsr._results.numbers import NEGLIGIBLE, weight
from pybsr._shell import command_line
from pybsr.bridge import records


@click.command()
@flags.model
@flags.unknown
@click.option(
    "--families",
    "--family",
    multiple=True,
    metavar="NAMES",
    help="Those to rank and average, with commas between; 'all' ranks every family. One name "
    "gives that family's answer.  [default: the common ones]",
)
@flags.lives
@flags.report
@flags.outputs
@flags.reading
def compare(families: tuple[str, ...], **given: Any) -> None:
    """Give lives or percentiles averaged over families, and say whether to trust them.

    FILE is CSV, other text, a workbook, .rds or .RData. With no FILE, or -, standard input is read.

    \b
    Examples:
      pybsr compare life.xlsx
      pybsr compare life.csv --column hours --event status --report life.html
      pybsr compare life.csv --formula "hours ~ log(load)" --at load=20
      pybsr compare life.csv --side lower --age 500 --forecast 200
      pybsr compare life.csv --families bs,weibull,lognormal --json
    """
    names = " ".join(families).replace(",", " ").split()
    loaded, spec = load_specification(given)
    analysis = _analysis(given, spec, families="all" if names == ["all"] else names or None)
    with loaded.selection.naming_lines():
        best, ranking = analysis.best, analysis.ranking
    if not given["as_json"]:
        print_doubts(loaded.account["doubts"])
        if len(ranking):
            output.print_table(tables.ranking_table(ranking))
        for note in tables.ranking_notes(ranking):
            output.print_text(note, "  * ")
    model, conclusion = analysis.model, conclude(analysis, loaded.account)
    if given["as_json"]:
        tested = None if math.isnan(analysis.test.pvalue) else analysis.checked
        output.print_json(
            {
                "conclusion": asdict(conclusion),
                "average": model.to_dict() if isinstance(model, Average) else None,
                **_shared(analysis, loaded),
                "ranking": ranking.reset_index(),
                "best": best.to_dict(),
                "gof_family": tested and tested.family,
                "gof_pvalue": analysis.test.pvalue,
            }
        )
    else:
        _print_conclusion(conclusion)
        caution = ", not to be relied on" * (conclusion.trust == "unsound")
        _print_answer(analysis, caution, conclusion.notes)
    output.save_csv(given["csv"], ranking.reset_index())
    _finish(analysis, loaded, given)


@click.command()
@flags.model
@flags.formulas
@flags.unknown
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
    """Fit one family by maximum likelihood, and give its lives or percentiles.

    FILE is CSV, other text, a workbook, .rds or .RData. With no FILE, or -, standard input is read.

    \b
    Examples:
      pybsr fit life.csv --column hours --family weibull
      pybsr fit field.csv --family weibull+cure --forecast 365
      pybsr fit sn.csv --formula "life ~ log(mpa - limit) + (1 | batch)" --unknown limit=200
      pybsr fit life.csv --family bs_t --fixed nu=3 --json
      echo 1.2 1.9 2.3 3.1 4.4 '>7.5' | pybsr fit
    """
    defaults = {"fixed": {}, "method": "auto", "extra": "ml", "penalty": False}
    options = {name: given[name] for name, usual in defaults.items() if given[name] != usual}
    formulas = {name: f"~ {split_formula(code)[1]}" for name, code in given["by_parameter"].items()}
    options |= {"formulas": formulas} if formulas else {}
    loaded, spec = load_specification(given | {"formulas": list(formulas.values())})
    ranked = bool(given["report"])
    analysis = _analysis(given, spec, family=family, options=options, ranked=ranked)
    with loaded.selection.naming_lines():
        result = analysis.model
    assert isinstance(result, Fit)
    if given["as_json"]:
        output.print_json({**result.to_dict(), **_shared(analysis, loaded)})
    else:
        print_doubts([*loaded.account["doubts"], *loaded.account["unused"]])
        click.echo(result.summary())
        _print_answer(analysis)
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


def _analysis(given: dict[str, Any], spec: Specification, **choices: Any) -> Analysis:
    plan = Plan(replicates=given["replicates"], seed=given["seed"], **choices)
    return Analysis(spec, plan, question_of(given, spec), progress)


def _shared(analysis: Analysis, loaded: Loaded) -> dict[str, Any]:
    answers = analysis.answer.to_dict(analysis.quantiles_with_range)
    return {**answers, "data": loaded.account, "warnings": analysis.messages}


def _print_conclusion(conclusion: Conclusion) -> None:
    findings = [(finding, "") for finding in conclusion.findings]
    verdict = [(conclusion.advice, ""), *((reason, "  - ") for reason in conclusion.reasons)]
    for block in (verdict, findings) if conclusion.trust == "unsound" else (findings, verdict):
        click.echo()
        for text, bullet in block:
            output.print_text(text, bullet)


def _print_answer(analysis: Analysis, caution: str = "", notes: Sequence[str] = ()) -> None:
    model, answer = analysis.model, analysis.answer
    if isinstance(model, Fit):
        print_answer(answer, f"under {model.family} ({answer.method}){caution}", notes)
    else:
        print_answer(answer, f"averaged over families{caution}", notes)
        heavy = model.weights[model.weights >= NEGLIGIBLE]
        shares = [f"{family} {weight(share)}" for family, share in heavy.items()]
        if len(heavy) < (model.weights > 0).sum():
            shares.append("the rest under 1% each")
        click.echo()
        output.print_text(f"Weights in the average: {', '.join(shares)}.")
        for family, why in model.table["message"].items():
            if why:
                output.print_text(f"Left out {family}: {why}", "  * ")


def _finish(analysis: Analysis, loaded: Loaded, given: dict[str, Any]) -> None:
    if given["report"]:
        from pybsr._report.page import render

        command = command_line(["pybsr", *click.get_current_context().meta["arguments"]])
        output.save(given["report"], render(analysis, None, loaded.account, command))
    if not analysis.usable:
        sys.exit(output.Exit.NO_FIT)
    if analysis.unfailed and given["plot"]:
        raise ValueError("No unit failed, so there is no fitted distribution to plot.")
    options: dict[str, Any] = {"wording": analysis.answer.words.name}
    if isinstance(analysis.model, Average) and analysis.model.is_regression:
        options["data"] = analysis.spec.frame
    if records.smooth_columns(analysis.model._record["design"]):
        del options["wording"]
    output.save_plot(given["plot"], analysis.model, **options)
