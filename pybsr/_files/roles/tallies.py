"""Life tables, which have the numbers of failures and of survivors in separate columns."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pybsr._files import vocabulary as names
from pybsr._files.cells import counted, shown
from pybsr._files.numbers import Floats
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.intervals import read_ends, with_open_ends
from pybsr._files.roles.lifetimes import Lifetimes, Mask
from pybsr._files.roles.response import choose_time, find_interval
from pybsr._files.roles.times import read_times
from pybsr.errors import DataError


def by_outcome(columns: list[str]) -> tuple[list[str], list[str]]:
    """The columns that are named for failures, and those named for survivors."""
    columns = [n for n in columns if n not in names.MODE]
    columns = [n for n in columns if not (n in names.FAILURES and n in names.END)]
    survivors = [name for name in columns if name in names.SURVIVORS]
    return [n for n in columns if n in names.FAILURES and n not in survivors], survivors


def from_tallies(cast: Casting) -> Lifetimes | None:
    """A life table: at each time or in each interval, the numbers that failed and that did not."""
    if "weights" in cast.given or cast.request.all_failed:
        return None
    whole = [n for n in cast.free() if cast.table.is_numeric(n) and cast.is_whole(n)]
    whole = [n for n in whole if not (names.is_timed(n) or names.is_share(n))]
    failures, survivors = by_outcome([n for n in whole if n not in names.START])
    failures = [name for name in failures if name not in names.CUMULATIVE] or failures
    if not (failures or survivors):
        failures, survivors = _by_initial(cast, whole)
    kinds = (names.AT_RISK, names.TESTED, names.MAYBE_COUNT, names.COUNT)
    totals = [n for n in whole if any(n in kind for kind in kinds)]
    totals = [n for n in totals if n not in failures + survivors and not cast.is_sequence(n)]
    if not failures and len(survivors) == 1 and _is_dwindling(cast, survivors[0]):
        return _survivors_alone(cast, survivors[0])
    if len(failures) != 1 or not _has_times(cast, failures + survivors + totals, bool(survivors)):
        return None
    name = failures[0]
    totals = [n for n in totals if not (cast.values(n) < cast.values(name)).any()]
    for column in (name, *survivors, *totals):
        cast.give(column, "count")
    times = _times(cast)
    failed = np.nan_to_num(cast.table.exact(name))
    if len(survivors or totals) == 1:
        other = np.nan_to_num(cast.table.exact((survivors or totals)[0]))
        total = other + failed if survivors else other
        if _is_steady(cast, times, total, failed):
            return _with_steady_total(cast, times, failed, total, name, (survivors or totals)[0])
    if name in names.CUMULATIVE:
        failed = _new_failures(cast, times, failed, name)
    cast.give(name, "count", f"{counted(failed.sum(), 'unit')} failed")
    if survivors:
        return _with_survivors(cast, times, failed, survivors, totals)
    if totals:
        return _with_totals(cast, times, failed, totals[0])
    return _failures_alone(cast, times, failed, name)


def _by_initial(cast: Casting, columns: list[str]) -> tuple[list[str], list[str]]:
    """Textbook letters, beside a rising time: d or f failed, c, s or w censored, n at risk."""
    failures, survivors, at_risk = (
        [name for name in columns if name.lower() in letters]
        for letters in (("d", "f"), ("c", "s", "w"), ("n",))
    )
    times = [n for n in cast.table.names if names.is_timed(n) and cast.table.is_numeric(n)]
    if len(failures) != 1 or not any((np.diff(cast.values(n)) > 0).all() for n in times):
        return [], []
    failed = cast.values(failures[0])
    is_risk_set = any((-np.diff(cast.values(name)) >= failed[:-1]).all() for name in at_risk)
    has_zeros = any((cast.values(name) == 0).any() for name in survivors)
    return (failures, survivors) if is_risk_set or has_zeros else ([], [])


def _has_times(cast: Casting, tallies: list[str], has_survivors: bool) -> bool:
    """Whether something else holds the times. If not, these columns do."""
    chosen = [cast.given["column"]] if "column" in cast.given else []
    if "upper" in cast.given or (chosen and has_survivors):
        return True
    others = chosen + [name for name in cast.free() if name not in tallies]
    numeric = [name for name in others if cast.table.is_numeric(name)]
    ends = (names.START, names.BEGINNING)
    if any(names.is_timed(n) or any(n in kind for kind in ends) for n in numeric):
        return True
    if any(map(cast.has_ranges, chosen or others)):
        return True
    measured = chosen or [
        n for n in cast.measurements() if n in others and n not in names.NUMBER_OF
    ]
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
    """The inspection before each row's."""
    if (times.lower < times.upper).any():
        return None
    cast.give(times.name, "interval end", "each interval starts at the time before")
    return np.where(np.roll(_series_ends(cast, times), 1), 0.0, np.roll(times.upper, 1))


