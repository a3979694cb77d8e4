"""``pybsr bayes``."""

from __future__ import annotations

from typing import Any

import click
import pandas as pd

import pybsr
from pybsr._cli import flags, output
from pybsr._cli.answering import print_answer, print_doubts, progress, question_of
from pybsr._cli.loading import load_specification
from pybsr._report.answer import answer
from pybsr._report.tables import TextTable
from pybsr._results.numbers import figure, percent


def _priors(ctx: click.Context, flag: click.Parameter, given: tuple[str, ...]) -> Any:
    return "jeffreys" if given == ("jeffreys",) else flags.pairs(ctx, flag, given) or None


@click.command()
@flags.model
@flags.family
@flags.fixed
@click.option(
    "--prior",
    "priors",
    multiple=True,
    metavar="NAME=PRIOR",
    callback=_priors,
    help='Such as "nu=gamma(2, 0.1)", or jeffreys for bs and csnbs. May be repeated.',
)
@click.option(
    "--method",
    type=click.Choice(["auto", "original", "augmented", "gibbs", "metropolis"]),
    default="auto",
    help="The sampler. All but auto, the default, are the papers' own.",
)
@click.option("--draws", type=int, default=4000, show_default=True, help="Kept in all.")
@click.option("--chains", type=int, default=4, show_default=True, help="The number of chains.")
@click.option("--warmup", type=int, help="The steps that each chain discards first.")
@click.option("--thin", type=int, help="Keep one step in this many.")
@flags.seed
@flags.lives
@flags.outputs
@flags.reading
def bayes(family: str, **given: Any) -> None:
    """Sample a family's posterior, and give its lives or percentiles.

    FILE is CSV, other text, a workbook, .rds or .RData. With no FILE, or -, standard input is read.

    \b
    Examples:
      pybsr bayes life.csv --column hours --family csnbs --plot chains.png
      pybsr bayes life.csv --family bs_t --prior "nu=gamma(2, 0.1)" --json
    """
    loaded, spec = load_specification(given)
    question = question_of(given, spec)
    names = ("fixed", "priors", "method", "draws", "chains", "warmup", "thin", "seed")
    with loaded.selection.naming_lines(), progress("Sampling"):
        post = pybsr.bayes(spec.x, family, **spec.arguments, **{n: given[n] for n in names})
    summary, found = post.summary(question.level), answer(post, spec, question)
    if given["as_json"]:
        more = {"summary": summary.to_dict("index"), **found.to_dict()}
        output.print_json({**post.to_dict(), **more, "data": loaded.account})
    else:
        print_doubts([*loaded.account["doubts"], *loaded.account["unused"]])
        _print(post, summary, question.level)
        print_answer(found, "as posterior medians")
    output.save_csv(given["csv"], summary.rename_axis("parameter").reset_index())
    output.save_plot(given["plot"], post)


def _print(post: Any, summary: pd.DataFrame, level: float) -> None:
    click.echo(
        f"Posterior of {post.family}: {len(post.draws)} draws in {post.chains} chains, with "
        f"{percent(level)} equal-tailed intervals\n"
    )
    rows = [[str(name), *map(figure, row)] for name, row in summary.iterrows()]
    output.print_table(TextTable(["parameter", *summary.columns], rows))
    click.echo("\nPriors:")
    for name, prior in post.priors.items():
        click.echo(f"  {name}: {prior}")
    click.echo("\n" + ", ".join(f"{name} {value:.1f}" for name, value in post.criteria.items()))
