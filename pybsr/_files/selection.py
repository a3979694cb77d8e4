"""From a table and the user's flags to the data of one analysis, and an account of them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from pybsr._files import vocabulary as names
from pybsr._files.account import account_of
from pybsr._files.cells import counted, listed, shown
from pybsr._files.roles import Casting, Lifetimes, Request, interpret
from pybsr._files.roles.counts import find_counts, read_counts
from pybsr._files.roles.cutoff import with_cutoff
from pybsr._files.roles.entry import entry_columns, with_entry
from pybsr._files.roles.lifetimes import Rows
from pybsr._files.roles.status import find_status
from pybsr._files.roles.times import with_status
from pybsr._files.table import Table
from pybsr._inputs.formula import names_in, quote_name, simple_response, split_formula
from pybsr._inputs.specification import Specification, unused_name
from pybsr.errors import DataError

_EVERY_COLUMN = "."


@dataclass(frozen=True)
class Selection:
    """The usable rows of a table, indexed by their lines in the file.

    ``missing`` counts the rows that lack a value.
    """

    table: Table
    frame: pd.DataFrame
    missing: int

    @contextmanager
    def naming_lines(self) -> Iterator[None]:
        """Make an error about a row of the data name its place in the file."""
        try:
            yield
        except DataError as error:
            if error.row is None:
                raise
            line = self.frame.index[error.row - 1]
            message = re.sub(r" \(Rows count from 1.*", "", str(error))
            message = re.sub(rf"\brow {error.row}\b", f"{self.table.lines.name} {line}", message)
            raise DataError(message, int(line)) from None


def complete_rows(
    table: Table,
    columns: Mapping[str, Any],
    rows: Rows | None = None,
    may_lack: Collection[str] = (),
) -> Selection:
    """The observations that have a value in each column. ``rows`` has each one's row."""
    frame = pd.DataFrame(columns).set_axis(table.lines if rows is None else table.lines[rows])
    missing = frame.drop(columns=list(may_lack)).isna().any(axis=1).to_numpy()
    if missing.all():
        raise DataError(
            f"No row has a value in {'each of ' * (len(columns) > 1)}{listed(columns)}."
        )
    lines = frame.index[missing].unique()
    if len(lines):
        where = ", ".join(map(str, lines[:8])) + (", ..." if len(lines) > 8 else "")
        table.notes.append(
            f"Dropped {counted(len(lines), 'row')} with a missing value "
            f"({table.lines.name}{'s' * (len(lines) > 1)} {where})."
        )
    return Selection(table, frame[~missing], len(lines))


def select(table: Table, request: Request) -> tuple[Selection, Specification]:
    left, right = split_formula(request.formula or "1")
    request, code = _with_response(table, request, left)
    spread = request.spread and "~ " + split_formula(request.spread)[1]
    spelt = names_in(" ".join([code, right, spread or "", *request.formulas]), table.names)
    spelt = [name for name in spelt if name not in request.unknowns]
    if clash := [name for name in request.unknowns if name in table.names]:
        raise ValueError(f"An unknown may not have the name of a column: {listed(clash)}.")
    in_formula = {name: table.find(name) for name in spelt if name != _EVERY_COLUMN}
    if code:
        cast, lives = _beside_code(table, request, code, in_formula)
    else:
        cast, lives = interpret(table, request, in_formula.values(), _EVERY_COLUMN in spelt)
    if _EVERY_COLUMN in spelt:
        in_formula |= {name: name for name in cast.free()}
        for name in cast.free():
            cast.give(name, "covariate", "in the formula")

    columns = {
        name: lives.of_rows(
            _covariate(table, found, name, " ".join([code, right, *request.formulas]))
        )
        for name, found in in_formula.items()
    }
    parts = _add_response(cast, lives, columns, bool(code))
    # In Surv(lower, upper, type = "interval2") a missing value is an open end.
    may_lack = names_in(code, table.names) if "interval" in code else ()
    selection = complete_rows(table, columns, lives.rows, may_lack)
    name = parts.pop("x")
    x = f"{code or quote_name(name)} ~ {right}" if code or right != "1" else name
    spec = Specification(x, selection.frame, parts, spread, {}, request.unknowns, request.formulas)
    with selection.naming_lines():
        account = account_of(cast, f"'{x}'", selection.missing, spec.count_units())
    return selection, replace(spec, account=account)


