"""Read a status column as each row's kind of observation, or ask what its values mean."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from pybsr._files import vocabulary as names
from pybsr._files import words as known
from pybsr._files.cells import Cell, as_text, listed, shown
from pybsr._files.roles import codes
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.codes import Kind, Meanings
from pybsr._files.roles.lifetimes import share_below
from pybsr._files.roles.status import Candidates, is_named_status, status_words
from pybsr.errors import DataError

Kinds = NDArray[np.int8]
_SAID = {
    Kind.FAILED: "failed",
    Kind.INTERVAL: "failed in the interval",
    Kind.LEFT: "left-censored",
    Kind.RIGHT: "censored",
    Kind.CENSORED: "censored",
}


@dataclass(frozen=True)
class Status:
    """A column's different cells with their words, and which of them each row has."""

    name: str
    codes: NDArray[np.integer]
    cells: list[Cell]
    words: list[str]
    meanings: Meanings

    @classmethod
    def of(cls, cast: Casting, name: str) -> Status:
        found, cells = cast.table.calculated(name)
        return cls(name, found, list(cells), status_words(cast.table, name, list(cells)), {})

    def kinds(self, rows: slice = slice(None)) -> Kinds:
        kinds = [self.meanings.get(word, Kind.UNKNOWN) for word in self.words]
        return np.asarray(np.array(kinds, np.int8)[self.codes[rows]])

    def having(self, *kinds: Kind) -> list[Cell]:
        pairs = zip(self.cells, self.words, strict=True)
        return [cell for cell, word in pairs if self.meanings.get(word) in kinds]

    def sided(self, side: Kind) -> Status:
        found = {w: side if kind == Kind.CENSORED else kind for w, kind in self.meanings.items()}
        return replace(self, meanings=found)

    def rows_of(self, word: str, rows: slice = slice(None)) -> NDArray[np.bool_]:
        return np.asarray(np.array([other == word for other in self.words])[self.codes[rows]])

    def describe(self) -> str:
        groups = {
            said: self.having(*(k for k in _SAID if _SAID[k] == said)) for said in _SAID.values()
        }
        if groups["left-censored"] and not groups["failed in the interval"]:
            groups = {"exact": groups.pop("failed"), **groups}
        if groups["left-censored"]:
            groups["right-censored"] = groups.pop("censored")
        parts = [f"{quoted(cells)} as {said}" for said, cells in groups.items() if cells]
        return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def quoted(cells: list[Cell]) -> str:
    return listed(cells).replace("''", "a blank")


def choose_status(cast: Casting, found: Candidates, time: str) -> Status | None:
    """The one column to go by, with the meanings that are evident or given. It may have none."""
    read = [decode(cast, Status.of(cast, name), time) for name in found.flags]
    if len(read) < 2:
        return read[0] if read else None
    clear = [status for status in read if status.meanings]
    named = [status for status in clear if is_named_status(status.name)]
    telling = named or [s for s in clear if s.name in names.MODE or s.name in names.OUTCOME]
    best = min(telling or read, key=lambda s: (len(s.cells), Kind.CENSORED in s.meanings.values()))
    if not telling or not all(_agree(best, other) for other in read):
        raise DataError(
            f"Several columns may say which units failed: {listed(found.flags)}. Choose one with "
            f"{cast.flag('event', ...)}. If every unit failed, give {cast.flag('all_failed')}."
        )
    for other in read:
        cast.give(other.name, "unused", f"agrees with {shown(best.name)}")
        if other is not best:
            _note_modes(cast, other)
    return best


def _agree(status: Status, other: Status) -> bool:
    """Whether each value of the other column goes with one kind of observation."""
    pairs = np.unique(other.codes.astype(np.int32) * len(Kind) + status.kinds())
    if len(pairs) > len(other.cells):
        return False
    failed = [np.isin(one.kinds(), (Kind.FAILED, Kind.INTERVAL)) for one in (status, other)]
    return not other.meanings or bool((failed[0] == failed[1]).all())


