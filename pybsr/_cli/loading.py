"""Read a command's file, and say what was made of it."""

from __future__ import annotations

import os
import sys
from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields
from typing import Any

import click
import pandas as pd

from pybsr._files.cells import listed
from pybsr._files.names import find_name, matches
from pybsr._files.options import Options
from pybsr._files.reading import read_table
from pybsr._files.roles import Request
from pybsr._files.selection import Selection, select
from pybsr._files.table import Table
from pybsr._inputs.formula import names_in, split_formula
from pybsr._inputs.specification import Specification
from pybsr.errors import DataError


@dataclass(frozen=True)
class Loaded:
    """``account`` is the ``data`` entry of the JSON, and its ``notes`` are what was printed."""

    selection: Selection
    account: dict[str, Any]


def open_table(flags: Mapping[str, Any], wanted: Collection[str]) -> Table:
    file = flags["file"]
    if file is None and sys.stdin.isatty():
        raise click.UsageError("Give a FILE, or send the data to standard input.")
    piped = file in (None, "-")
    for name in ("report", "csv", "plot"):
        path = flags.get(name)
        both = not piped and path and os.path.exists(path) and os.path.exists(file)
        if both and os.path.samefile(str(path), file):
            raise click.UsageError(f"--{name} would overwrite the data. Give it another name.")
    options = Options(**_fields_of(Options, flags), wanted=wanted, command_line=True)
    try:
        return read_table(sys.stdin.buffer if piped else file, options)
    except OSError as error:
        raise DataError(f"Cannot read {click.format_filename(file)}: {error.strerror}.") from None


def _fields_of(kind: Any, flags: Mapping[str, Any]) -> dict[str, Any]:
    return {field.name: flags[field.name] for field in fields(kind) if field.name in flags}


def announce(selection: Selection, account: Mapping[str, Any]) -> Loaded:
    """Print the roles, then the notes. A command prints the doubts with its answer."""
    roles = account["roles"]
    idle = [role["column"] for role in roles if (role["role"], role["detail"]) == ("unused", "")]
    rows = [list(role.values()) for role in roles if role["column"] not in idle]
    widths = [max(len(row[i]) for row in rows) for i in range(2)]
    lines = [f"{name:{widths[0]}}  {role:{widths[1]}}  {why}".rstrip() for name, role, why in rows]
    lines += [f"Unused: {listed(idle)}"] if idle else []
    notes = [note for note in account["notes"] if note not in account["doubts"]]
    for block in (["Columns:", *lines], notes):
        click.echo("\n  ".join(block), err=True)
    return Loaded(selection, dict(account))


def load_specification(flags: Mapping[str, Any]) -> tuple[Loaded, Specification]:
    request = Request(**_fields_of(Request, flags))
    selection, spec = select(open_table(flags, request.names()), request)
    return announce(selection, spec.account), spec


def conditions_at(given: Mapping[str, str], spec: Specification) -> pd.DataFrame | None:
    """The one row that ``--at`` describes. It may name a batch, and need not."""
    if not given:
        return None
    covariates = spec.covariates
    right = "" if spec.x in spec.frame else split_formula(spec.x)[1]
    names = [name for name in spec.frame if name in [*covariates, *names_in(right, [])]]
    if not names:
        raise ValueError("--at needs a --formula with covariates.")
    row: dict[str, Any] = {}
    for typed, text in given.items():
        name = find_name(typed, list(map(str, names)), "covariate")
        row[name] = _covariate_value(spec.frame[name], text)
    if lacking := [name for name in covariates if name not in row]:
        raise ValueError(f"--at needs a value for '{lacking[0]}' too.")
    return pd.DataFrame([row])


def _covariate_value(column: pd.Series, text: str) -> str | float:
    if column.dtype.kind not in "fiu":
        levels = sorted(column.unique())
        if len(found := matches(text, levels)) == 1:
            return found[0]
        raise ValueError(f"--at needs one of {listed(levels)} for '{column.name}', not '{text}'.")
    try:
        return float(text)
    except ValueError:
        raise ValueError(f"--at needs a number for '{column.name}', not '{text}'.") from None
