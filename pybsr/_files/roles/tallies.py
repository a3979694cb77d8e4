"""Tables whose failures and survivors are in separate columns, as numbers of units or as times."""

from __future__ import annotations

from typing import Any

import numpy as np

from pybsr._files import vocabulary as names
from pybsr._files.cells import counted, shown
from pybsr._files.numbers import Floats
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.intervals import read_ends, with_open_ends
from pybsr._files.roles.lifetimes import Lifetimes
from pybsr._files.roles.response import choose_time, find_interval
from pybsr._files.roles.times import read_times
from pybsr.errors import DataError


def _by_outcome(cast: Casting, columns: list[str]) -> tuple[list[str], list[str]]:
    """The columns that are named for failures, and those named for survivors."""
    survivors = [name for name in columns if name in names.SURVIVORS]
    return [n for n in columns if n in names.FAILURES and n not in survivors], survivors


def from_tallies(cast: Casting) -> Lifetimes | None:
    """A life table: at each time or in each interval, the numbers that failed and that did not."""
    if "weights" in cast.given or cast.request.all_failed:
        return None
    whole = [n for n in cast.free() if cast.table.is_numeric(n) and cast.is_whole(n)]
    whole = [n for n in whole if n not in names.TIMED and n not in names.BARELY_TIMED]
    failures, survivors = _by_outcome(cast, [n for n in whole if n not in names.START])
    failures = [name for name in failures if name not in names.CUMULATIVE] or failures
    totals = [n for n in whole if n in names.AT_RISK or n in names.TESTED or n in names.MAYBE_COUNT]
    totals = [n for n in totals if n not in failures + survivors and not cast.is_sequence(n)]
    if len(failures) != 1 or not _has_times(cast, failures + survivors + totals, bool(survivors)):
        return None
    name = failures[0]
    totals = [n for n in totals if not (cast.values(n) < cast.values(name)).any()]
    for column in (name, *survivors, *totals):
        cast.give(column, "count")
    times = _times(cast)
    failed = np.nan_to_num(cast.table.exact(name))
    if name in names.CUMULATIVE:
        failed = np.diff(failed, prepend=0)
    cast.give(name, "count", f"{counted(failed.sum(), 'unit')} failed")
    if survivors:
        return _with_survivors(cast, times, failed, survivors, totals)
    if totals:
        return _with_totals(cast, times, failed, totals[0])
    return _failures_alone(cast, times, failed, name)


def _has_times(cast: Casting, tallies: list[str], has_survivors: bool) -> bool:
    """Whether something else holds the times. If not, these columns do."""
    if "column" in cast.given:
        return True
    others = [name for name in cast.free() if name not in tallies]
    numeric = [name for name in others if cast.table.is_numeric(name)]
    ends = (names.START, names.BEGINNING)
    if any(names.is_timed(n) or any(n in kind for kind in ends) for n in numeric):
        return True
    if any(map(cast.has_ranges, others)):
        return True
    measured = [n for n in cast.measurements() if n in others and n not in names.NUMBER_OF]
    has_zeros = any((cast.values(name) == 0).any() for name in tallies)
    is_counted = all(name in names.NUMBER_OF for name in tallies)
    return len(measured) == 1 and (is_counted or (has_survivors and has_zeros))


def _times(cast: Casting) -> Lifetimes:
    if pair := find_interval(cast):
        cast.give(pair[0], "interval start")
        cast.give(pair[1], "interval end")
        return with_open_ends(Lifetimes(pair[0], *read_ends(cast, *pair)))
    name = choose_time(cast, None, has_counts=True)
    cast.give(name, "time")
    numbers = read_times(cast, name)
    return Lifetimes(name, numbers.lower, numbers.upper)


def _joined(times: Lifetimes, failed: Floats, survived: Floats, lower: Any = None) -> Lifetimes:
    """The failures at each row's time, or since ``lower``, and the survivors at its end."""
    last = np.where(times.upper == np.inf, times.lower, times.upper)
    lower = times.lower if lower is None else lower
    parts = [(lower, times.upper, failed, failed != 0), (last, np.inf, survived, survived != 0)]
    return Lifetimes.joined(times.name, parts)


def _since_previous(cast: Casting, times: Lifetimes) -> Floats | None:
    """The inspection before each row's. A time that falls begins another series."""
    if (times.lower < times.upper).any():
        return None
    cast.give(times.name, "interval end", "each interval starts at the time before")
    previous = np.append(0.0, times.upper[:-1])
    return np.where(previous < times.upper, previous, 0.0)


