"""Tables with the times of the failures in one column, and those of the survivors in another."""

from __future__ import annotations

from typing import Any

import numpy as np

from pybsr._files import vocabulary as names
from pybsr._files.cells import counted, shown
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.lifetimes import Lifetimes
from pybsr._files.roles.tallies import by_outcome


def from_lists(cast: Casting) -> Lifetimes | None:
    table, column = cast.table, cast.given.get("column")
    if cast.request.all_failed or set(cast.given) - {"column"}:
        return None
    pool = [n for n in table.names if (n in cast.free() or n == column) and table.is_numeric(n)]
    counts = [
        n
        for n in pool
        if n not in names.TIMED
        and (n in names.NUMBER_OF or n in names.COUNT or n in names.MAYBE_COUNT)
    ]
    failures, censored = by_outcome([name for name in pool if name not in counts])
    failures = failures or [n for n in pool if names.plain(n) in ("exact", "uncensored", "ttf")]
    failures = failures or [
        n
        for n in pool
        if n in names.LIFETIME
        and n not in censored
        and any(_are_apart(cast, n, other) for other in censored)
    ]
    if len(failures) != 1 or not censored or column not in (None, *failures):
        return None
    parts: list[Any] = []
    for name in [*failures, *censored]:
        numbers, beside = table.numbers(name), _count_beside(table.names, name, counts)
        weights = np.ones(len(table)) if beside is None else table.exact(beside)
        is_left = name in names.NONDETECT_FLAG
        lower = -np.inf if is_left else numbers.lower
        upper = numbers.upper if is_left or name in failures else np.inf
        parts.append((lower, upper, weights, ~np.isnan(numbers.lower)))
        said = "failed" if name in failures else "left-censored" if is_left else "censored"
        cast.give(name, "time", f"{counted(np.nansum(weights[parts[-1][3]]), 'unit')} {said}")
        if beside:
            cast.give(beside, "count", f"of {shown(name)}")
    if all(part[3].all() for part in parts) and len(table.names) > len(parts) + len(counts):
        cast.doubt(
            f"Each row was taken as two units, one in {shown(failures[0])} and one in "
            f"{shown(censored[0])}. If a row is one unit, keep only the time that came first."
        )
    return Lifetimes.joined(failures[0], parts)


def _are_apart(cast: Casting, first: str, second: str) -> bool:
    return bool((np.isnan(cast.values(first)) != np.isnan(cast.values(second))).all())


def _count_beside(columns: list[str], name: str, counts: list[str]) -> str | None:
    """The count that goes with a list. It follows the list, unless the table begins with one."""
    if len(counts) == 1 and counts[0] not in names.NUMBER_OF:
        return counts[0]
    first = min(
        map(columns.index, [*counts, *(n for n in columns if n in names.FAILURES)]), default=0
    )
    at = columns.index(name) + (-1 if columns[first] in counts else 1)
    return columns[at] if 0 <= at < len(columns) and columns[at] in counts else None
