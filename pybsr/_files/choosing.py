"""Choose the column to fit when the user has not, and point out those that may matter."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from pybsr._files.cells import is_number, key, listed, shown
from pybsr._files.numbers import parse_numbers
from pybsr._files.status import may_be_status
from pybsr._files.table import Table
from pybsr.errors import DataError

_IDENTIFIER = re.compile(r"(?:\w+ )?(?:id|serial)(?: \w+)?|#|no\.?|nr\.?|index|rownames|unnamed: 0")
_ROLES = {
    "weights": (
        r"n|counts?|freq(?:uency)?|qty|quantity|weights?|number(?: in state| of \w+)?",
        "holds the number of units in each row",
    ),
    "entry": (r"(?:age at )?entry(?: \w+)?", "holds the age at which each unit was first seen"),
    "upper": (
        r"(?:\w+ )?upper(?: \w+)?|right",
        "holds the end of an interval with the failure in it",
    ),
}


def measurements(table: Table, names: Sequence[str]) -> list[str]:
    """The columns of numbers, not counting row numbers and identifiers."""
    return [name for name in names if table.is_numeric(name) and not _is_identifier(table, name)]


def only_measurement(table: Table, names: Sequence[str]) -> str:
    found = measurements(table, names)
    if len(names) == 1 or len(found) == 1:
        return found[0] if found else names[0]
    problem = f"several columns of numbers ({listed(found)})" if found else "no measurements"
    raise DataError(
        f"The file seems to have {problem}. Choose one with --column; its columns are "
        f"{listed(table.names)}."
        + (" If they are one sample, give --stack." if len(found) == len(table.names) else "")
    )


def _is_identifier(table: Table, name: str) -> bool:
    values = parse_numbers(table.cells(name)[:1000], ".").lower
    values = values[~np.isnan(values)]
    counts = len(values) > 2 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())
    return counts or _IDENTIFIER.fullmatch(key(name)) is not None


def note_unused(table: Table, names: Sequence[str], roles: Sequence[str]) -> None:
    """Say so if one of ``names`` looks fit for one of the ``roles`` that no column has."""
    for name in names:
        advice = None
        if "event" in roles and may_be_status(table, name):
            advice = "event", "says which units failed"
        if any(map(is_number, table.sample(name))):
            for role, (pattern, meaning) in _ROLES.items():
                if role in roles and re.fullmatch(pattern, key(name)):
                    advice = role, meaning
        if advice:
            flag = table.options.flag(advice[0], name)
            table.notes.append(f"Did not use {shown(name)}. If it {advice[1]}, give {flag}.")
