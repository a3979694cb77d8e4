"""Choose the column of times, or the two that bound an interval."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from pybsr._files import vocabulary as names
from pybsr._files.cells import listed, shown
from pybsr._files.numbers import PLAIN
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.status import Candidates, owner_of
from pybsr._files.words import spelt_out, stand_in
from pybsr.errors import DataError


def find_interval(cast: Casting) -> tuple[str, str] | None:
    """The columns that hold a start and an end, if they are what is to be fitted."""
    column, upper = cast.given.get("column"), cast.given.get("upper")
    if "origin" in cast.given or (column and upper):
        return (column, upper) if column and upper else None
    pool = [n for n in cast.table.names if n in (column, upper) or n in cast.free()]
    pool = [name for name in pool if cast.table.is_numeric(name) and name not in names.ENTRY]
    starts = [n for n in pool if (n in names.START or n in names.BEGINNING) and n != upper]
    ends = [upper] if upper else [n for n in pool if n in names.END or n in names.FINISH]
    pairs = [(a, b) for a in starts for b in ends if a != b and are_ordered(cast, a, b)]
    pairs = [pair for pair in pairs if upper or not all(map(cast.is_flag, pair))]
    pairs = pairs or _half_named(cast, pool, starts, ends)
    pairs = [pair for pair in pairs if column in (None, *pair)]
    if upper and len(pairs) != 1:
        return choose_time(cast, None), upper
    pairs = [pair for pair in pairs if upper or _is_response(cast, pair)]
    return pairs[0] if len(pairs) == 1 else None


def _half_named(
    cast: Casting, pool: list[str], starts: list[str], ends: list[str]
) -> list[tuple[str, str]]:
    """Pairs such as ``last inspected`` and ``hours``, or ``time`` and ``upper``."""
    times = [name for name in pool if names.is_timed(name) or name == cast.given.get("column")]
    pairs = [(a, b) for a in starts for b in times if a in names.START and len(a) > 1]
    pairs += [(a, b) for a in times for b in ends if b in names.END or b.endswith("2")]
    # One letter, as in Solar.R, says too little of a column beside one that is no time.
    pairs = [
        (a, b)
        for a, b in pairs
        if names.is_timed(a) or names.is_timed(b) or len(names.plain(b).split()[-1]) > 1
    ]
    return [
        (a, b)
        for a, b in dict.fromkeys(pairs)
        if a != b and are_ordered(cast, a, b) and looks_like_intervals(cast, a, b)
    ]


def are_ordered(cast: Casting, start: str, end: str) -> bool:
    """A slip or two must not hide an interval, and 0 or -1 may stand for an open end."""
    lower, upper = cast.values(start), cast.values(end)
    both = ~np.isnan(lower) & (upper > 0)
    return bool((lower > upper)[both].sum() <= (both.sum() + 1) // 5)


def looks_like_intervals(cast: Casting, start: str, end: str) -> bool:
    """Whether some are open or of no width, or one begins where another ends."""
    lower, upper = cast.values(start), cast.values(end)
    is_open = (np.isfinite(lower) != np.isfinite(upper)) | (upper <= 0)
    return bool(is_open.any() or (lower == upper).any() or np.isin(upper, lower).mean() >= 0.5)


def _is_response(cast: Casting, pair: tuple[str, str]) -> bool:
    """Not so the least and the greatest load, or the limits round an estimate."""
    start, end = pair
    others = [name for name in cast.measurements() if name not in pair]
    lower, upper = cast.values(start), cast.values(end)
    if any(((lower <= cast.values(n)) & (cast.values(n) <= upper)).all() for n in others):
        return "column" in cast.given and start not in names.EXTREME
    if start in names.EXTREME or start in names.CONDITION:
        return cast.holder("count") is not None and not any(n in names.TIMED for n in others)
    return "column" in cast.given or not any(n in names.LIFETIME for n in others)


def choose_time(cast: Casting, status: Candidates | None, has_counts: bool = False) -> str:
    if "column" in cast.given:
        return cast.given["column"]
    found = _without_twins(cast, cast.measurements())
    flags = [name for name in found if cast.is_flag(name)]
    found = [name for name in found if name not in names.LIMIT and name not in flags] or found
    found = [name for name in found if np.unique(cast.filled(name)).size > 1] or found
    if has_counts:
        found = [n for n in cast.free() if names.is_timed(n) and cast.table.is_numeric(n)] or found
    found = found or [name for name in cast.free() if cast.has_ranges(name)]
    if not found and (status or has_counts or cast.holder("count")):
        found = [n for n in cast.free() if cast.is_sequence(n) and n not in names.IDENTIFIER]
    if not found and len(cast.free()) == 1:
        return cast.free()[0]
    is_life_test = bool(
        status or flags or has_counts or cast.holder("count") or "upper" in cast.given
    )
    for narrow in _preferences(cast, status, found, is_life_test):
        if len(found) > 1:
            found = [name for name in found if narrow(name)] or found
    if len(found) != 1:
        raise _which(cast, found, is_life_test)
    return found[0]


def _preferences(
    cast: Casting, status: Candidates | None, found: list[str], is_life_test: bool
) -> list[Callable[[str], bool]]:
    """Each narrows the choice, unless no column meets it."""

    def is_setting(name: str) -> bool:
        values = cast.filled(name)
        repeats = 2 * len(np.unique(values)) <= len(values)
        return (
            name in names.LABEL
            or name in names.MODE
            or name in names.ENTRY
            or name in names.CUTOFF
            or (name in names.GROUP and repeats)
            or (name in names.CONDITION and (repeats or is_life_test or bool(lives)))
            or (cast.is_years(name) and name not in names.LIFETIME)
            or (bool(cast.holder("count")) and follows_from_counts(name))
        )

    flags = status.flags + status.signs if status else []
    owners = {owner_of(flag, found) for flag in flags}
    lives = [name for name in found if name in names.LIFETIME and name in names.NEVER_A_CLOCK]
    lives += [name for name in found if name == "N"]
    entry = cast.given.get("entry") or next(iter(cast.free(names.ENTRY)), None)
    rules: list[Callable[[str], bool]] = [
        lambda name: name in owners and None not in owners,
        lambda name: not is_setting(name),
        lambda name: name in lives,
    ]
    if not (
        any(name in names.TIMED for name in found) and any(f in names.FAILURE_FLAG for f in flags)
    ):
        rules.insert(2, lambda name: _has_marks(cast, name) or bool(marked_twin(cast, name)))
    if entry and cast.table.is_numeric(entry):
        rules.insert(2, lambda name: are_ordered(cast, entry, name))
        rules.insert(3, lambda name: name in names.EXIT)
    is_laboratory = any(flag in names.NONDETECT_FLAG or flag in names.DETECT_FLAG for flag in flags)
    if status and (status.signs or is_laboratory or any(map(names.is_concentration, found))):
        rules += [names.is_concentration, lambda name: name in names.RESULT]
    elif is_life_test:
        timed = [name for name in found if name in names.TIMED]
        # Among the times of many events, "time" may be only that of the visit.
        rules.append(lambda name: name in names.LIFETIME and (len(timed) < 4 or len(name) > 4))
        rules.append(lambda name: name in timed or names.plain(name) in ("t", "week", "day"))
    return rules


def follows_from_counts(name: str) -> bool:
    return names.is_share(name) or (name in names.CUMULATIVE and name not in names.TIMED)


def _has_marks(cast: Casting, name: str) -> bool:
    """Whether some cells are like ``<5``, ``5 U`` or ``ND``."""
    cells = [] if cast.table.is_floats(name) else map(str, set(cast.table.sample(name)))
    others = [cell for cell in cells if not PLAIN["."].fullmatch(cell)]
    return any((spelt_out(c) or c).startswith("<") or stand_in(c) == "<" for c in others)


def marked_twin(cast: Casting, name: str) -> str | None:
    """A column with the same numbers and their signs, as ``<5`` beside ``5``."""
    values = cast.values(name)
    for other in cast.free():
        if other != name and cast.table.is_numeric(other) and _has_marks(cast, other):
            twin = cast.values(other)
            if ((twin == values) | np.isnan(twin)).all() and not _has_marks(cast, name):
                return other
    return None


def _without_twins(cast: Casting, found: list[str]) -> list[str]:
    twins = {marked_twin(cast, name) for name in found} if len(found) < 50 else set()
    return [name for name in found if name not in twins]


def _which(cast: Casting, found: list[str], is_life_test: bool) -> DataError:
    table = cast.table
    problem = f"several columns of numbers ({listed(found)})" if found else "no measurements"
    middles = [np.median(values) for name in found if len(values := cast.filled(name))]
    is_block = (
        len(found) == len(table.names) > 1
        and not any(names.is_familiar(name) for name in found if not name[-1].isdigit())
        and bool(max(middles, default=0) < 3 * min(middles, default=0))
    )
    other = f" If they are one sample, give {cast.flag('stack')}." * (is_block and not is_life_test)
    if len(found) == 2 and are_ordered(cast, *found):
        if all(map(cast.is_years, found)):
            ends = cast.flags(column=found[1], origin=found[0])
            other = f" To fit the years between the two, give {ends}."
        elif looks_like_intervals(cast, *found) and not np.greater(*map(cast.values, found)).any():
            ends = cast.flags(column=found[0], upper=found[1])
            other = f" If each value lies between the two, give {ends}."
    return DataError(
        f"The file seems to have {problem}. Choose one with {cast.flag('column', ...)}; its "
        f"columns are {listed(table.names)}.{other}"
    )


def ask_about_pair(cast: Casting, start: str, end: str) -> DataError:
    return DataError(
        f"What are {shown(start)} and {shown(end)}? If each failure lies between them, give "
        f"{cast.flags(column=start, upper=end)}. If a unit was watched from the one age to the "
        f"other, give {cast.flags(column=end, entry=start)}. If its life is their difference, give "
        f"{cast.flags(column=end, origin=start)}."
    )
