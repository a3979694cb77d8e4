"""Columns that say which units failed."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from pybsr._files.cells import MISSING_NUMBER, Cell, key, listed, shown
from pybsr._files.numbers import Floats
from pybsr._files.table import Table
from pybsr.errors import DataError

_FAILED = {
    *("f", "fail", "fails", "failed", "failure", "event", "dead", "died", "death", "broken"),
    *("broke", "fracture", "fractured", "observed", "uncensored", "not censored", "exact"),
    *("ausgefallen", "ausfall", "défaillant", "fallo", "falla", "falha"),
}
_CENSORED = {
    *("s", "c", "cens", "censor", "censored", "right censored", "susp", "suspended", "suspension"),
    *("survived", "survivor", "alive", "running", "working", "runout", "run out", "unfailed"),
    *("not failed", "no failure", "intact", "removed", "withdrawn", "in service", "ok", "pass"),
    *("passed", "zensiert", "censuré", "censurado"),
}
_TELLING = {"censored", "suspended", "suspension", "runout", "run out", "zensiert", "censuré"}
_YES, _NO = {"1", "true", "t", "yes", "y"}, {"0", "false", "f", "no", "n"}
_NAMES_FAILURE = re.compile(
    r"(?:is |has |unit |fail\w* |event |vital |test )?"
    r"(?:status|event|fail|failed|failure|dead|died|death|uncensored|not censored|broken|ausfall)"
    r"(?: (?:status|flag|indicator|code|observed|occurred))?"
)
_NAMES_CENSORING = re.compile(
    r"\b(?:(?:is|right)?(?:cens|censor\w*|censur\w+)|zensiert|cnsr|susp(?:ended|ension)?|run ?out"
    r"|survived|alive|running)\b"
)
_NAMES_EITHER = re.compile(r"delta|observed|state|outcome|result|d|e|f s")


def _word(cell: Cell) -> str:
    word = key(cell)
    if word in MISSING_NUMBER:
        return ""
    return re.sub(r"^(\d+)[.,]0*(?:e\+?0+)?$", r"\1", word).rstrip(".").replace("-", " ")


def _plain_name(name: str) -> str:
    """The words of a name, without any legend in brackets."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"[(\[].*", "", name))
    return " ".join(re.findall(r"[^\W_]+", key(spaced)))


def _legend(name: str) -> set[str] | None:
    """The codes for a failure, if the name spells them out, as ``status (1 = censored)`` does."""
    for code, word in re.findall(r"\b([01]) ?[=:] ?([^\W\d]+)", key(name)):
        if word in _FAILED | _CENSORED:
            return _YES if (code == "1") == (word in _FAILED) else _NO
    return None


def _is_named_status(name: str) -> bool:
    plain = _plain_name(name)
    return bool(_NAMES_FAILURE.fullmatch(plain) or _NAMES_CENSORING.search(plain) or _legend(name))


def _words(table: Table, name: str) -> set[str]:
    return set(map(_word, pd.unique(table.sample(name)))) - {""}


def _is_binary(table: Table, name: str) -> bool:
    words = _words(table, name)
    return bool(words & _YES and words & _NO) and words <= _YES | _NO


def may_be_status(table: Table, name: str) -> bool:
    """Two values, of which one may be a blank, can be a status in any language."""
    # The whole column, since failures may be rare.
    words = set(map(_word, pd.unique(table.cells(name))[:100]))
    two_valued = 2 in (len(words), len(words - {""}))
    return two_valued or _is_binary(table, name) or _is_named_status(name)


def _is_status(table: Table, name: str) -> bool:
    words = _words(table, name)
    if _is_named_status(name):
        return bool(words) and (not table.is_numeric(name) or words <= {"0", "1", "2", "3", " 1"})
    if _NAMES_EITHER.fullmatch(_plain_name(name)) and _is_binary(table, name):
        return True
    # A column of any name, if its words can mean nothing else. One slip must not hide it.
    known = words & (_FAILED | _CENSORED)
    has_both = bool(known & _FAILED and known & _CENSORED)
    return len(words) < 9 and (bool(words & _TELLING) or (has_both and len(words - known) < 2))


def find_status(table: Table, names: Sequence[str]) -> str | None:
    """The one of ``names`` that says which units failed. To overlook it would bias every life."""
    found = [name for name in names if _is_status(table, name)]
    if len(found) > 1:
        raise DataError(
            f"Several columns may say which units failed: {listed(found)}. Choose one with "
            f"{table.options.flag('event', ...)}.{_ignoring(table)}"
        )
    return found[0] if found else None


def _ignoring(table: Table) -> str:
    return " If every unit failed, give --all-failed." if table.options.command_line else ""


def read_status(table: Table, name: str, failed: Collection[str] = ()) -> Floats:
    """1 for a failure, 0 for a unit that was still running, and NaN where it is not known."""
    codes, cells = pd.factorize(table.cells(name))
    absent = set(map(_word, table.options.missing))
    words = ["" if _word(cell) in absent else _word(cell) for cell in cells]
    if failed:
        failures = _given_failures(table, name, failed, words)
    else:
        failures = _evident_failures(table, name, words)
    # A blank is the other state where the column marks only one.
    blank_is_state = bool(failed) and ("" in failures or set(words) - {""} <= failures)
    meanings = np.array(
        [float(word in failures) if word or blank_is_state else np.nan for word in words]
    )
    sides = [listed(cells[meanings == side]) or "nothing" for side in (1, 0)]
    table.notes.append(f"In {shown(name)}, took {sides[0]} as failed and {sides[1]} as censored.")
    return np.asarray(meanings[codes])


def _given_failures(table: Table, name: str, failed: Collection[str], words: list[str]) -> set[str]:
    failures = set(map(_word, failed))
    if not failures.intersection(words):
        values = listed(_values(table, name))
        raise DataError(f"No row of {shown(name)} is {listed(failed)}. Its values are {values}.")
    return failures


def _values(table: Table, name: str) -> list[Cell]:
    return list(pd.unique(table.cells(name)))


def _evident_failures(table: Table, name: str, words: list[str]) -> set[str]:
    present, plain = set(words) - {""}, _plain_name(name)
    inverted = bool(_NAMES_CENSORING.search(plain)) and not _NAMES_FAILURE.fullmatch(plain)
    if present <= {"0", "1"} and (legend := _legend(name)):
        return legend
    if present <= {"0", "1"} and not inverted and _NAMES_CENSORING.search(key(name)):
        inverted = "not censored" not in key(name)
    if "" in words and len(present) == 1:
        raise _question(table, name, "does a blank mean a failure?", words)
    if present <= _FAILED | _CENSORED and not (inverted and present == {"f"}):
        return _FAILED
    if present <= _YES | _NO and not inverted:
        return _YES
    # "censored: yes" is plain, but the conventions for a censoring code of 1 are opposite.
    if present <= (_YES | _NO) - {"0", "1"}:
        return _NO
    if present <= _YES | _NO | {"2"}:
        raise _question(table, name, "which value means a failure?", words)
    known = _FAILED | _CENSORED if present & (_FAILED | _CENSORED) - {"f"} else _YES | _NO
    odd = next(cell for cell in _values(table, name) if _word(cell) not in known | {""})
    raise table.error(
        name,
        int(np.argmax(table.cells(name) == odd)),
        f", which pybsr does not know as failed or censored. Its values are "
        f"{listed(_values(table, name))}. Correct it, or name each value that means a failure with "
        f"{table.options.flag('failed', ...)}.{_ignoring(table)}",
    )


def _question(table: Table, name: str, question: str, words: list[str]) -> DataError:
    choices = " or ".join(table.options.flag("failed", word) for word in sorted(set(words)))
    return DataError(
        f"In the column {shown(name)}, {question} Give {choices}; other values then mean that the "
        f"unit was censored.{_ignoring(table)}"
    )
