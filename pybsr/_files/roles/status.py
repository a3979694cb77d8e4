"""Find the columns that say which units failed, or on which side a value is censored."""

from __future__ import annotations

import re
from dataclasses import dataclass

from pybsr._files import vocabulary as names
from pybsr._files import words as known
from pybsr._files.cells import Cell, key, listed, shown
from pybsr._files.roles import codes
from pybsr._files.roles.casting import Casting
from pybsr._files.table import Table
from pybsr.errors import DataError

_CODES = {"-1", "0", "1", "2", "3"}


@dataclass(frozen=True)
class Candidates:
    """``flags`` may each be the status, and ``signs`` hold marks such as ``<``."""

    flags: list[str]
    signs: list[str]

    def about(self, cast: Casting, time: str) -> Candidates:
        """Less the columns that belong to another measurement, as ``ZnCen`` does to ``Zn``."""
        others = [name for name in cast.table.names if name not in self.flags + self.signs]
        owner = {name: owner_of(name, others) for name in self.flags + self.signs}
        own = {name for name in owner if owner[name] == time or name == cast.given.get("event")}
        foreign = {
            name
            for name, other in owner.items()
            if other and name not in own and other in cast.free() and cast.table.is_numeric(other)
        }
        foreign |= {
            name for name in self.signs if not owner[name] and self._astray(cast, name, time)
        }
        kept = [[n for n in found if n not in foreign] for found in (self.flags, self.signs)]
        return Candidates(*([n for n in found if n in own] or found for found in kept))

    def _astray(self, cast: Casting, signs: str, time: str) -> bool:
        """Whether a column of signs, by its place, goes with another measurement."""
        before, after = _neighbours(cast, signs, time)
        if before and after:
            sides = [_neighbours(cast, other, time) for other in self.signs]
            follows = [left is not None for left, right in sides if not (left and right)]
            # A sign is written before its number, and a letter after it.
            is_after = follows[0] if follows else not words_in(cast.table, signs) & {"<", ">"}
            before = before if is_after else None
        partner = before or after
        if partner in (None, time) or len(self.signs) > 1:
            return partner not in (None, time)
        if "column" in cast.given and time not in names.RESULT:
            raise DataError(
                f"Which column do the marks in {shown(signs)} go with? If it is {shown(time)}, "
                f"give {cast.flag('ignore', partner)}. If it is another, give "
                f"{cast.flag('ignore', signs)}."
            )
        return False


def _neighbours(cast: Casting, name: str, time: str) -> tuple[str | None, str | None]:
    """The measurements just before and just after a column."""
    measured = [time, *(n for n in cast.measurements() if n not in names.LIMIT)]
    columns = [None, *(n if n in (name, *measured) else None for n in cast.table.names), None]
    at = columns.index(name)
    return columns[at - 1], columns[at + 1]


def owner_of(flag: str, others: list[str]) -> str | None:
    """The column that a flag is named after."""
    words = r"\b(?:cens?|censor\w*|nd|flag|qual\w*|remark|rmk|status|detect\w*|is|cd|d|r)\b"
    stem = re.sub(rf"{words}|^cens|(?:cen|stat)$| ", "", names.plain(flag))
    joined = {name: names.plain(name).replace(" ", "") for name in others}
    if not stem or stem == names.plain(flag).replace(" ", ""):
        return None
    exact = [name for name in others if joined[name] in (stem, stem + "time")]
    longer = [name for name in others if len(stem) > 2 and joined[name].startswith(stem)]
    suffixed = [name for name in others if re.fullmatch(rf"\D+{stem}", joined[name])]
    return next(iter(exact or longer or (suffixed if stem.isdecimal() else [])), None)


def status_words(table: Table, name: str, cells: list[Cell]) -> list[str]:
    """The word for each of a column's different cells. The empty one is a missing value."""
    absent = set(map(known.word_of, table.options.missing))
    words = list(map(known.word_of, cells))
    # Minitab writes * for a missing value, and printed tables for a censored one.
    absent |= {"*"} if len(set(words) - {""}) > 2 else set()
    if name in names.MODE:
        words = ["unknown" if key(c) == "unknown" else w for c, w in zip(cells, words, strict=True)]
    return ["" if word in absent else word for word in words]


def words_in(table: Table, name: str) -> set[str]:
    """A column's different words, if they are few or are remarks."""
    most = 2000 if name in names.REMARK else 40
    return set(status_words(table, name, table.few_values(name, most)))


def is_binary(words: set[str]) -> bool:
    return bool(words & known.YES and words & known.NO) and words <= {"", *known.YES, *known.NO}


