"""From a table and the command line's flags to the data of one analysis."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from pybsr._files.cells import counted, listed, shown
from pybsr._files.choosing import note_unused, only_measurement
from pybsr._files.numbers import Numbers
from pybsr._files.status import find_status, read_status
from pybsr._files.table import Table
from pybsr._formula import names_in, quote_name, simple_response, split_formula
from pybsr._study import Study, unused_name
from pybsr.errors import DataError

_ROLES = ("event", "upper", "entry", "weights")


@dataclass(frozen=True)
class Request:
    """The flags that give columns their parts."""

    column: str | None = None
    event: str | None = None
    upper: str | None = None
    entry: str | None = None
    weights: str | None = None
    failed: Collection[str] = ()
    all_failed: bool = False
    formula: str | None = None
    spread: str | None = None

    def names(self) -> list[str]:
        given = [self.column, self.event, self.upper, self.entry, self.weights]
        return [*filter(None, given), *names_in(f"{self.formula or ''} {self.spread or ''}", [])]


@dataclass(frozen=True)
class Selection:
    """The usable rows of a table, indexed by their lines in the file."""

    table: Table
    frame: pd.DataFrame

    @property
    def counts(self) -> dict[str, int]:
        read = len(self.table.body) + self.table.dropped
        return {"read": read, "dropped": read - len(self.frame)}

    @contextmanager
    def naming_lines(self) -> Iterator[None]:
        """Make an error about a row of the data name its place in the file."""
        try:
            yield
        except DataError as error:
            if error.row is None:
                raise
            line = int(self.frame.index[error.row - 1])
            message = re.sub(r" \(Rows count from 1.*", "", str(error))
            message = re.sub(rf"\brow {error.row}\b", f"{self.table.body.noun} {line}", message)
            raise DataError(message, line) from None


def complete_rows(
    table: Table, columns: Mapping[str, Any], may_lack: Collection[str] = ()
) -> Selection:
    """Those rows that have a value in each of the columns."""
    frame = pd.DataFrame(columns).set_axis(table.body.lines)
    missing = frame.drop(columns=list(may_lack)).isna().any(axis=1).to_numpy()
    if missing.all():
        raise DataError(
            f"No row has a value in {'each of ' * (len(columns) > 1)}{listed(columns)}."
        )
    if missing.any():
        lines = [str(line) for line in frame.index[missing][:9]]
        where = ", ".join(lines[:8]) + (", ..." if len(lines) > 8 else "")
        table.notes.append(
            f"Dropped {counted(missing.sum(), 'row')} with a missing value "
            f"({table.body.noun}{'s' * (len(lines) > 1)} {where})."
        )
    return Selection(table, frame[~missing])


def select(table: Table, request: Request) -> tuple[Selection, Study]:
    left, right = split_formula(request.formula or "1")
    request, code = _with_response(request, left)
    spread = request.spread and "~ " + split_formula(request.spread)[1]
    spelt = [n for n in names_in(f"{code} {right} {spread or ''}", table.names) if n != "."]
    in_formula = {name: table.find(name) for name in spelt}
    roles = _assign_roles(table, request, code, in_formula.values())
    if "." in names_in(f"{right} {spread or ''}", []):
        in_formula |= {
            n: n for n in table.names if n not in [*roles.values(), *in_formula.values()]
        }

    columns = {
        name: _covariate(table, found, name, f"{code} {right}")
        for name, found in in_formula.items()
    }
    columns |= {
        roles[role]: table.exact(roles[role]) for role in ("entry", "weights") if role in roles
    }
    if "event" in roles:
        columns[roles["event"]] = read_status(table, roles["event"], request.failed)
    if "column" in roles:
        _add_response(table, roles, columns)
    # In Surv(lower, upper, type = "interval2") a missing value is an open end.
    selection = complete_rows(
        table, columns, names_in(code, table.names) if "interval" in code else ()
    )
    if code or right != "1":
        x = f"{code or quote_name(roles['column'])} ~ {right}"
    else:
        x = roles["column"]
    parts = {role: roles[role] for role in _ROLES if role in roles}
    return selection, Study(x, selection.frame, parts, spread)


def _with_response(request: Request, left: str) -> tuple[Request, str]:
    """Fold a left side that only names columns into the flags. Any other stays R code."""
    if not left:
        return request, ""
    if request.column:
        raise ValueError("The formula names the response, so leave out --column.")
    response = simple_response(left)
    if response is None:
        return request, left
    named: dict[str, Any] = {role: name for role, name in asdict(response).items() if name}
    return replace(request, **named), ""


def _assign_roles(
    table: Table, request: Request, code: str, taken: Collection[str]
) -> dict[str, str]:
    given = {role: getattr(request, role) for role in ("column", *_ROLES)}
    roles = {role: table.find(name) for role, name in given.items() if name is not None}
    if len(set(roles.values())) < len(roles):
        raise ValueError("One column is given two parts. Each flag needs a column of its own.")

    def free() -> list[str]:
        return [name for name in table.names if name not in [*roles.values(), *taken]]

    settled = request.all_failed or "Surv" in code or "upper" in roles
    if "event" in roles and settled:
        raise ValueError("--event cannot go with --all-failed, --upper or Surv().")
    seek_status = "event" not in roles and not settled and len(table.names) > 1
    if seek_status and (status := find_status(table, free())):
        roles["event"] = status
    if request.failed and "event" not in roles:
        raise ValueError("--failed needs --event, the column that holds that value.")
    if "column" not in roles and not code:
        roles["column"] = only_measurement(table, free())
    open_roles = [
        role for role in _ROLES if role not in roles and not (settled and role == "event")
    ]
    note_unused(table, free(), open_roles)
    return roles


def _covariate(table: Table, name: str, spelt: str, code: str) -> Any:
    """A column of numbers with one slip in it must not turn into a factor."""
    as_factor = re.search(rf"factor\(\s*{re.escape(quote_name(spelt))}\s*[,)]", code)
    if not table.is_numeric(name) or (as_factor and table.parse(name).unreadable.any()):
        return table.text(name)
    return table.exact(name)


def _add_response(table: Table, roles: dict[str, str], columns: dict[str, Any]) -> None:
    name = roles["column"]
    if "upper" in roles:
        lower, upper = table.exact(name), table.exact(roles["upper"])
        unknown = np.isnan(lower) & np.isnan(upper)
        columns[name] = np.where(np.isnan(lower) & ~unknown, -np.inf, lower)
        columns[roles["upper"]] = np.where(np.isnan(upper), np.inf, upper)
        return
    numbers = table.numbers(name)
    if not numbers.censored.any():
        columns[name] = numbers.lower
        return
    if "event" in roles:
        numbers = _with_status(table, name, numbers, columns.pop(roles.pop("event")))
    roles["upper"] = unused_name(f"{name}_upper", [*table.names, *columns])
    columns[name], columns[roles["upper"]] = numbers.lower, numbers.upper
    table.notes.append(f"Took the cells of {shown(name)} with >, + or < to be censored.")


def _with_status(table: Table, name: str, numbers: Numbers, status: Any) -> Numbers:
    at_odds = numbers.censored & (numbers.upper == np.inf) & (status == 1)
    if at_odds.any():
        complaint = ", which is censored, but its status says that it failed. Correct one of them."
        raise table.error(name, int(at_odds.argmax()), complaint)
    by_status = np.where(status == 0, np.inf, numbers.upper + 0 * status)
    return replace(numbers, upper=np.where(numbers.censored, numbers.upper, by_status))