def decode(cast: Casting, status: Status, time: str = "") -> Status:
    request, name, words = cast.request, status.name, set(status.words)
    present = words - {""}
    if request.failed:
        return replace(status, meanings=_given(cast, status))
    meanings = codes.evident_meanings(name, words)
    if name in names.REMARK and not (meanings and "" not in words):
        return replace(status, meanings=codes.in_remarks(words) or {})
    if modes := [] if meanings else codes.failure_modes(name, words):
        meanings = {word: Kind.FAILED if word in modes else Kind.RIGHT for word in present}
    elif present <= {"0", "1"} and names.plain(name) == f"d {names.plain(time)}":
        meanings = {"1": Kind.FAILED, "0": Kind.LEFT}  # ProUCL's detection flag
    elif not meanings and present <= {"0", "1"} and request.censored == "left" and time:
        values, rows = cast.values(time), cast.table.sampled
        # The non-detects have the lower values. If neither code clearly does, 1 means yes.
        is_zero = share_below(*(values[status.rows_of(code, rows)] for code in "01")) > 0.75
        meanings = dict(zip("01" if is_zero else "10", (Kind.LEFT, Kind.FAILED), strict=True))
    kinds = set((meanings or {}).values())
    if meanings and "" in words and (len(present) == 1 or not kinds & {Kind.FAILED, Kind.INTERVAL}):
        # A column that marks only the censored rows leaves the others blank.
        is_telling = codes.marks_censoring(name) or present <= codes.TELLING or kinds == {Kind.LEFT}
        is_plain = is_telling and Kind.FAILED not in kinds and present != {"0"}
        meanings = meanings | {"": Kind.FAILED} if is_plain else None
    return replace(status, meanings=meanings or {})


def _given(cast: Casting, status: Status) -> Meanings:
    typed, words = cast.request.failed, set(status.words)
    failures = set(map(known.word_of, typed))
    if not failures & words:
        raise DataError(
            f"No row of {shown(status.name)} is {listed(typed)}. Its values are "
            f"{listed(status.cells)}."
        )
    for slip in failures - words:
        cast.doubt(f"No row of {shown(status.name)} is {shown(slip)}, which was given as failed.")
    sides = codes.WORDS | (codes.SIDES if "right" in words else {})
    if {"-1", "1"} <= words - failures:
        sides |= {"-1": Kind.LEFT, "1": Kind.RIGHT}
    sides |= {word: kind for word in words - set(sides) if (kind := codes.kind_of(word))}
    if status.name in names.REMARK and words - failures - {""}:
        failures.add("")
    kept = (Kind.LEFT, Kind.RIGHT, Kind.INTERVAL)
    # A blank is the other state where the column marks only one.
    is_state = "" in failures or words - {""} <= failures or status.name in names.MODE
    states = words if is_state else words - {""}
    return {
        word: Kind.FAILED
        if word in failures
        else sides[word]
        if sides.get(word) in kept
        else Kind.CENSORED
        for word in states
    }


def read_signs(cast: Casting, name: str) -> Status:
    status = Status.of(cast, name)
    if odd := [
        c for c, w in zip(status.cells, status.words, strict=True) if not codes.qualifier(w)
    ]:
        cast.doubt(f"The rows with {listed(odd)} in {shown(name)} were taken as measured values.")
    meanings = {word: codes.qualifier(word) or Kind.FAILED for word in status.words}
    return replace(status, meanings=meanings)


def adopt(cast: Casting, status: Status, role: str = "status") -> None:
    cast.give(status.name, role, status.describe())
    cast.note(f"In {shown(status.name)}, took {status.describe()}.")
    _note_modes(cast, status)
    censored = status.having(Kind.LEFT, Kind.RIGHT)
    phrases = [cell for cell in censored if known.word_of(cell) not in codes.WORDS]
    if status.name in names.REMARK and role == "status" and phrases and not cast.request.failed:
        cast.doubt(
            f"The remarks {listed(phrases)} were taken to mark censored rows. If they do not, give "
            f"{cast.flag('ignore', status.name)}."
        )
    if "" in status.words and "" not in status.meanings and status.rows_of("").mean() > 0.25:
        cast.doubt(
            f"Many rows have no value in {shown(status.name)}. If they failed, or did not, fill "
            "it in."
        )


def _note_modes(cast: Casting, status: Status) -> None:
    modes = [as_text(cell) for cell in status.having(Kind.FAILED)]
    is_pooled = codes.failure_modes(status.name, status.words) and not cast.request.failed
    if is_pooled and len(modes) > 1 and status.name not in names.REMARK:
        cast.note(
            f"Pooled the failure modes in {shown(status.name)}: {listed(modes)}. To fit one, with "
            f"the others as censored, give {cast.flag('failed', modes[0])}."
        )
