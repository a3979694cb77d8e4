"""What to ask about a status whose values, or whose side of censoring, are not evident."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pybsr._files import vocabulary as names
from pybsr._files import words as known
from pybsr._files.cells import as_text, listed, shown
from pybsr._files.numbers import Floats
from pybsr._files.roles import codes
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.codes import Kind
from pybsr._files.roles.kinds import Status, quoted
from pybsr._files.roles.lifetimes import share_below
from pybsr.errors import DataError


def if_all_failed(cast: Casting) -> str:
    return f" If every unit failed, give {cast.flag('all_failed')}."


def about_values(cast: Casting, status: Status, time: str = "", name_it: bool = False) -> DataError:
    """With ``name_it``, each answer also names the column, which would not be found otherwise."""
    words, event = set(status.words), {"event": status.name} if name_it else {}
    present = words - {""}
    if len(present) > 1 and not present <= known.YES | known.NO | {"-1", "2", "3"}:
        return _about_words(cast, status, event)
    has_blank = len(present) == 1 and "" in words
    asked = "does a blank mean a failure?" if has_blank else "which value means a failure?"
    stopped = stopped_word(cast, status, time) if time else None
    if stopped is not None:
        asked += (
            f" The rows with {quoted([stopped])} all have the longest time, as survivors would."
        )
    choices = sorted(words if has_blank else present)
    flags = " or ".join(cast.flags(**event, failed=word) for word in choices)
    several = ", once for each that does" if len(choices) > 2 else ""
    nondetects = ""
    if present <= {"0", "1"} and time and not names.is_timed(time) and not name_it:
        nondetects = f" If it flags non-detects, give {cast.flag('censored', 'left')}."
    return DataError(
        f"In the column {shown(status.name)}, {asked} Give {flags}{several}; other values then "
        f"mean that the unit was censored.{nondetects}{if_all_failed(cast)}"
    )


def stopped_word(cast: Casting, status: Status, time: str) -> str | None:
    """The value whose rows all have the longest time, like the units left when a test stops."""
    values = cast.values(time)
    longest = values == np.nanmax(values, initial=-np.inf)
    for word in [] if longest.all() else sorted(set(status.words)):
        own = longest[status.rows_of(word, cast.table.sampled)]
        if len(own) > 1 and own.all():
            return word
    return None


def floor_word(cast: Casting, status: Status, time: str) -> str | None:
    """The value whose rows share the lowest few values, like non-detects at their limits."""
    values = cast.values(time)
    for word in sorted(set(status.words)):
        rows = status.rows_of(word, cast.table.sampled)
        own, rest = (values[chosen & np.isfinite(values)] for chosen in (rows, ~rows))
        is_tied = 0 < 2 * len(set(own)) <= len(own) and len(set(own)) < min(4, len(set(rest)))
        if is_tied and 2 * len(set(rest)) > min(len(rest), 40) and share_below(own, rest) > 0.85:
            return word
    return None


def _about_words(cast: Casting, status: Status, event: dict[str, str]) -> DataError:
    words = status.words
    familiar = set(codes.WORDS) if set(words) & set(codes.WORDS) - {"f"} else known.YES | known.NO
    odd = next((index for index, word in enumerate(words) if word and word not in familiar), 0)
    likely = [
        as_text(cell)
        for cell, word in zip(status.cells, words, strict=True)
        if word not in ("", "0", "c")
        and codes.kind_of(word) in (None, Kind.FAILED)
        and not codes.denies(word)
    ]
    if 0 < len(likely) < min(len(words), 9) and not known.FAILED & set(words):
        advice = f"If {listed(likely)} do, give {cast.flags(**event, failed=likely)}"
    else:
        advice = f"Name each with {cast.flags(**event, failed=...)}"
    return cast.table.error(
        status.name,
        int(np.argmax(status.codes == odd)),
        f", which pybsr does not know as failed or censored. Its values are "
        f"{quoted(status.cells)}. Which of them mean a failure? {advice}; the others then mean "
        f"that the unit was censored.{if_all_failed(cast)}",
    )


def settle_side(cast: Casting, status: Status, time: str, values: Floats) -> Status:
    """Say on which side "censored" lies. ``values`` are the times in the sampled rows."""
    if cast.request.censored == "left":
        return _on_the_left(cast, status)
    if cast.request.censored or not status.having(Kind.CENSORED):
        return status.sided(Kind.RIGHT)
    name, kinds = status.name, status.kinds(cast.table.sampled)
    flagged, others = (
        values[(kinds == kind) & np.isfinite(values)] for kind in (Kind.CENSORED, Kind.FAILED)
    )
    below = share_below(flagged, others)
    at_bottom = len(others) > 0 and flagged.min(initial=np.inf) <= others.min()
    is_low = below > 0.6 or (at_bottom and flagged.max() < others.max())
    says_censored = codes.marks_censoring(name) or bool(known.CENSORED & set(status.words))
    # NADA names each flag of non-detects after its column, as in AsCen.
    is_open = says_censored and (is_low or name.lower().endswith("cen"))
    if not names.is_timed(time) and (is_open or names.is_concentration(time)):
        clue = " They have the lowest values, which suggests non-detects." if is_low else ""
        raise DataError(
            f"On which side are the rows censored that {shown(name)} marks with "
            f"{quoted(status.having(Kind.CENSORED))}?{clue} If the true value is below the one "
            f"given, as for a non-detect, give {cast.flag('censored', 'left')}. If it is above, as "
            f"for a unit that has not failed, give {cast.flag('censored', 'right')}."
        )
    if len(flagged) > 2 and below > (0.95 if time in names.TIMED else 0.7):
        cast.doubt(
            f"The rows that {shown(name)} marks as censored have low values, and were taken as "
            f"right-censored. If they are non-detects, give {cast.flag('censored', 'left')}. "
            f"{cast.flag('censored', 'right')} confirms this reading."
        )
    return status.sided(Kind.RIGHT)


def _on_the_left(cast: Casting, status: Status) -> Status:
    right = {word for word in status.words if status.meanings.get(word) == Kind.RIGHT}
    if plain := sorted(right - known.CENSORED):
        raise DataError(
            f"In {shown(status.name)}, {quoted(list(plain))} means right-censored, so leave out "
            f"{cast.flag('censored', 'left')}."
        )
    meanings = status.meanings | dict.fromkeys(right, Kind.LEFT)
    return replace(status, meanings=meanings).sided(Kind.LEFT)
