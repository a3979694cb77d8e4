"""Observations from a start and an end, with any status beside them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pybsr._files import vocabulary as names
from pybsr._files.cells import shown
from pybsr._files.numbers import Floats
from pybsr._files.roles import kinds as states
from pybsr._files.roles import questions
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.codes import Kind
from pybsr._files.roles.kinds import Status
from pybsr._files.roles.lifetimes import Lifetimes, share_below
from pybsr._files.roles.response import ask_about_pair, looks_like_intervals
from pybsr._files.roles.status import Candidates
from pybsr._files.words import stand_in

_SURV_CODES = {"0": Kind.RIGHT, "1": Kind.FAILED, "2": Kind.LEFT, "3": Kind.INTERVAL}


def is_late_entry(cast: Casting, found: Candidates | None, start: str, end: str) -> bool:
    """Whether a start and an end are the ages between which a unit was watched."""
    if "upper" in cast.given or start in names.START or end in names.END:
        return False
    lower, upper = cast.values(start), cast.values(end)
    is_open = (np.isfinite(lower) != np.isfinite(upper)) | (upper <= 0)
    if not (found and found.flags):
        if is_open.any() or cast.holder("count") or looks_like_intervals(cast, start, end):
            return False
        raise ask_about_pair(cast, start, end)
    status = states.decode(cast, Status.of(cast, found.flags[0]), end)
    if "entry" in cast.given or status.having(Kind.LEFT, Kind.INTERVAL) or "3" in status.words:
        return False
    # In a table of inspections, a survivor's interval is open or has no width.
    is_spanned, rows = ~is_open & (lower < upper), cast.table.sampled
    survived = np.isin(status.kinds(rows), (Kind.RIGHT, Kind.CENSORED))
    groups = [survived] if status.meanings else [status.rows_of(w, rows) for w in status.words]
    if any(group.any() and is_spanned[group].mean() < 0.5 for group in groups):
        return False
    if end in names.STOP:
        return True
    if status.meanings and not survived.any() and looks_like_intervals(cast, start, end):
        return False
    raise ask_about_pair(cast, start, end)


def read_ends(cast: Casting, start: str, end: str) -> tuple[Floats, Floats]:
    """The two ends, with NaN for one that is open."""
    table, ends = cast.table, []
    for name, side in ((start, "<"), (end, ">")):
        numbers = table.parse(name)
        unreadable = numbers.unreadable
        if unreadable.any():
            codes, cells = table.distinct(name)
            is_open = [stand_in(cell) == side or cell in (side, "+", "open") for cell in cells]
            unreadable = unreadable & ~np.array(is_open)[codes]
        if unreadable.any():
            raise table.unreadable(name, int(unreadable.argmax()))
        ends.append(numbers)
    first, last = ends
    # ">400" or "<100" may stand in either column, with the other blank.
    lower = np.where(np.isnan(first.lower) & (last.upper == np.inf), last.lower, first.lower)
    upper = np.where(np.isnan(last.upper) & (first.lower == -np.inf), first.upper, last.upper)
    lower, upper = (np.where(np.isinf(values), np.nan, values) for values in (lower, upper))
    return lower, _without_codes(cast, end, lower, upper)


def _without_codes(cast: Casting, end: str, lower: Floats, upper: Floats) -> Floats:
    """Some programs write -1, 0 or 99999 for an end that is open."""
    top = np.nanmax(upper, initial=0)
    is_nines = top >= 999 and set(f"{top:.15g}") == {"9"}
    is_far = top > 2 * np.nanmax(lower, initial=0)
    coded = (np.isin(upper, (-1, 0)) & (lower > 0)) | ((upper == top) & is_nines & is_far)
    if coded.any():
        cast.note(f"Took {shown(upper[coded][0])} in {shown(end)} to be an open end.")
    return np.where(coded, np.nan, upper)


def from_intervals(cast: Casting, found: Candidates | None, start: str, end: str) -> Lifetimes:
    cast.give(start, "interval start")
    cast.give(end, "interval end")
    lower, upper = read_ends(cast, start, end)
    status = found and states.choose_status(cast, found, end)
    if status:
        status = _meaning_beside(cast, status, end, lower, upper)
    if status:
        states.adopt(cast, status)
        return _with_status(cast, status, Lifetimes(start, lower, upper))
    return with_open_ends(Lifetimes(start, lower, upper))


def with_open_ends(lives: Lifetimes) -> Lifetimes:
    lower, upper = lives.lower, lives.upper
    return replace(
        lives,
        lower=np.where(np.isnan(lower) & ~np.isnan(upper), -np.inf, lower),
        upper=np.where(np.isnan(upper), np.inf, upper),
    )


def _meaning_beside(
    cast: Casting, status: Status, end: str, lower: Floats, upper: Floats
) -> Status | None:
    """The status with its meanings, or None if it only repeats what the ends say."""
    words, is_open, is_wide = set(status.words) - {""}, np.isnan(upper), ~(lower == upper)
    is_surv = not status.meanings and "3" in words and words <= set(_SURV_CODES)
    if is_surv and (lower < upper)[status.rows_of("3")].all():
        return replace(status, meanings=_SURV_CODES)
    if status.meanings and not status.having(Kind.CENSORED):
        return status
    by_word = [status.rows_of(word) for word in words]
    tells_open = is_open.any() and all(len(set(is_open[rows])) == 1 for rows in by_word)
    tells_wide = is_wide.any() and any((rows == is_wide).all() for rows in by_word)
    if status.meanings:
        tells_wide = bool(((status.kinds() == Kind.CENSORED) == is_wide).all())
        # From 0 to the longest times, these are survivors and not non-detects.
        if not (lower[is_wide] > 0).any() and share_below(upper[is_wide], upper[~is_wide]) < 0.5:
            tells_wide = False
    if not cast.request.failed and (tells_wide or (tells_open and not status.meanings)):
        cast.give(status.name, "status", "agrees with the intervals")
        return None
    if not status.meanings:
        raise questions.about_values(cast, status)
    return status.sided(Kind.LEFT if cast.request.censored == "left" else Kind.RIGHT)


def _with_status(cast: Casting, status: Status, lives: Lifetimes) -> Lifetimes:
    kinds, lower, upper = status.kinds(), lives.lower, lives.upper
    right, left = kinds == Kind.RIGHT, kinds == Kind.LEFT
    if (unclosed := (kinds == Kind.INTERVAL) & np.isnan(upper) & ~np.isnan(lower)).any():
        complaint = ", but the interval has no end. Correct one of them."
        raise cast.table.error(status.name, int(unclosed.argmax()), complaint)
    if (right & (lower > 0) & (lower < upper)).any():
        cast.note("Took each survivor to have been running at the end of its interval.")
    time = np.where(np.isnan(upper), lower, upper)
    unknown = (kinds == Kind.UNKNOWN) & ~np.isnan(upper)
    lower = np.where(right, time, np.where(left | np.isnan(lower), -np.inf, lower))
    upper = np.where(right | ((kinds == Kind.UNKNOWN) & ~unknown), np.inf, time)
    return replace(lives, lower=np.where(np.isnan(time) | unknown, np.nan, lower), upper=upper)