def _with_survivors(
    cast: Casting, times: Lifetimes, failed: Floats, columns: list[str], totals: list[str]
) -> Lifetimes:
    counts = {name: np.nan_to_num(cast.table.exact(name)) for name in columns}
    for name in totals:
        cast.give(name, "unused", "follows from the other counts")
    # A column of those still running is a running balance if the failures account for each fall.
    for name, left in list(counts.items()):
        others = failed + sum(counts.values()) - left
        if len(left) > 2 and (-np.diff(left) == others[1:]).all():
            counts[name] = np.where(np.arange(len(left)) == len(left) - 1, left, 0)
    for name, left in counts.items():
        cast.give(name, "count", f"{counted(left.sum(), 'unit')} censored")
    survived = np.sum(list(counts.values()), axis=0)
    if (survived[times.upper < np.inf][:-1] > 0).any() and (times.lower < times.upper).any():
        cast.note("Took the units that were withdrawn in an interval to have run to its end.")
    if times.name in names.INSPECTION:
        return _joined(times, failed, survived, _since_previous(cast, times))
    # Inspected once each, units fail ever more often, and every row has some that have not.
    share = failed / np.maximum(failed + survived, 1)
    if (
        len(failed) > 3
        and (survived[:-1] > 0).all()
        and share[-1] > 2 * share[0]
        and (times.lower == times.upper).all()
        and np.median(failed) > 2
    ):
        cast.doubt(
            f"The failures were taken to happen exactly at the times in {shown(times.name)}. If "
            "each unit was inspected only once, replace the survivors by a column 'inspected', "
            "with the number looked at."
        )
    return _joined(times, failed, survived)


def _with_totals(cast: Casting, times: Lifetimes, failed: Floats, name: str) -> Lifetimes:
    total = np.nan_to_num(cast.table.exact(name))
    left = total - failed
    falls = np.append(times.upper[1:] <= times.upper[:-1], True)
    withdrawn = np.where(falls, left, left - np.roll(total, -1))
    is_risk_set = bool((withdrawn >= 0).all())
    if name in names.AT_RISK and not is_risk_set:
        complaint = ", which is more than were left in the row above. Correct it."
        raise cast.table.error(name, int(np.argmax(withdrawn < 0)) + 1, complaint)
    if not is_risk_set:
        cast.give(name, "count", f"{counted(total.sum(), 'unit')}, each inspected once")
        return _joined(times, failed, left, -np.inf)
    cast.give(name, "count", f"units at risk; {withdrawn.sum():,.15g} censored")
    if name in names.AT_RISK and times.name not in names.INSPECTION:
        return _joined(times, failed, withdrawn)
    if name not in names.AT_RISK and (withdrawn[~falls] > 0).any():
        cast.doubt(
            f"{shown(name)} was taken to count the same units at each inspection, less those that "
            "had failed or been withdrawn. That is wrong if each row has other units."
        )
    return _joined(times, failed, withdrawn, _since_previous(cast, times))


def _failures_alone(cast: Casting, times: Lifetimes, failed: Floats, name: str) -> Lifetimes:
    total, template = cast.request.on_test, cast.table.options.template
    survived = np.zeros(len(failed))
    if total is not None:
        if total < failed.sum():
            raise DataError(f"{shown(name)} counts {failed.sum():g} failures, of {total} on test.")
        survived[np.nanargmax(np.where(times.upper == np.inf, times.lower, times.upper))] = (
            total - failed.sum()
        )
        cast.note(f"Took {survived.sum():g} of the {total} units to outlast the last inspection.")
        return _joined(times, failed, survived, _since_previous(cast, times))
    if (times.upper == np.inf).any() or not (
        names.is_timed(times.name) or cast.holder("interval end")
    ):
        return _joined(times, failed, survived)
    flag = template("on_test", "UNITS")
    found = f"If they were found at inspections, give the number put on test with {flag}."
    if (times.lower == times.upper).all() and (np.median(failed) > 2 or not failed.all()):
        raise DataError(
            f"The column {shown(name)} counts failures, but no survivors. {found} If each failed "
            f"at exactly that time, and none survived, give {cast.flag('weights', name)}."
        )
    cast.doubt(
        f"The column {shown(name)} counts failures, and no unit was taken to survive. {found} "
        f"{cast.flag('weights', name)} confirms this reading."
    )
    return _joined(times, failed, survived)


def from_lists(cast: Casting) -> Lifetimes | None:
    """The times of the failures in one column, and those of the censored units in another."""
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
    failures, censored = _by_outcome(cast, [name for name in pool if name not in counts])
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
