"""Find the column that says how many units each row stands for."""

from __future__ import annotations

import numpy as np

from pybsr._files import vocabulary as names
from pybsr._files.cells import counted, listed, shown
from pybsr._files.numbers import Floats
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.lifetimes import Lifetimes
from pybsr.errors import DataError


def find_counts(cast: Casting, has_status: bool) -> None:
    if "weights" in cast.given:
        return
    for name in cast.free(names.COUNT):
        if cast.table.few_values(name) == [""]:
            cast.doubt(f"The column {shown(name)} is empty, so each row was taken as one unit.")
    numeric = [name for name in cast.free() if cast.table.is_numeric(name)]
    found = [name for name in numeric if _is_count(cast, name, has_status)]
    plainest = [name for name in found if name in names.COUNT] or found
    if len(plainest) > 1:
        raise DataError(
            f"Several columns may hold the number of units in each row: {listed(plainest)}. "
            f"Choose one, as in {cast.flag('weights', plainest[0])}. If none does, give "
            f"{cast.flag('ignore', plainest)}."
        )
    for name in plainest:
        cast.give(name, "count")
        cast.note(
            f"Took {shown(name)} as the number of units in each row, as "
            f"{cast.flag('weights', name)} does. If it is not, give {cast.flag('ignore', name)}."
        )


def _is_count(cast: Casting, name: str, has_status: bool) -> bool:
    is_plain = name in names.COUNT or (
        has_status
        and name in names.NUMBER_OF
        and name in names.FAILURES
        and name not in names.TIMED
    )
    kinds = (names.MAYBE_COUNT, names.WEIGHT, names.SAMPLING_WEIGHT)
    if not (is_plain or any(name in kind for kind in kinds)) or names.is_share(name):
        return False
    values = cast.filled(name)
    if not cast.is_whole(name):
        is_likely = name in names.SAMPLING_WEIGHT or (is_plain and "column" in cast.given)
        if is_likely and "hz" not in name.lower():
            cast.doubt(
                f"Did not use {shown(name)}, whose values are not whole. {advice(cast, name)}"
            )
        return False
    if "hz" in name.lower() or (name == "F" and "S" in cast.table.names):
        return False
    if not is_plain and _numbers_rows(cast, name):
        return False
    if not _has_other_values(cast, name, is_plain):
        return False
    has_ones, is_distinct = values.min() <= 1, len(np.unique(values)) == len(values)
    ends = (names.START, names.END, names.BEGINNING, names.FINISH, names.CONDITION)
    others = [n for n in cast.measurements() if n != name and not any(n in kind for kind in ends)]
    is_among_many = len(others) + ("column" in cast.given) > 1 and not (has_status or has_ones)
    if not is_plain and (is_among_many or (cast.is_flag(name) and values.min() == 0)):
        return False
    is_numbering = name == cast.table.names[0] or values.max() <= 2 * len(values)
    if name in names.IDENTIFIER and is_distinct and (is_numbering or (np.diff(values) > 0).all()):
        return False
    if name in names.WEIGHT and not has_ones and not any(n in names.START for n in cast.free()):
        return False
    # A test frequency, or a sample size, takes a few values over many rows.
    is_setting = not has_ones and 4 * len(np.unique(values)) <= len(values)
    if is_plain and not (is_setting and names.plain(name).startswith("fr")):
        return True
    # Beside a number of successes, n is that of the trials.
    is_trials = not (has_ones or has_status) and any(
        cast.is_whole(other) and (cast.values(other) <= cast.values(name)).all() for other in others
    )
    if is_setting or is_trials or not _rows_differ(cast, name):
        if not names.is_timed(cast.given.get("column", "time")) and not has_status:
            return False
        raise ask(cast, name)
    return True


def _numbers_rows(cast: Casting, name: str) -> bool:
    """Whether it runs up or down in ones, though it may start again with each group."""
    steps = np.diff(cast.numbers_at(name, slice(200)))
    is_run = len(steps) > 2 and max((steps == 1).mean(), (steps == -1).mean()) > 0.7
    return bool(is_run) or cast.is_sequence(name)


def _has_other_values(cast: Casting, name: str, is_plain: bool) -> bool:
    """Whether there is something else to fit. If not, this column is the measurement."""
    if cast.holder("time") or cast.holder("covariate") in cast.given.values():
        return True
    others = [other for other in cast.measurements() if other != name]
    # In a table of stress against life, N is the number of cycles.
    if (
        not is_plain
        and np.median(cast.filled(name)) >= 1000
        and not any(map(names.is_timed, others))
    ):
        return False
    if others or any(cast.has_ranges(other) or cast.has_dates(other) for other in cast.free()):
        return True
    steps = [other for other in cast.free() if other != name and cast.is_sequence(other)]
    steps = [step for step in steps if step not in names.IDENTIFIER and step not in names.LABEL]
    if steps and is_plain and len(cast.free()) == 2:
        raise DataError(
            f"Does {shown(name)} say how often each value of {shown(steps[0])} was seen? If so, "
            f"give {cast.flag('weights', name)}. If it holds the measurements, give "
            f"{cast.flag('column', name)}."
        )
    return False


def _rows_differ(cast: Casting, name: str) -> bool:
    """In a table with counts, equal observations mostly share a row."""
    table = cast.table
    others = [other for other in table.names if other != name and not cast.is_identifier(other)]
    rows = list(zip(*(table.sample(other) for other in others), strict=True))
    is_wide = len([other for other in cast.measurements() if other not in names.CONDITION]) > 4
    return not is_wide and len(set(rows)) >= 0.9 * len(rows)


def advice(cast: Casting, name: str) -> str:
    return (
        f"If it holds the number of units in each row, give {cast.flag('weights', name)}. "
        f"If not, give {cast.flag('ignore', name)}."
    )


def ask(cast: Casting, name: str) -> DataError:
    return DataError(f"Is the column {shown(name)} a count? {advice(cast, name)}")


def read_counts(cast: Casting, lives: Lifetimes | None) -> Floats | None:
    name = cast.holder("count")
    if name is None:
        return None
    counts = cast.table.exact(name)
    needed = np.ones(len(counts), dtype=bool) if lives is None else lives.known
    blank = np.isnan(counts) & needed
    if "weights" not in cast.given and blank.any():
        raise cast.table.error(
            name,
            int(blank.argmax()),
            ", though it seems to hold the number of units in each row. Fill in each blank. To "
            f"leave such rows out, give {cast.flag('weights', name)}. If it is no count, give "
            f"{cast.flag('ignore', name)}.",
        )
    known = counts if needed.all() and not blank.any() else counts[needed & ~blank]
    cast.give(name, "count", f"{counted(known.sum(), 'unit')} in {counted(len(known), 'row')}")
    return counts
