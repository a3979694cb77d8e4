"""Ask about a column whose values suggest a role, though its name does not."""

from __future__ import annotations

import numpy as np

from pybsr._files import vocabulary as names
from pybsr._files import words as known
from pybsr._files.cells import listed, shown
from pybsr._files.roles import codes, counts, questions
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.kinds import Status, quoted
from pybsr._files.roles.lifetimes import Lifetimes
from pybsr._files.roles.status import is_binary, words_in
from pybsr.errors import DataError

# CM and PM are corrective and preventive maintenance.
_SUSPECT = ({*codes.SIDES}, {"cm", "pm"}, {"-1", "0", "1"})


def look_for_status(cast: Casting, time: str) -> None:
    """A status may go by any name, in any language."""
    table, asked = cast.table, list[Status]()
    is_timed = names.is_timed(time) or time in ("V1", "N")
    for name in cast.free():
        words, is_text = words_in(table, name), not table.is_numeric(name)
        is_group = name in names.GROUP and name not in names.MODE
        most = 2000 if name in names.REMARK else 20 if is_text or name in names.MODE else 4
        if not 1 < len(words) < most or name in names.CONDITION:
            continue
        if not is_text and "" in words and not cast.is_flag(name):
            continue
        status = Status.of(cast, name)
        if len(words) == 2 and not (is_timed or is_group):
            _look_for_nondetects(cast, status, time)
        is_coded = (is_timed and "f" in words and words <= set("frlisc")) or (
            cast.holder("count") and not is_group and {"0"} < words <= {"-1", "0", "1", "2"}
        )
        may_stop = len(words) < (len(table) - 1 if is_timed else min(3, len(table) - 1))
        if may_stop and questions.stopped_word(cast, status, time) is not None:
            asked.insert(0, status)
        elif is_coded or (not is_group and _may_be_status(name, words, is_timed, is_text)):
            asked.append(status)
        elif 2 in (len(words), len(words - {""})) and not is_group:
            are_labels = is_text and all(len(word) == 1 or word[-1:].isdigit() for word in words)
            say = cast.doubt if is_timed and not are_labels else cast.note
            flag = cast.flag("event", name)
            say(f"Did not use {shown(name)}. If it says which units failed, give {flag}.")
    if asked:
        raise _ask_about_status(cast, asked, time)


def _look_for_nondetects(cast: Casting, status: Status, time: str) -> None:
    low = questions.floor_word(cast, status, time)
    if low is not None:
        (other,) = set(status.words) - {low}
        raise DataError(
            f"The rows with {quoted([low])} in {shown(status.name)} share the lowest values. If "
            f"they are non-detects, give "
            f"{cast.flags(event=status.name, failed=other, censored='left')}. If not, give "
            f"{cast.flag('ignore', status.name)}."
        )


def _may_be_status(name: str, words: set[str], is_timed: bool, is_text: bool) -> bool:
    has_survivors = any(codes.denies(word) or word in known.RUNNING - {"s"} for word in words)
    if name in names.MODE:
        return has_survivors or (is_timed and bool(words & {"", "0", "s", "c"}))
    if name in names.REMARK:
        return is_timed and has_survivors
    if name in names.OUTCOME and is_text:
        return has_survivors or is_timed
    has_denial = any(f"{no} {word}" in words for word in words for no in ("no", "not"))
    is_telling = any(len(word) > 2 and word in codes.WORDS for word in words)
    return is_timed and (is_binary(words) or has_denial or is_telling or words in _SUSPECT)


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


def _may_count(cast: Casting, name: str) -> bool:
    is_known = any(name in kind for kind in (names.CONDITION, names.GROUP, names.LABEL, names.MODE))
    return cast.is_whole(name) and not (is_known or names.is_timed(name) or cast.is_flag(name))


