"""Ask about a column whose values suggest a role, though its name does not."""

from __future__ import annotations

import numpy as np

from pybsr._files import vocabulary as names
from pybsr._files import words as known
from pybsr._files.cells import listed, shown
from pybsr._files.roles import codes, counts, questions
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.kinds import Status
from pybsr._files.roles.lifetimes import Lifetimes
from pybsr._files.roles.status import is_binary, words_in
from pybsr.errors import DataError


def look_for_status(cast: Casting, time: str) -> None:
    """A status may go by any name, in any language."""
    table, asked = cast.table, list[Status]()
    is_timed = names.is_timed(time) or time == "V1"
    for name in cast.free():
        words, is_text = words_in(table, name), not table.is_numeric(name)
        is_group = name in names.GROUP and name not in names.MODE
        if not 1 < len(words) < (20 if is_text else 4) or name in names.CONDITION:
            continue
        status = Status.of(cast, name)
        if len(words) < len(table) - 1 and questions.stopped_word(cast, status, time) is not None:
            asked.insert(0, status)
        elif _may_be_status(name, words, is_timed, is_text) and not is_group:
            asked.append(status)
        elif 2 in (len(words), len(words - {""})) and not is_group:
            are_labels = is_text and all(len(word) == 1 or word[-1:].isdigit() for word in words)
            say = cast.doubt if is_timed and not are_labels else cast.note
            flag = cast.flag("event", name)
            say(f"Did not use {shown(name)}. If it says which units failed, give {flag}.")
    if asked:
        raise _ask_about_status(cast, asked, time)


def _may_be_status(name: str, words: set[str], is_timed: bool, is_text: bool) -> bool:
    has_survivors = any(codes.denies(word) or word in known.RUNNING - {"s"} for word in words)
    if name in names.MODE:
        return has_survivors or (is_timed and "" in words)
    if name in names.OUTCOME and is_text:
        return has_survivors or is_timed
    has_denial = any(f"{no} {word}" in words for word in words for no in ("no", "not"))
    return is_timed and (is_binary(words) or has_denial or words == {*codes.SIDES})


def _ask_about_status(cast: Casting, found: list[Status], time: str) -> DataError:
    status, others = found[0], listed(other.name for other in found[1:])
    if set(status.words) == {*codes.SIDES}:
        question = f"If so, give {cast.flag('event', status.name)}.{questions.if_all_failed(cast)}"
    else:
        # A word is looked for in every column, but a number or a blank could be in any of them.
        is_traceable = not (others or cast.table.is_numeric(status.name) or "" in status.words)
        question = str(questions.about_values(cast, status, time, name_it=not is_traceable))
    also = f" So may {others}." if others else ""
    return DataError(f"{shown(status.name)} may say which units failed.{also} {question}")


def look_for_end(cast: Casting, time: str, name: str) -> None:
    """Under any names, one interval of a schedule ends where the next one starts."""
    for start, end in ((time, name), (name, time)):
        lower, upper = cast.values(start), cast.values(end)
        wide = (lower < upper) & np.isfinite(upper)
        starts, intervals = set(lower[wide]), set(zip(lower[wide], upper[wide], strict=True))
        is_schedule = 2 < len(starts) >= 0.8 * len(intervals) and wide.mean() > 0.4
        if is_schedule and not (lower > upper).any() and np.isin(upper[wide], lower).mean() >= 0.6:
            raise DataError(
                f"Do {shown(start)} and {shown(end)} bound the time of each failure? If so, give "
                f"{cast.flags(column=start, upper=end)}. If not, give {cast.flag('ignore', name)}."
            )


def look_for_count(cast: Casting, lives: Lifetimes, name: str) -> None:
    """Under any name, counts go with observations that do not repeat."""
    is_known = any(name in kind for kind in (names.CONDITION, names.GROUP, names.LABEL))
    if is_known or names.is_timed(name) or not cast.is_whole(name) or cast.is_flag(name):
        return
    rows, values = cast.table.sampled, cast.values(name)
    lower, upper = lives.lower[rows], lives.upper[rows]
    groups = [cast.table.sample(n) for n in cast.free() if n in names.CONDITION or n in names.GROUP]
    if len(set(zip(lower, upper, *groups, strict=True))) < len(lower) or len(set(values)) < 2:
        return
    has_ones = (values == 1).mean() >= 0.25
    is_grouped = lives.tally["exact"] == 0 and len(lower) < 100
    has_heap = has_ones and values[upper == np.inf].max(initial=0) > 2
    is_histogram = False
    if len(cast.table.names) == 2 and len(lower) > 2 and np.isfinite(lower).all():
        steps = np.diff(lower)
        is_histogram = steps.min() > 0 and (has_ones or np.ptp(steps) < 1e-6 * steps[0])
    if is_grouped or has_heap or is_histogram:
        raise counts.ask(cast, name)


def look_for_survivors(cast: Casting, lives: Lifetimes) -> None:
    """Where there is no status, a survivor may show as a blank, or as the longest time."""
    name, options = lives.name, cast.table.options
    if name in names.FAILURES and np.isnan(lives.lower).any():
        cast.doubt(
            f"The rows with no value in {shown(name)} were left out. If those units did not fail, "
            f"give the age at which the test stopped with {options.template('runout', 'AGE')}."
        )
    distinct, ties = np.unique(cast.filled(name), return_counts=True)
    is_heaped = len(ties) > 3 and ties[-1] > 2 * ties[:-1].max()
    if is_heaped and name in names.TIMED and lives.weights is None:
        cast.doubt(
            f"The longest time in {shown(name)} is repeated, as when a test is stopped, but every "
            "unit was taken to fail. If those units did not, give "
            f"{cast.flag('runout', float(distinct[-1]))}. {cast.flag('all_failed')} confirms this "
            "reading."
        )
