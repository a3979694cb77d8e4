"""``pybsr anova``."""

from __future__ import annotations

import sys
from typing import Any

import click

import pybsr
from pybsr._cli import flags, output
from pybsr._cli.answering import print_doubts
from pybsr._cli.loading import announce, open_table
from pybsr._files.grouping import select_groups
from pybsr._files.roles import Request
from pybsr._inputs.formula import names_in
from pybsr._report.tables import TextTable
from pybsr._results.numbers import figure


@click.command()
@flags.column
@click.option("--group", metavar="NAME", help="The column of groups, if several could be.")
@click.option("--formula", metavar="CODE", help='In place of both, such as "log(rate) ~ power".')
@click.option("--wide", is_flag=True, help="Each column of numbers is a group.")
@click.option("--skew", type=float, help="The errors' slant.  [default: estimated]")
@click.option(
    "--method",
    type=click.Choice(["ml", "ira", "mml", "ls"]),
    default="ml",
    show_default=True,
    help="The estimator.",
)
@click.option(
    "--test",
    type=click.Choice(["auto", "f", "asymptotic", "simulated", "permutation"]),
    default="auto",
    show_default=True,
    help="Where the p-value comes from.",
)
@click.option("--replicates", type=int, help="The data sets for a simulated or permuted p-value.")
@flags.seed
@click.option(
    "--adjust",
    type=click.Choice(["tukey", "holm", "bonferroni", "none"]),
    help="Compare each pair of groups too, allowing for their number in this way.",
)
@flags.level
@flags.outputs
@flags.reading
def anova(column: str | None, group: str | None, formula: str | None, **given: Any) -> None:
    """Test whether groups differ, with skew-normal errors.

    FILE is CSV, other text, a workbook, .rds or .RData. With no FILE, or -, standard input is read.

    \b
    Examples:
      pybsr anova etch.csv --column etch_rate --group power --skew 1
      pybsr anova etch.csv --formula "log(etch_rate) ~ power" --adjust tukey
    """
    if bool(formula) + given["wide"] + bool(column or group) > 1:
        raise click.UsageError("Give only one of --formula, --wide, and --column with --group.")
    wanted = [*filter(None, (column, group)), *names_in(formula or "", [])]
    table = open_table(given, wanted)
    request = Request(column, ignore=given["ignore"], formula=formula)
    selection, model, account = select_groups(table, request, group, given["wide"])
    loaded = announce(selection, account)
    settings = {name: given[name] for name in ("skew", "method", "test", "replicates", "seed")}
    with selection.naming_lines():
        result = pybsr.anova(model, selection.frame, **settings)
    pairs = result.contrasts(given["adjust"], given["level"]) if given["adjust"] else None
    if given["as_json"]:
        output.print_json({**result.to_dict(), "contrasts": pairs, "data": loaded.account})
    else:
        print_doubts(loaded.account["doubts"])
        click.echo(result.summary())
        if pairs is not None:
            click.echo(f"\nSecond less first, adjusted by {given['adjust']}:")
            rows = [
                [first, second, *map(figure, rest)] for first, second, *rest in pairs.to_numpy()
            ]
            output.print_table(TextTable(list(pairs.columns), rows, 2))
    output.save_csv(given["csv"], result.groups.reset_index(allow_duplicates=True))
    if result.status == "failed":
        sys.exit(output.Exit.NO_FIT)
    output.save_plot(given["plot"], result)