def _series_ends(cast: Casting, times: Lifetimes) -> Mask:
    """The last row of each set of units: the next has an earlier time, or is of another group."""
    ends = ~(times.upper[1:] > times.upper[:-1])
    for name in cast.table.names:
        if name in names.GROUP and cast.roles.get(name, ("unused",))[0] in ("unused", "covariate"):
            cells = cast.table.cells(name)
            ends |= (cells[1:] != cells[:-1]) & (cells[1:] != "") & (cells[:-1] != "")
    return np.append(ends, True)


def _new_failures(cast: Casting, times: Lifetimes, so_far: Floats, name: str) -> Floats:
    failed = so_far - np.where(np.roll(_series_ends(cast, times), 1), 0, np.roll(so_far, 1))
    if (failed < 0).any():
        complaint = ", though a running total cannot fall. Correct it."
        raise cast.table.error(name, int(np.argmax(failed < 0)), complaint)
    return np.asarray(failed)


def _is_steady(cast: Casting, times: Lifetimes, total: Floats, failed: Floats) -> bool:
    """Whether the rows of each series count as many units, though some fail."""
    within = ~_series_ends(cast, times)[:-1]
    is_level = within.sum() > 1 and (np.diff(total)[within] == 0).all() and total.min() > 1
    return bool(is_level and failed[:-1][within].any())


def _with_steady_total(
    cast: Casting, times: Lifetimes, failed: Floats, total: Floats, name: str, other: str
) -> Lifetimes:
    """Each row has the same units as the row above, or as many new ones."""
    ends, given = _series_ends(cast, times), cast.request.on_test
    same, fresh = int(total[ends].sum()), int(total.sum())
    if given is None and (name in names.CUMULATIVE or other in names.AT_RISK):
        given = same
    elif given is None and other in names.INSPECTION:
        given = fresh
    if given not in (same, fresh):
        raise DataError(
            f"Does {shown(name)} count failures among the same units at each time? If so, give "
            f"{cast.flag('on_test', same)}. If each row has other units, inspected once, give "
            f"{cast.flag('on_test', fresh)}."
        )
    if given == fresh:
        cast.give(name, "count", f"{counted(failed.sum(), 'unit')} failed")
        cast.give(other, "count", f"of {counted(fresh, 'unit')}, each inspected once")
        return _joined(times, failed, total - failed, -np.inf)
    if name in names.CUMULATIVE or other in names.SURVIVORS:
        failed = _new_failures(cast, times, failed, name)
    elif (np.diff(failed)[~ends[:-1]] >= 0).all() and "new" not in name.lower():
        cast.doubt(
            f"{shown(name)} was taken to count the new failures at each time. If it is a running "
            "total, name it 'cumulative failures'."
        )
    so_far = pd.Series(failed).groupby(np.roll(ends, 1).cumsum()).cumsum().to_numpy()
    if (so_far > total).any():
        complaint = f", which makes more failures than {shown(other)} has units."
        raise cast.table.error(name, int(np.argmax(so_far > total)), complaint)
    cast.give(name, "count", f"{counted(failed.sum(), 'unit')} failed")
    cast.give(other, "count", f"of {counted(same, 'unit')} on test")
    return _joined(times, failed, np.where(ends, total - so_far, 0), _since_previous(cast, times))


def _is_dwindling(cast: Casting, name: str) -> bool:
    left = cast.values(name)
    is_timed = any(names.is_timed(n) and cast.table.is_numeric(n) for n in cast.free())
    is_timed |= names.is_timed(cast.given.get("column", ""))
    return is_timed and len(left) > 2 and left[0] > 1 and bool((np.diff(left) <= 0).all())


