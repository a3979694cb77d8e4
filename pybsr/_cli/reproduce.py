"""``pybsr reproduce``."""

from __future__ import annotations

from typing import Any

import click

import pybsr
from pybsr._cli import flags, output


@click.command()
@click.argument("tables", nargs=-1, metavar="[PAPER[:TABLE]]...")
@click.option("--full", is_flag=True, help="Use the papers' numbers of replicates.")
@click.option(
    "--out",
    type=click.Path(file_okay=False),
    default="reproduction",
    show_default=True,
    help="The folder for the tables, the figures and index.html.",
)
@click.option("--replicates", type=int, help="The size of every simulation.")
@flags.seed
@click.option("--workers", type=int, help="The number of processes.")
@click.option(
    "--checkpoint", type=click.Path(file_okay=False), help="A folder from which a run can resume."
)
@click.option(
    "--install-data", is_flag=True, help="Install the R packages that hold any missing data."
)
@flags.as_json
def reproduce(tables: tuple[str, ...], as_json: bool, **settings: Any) -> None:
    """Recompute the papers' tables, beside their printed values.

    PAPER is chaves, naderi, celik, sanchez or vanegas. The default is all of them, which takes
    several minutes.

    \b
    Examples:
      pybsr reproduce naderi:2
      pybsr reproduce celik --full --workers 2 --out tables
    """
    result = pybsr.reproduce(tables or None, **settings)
    if as_json:
        output.print_json({"verdicts": result.verdicts.reset_index(), "cells": result.cells})
    else:
        click.echo(result.summary())
