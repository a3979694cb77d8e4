"""Late entry: the ages at which units came under observation."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pybsr._files import vocabulary as names
from pybsr._files.cells import counted, shown
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.lifetimes import Lifetimes
from pybsr._files.roles.response import are_ordered
from pybsr.errors import DataError


def with_entry(cast: Casting, lives: Lifetimes) -> Lifetimes:
    name = cast.holder("entry") or _find_entry(cast, lives)
    if name is None:
        return lives
    entry = lives.of_rows(cast.table.exact(name))
    if "entry" not in cast.given:
        entry = np.nan_to_num(entry)
    cast.give(name, "entry", f"{counted(lives.units(entry > 0), 'unit')} first seen after age 0")
    return replace(lives, entry=entry)


def entry_columns(cast: Casting) -> list[str]:
    """The columns that are named for entry, less those that only number or class the entries."""
    return [
        name
        for name in cast.free(names.ENTRY)
        if name in cast.measurements()
        and not names.plain(name).endswith(("code", "type", "event", "number", "no", "year"))
    ]


def _find_entry(cast: Casting, lives: Lifetimes) -> str | None:
    columns = entry_columns(cast)
    if not columns:
        return None
    name, ignore = columns[0], cast.flag("ignore", columns)
    entry = lives.of_rows(cast.table.parse(name).lower)
    late = entry > np.where(lives.upper == np.inf, lives.lower, lives.upper)
    if len(columns) == 1 and not late.any():
        return name
    if "trun" in names.plain(name) and late.any():
        raise DataError(
            f"The column {shown(name)} seems to give right truncation, since it lies beyond the "
            f"times. If the table has only the units that failed by then, give "
            f"{cast.flag('cutoff', name)}. If it means something else, give {ignore}."
        )
    exits = [n for n in cast.measurements() if names.is_timed(n) and are_ordered(cast, name, n)]
    exits = [other for other in exits if other not in columns]
    if late.mean() > 0.2 and (not exits or "column" in cast.given):
        cast.give(name, "unused", f"later than {shown(lives.name)}, so on another scale")
        return None
    if not late.any():
        advice = f"If so, give {cast.flag('entry', name)}."
    elif exits:
        advice = f"If the age at exit is {shown(exits[0])}, give {cast.flag('column', exits[0])}."
    else:
        advice = f"If so, correct {cast.table.place(lives.first_row(late))}, where it is later."
    raise DataError(
        f"Is {shown(name)} the age at which each unit was first seen, on the scale of "
        f"{shown(lives.name)}? {advice} If it is no such age, give {ignore}."
    )