def _survivors_alone(cast: Casting, name: str) -> Lifetimes:
    cast.give(name, "count")
    times, left = _times(cast), cast.table.exact(name)
    total = cast.request.on_test or (left[0] if times.upper[0] == 0 else 0)
    if total < left[0]:
        raise DataError(
            f"The column {shown(name)} seems to count the units left at each time. How many were "
            f"there at first? Give {cast.table.options.template('on_test', 'UNITS')}. If it is no "
            f"such count, give {cast.flag('ignore', name)}."
        )
    cast.give(name, "count", f"those left of {counted(total, 'unit')}; each fall is of failures")
    survived = np.where(np.arange(len(left)) == len(left) - 1, left, 0)
    return _joined(times, -np.diff(left, prepend=total), survived, _since_previous(cast, times))


def _at_times(cast: Casting, times: Lifetimes, failed: Floats, survived: Floats) -> Lifetimes:
    """The failures happen at the times given, unless those are of inspections."""
    if times.name in names.INSPECTION or cast.request.on_test is not None:
        return _joined(times, failed, survived, _since_previous(cast, times))
    steps = np.diff(np.unique(times.upper))
    is_regular = len(steps) > 1 and (times.lower == times.upper).all() and (steps == steps[0]).all()
    if is_regular and np.median(failed) > 2:
        cast.doubt(
            f"The failures were taken to happen exactly at the times in {shown(times.name)}, which "
            "are evenly spaced. If they were only found then, give "
            f"{cast.flag('on_test', int(failed.sum() + survived.sum()))}."
        )
    return _joined(times, failed, survived)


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
    # Inspected once each, units fail ever more often, and every row has some that have not.
    share = failed / np.maximum(failed + survived, 1)
    if (
        len(failed) > 3
        and (survived[:-1] > 0).all()
        and share[-1] > 2 * share[0]
        and (times.lower == times.upper).all()
        and np.median(failed) > 2
        and times.name not in names.INSPECTION
        and cast.request.on_test is None
    ):
        cast.doubt(
            f"The failures were taken to happen exactly at the times in {shown(times.name)}. If "
            "each unit was inspected only once, replace the survivors by a column 'inspected', "
            "with the number looked at."
        )
        return _joined(times, failed, survived)
    return _at_times(cast, times, failed, survived)


def _with_totals(cast: Casting, times: Lifetimes, failed: Floats, name: str) -> Lifetimes:
    total = np.nan_to_num(cast.table.exact(name))
    left = total - failed
    falls = _series_ends(cast, times)
    withdrawn = np.where(falls, left, left - np.roll(total, -1))
    is_risk_set = bool((withdrawn >= 0).all())
    if name in names.AT_RISK and not is_risk_set:
        complaint = ", which is more than were left in the row above. Correct it."
        raise cast.table.error(name, int(np.argmax(withdrawn < 0)) + 1, complaint)
    if not is_risk_set:
        cast.give(name, "count", f"{counted(total.sum(), 'unit')}, each inspected once")
        return _joined(times, failed, left, -np.inf)
    cast.give(name, "count", f"units at risk; {withdrawn.sum():,.15g} censored")
    if name in names.AT_RISK or (name == "n" and not falls[:-1].any()):
        return _at_times(cast, times, failed, withdrawn)
    if (withdrawn[~falls] > 0).any():
        cast.doubt(
            f"{shown(name)} was taken to count the same units at each inspection, less those that "
            "had failed or been withdrawn. That is wrong if each row has other units."
        )
    return _joined(times, failed, withdrawn, _since_previous(cast, times))


def _failures_alone(cast: Casting, times: Lifetimes, failed: Floats, name: str) -> Lifetimes:
    total, template = cast.request.on_test, cast.table.options.template
    survived, is_open = np.zeros(len(failed)), times.upper == np.inf
    if is_open.any() and (is_open | (times.lower == times.upper)).all():
        cast.give(name, "count", f"{counted(failed.sum(), 'unit')}")
        exact = Lifetimes(times.name, times.lower, times.lower)
        return _at_times(cast, exact, failed * ~is_open, failed * is_open)
    if total is not None:
        if total < failed.sum():
            raise DataError(f"{shown(name)} counts {failed.sum():g} failures, of {total} on test.")
        survived[np.nanargmax(np.where(is_open, times.lower, times.upper))] = total - failed.sum()
        cast.note(f"Took {survived.sum():g} of the {total} units to outlast the last inspection.")
        return _joined(times, failed, survived, _since_previous(cast, times))
    if is_open.any() or not (names.is_timed(times.name) or cast.holder("interval end")):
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
