"""What the values of a status column mean, where its words and its name leave no doubt."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection
from enum import IntEnum

import numpy as np
import pandas as pd

from pybsr._files import vocabulary as names
from pybsr._files import words as known
from pybsr._files.cells import Cells, key
from pybsr._files.numbers import Floats
from pybsr.errors import DataError


class Kind(IntEnum):
    UNKNOWN = 0
    FAILED = 1
    RIGHT = 2
    LEFT = 3
    INTERVAL = 4
    CENSORED = 5  # on a side that is not said


Meanings = dict[str, Kind]

SIGNS: Meanings = {
    **dict.fromkeys(("<", "<=", "≤", "lt"), Kind.LEFT),
    **dict.fromkeys((">", ">=", "≥", "gt", "+"), Kind.RIGHT),
    **dict.fromkeys(("", "=", "eq"), Kind.FAILED),
}
# J, E and B mark a value that was detected, but is estimated or was also found in a blank.
QUALIFIERS: Meanings = {
    **SIGNS,
    **dict.fromkeys(known.LEFT, Kind.LEFT),
    **dict.fromkeys(("j", "j+", "j ", "e", "b", "d", "detect", "detected"), Kind.FAILED),
}
WORDS: Meanings = {
    **dict.fromkeys(known.FAILED, Kind.FAILED),
    **dict.fromkeys(known.RUNNING, Kind.RIGHT),
    **dict.fromkeys(known.CENSORED, Kind.CENSORED),
    **dict.fromkeys(known.LEFT, Kind.LEFT),
    **dict.fromkeys(known.INTERVAL, Kind.INTERVAL),
}
TELLING = (known.SUSPENDED | known.CENSORED | known.LEFT | known.INTERVAL) - {"c", "nd", "int"}
SIDES: Meanings = {"left": Kind.LEFT, "right": Kind.RIGHT}
_INITIALS: Meanings = {"l": Kind.LEFT, "r": Kind.RIGHT, "i": Kind.INTERVAL, "e": Kind.FAILED}
_PAIRS = ({"d", "a"}, {"d", "c"}, {"f", "p"})
_DENIAL = re.compile(
    r"(?:no|not|non|did not|un(?!der)\w+|kein\w*|lost|other|pending|active|good|still|end|stopped"
    r"|terminated|cancell?ed|aborted|retired|scrapped|replaced|transplant\w*|ongoing)\b"
    r"|.*\b(?:stopped|terminated|aborted|interrupted|discontinued|suspended|withdrawn)\b"
)


def kind_of(word: str) -> Kind | None:
    """What a status means, if it is a known word or holds a telling phrase."""
    return WORDS.get(word) or SIGNS.get(known.side_in(word) or "?")


def qualifier(word: str) -> Kind | None:
    """As ``kind_of``, for a laboratory's codes, which may be strung together as in ``UB``."""
    if known.side_in(word) == "<" or re.fullmatch(r"u[ ,;]*[jbhd*]{0,2}", word):
        return Kind.LEFT
    return QUALIFIERS.get(word)


def legend(name: str) -> Meanings:
    """The codes that a name spells out, as ``status (1 = censored)`` does."""
    pairs = re.findall(r"(-?\b\w) ?[=:] ?([^\W\d]+(?:[ -]cens\w+)?)", key(name))
    pairs += [pair[::-1] for pair in re.findall(r"\b([^\W\d]{3,}) ?= ?(\d)\b", key(name))]
    meanings = WORDS | SIDES
    found = {c: meanings[w] for c, word in pairs if (w := known.word_of(word)) in meanings}
    if len(found) == 1 and set(found) <= {"0", "1"}:
        ((code, kind),) = found.items()
        found["10"[int(code)]] = Kind.CENSORED if kind == Kind.FAILED else Kind.FAILED
    return found


def marks_censoring(name: str) -> bool:
    """Whether "yes" in a column of this name means that the unit did not fail."""
    in_words = name in names.CENSORING_FLAG and name not in names.FAILURE_FLAG
    return in_words or bool(re.search(r"[(\[].*(?<!not )censor", key(name)))


