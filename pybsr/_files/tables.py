"""Hand a path, or a table from :func:`pybsr.read`, to one of the verbs."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import pandas as pd

from pybsr import bridge
from pybsr._files.cells import listed
from pybsr._files.frames import from_frame
from pybsr._files.options import Options
from pybsr._files.reading import read_table
from pybsr._files.roles import Request
from pybsr._files.selection import Selection, select
from pybsr._inputs.formula import names_in
from pybsr._inputs.frames import is_table
from pybsr._inputs.specification import Specification
from pybsr._inputs.values import as_formulas, as_parameters
from pybsr.errors import DataError, DataWarning

_PARTS = ("event", "upper", "entry", "cutoff", "weights", "spread")
_ARGUMENTS = {
    "status": ("event", "upper"),
    "side": ("event", "upper"),
    "interval end": ("upper",),
    "entry": ("entry",),
    "cutoff": ("cutoff",),
    "count": ("weights",),
}


def select_table(x: Any, given: Mapping[str, Any]) -> tuple[Selection, Specification]:
    """``given`` has the verb's other arguments, whose names of columns overrule the roles."""
    named = {part: given[part] for part in _PARTS if given.get(part) is not None}
    for part, value in named.items():
        if part == "cutoff" and isinstance(value, Real):
            named[part] = float(value)
        elif not isinstance(value, str):
            raise TypeError(f"With a table as x, {part} must be the name of one of its columns.")
    named["formulas"] = list(as_formulas(given.get("formulas")).values())
    named["unknowns"] = as_parameters(given.get("unknowns"), "unknowns") or {}
    if given.get("data") is not None:
        x, named["formula"] = given["data"], x
    if isinstance(x, pd.DataFrame):
        table, request = from_frame(x)
    else:
        table, request = read_table(x, Options(wanted=Request(**named).names())), Request()
    try:
        return select(table, replace(request, **named))
    except DataError as error:
        where = " (The arguments are those of pybsr.read.)" * ("=" in str(error))
        raise DataError(f"{error}{where}", error.row) from None


def call_with_table(
    verb: Callable[..., Any], x: Any, others: tuple[Any, ...], given: dict[str, Any]
) -> Any:
    if not is_table(x, given.get("data")):
        _warn_of_idle_roles(x, given)
        return verb(x, *others, **given)
    selection, spec = select_table(x, given)
    account = spec.account
    dropped = [note for note in account["notes"] if note.startswith("Dropped")]
    if not isinstance(x, pd.DataFrame) and given.get("data") is None:
        dropped += [note for note in account["notes"] if note.startswith("Left out")]
    for sentence in (*dropped, *account["doubts"], *account["unused"]):
        bridge.warn(sentence, DataWarning)
    rest = {name: value for name, value in given.items() if name not in _PARTS}
    with selection.naming_lines():
        return verb(spec.x, *others, **(rest | spec.arguments))


def _warn_of_idle_roles(x: Any, given: Mapping[str, Any]) -> None:
    """A call that names its columns gets only those, though the table may say more."""
    data = given["data"]
    roles = {role["column"]: role["role"] for role in data.attrs.get("roles", ())}
    if not isinstance(x, str) or "Surv" in x:
        return
    used = [x, *names_in(f"{x} {given.get('spread') or ''}", list(roles))]
    idle = [
        name
        for name, role in roles.items()
        if role in _ARGUMENTS
        and name in data
        and name not in used
        and all(given.get(part) is None for part in _ARGUMENTS[role])
    ]
    if idle and any(roles.get(name) in ("time", "interval start") for name in used):
        bridge.warn(
            f"Did not use {listed(idle)}, which would change the answer. To go by the table's "
            "roles, give the table itself as x, or a formula with no left side.",
            DataWarning,
        )
