"""Right truncation: the age by which a unit had to fail to be in the table."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pybsr._files import vocabulary as names
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.lifetimes import Lifetimes


def with_cutoff(cast: Casting, lives: Lifetimes) -> Lifetimes:
    age = cast.request.cutoff
    if age is not None and not isinstance(age, str):
        if not age > 0:
            raise ValueError(f"{cast.flag('cutoff', ...)} needs a positive age, or a column.")
        return replace(lives, cutoff=np.full(len(lives.lower), float(age)))
    name = cast.holder("cutoff") or _find_cutoff(cast, lives)
    if name is None:
        return lives
    cast.give(name, "cutoff", "only the units that failed by then were seen")
    return replace(lives, cutoff=lives.of_rows(cast.table.exact(name)))


def _find_cutoff(cast: Casting, lives: Lifetimes) -> str | None:
    """Beside survivors, such a column is more likely the end of the test."""
    columns = [name for name in cast.measurements() if name in names.CUTOFF]
    if len(columns) != 1 or lives.tally["right"]:
        return None
    (name,) = columns
    if name not in names.ENTRY and not names.is_timed(lives.name):
        return None
    room = (lives.of_rows(cast.table.parse(name).lower) - lives.upper)[lives.known]
    return name if (room >= 0).all() and (room > 0).any() else None