def look_for_count(cast: Casting, lives: Lifetimes, name: str) -> None:
    """Under any name, counts go with observations that do not repeat."""
    if not _may_count(cast, name):
        return
    rows, values = cast.table.sampled, cast.values(name)
    lower, upper = lives.lower[rows], lives.upper[rows]
    groups = [cast.table.sample(n) for n in cast.free() if n in names.CONDITION or n in names.GROUP]
    if len(set(zip(lower, upper, *groups, strict=True))) < 0.9 * len(lower) or len(set(values)) < 2:
        return
    has_ones = (values == 1).mean() >= 0.25
    is_grouped = lives.tally["exact"] == 0 and len(lower) < 100
    most = [np.nanmax(values[chosen], initial=0) for chosen in (upper < np.inf, upper == np.inf)]
    is_named = name in names.NUMBER_OF and name not in names.AT_RISK and 0 < np.nanmin(values) < 10
    has_heap = most[1] > 2 and (has_ones or is_named or 0 < 3 * most[0] <= most[1])
    is_histogram = False
    if len(cast.table.names) == 2 and len(lower) > 2:
        steps = np.diff(np.where(np.isfinite(lower), lower, upper))
        is_classes = has_ones or np.ptp(steps) < 1e-6 * steps[0] or (lower < upper)[[0, -1]].any()
        is_histogram = bool(steps.min() > 0 and is_classes)
    if is_grouped or has_heap or is_histogram:
        raise counts.ask(cast, name)


def look_for_tally(cast: Casting, lives: Lifetimes, name: str) -> None:
    """Numbers or shares of units, in a layout that is not read."""
    is_outcome = name in names.FAILURES or name in names.SURVIVORS
    ignore = f"If it has no bearing on the fit, give {cast.flag('ignore', name)}."
    if cast.holder("status") or names.is_timed(name):
        return
    if names.is_share(name):
        total = cast.filled(name).sum()
        is_whole = min(abs(total - 1), abs(total / 100 - 1)) < 0.015
        if not cast.holder("count") and (is_whole or is_outcome or name in names.CUMULATIVE):
            raise DataError(
                f"The column {shown(name)} seems to hold shares of the units, and a fit needs "
                f"their numbers. Replace it by a column of those. {ignore}"
            )
        return
    if name in names.CUMULATIVE or name in names.MODE or not names.is_timed(lives.name):
        return
    if lives.rows is not None or lives.name not in cast.table.names:
        is_tally = name in names.SURVIVORS
    else:
        # Under any name, a life table has zeros beside times that rise.
        is_rising = len(cast.table) > 2 and bool((np.diff(cast.values(lives.name)) > 0).all())
        is_tally = is_outcome or (is_rising and _may_count(cast, name) and 0 in cast.values(name))
    if is_tally and cast.is_whole(name):
        raise DataError(
            f"The column {shown(name)} seems to count units, in a layout that is not read. Give "
            "the numbers at each time in one column 'failed' and one 'censored', or give each "
            f"count a row with its status. {ignore}"
        )


def look_for_origin(cast: Casting, time: str, name: str) -> None:
    """A calendar year is no age."""
    if name in names.ORIGIN and cast.is_years(name) and cast.is_years(time):
        raise DataError(
            f"Is each age counted from the year in {shown(name)}? If so, give "
            f"{cast.flag('origin', name)}. If not, give {cast.flag('ignore', name)}."
        )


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
    is_round = np.array([float(f"{time:.0e}") == time for time in distinct[-20:]])
    is_limit = len(ties) > 3 and is_round[-1] and is_round[:-1].mean() < 0.2
    is_limit = is_limit and (ties[-1] > 1 or distinct[-1] >= 1e6)
    confirm = f"{cast.flag('all_failed')} confirms this reading."
    if lives.weights is not None:
        return
    if (is_heaped or is_limit) and (name in names.TIMED or name == "N"):
        cast.doubt(
            f"The longest time in {shown(name)} is {'repeated' if ties[-1] > 1 else 'round'}, as "
            "when a test is stopped, but every unit was taken to fail. If those units did not, "
            f"give {cast.flag('runout', float(distinct[-1]))}. {confirm}"
        )
    if len(ties) > 3 and ties[0] > 2 * ties[1:].max() and names.is_concentration(name):
        cast.doubt(
            f"The lowest value of {shown(name)} is repeated, as when it stands for non-detects, "
            f"but was taken as measured. If it does, give "
            f"{options.template('detection_limit', 'LIMIT')}. {confirm}"
        )