def find_status(cast: Casting) -> Candidates | None:
    """To overlook such a column would bias every life."""
    request, table = cast.request, cast.table
    free = [] if request.all_failed or len(table.names) == 1 else cast.free()
    signs = [name for name in free if _is_signs(table, name)]
    if "event" in cast.given:
        flags = [cast.given["event"]]
    else:
        flags = [name for name in free if name not in signs and _is_status(cast, name)]
        flags = [name for name in flags if name not in names.REMARK] or flags
    if request.failed and "event" not in cast.given:
        wanted = set(map(known.word_of, request.failed))
        others = [name for name in free if not table.is_numeric(name)]
        holding = [name for name in flags if wanted & words_in(table, name)]
        holding = holding or flags or [n for n in others if wanted & words_in(table, n) - {""}]
        if not holding:
            raise ValueError(
                f"{cast.flag('failed', ...)} needs {cast.flag('event', ...)}, the column that "
                f"holds {listed(request.failed)}."
            )
        flags = holding
    elif _are_tallies(cast, flags):
        flags = []
    if not (flags or signs):
        return None
    for name in flags + signs:
        if name not in cast.given.values():
            cast.give(name, "unused", "a status that is not needed")
    return Candidates(flags, signs)


def _is_signs(table: Table, name: str) -> bool:
    if table.is_numeric(name):
        return False
    words = words_in(table, name)
    if words - {"", "="} and words <= set(codes.SIGNS):
        return True
    below = {word for word in words if codes.qualifier(word) == codes.Kind.LEFT}
    if not below:
        return False
    # U may be a label, and ND is North Dakota.
    return name in names.QUALIFIER or (
        all(map(codes.qualifier, words)) and ("" in words or bool(below - {"u"}))
    )


def is_named_status(name: str) -> bool:
    flags = (names.FAILURE_FLAG, names.CENSORING_FLAG, names.NONDETECT_FLAG, names.DETECT_FLAG)
    return any(name in flag for flag in flags) or bool(codes.legend(name))


def _is_status(cast: Casting, name: str) -> bool:
    table = cast.table
    if name in names.ENTRY or cast.has_dates(name) or cast.has_ranges(name):
        return False
    if table.is_numeric(name):
        return _is_coded_status(table, name)
    words = words_in(table, name) - {""}
    if not words:
        return is_named_status(name) and len(set(table.sample(name))) > 2
    if is_named_status(name) or (name in names.EITHER_FLAG and is_binary(words)):
        return True
    if name in names.REMARK:
        return any(word in codes.TELLING or known.side_in(word) for word in words)
    if name in names.FAILURES and is_binary(words):
        return True
    # A column of any name, if its words can mean nothing else. One slip must not hide it.
    familiar = {word for word in words if word in codes.SIDES or codes.kind_of(word)}
    has_both = bool(familiar & known.FAILED and familiar - known.FAILED - {"nd", "int"})
    if name in names.MODE or name in names.OUTCOME:
        return (
            bool(familiar - known.FAILED - {"nd", "c", "s"}) or has_both or words == {*codes.SIDES}
        )
    return len(words) < 20 and (
        bool(words & codes.TELLING)
        or any(map(known.side_in, words))
        or (has_both and len(words - familiar) < 2)
        or words == {"f", "p"}
    )


def _is_coded_status(table: Table, name: str) -> bool:
    plain = names.plain(name)
    is_tally = name in names.NUMBER_OF or plain.endswith(("ures", "ions", "ths"))
    if is_named_status(name) and not is_tally:
        return set() < words_in(table, name) - {""} <= _CODES
    if name in names.FAILURES and not is_tally and not plain.endswith("s"):
        return is_binary(words_in(table, name)) and not names.is_timed(name)
    is_either = name in names.EITHER_FLAG or re.fullmatch(r"d .+|\w+stat", plain) is not None
    return is_either and is_binary(words_in(table, name))


def _are_tallies(cast: Casting, flags: list[str]) -> bool:
    """Whether columns named like ``failed`` and ``censored`` hold small numbers of units."""
    if "event" in cast.given or not all(map(cast.table.is_numeric, flags)):
        return False
    columns = [name for name in cast.free() if cast.table.is_numeric(name)]
    survivors = [name for name in columns if name in names.SURVIVORS]
    failures = [name for name in columns if name in names.FAILURES and name not in survivors]
    tested = [name for name in columns if name in names.TESTED or name in names.AT_RISK]
    if len(failures) != 1 or not set(flags) <= {*failures, *survivors}:
        return False
    if tested or not survivors:
        return bool(tested)
    if names.plain(failures[0]) == "event" and names.plain(survivors[0]) in ("censor", "cens"):
        return False
    return bool((cast.values(failures[0]) + cast.values(survivors[0]) != 1).any())
