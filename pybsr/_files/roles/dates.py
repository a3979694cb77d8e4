"""Ages in days, from the dates on which units entered service and left it."""

from __future__ import annotations

import re
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd

from pybsr._files import vocabulary as names
from pybsr._files.cells import as_text, is_word, listed, shown
from pybsr._files.numbers import Floats
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.lifetimes import Lifetimes, Mask
from pybsr._files.roles.status import Candidates
from pybsr._files.roles.times import with_status
from pybsr._files.words import is_date, stand_in
from pybsr.errors import DataError

_DAY_AND_MONTH = re.compile(r"(\d\d?)([-/.])(\d\d?)[-/.]\d\d")


def from_dates(cast: Casting, status: Candidates | None) -> Lifetimes | None:
    columns = _choose(cast, status)
    if columns is None:
        return None
    origin, ends = columns
    day_first = _is_day_first(cast, origin, ends)
    start = _days(cast, origin, day_first)
    cast.give(origin, "origin", "the date of age 0")
    stop, failed = np.full(len(start), np.nan), np.zeros(len(start), dtype=bool)
    for name in ends:
        days = _days(cast, name, day_first)
        if (early := days < start).any():
            raise cast.table.error(name, int(early.argmax()), f", which is before {shown(origin)}.")
        failed |= ~np.isnan(days) & (name == ends[0])
        stop = np.where(np.isnan(stop), days, stop)
        cast.give(name, "time", f"days since {shown(origin)}" + ", if censored" * (name != ends[0]))
    is_open = np.isnan(stop) & ~np.isnan(start)
    if is_open.any():
        stop[is_open] = _as_of(cast, ends[0], start, is_open, day_first)
    ages = stop - start
    lives = with_status(cast, status, Lifetimes("days", ages, ages))
    if (
        not cast.holder("status")
        and not cast.request.all_failed
        and ends[0] not in names.FAILURE_DATE
    ):
        cast.doubt(
            f"Each date in {shown(ends[0])} was taken to be a failure. If some units were only "
            f"withdrawn, add a status column; {cast.flag('all_failed')} confirms this reading."
        )
    survived = is_open if cast.holder("status") else ~failed
    return replace(lives, upper=np.where(survived, np.inf, lives.upper))


def _choose(cast: Casting, status: Candidates | None) -> tuple[str, list[str]] | None:
    """The origin, and the ends with that of a failure first, if dates are what is to be fitted."""
    column, origin = cast.given.get("column"), cast.given.get("origin")
    dates = [
        n for n in cast.table.names if n in (column, origin, *cast.free()) and cast.has_dates(n)
    ]
    if len(dates) < 2 or (column and column not in dates) or (origin and origin not in dates):
        return None
    origins = [origin] if origin else [n for n in dates if n in names.ORIGIN and n != column]
    failures = (
        [column] if column else [n for n in dates if n in names.FAILURE_DATE and n not in origins]
    )
    measured = [name for name in cast.measurements() if name not in names.CONDITION]
    if measured and not (column or origin):
        if any(name in names.TIMED for name in measured) or not (origins and (failures or status)):
            return None
        ask = f"To fit the days between its dates, give {cast.flag('origin', origins[0])}."
        raise DataError(
            f"What is to be fitted? {ask} Or choose one of {listed(measured)} with "
            f"{cast.flag('column', ...)}."
        )
    if len(dates) == 2 and not origins:
        origins = [next(name for name in dates if name not in failures[-1:])]
    if len(origins) != 1:
        raise DataError(
            f"From which of the dates {listed(dates)} is a unit's age counted? Choose one, as in "
            f"{cast.flag('origin', (origins or dates)[0])}."
        )
    others = [n for n in dates if n != origins[0] and n not in failures and n not in names.ORIGIN]
    if len(failures or others) != 1 or len(others) > 1:
        choices = failures + others
        raise DataError(
            f"Which of {listed(choices)} has the date of failure, and which the date last seen? "
            f"Name the first with {cast.flag('column', ...)}, and any that is neither with "
            f"{cast.flag('ignore', ...)}."
        )
    return origins[0], failures + others


def _is_day_first(cast: Casting, origin: str, ends: list[str]) -> bool:
    if cast.request.dates:
        return cast.request.dates == "dmy"
    cells = [as_text(cell) for name in (origin, *ends) for cell in cast.table.distinct(name)[1]]
    found = [match for cell in cells if (match := _DAY_AND_MONTH.match(cell))]
    if not found or any(int(match[3]) > 12 for match in found):
        return False
    if any(int(match[1]) > 12 or match[2] == "." for match in found):
        return True
    raise DataError(
        f"Does {shown(found[0].string)} have the day first? If so, give "
        f"{cast.flag('dates', 'dmy')}. If it has the month first, give {cast.flag('dates', 'mdy')}."
    )


def _parsed(texts: list[str], day_first: bool) -> Floats:
    """Days since 1970. A date whose day and month have changed places is not read."""
    days = np.full(len(texts), np.nan)
    parts = [_DAY_AND_MONTH.match(text) for text in texts]
    is_valid = np.array([is_date(text) for text in texts])
    is_valid &= [part is None or int(part[3 if day_first else 1]) <= 12 for part in parts]
    for numeric in (True, False):
        chosen = is_valid & [(part is not None) == numeric for part in parts]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            stamps = pd.to_datetime(
                np.array(texts, dtype=object)[chosen].tolist(),
                format="mixed",
                dayfirst=day_first and numeric,
                errors="coerce",
                utc=True,
            )
        days[chosen] = (stamps - pd.Timestamp(0, tz="UTC")) / pd.Timedelta(days=1)
    return days


def _days(cast: Casting, name: str, day_first: bool) -> Floats:
    codes, cells = cast.table.calculated(name)
    days = _parsed([as_text(cell) for cell in cells], day_first)
    absent = cast.table.options.missing
    odd = np.isnan(days) & [
        cell not in absent
        and (is_word(cell) or (cell != "" and as_text(cell)[0].isdigit()))
        and not stand_in(cell)
        for cell in cells
    ]
    if odd.any():
        row = int(odd[codes].argmax())
        flag = cast.flag("missing", as_text(cells[codes[row]]))
        advice = f"Correct it, or give {flag} if it means that there is none."
        raise cast.table.error(name, row, f", which is not a date. {advice}")
    return np.asarray(days[codes])


def _as_of(cast: Casting, end: str, start: Floats, is_open: Mask, day_first: bool) -> float:
    given = cast.request.as_of
    if given is None:
        raise cast.table.error(
            end,
            int(is_open.argmax()),
            ", so that unit has not failed. On what date were such units last seen running? Give "
            f"it with {cast.table.options.template('as_of', 'YYYY-MM-DD')}.",
        )
    day = float(_parsed([given], day_first)[0])
    if np.isnan(day):
        raise ValueError(
            f"{cast.flag('as_of', ...)} needs a date such as 2024-06-30, not {given!r}."
        )
    if (early := is_open & (start > day)).any():
        raise DataError(
            f"The unit on {cast.table.place(int(early.argmax()))} entered service after {given}, "
            "the date on which it is said to have been last seen."
        )
    cast.note(f"Took the units with no date in {shown(end)} to be running on {given}.")
    return day
