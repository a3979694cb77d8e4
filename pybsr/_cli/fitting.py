"""``pybsr fit`` and ``pybsr compare``."""

from __future__ import annotations

import json
import math
from typing import Any

import click
import pandas as pd

import pybsr

_file = click.argument("file", type=click.Path(exists=True, dir_okay=False))
_column = click.option("--column", help="The column to fit; needed if there are several.")
_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def _read_column(file: str, column: str | None) -> pd.Series:
    frame = pd.read_csv(file)
    if column is None and frame.shape[1] == 1:
        column = frame.columns[0]
    if column not in frame.columns:
        raise pybsr.DataError(f"Choose a --column from {', '.join(map(repr, frame.columns))}.")
    cells = frame[column]
    numbers = pd.to_numeric(cells, errors="coerce")
    return numbers.where(numbers.notna(), cells)


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _finite(item) for name, item in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value


@click.command()
@_file
@_column
@click.option("--family", default="bs", show_default=True)
@click.option("--method", default="auto", show_default=True)
@_json
def fit(file: str, column: str | None, family: str, method: str, as_json: bool) -> None:
    """Fit one family to a column of a CSV file."""
    result = pybsr.fit(_read_column(file, column), family, method=method)
    click.echo(json.dumps(_finite(result.to_dict()), indent=2) if as_json else result.summary())


@click.command()
@_file
@_column
@_json
def compare(file: str, column: str | None, as_json: bool) -> None:
    """Rank the families on a column of a CSV file."""
    table = pybsr.compare(_read_column(file, column))
    if as_json:
        click.echo(json.dumps(list(map(_finite, table.reset_index().to_dict("records"))), indent=2))
        return
    click.echo(table.drop(columns="message").to_string(float_format="{:.4f}".format))
    for family, message in table["message"].items():
        if message:
            click.echo(f"{family}: {message}")