def evident_meanings(name: str, present: Collection[str]) -> Meanings | None:
    """The meaning of each word that is present, or None if that has to be asked."""
    words = set(present) - {""}
    if words and words <= set(spelt := legend(name)):
        return spelt
    if words <= known.YES | known.NO and (words != {"f"} or marks_censoring(name)):
        return _of_yes_and_no(name, words)
    table = WORDS | SIDES | {sign: kind for sign, kind in SIGNS.items() if sign}
    if words & {"r", "i"}:
        table |= _INITIALS
    if words in _PAIRS:
        table |= {"d": Kind.FAILED, "a": Kind.RIGHT, "p": Kind.RIGHT}
    if words == {"x"} and name in names.NOT_FAILED_FLAG:
        return {"x": Kind.RIGHT}
    table |= {word: kind for word in words - set(table) if (kind := kind_of(word))}
    # Beside "dead", "left" may mean that the subject left the study.
    is_side = marks_censoring(name) or words & {"right", *known.OBSERVED, *TELLING}
    if not words <= set(table) or ("left" in words and not is_side):
        return None
    found = {word: table[word] for word in words}
    if words & (known.FAILED - known.OBSERVED) or Kind.LEFT in found.values():
        return {w: Kind.RIGHT if kind == Kind.CENSORED else kind for w, kind in found.items()}
    return found


def _of_yes_and_no(name: str, words: set[str]) -> Meanings | None:
    if name in names.NONDETECT_FLAG:
        yes, no = Kind.LEFT, Kind.FAILED
    elif name in names.DETECT_FLAG:
        yes, no = Kind.FAILED, Kind.LEFT
    elif not marks_censoring(name):
        yes, no = Kind.FAILED, Kind.CENSORED
    elif words & {"0", "1"} and (name not in names.NOT_FAILED_FLAG or "cens" in name.lower()):
        return None  # The conventions for a censoring code of 1 are opposite.
    else:
        yes, no = Kind.RIGHT if name in names.NOT_FAILED_FLAG else Kind.CENSORED, Kind.FAILED
    return {word: yes if word in known.YES else no for word in words}


def denies(word: str) -> bool:
    """Whether a word that is not known, such as "no leak", may well mean a survivor."""
    return _DENIAL.match(word) is not None


def in_remarks(words: Collection[str]) -> Meanings | None:
    """Remarks single out the censored rows. None if one leaves it open, as "stopped" does."""
    found = {word: kind_of(word) for word in words}
    if any(denies(word) for word, kind in found.items() if kind is None):
        return None
    meanings = {word: kind or Kind.FAILED for word, kind in found.items()}
    return meanings if set(meanings.values()) != {Kind.FAILED} else None


def failure_modes(name: str, present: Collection[str]) -> list[str]:
    """The words that name how a unit failed, beside one that can only mean that it did not."""
    words = set(present) - {""}
    survivors = known.SUSPENDED | known.CENSORED - {"c"}
    if name in names.MODE:
        survivors = known.RUNNING | known.CENSORED
    modes = sorted(words - survivors)
    # Beside a plain "failed", an unknown word is no mode. Nor is a slip of the pen.
    is_unclear = any(
        mode in ("f", "fail", "failed", "failure", "dead", "died", "death", "event", *SIDES)
        or kind_of(mode) not in (None, Kind.FAILED)
        or (denies(mode) and not (name in names.MODE and mode in ("other", "unknown")))
        or (mode.isdecimal() and name not in names.MODE)
        or difflib.get_close_matches(mode, words & survivors, 1, 0.75)
        for mode in modes
    )
    return modes if words & survivors and not is_unclear else []


def as_events(cells: Cells, name: str) -> Floats:
    """1 for a failure, 0 for a unit that is still running and NaN for a blank, from words."""
    rows, distinct = pd.factorize(cells)
    words = [known.word_of(str(cell)) for cell in distinct]
    modes = failure_modes(name, words)
    meanings = evident_meanings("event" if set(words) <= {"0", "1"} else name, words) or {}
    if modes and not meanings:
        meanings = {word: Kind.FAILED if word in modes else Kind.RIGHT for word in words if word}
    events = {Kind.FAILED: 1.0, Kind.RIGHT: 0.0, Kind.CENSORED: 0.0}
    odd = [i for i, word in enumerate(words) if word and meanings.get(word) not in events]
    if odd:
        index = next((i for i in odd if WORDS.get(words[i]) not in events), odd[0])
        row = int(np.argmax(rows == index)) + 1
        raise DataError(
            f"'event' must say failed or censored, but row {row} is {distinct[index]!r:.60}. Give "
            "True for each failure, as in status == 'leak'. For left or interval censoring, give "
            "upper=, or pass the table from pybsr.read in place of x.",
            row,
        )
    values = [events[meanings[word]] if word else np.nan for word in words]
    return np.array([*values, np.nan])[rows]
