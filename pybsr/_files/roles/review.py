"""Look over the columns that have no role. One that could change the answer stops the reading."""

from __future__ import annotations

import numpy as np

from pybsr._files import vocabulary as names
from pybsr._files.cells import counted, key, listed, shown
from pybsr._files.roles import overlooked
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.lifetimes import Lifetimes, describe_tally
from pybsr._files.roles.response import follows_from_counts
from pybsr._files.roles.splits import note_splits
from pybsr.errors import DataError

_SAME_UNITS = (
    *("h hr hrs hours", "days", "weeks", "months", "years", "min minutes", "cycles", "km", "miles"),
    *("ppm mg/l mg/kg", "ppb μg/l ug/l μg/kg ug/kg", "ng/l"),
)
_MEASURES = {unit: same for same in _SAME_UNITS for unit in same.split()}


def review(cast: Casting, lives: Lifetimes) -> None:
    _check_flags(cast, lives)
    _check_limits(cast, lives)
    for name in cast.free(names.ANALYTE):
        _check_one_analyte(cast, name, lives)
    for name in cast.free(names.UNIT_OF_MEASURE):
        _check_one_unit(cast, name, lives)
    for name in cast.measurements():
        overlooked.look_for_tally(cast, lives, name)
    if lives.name in cast.table.names and lives.rows is None:
        _look_for_roles(cast, lives)
    for name in cast.free():
        _describe(cast, name, lives)
    note_splits(cast, lives)
    if lives.name in cast.roles and not cast.roles[lives.name][1]:
        cast.give(lives.name, cast.roles[lives.name][0], describe_tally(lives.tally))


def _look_for_roles(cast: Casting, lives: Lifetimes) -> None:
    is_complete = lives.tally["exact"] == sum(lives.tally.values())
    if is_complete and not (
        cast.request.all_failed or cast.holder("status") or cast.holder("side")
    ):
        overlooked.look_for_status(cast, lives.name)
        overlooked.look_for_survivors(cast, lives)
    others = cast.measurements()
    for name in others:
        if not (cast.holder("interval end") or cast.holder("entry") or cast.holder("origin")):
            overlooked.look_for_origin(cast, lives.name, name)
            overlooked.look_for_end(cast, lives.name, name)
        if lives.weights is None and len(others) < 4:
            overlooked.look_for_count(cast, lives, name)


def _check_flags(cast: Casting, lives: Lifetimes) -> None:
    """A flag that finds nothing to act on shows that the table was not read as its user meant."""
    request, options = cast.request, cast.table.options
    idle = {
        "censored": request.censored == "left" and not lives.tally["left"],
        "as_of": request.as_of is not None and not cast.holder("origin"),
        "on_test": request.on_test is not None and sum(lives.tally.values()) != request.on_test,
        "runout": options.runout is not None and not lives.tally["right"],
    }
    for flag in filter(idle.get, idle):
        cast.doubt(f"{cast.flag(flag, ...)} was given, but no row of the table calls for it.")


def _check_limits(cast: Casting, lives: Lifetimes) -> None:
    given = cast.table.limit_column(lives.name)
    for name in filter(None, dict.fromkeys([given, *cast.free(names.LIMIT)])):
        if not cast.table.is_numeric(name) or name in cast.roles:
            continue
        if name == given and lives.tally["left"]:
            cast.give(name, "detection limit")
            continue
        limit = lives.of_rows(cast.table.parse(name).upper)
        low = ~(lives.upper > limit) & ~np.isnan(limit) & ~(lives.lower < lives.upper)
        if low.any() and not lives.tally["left"] and not cast.request.all_failed:
            raise DataError(
                f"In {counted(low.sum(), 'row')}, {shown(lives.name)} is blank or not above "
                f"{shown(name)}. If those are non-detects, give "
                f"{cast.flag('detection_limit', name)}. If not, give {cast.flag('ignore', name)}."
            )


def _check_one_analyte(cast: Casting, name: str, lives: Lifetimes) -> None:
    analytes = [cell for cell in dict.fromkeys(cast.table.sample(name)) if cell != ""]
    if 1 < len(analytes) <= len(cast.table) / 2 and lives.name not in names.TIMED:
        cast.doubt(
            f"The column {shown(name)} has several analytes, which were pooled: "
            f"{listed(analytes[:6])}. Keep the rows of one; {cast.flag('ignore', name)} confirms "
            "this reading."
        )


def _check_one_unit(cast: Casting, name: str, lives: Lifetimes) -> None:
    units = sorted(set(map(key, cast.table.few_values(name))) & set(_MEASURES))
    if len({_MEASURES[unit] for unit in units}) > 1:
        raise DataError(
            f"The column {shown(name)} has several units of measurement: {listed(units)}. Convert "
            f"{shown(lives.name)} to one. If they do not apply to it, give "
            f"{cast.flag('ignore', name)}."
        )


def _describe(cast: Casting, name: str, lives: Lifetimes) -> None:
    table = cast.table
    levels = [cell for cell in table.few_values(name) if cell != ""]
    is_numeric = table.is_numeric(name)
    sample = table.sample(name)
    is_distinct = len(set(sample)) == len(sample) and not is_numeric and not cast.has_dates(name)
    if cast.holder("count") and is_numeric and follows_from_counts(name):
        cast.give(name, "unused", "follows from the counts")
    elif len(levels) == 1:
        cast.give(name, "unused", f"always {shown(levels[0])}" if "" not in sample else "")
    elif (
        is_distinct or name in names.LABEL or (cast.is_identifier(name) and name not in names.GROUP)
    ):
        cast.give(name, "identifier")
        _check_repeats(cast, name, lives)
    elif 1 < len(levels) <= max(2, len(table) / 2 if is_numeric else len(table) - 1):
        cast.give(name, "group", f"{len(levels)} values, pooled")
    else:
        cast.give(name, "unused")


def _check_repeats(cast: Casting, name: str, lives: Lifetimes) -> None:
    if (
        not (cast.holder("status") and name in names.IDENTIFIER)
        or lives.weights is not None
        or lives.rows is not None
    ):
        return
    rows = slice(2000)
    failed = cast.table.cells(name, rows)[lives.upper[rows] < np.inf].tolist()
    if len(set(failed)) < 0.9 * len(failed):
        cast.doubt(
            f"Some values of {shown(name)} have several failures, which were taken as independent "
            "lifetimes. That is wrong for repeated events on one unit; "
            f"{cast.flag('ignore', name)} confirms this reading."
        )
