"""What the commands print and save."""

from __future__ import annotations

import io
import json
import math
import shutil
import textwrap
import unicodedata
from collections.abc import Mapping
from enum import IntEnum
from pathlib import Path
from typing import Any

import click
import numpy as np
import pandas as pd

from pybsr._report.tables import TextTable
from pybsr._results.atomic import write_whole

JSON_VERSION = 1
PLOT_FORMATS = (".png", ".svg", ".pdf")


class Exit(IntEnum):
    DATA = 1
    USAGE = 2
    NO_FIT = 3
    SETUP = 4
    FAULT = 5
    INTERRUPTED = 130


def print_json(document: Mapping[str, Any]) -> None:
    plain = _plain({"format_version": JSON_VERSION, **document})
    click.echo(json.dumps(plain, indent=2, allow_nan=False))


def _plain(value: Any) -> Any:
    """JSON has no NaN and no infinity, so both are null."""
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("records")
    if isinstance(value, Mapping):
        return {str(name): _plain(item) for name, item in value.items()}
    if isinstance(value, (list, tuple, np.ndarray)):
        return [_plain(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    return (
        None if value is pd.NA or (isinstance(value, float) and not math.isfinite(value)) else value
    )


def print_table(table: TextTable) -> None:
    rows = [table.headings, *table.rows]
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        gaps = [" " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = [c + gaps[i] if i < table.labels else gaps[i] + c for i, c in enumerate(row)]
        click.echo("  ".join(cells).rstrip())


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)


def print_text(text: str, bullet: str = "") -> None:
    width = min(shutil.get_terminal_size().columns, 100)
    wrapper = textwrap.TextWrapper(width, bullet, " " * len(bullet), break_on_hyphens=False)
    click.echo(wrapper.fill(text))


def save(path: str, content: bytes) -> None:
    write_whole(path, content)
    click.echo(f"Wrote {click.format_filename(path)}", err=True)


def save_csv(path: str | None, table: pd.DataFrame) -> None:
    if path is not None:
        safe = pd.DataFrame({_inert(name): column.map(_inert) for name, column in table.items()})
        # Without the mark, Excel takes the file to be in the local code page.
        text = safe.to_csv(index=False)
        save(path, text.encode("ascii" if text.isascii() else "utf-8-sig"))


def _inert(cell: Any) -> Any:
    """A spreadsheet runs text that begins like a formula, unless an apostrophe comes first."""
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula else cell


def save_plot(path: str | None, result: Any, **options: Any) -> None:
    if path is None:
        return
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    figure, image = np.ravel(result.plot(**options))[0].figure, io.BytesIO()
    figure.savefig(image, format=Path(path).suffix[1:].lower(), dpi=150)
    pyplot.close(figure)
    save(path, image.getvalue())