def _with_response(table: Table, request: Request, left: str) -> tuple[Request, str]:
    """Fold a left side that only names columns into the flags. Any other stays R code."""
    if not left:
        return request, ""
    response = simple_response(left)
    if request.column and not (
        response and table.find(response.column) == table.find(request.column)
    ):
        raise ValueError("The formula names the response, so leave out --column.")
    if response is None:
        return request, left
    named: dict[str, Any] = {role: name for role, name in asdict(response).items() if name}
    return replace(request, **named), ""


def _beside_code(
    table: Table, request: Request, code: str, in_formula: Mapping[str, str]
) -> tuple[Casting, Lifetimes]:
    """The roles of the other columns, where R code makes the response. Ones stand in for it."""
    if request.upper or ("Surv" in code and request.event):
        raise ValueError(
            "--event cannot go with Surv(), nor --upper with a response that is R code."
        )
    cast = Casting.begin(table, request, in_formula.values())
    used = [in_formula[name] for name in names_in(code, table.names)]
    for name in used:
        cast.give(name, "time", f"in {code}")
    status = None if "Surv" in code else find_status(cast)
    find_counts(cast, has_status=True)
    ones = np.ones(len(table))
    lives = with_status(cast, status, Lifetimes(used[0] if used else code, ones, ones))
    if lives.tally["left"]:
        raise ValueError("Left-censored values need a response that is a column, not R code.")
    lives = lives.counted(read_counts(cast, lives))
    lives = with_entry(cast, lives) if request.entry else lives
    lives = lives if request.cutoff is None else with_cutoff(cast, lives)
    for name in cast.free(names.CUTOFF):
        cast.doubt(
            f"Did not use {shown(name)}. If the table has only the units that failed by that age, "
            f"give {cast.flag('cutoff', name)}."
        )
    for name in entry_columns(cast):
        cast.doubt(
            f"Did not use {shown(name)}. If it holds the age at which each unit was first seen, "
            f"give {cast.flag('entry', name)}."
        )
    return cast, lives


def _covariate(table: Table, name: str, spelt: str, code: str) -> Any:
    """A column of numbers with one slip in it must not turn into a factor."""
    as_factor = re.search(rf"factor\(\s*{re.escape(quote_name(spelt))}\s*[,)]", code)
    if not table.is_numeric(name) or (as_factor and table.parse(name).unreadable.any()):
        return table.labels(name)
    return table.exact(name)


def _add_response(
    cast: Casting, lives: Lifetimes, columns: dict[str, Any], is_code: bool
) -> dict[str, str]:
    """Add the columns that the verbs take, and return their names by argument."""
    parts: dict[str, str] = {}

    def add(part: str, name: str, values: Any) -> None:
        parts[part] = unused_name(name, columns)
        columns[parts[part]] = values

    lower, upper = lives.lower, lives.upper
    if is_code:
        parts["x"] = ""
    else:
        add("x", lives.name, lower)
    is_bounded = (lower < upper) & (upper < np.inf)
    if is_bounded.any() or cast.holder("interval end"):
        add("upper", cast.holder("interval end") or f"{lives.name}_upper", upper)
    elif cast.holder("status") or (upper == np.inf).any():
        failed = np.where(np.isnan(upper), np.nan, (upper < np.inf) | (lower == upper))
        add("event", cast.holder("status") or "failed", failed)
    if lives.entry is not None:
        add("entry", cast.holder("entry") or "entry", lives.entry)
    if lives.cutoff is not None:
        add("cutoff", cast.holder("cutoff") or "cutoff", lives.cutoff)
    if lives.weights is not None:
        add("weights", (lives.rows is None and cast.holder("count")) or "count", lives.weights)
    return parts
