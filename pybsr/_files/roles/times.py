"""Observations from a table with one in each row: a time or an interval, and any status."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pybsr._files import vocabulary as names
from pybsr._files.cells import counted, shown
from pybsr._files.numbers import PLAIN, Floats, Numbers
from pybsr._files.roles import kinds as states
from pybsr._files.roles import questions
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.codes import Kind
from pybsr._files.roles.intervals import from_intervals, is_late_entry
from pybsr._files.roles.kinds import Status
from pybsr._files.roles.lifetimes import Lifetimes, Mask
from pybsr._files.roles.response import choose_time, find_interval, marked_twin
from pybsr._files.roles.status import Candidates
from pybsr._files.words import is_date


def from_times(cast: Casting, found: Candidates | None) -> Lifetimes:
    table, pair = cast.table, find_interval(cast)
    if pair and not is_late_entry(cast, found, *pair):
        return from_intervals(cast, found, *pair)
    if pair:
        cast.give(pair[0], "entry")
    name = pair[1] if pair else choose_time(cast, found)
    cast.give(name, "time")
    numbers = _with_twin(cast, name, read_times(cast, name))
    if origin := cast.given.get("origin"):
        start, numbers = table.exact(origin), _with_last_reading(cast, name, numbers)
        numbers = replace(numbers, lower=numbers.lower - start, upper=numbers.upper - start)
        cast.give(name, "time", f"less {shown(origin)}")
    if not cast.holder("count"):
        table.check_total(name, numbers.lower)
    if (marked := read_times(cast, name).censored).any() and not cast.holder("side"):
        example = shown(table.cells(name, [marked.argmax()])[0])
        cast.note(f"Took the cells of {shown(name)} that are like {example} to be censored.")
    lives = with_status(cast, found, Lifetimes(name, numbers.lower, numbers.upper))
    return _with_bounds(cast, lives if cast.holder("status") else _with_failure_dates(cast, lives))


def _with_last_reading(cast: Casting, name: str, numbers: Numbers) -> Numbers:
    """Beside an origin, a unit with no year or reading of failure was running at ``as_of``."""
    blank, given = np.isnan(numbers.lower), cast.request.as_of
    if not blank.any() or (given is None and name not in names.FAILURE_DATE):
        return numbers
    if given is None or not PLAIN["."].fullmatch(given):
        flag = cast.table.options.template("as_of", "NUMBER")
        question = f", so that unit has not failed. When was it last seen running? Give {flag}."
        raise cast.table.error(name, int(blank.argmax()), question)
    lower, upper = np.where(blank, [[float(given)], [np.inf]], [numbers.lower, numbers.upper])
    cast.note(f"Took the units with no value in {shown(name)} to be running at {given}.")
    return replace(numbers, lower=lower, upper=upper)


def read_times(cast: Casting, name: str) -> Numbers:
    return cast.table.numbers(name, ranges=cast.has_ranges(name))


def _with_bounds(cast: Casting, lives: Lifetimes) -> Lifetimes:
    """Where no row is marked, a limit that was given censors the values that reach it."""
    table, lower, upper = cast.table, lives.lower, lives.upper
    if table.options.detection_limit is not None and not lives.tally["left"]:
        limit = np.asarray(table.detection_limit(lives.name), dtype=float)
        # A blank beside its own limit is a non-detect. Any other is only missing.
        below = (upper <= limit) | (np.isnan(upper) & ~np.isnan(limit) & (limit.ndim > 0))
        lower, upper = np.where(below, -np.inf, lower), np.where(below, limit, upper)
        cast.note(
            f"Took {counted(below.sum(), 'row')} not above the detection limit as non-detects."
        )
    if table.options.runout is not None and not lives.tally["right"]:
        beyond = ~(lower < table.options.runout)
        lower = np.where(beyond & np.isnan(lower), table.options.runout, lower)
        upper = np.where(beyond, np.inf, upper)
        cast.note(f"Took {counted(beyond.sum(), 'row')} at the runout, or blank, as censored.")
    return lives if lower is lives.lower else replace(lives, lower=lower, upper=upper)


def _with_twin(cast: Casting, name: str, numbers: Numbers) -> Numbers:
    twin = None if cast.request.all_failed else marked_twin(cast, name)
    if twin is None:
        return numbers
    marked = cast.table.parse(twin)
    cast.give(twin, "side", "the same numbers, with their signs")
    below = (marked.lower == -np.inf) | marked.unreadable
    upper = _bounded(cast, name, numbers.upper, below, "<")
    upper = np.where(marked.upper == np.inf, np.inf, upper)
    return replace(numbers, lower=np.where(below, -np.inf, numbers.lower), upper=upper)


def with_status(cast: Casting, found: Candidates | None, lives: Lifetimes) -> Lifetimes:
    if found is None:
        return lives
    name, found = lives.name, found.about(cast, lives.name)
    for signs in found.signs:
        status = states.read_signs(cast, signs)
        states.adopt(cast, status, "side")
        lives = _censor(cast, lives, status, overrules=True)
    chosen = states.choose_status(cast, found, name if name in cast.table.names else "")
    if chosen is None:
        return lives
    if _repeats_marks(lives, chosen):
        cast.give(chosen.name, "status", "agrees with the marked cells")
        return lives
    if not chosen.meanings:
        raise questions.about_values(cast, chosen, name if name in cast.table.names else "")
    chosen = questions.settle_side(cast, chosen, name, lives.lower[cast.table.sampled])
    states.adopt(cast, chosen)
    if name in names.INSPECTION and chosen.having(Kind.FAILED) and not chosen.having(Kind.LEFT):
        cast.doubt(
            f"The failures were taken to happen exactly at the times in {shown(name)}. If they "
            "were only found then, add a column 'last inspected' with the time of the inspection "
            "before, or 0."
        )
    return _censor(cast, lives, chosen)


def _repeats_marks(lives: Lifetimes, status: Status) -> bool:
    """Whether a flag whose meaning is open picks out the very cells that are marked."""
    marked = lives.lower < lives.upper
    if not marked.any() or (status.meanings and not status.having(Kind.CENSORED)):
        return False
    return any(
        ((status.rows_of(word) == marked) | ~lives.known).all() for word in set(status.words)
    )


def _censor(cast: Casting, lives: Lifetimes, status: Status, overrules: bool = False) -> Lifetimes:
    table, kinds, name = cast.table, status.kinds(), lives.name
    lower, upper = lives.lower, lives.upper
    marked = lower < upper
    if marked.any():
        at_odds = (upper == np.inf) & (kinds == Kind.FAILED) & marked
        if at_odds.any() and not overrules and name in table.names:
            complaint = (
                ", which is censored, but its status says that it failed. Correct one of them."
            )
            raise table.error(name, int(at_odds.argmax()), complaint)
        # A survivor that was last seen within a range was seen at its end.
        in_range = marked & np.isfinite(lower) & np.isfinite(upper) & (kinds == Kind.RIGHT)
        lower = np.where(in_range, upper, lower)
        kinds = np.where(marked & ~in_range, Kind.FAILED, kinds)
    if (kinds == Kind.INTERVAL).any():
        raise table.error(
            status.name,
            int(np.argmax(kinds == Kind.INTERVAL)),
            f", but only {shown(name)} was found to bound it. Name the start of each interval with "
            f"{cast.flag('column', ...)} and its end with {cast.flag('upper', ...)}.",
        )
    if status.having(Kind.LEFT):
        upper = _bounded(cast, name, upper, kinds == Kind.LEFT, "<")
        lower = np.where(kinds == Kind.LEFT, -np.inf, lower)
    if status.having(Kind.RIGHT):
        lower = _bounded(cast, name, lower, kinds == Kind.RIGHT, ">")
        upper = np.where(kinds == Kind.RIGHT, np.inf, upper)
    if not kinds.all():
        upper = np.where(kinds == Kind.UNKNOWN, np.nan, upper)
    return replace(lives, lower=lower, upper=upper)


def _bounded(cast: Casting, name: str, values: Floats, rows: Mask, side: str) -> Floats:
    """Give the censored rows that have no number their bound, or ask for it."""
    table = cast.table
    lacking = rows & (~(values > 0) if side == "<" else np.isnan(values))
    if not lacking.any() or name not in table.names:
        return values
    bound = table.detection_limit(name) if side == "<" else table.options.runout
    values = np.where(lacking, np.nan if bound is None else bound, values)
    still = lacking & np.isnan(values)
    # A subject with no follow-up at all holds no information, and is only missing.
    if still.any() and (side == "<" or 2 * still.sum() > rows.sum()):
        raise table.unbounded(name, int(still.argmax()), side)
    return values


def _with_failure_dates(cast: Casting, lives: Lifetimes) -> Lifetimes:
    """A date of failure that is blank for some units is their status."""
    for name in [] if cast.request.all_failed else cast.free(names.FAILURE_DATE):
        if cast.has_dates(name) and lives.name in names.TIMED:
            codes, cells = cast.table.distinct(name)
            failed = np.array([is_date(cell) for cell in cells])[codes]
            if not failed.all():
                cast.give(name, "status", "a date as failed and a blank as censored")
                return replace(lives, upper=np.where(failed, lives.upper, np.inf))
    return lives
