"""The words that stand for a unit's state, in a status column or in place of its number."""

from __future__ import annotations

import re
from functools import lru_cache

from pybsr._files.cells import MISSING_NUMBER, UNCALCULATED, Cell, holds_number, is_number, key

_FAILURES = {
    *("fail", "fails", "failed", "failure", "event", "dead", "died", "death", "deceased"),
    *("broken", "broke", "break", "fracture", "fractured", "ruptured", "cracked", "relapsed"),
    *("ausgefallen", "ausfall", "bruch", "défaillant", "défaillance", "fallo", "falla", "falha"),
}
OBSERVED = {"observed", "uncensored", "not censored", "exact", "complete", "detect", "detected"}
FAILED = {"f", "exact failure", *_FAILURES, *OBSERVED}
# These do not say on which side.
CENSORED = {"c", "cen", "cens", "censor", "censored", "zensiert", "censuré", "censurado"}
SUSPENDED = {
    *("right censored", "rightcensored", "censored right", "r censored", "susp", "suspend"),
    *("suspended", "suspension", "runout", "run out", "unfailed", "durchläufer"),
}
RUNNING = {
    *("s", "survived", "survive", "survivor", "surviving", "alive", "living", "running"),
    *("working", "operating", "operational", "functioning", "intact", "unbroken", "removed"),
    *("withdrawn", "in service", "ok", "pass", "passed", "ro", "r/o", "nf", "dnf", "event free"),
    *("still running", "still working", "still alive", "still in service", "end of test"),
    *("in use", "in operation", "survivors"),
    *("rc", "preventive", "preventive maintenance", "preventive replacement", "discontinued"),
    *("end of study", "lost to follow up", "nonfailure", "suspendido", "suspensão", "suspendu"),
    *(f"{no} {word}" for no in ("no", "not", "non", "did not") for word in _FAILURES),
    *SUSPENDED,
}
NONDETECT = {
    *("nd", "n.d", "n/d", "bdl", "bld", "bql", "blq", "bloq", "blod", "n.n", "nondetect"),
    *("non detect", "nondetected", "non detected", "not detected", "no detect", "undetected"),
}
LEFT = {"left censored", "leftcensored", "censored left", "l censored", "less than", *NONDETECT}
INTERVAL = {"interval", "interval censored", "intervalcensored", "int"}
YES, NO = {"1", "true", "t", "yes", "y"}, {"0", "false", "f", "no", "n"}

_BELOW = re.compile(
    r"^< ?[a-z]|\b(?:(?:not?|non) ?detect|undetect|(?:below|less than|under) (?:\w+ ){0,3}"
    r"(?:limit|detection|[lm]?[dr]l\b|p?ql\b|l?lo[dqr]\b))"
)
_BEYOND = re.compile(
    r"\b(?:run ?outs?|unbroken|unfailed|survived|(?:test|specimen) suspended|still (?:runn|work)ing"
    r"|(?:no|not|didn.t|without) (?:fail|fractur|break|broke|ruptur)\w*)\b"
)
_BOUND_IN_WORDS = {
    "<": re.compile(r"(?:under|below|less than|up to) (.+)|(.+) (?:or|and) (?:less|under|below)"),
    ">": re.compile(r"(?:over|above|more than|at least) (.+)|(.+) (?:or|and) (?:more|over|above)"),
}
# A laboratory's qualifiers are U for "undetected" and J for "estimated".
_ANNOTATED = re.compile(r"(?P<before>[^\d.]*?)[ (]*(?P<number>[\d.][\d.,e+ -]*?)[ (]*([^\d.]*?)\)?")
_DATE = re.compile(
    r"(?:\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2\d\d(?:\d\d)?"
    r"|\d\d?[- ]?[a-z]{3,9}\.?[- ,]*\d\d(?:\d\d)?|[a-z]{3,9}\.? \d\d?,? \d{4})"
    r"(?:[ t]\d\d?:\d\d[\d:.]*(?: ?[ap]m)?(?:z| utc|[+-]\d\d:?\d\d)?)?",
    re.IGNORECASE,
)
_MONTH = re.compile(r"^[\d./-]{6}|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", re.IGNORECASE)


@lru_cache(maxsize=4096)
def word_of(cell: Cell) -> str:
    """The form in which a status is looked up. It is empty for a missing one."""
    word = key(cell)
    if word in MISSING_NUMBER and word != "*":
        return ""
    if code := re.fullmatch(r"(-?\d+)(?:[.,]0*(?:e\+?0+)?)?", word):
        return code[1]
    return re.sub(r"^\d: ?(?=[a-z])", "", word).rstrip(".").replace("-", " ")


def side_in(phrase: str) -> str | None:
    """``"<"`` for a phrase such as "below the reporting limit", and ``">"`` for "did not break"."""
    return "<" if _BELOW.search(phrase) else ">" if _BEYOND.search(phrase) else None


def stand_in(cell: Cell) -> str | None:
    """``"<"`` for a word such as ``ND`` in place of a number, and ``">"`` for ``runout``."""
    word = word_of(cell)
    if word in NONDETECT or word == "trace" or (_BELOW.match(word) and not holds_number(word)):
        return "<"
    return ">" if len(word) > 1 and (word in RUNNING or word in CENSORED) else None


def spelt_out(cell: str) -> str | None:
    """A number with a qualifier, such as ``0.5 U`` or ``1e7 (runout)``, as ``<0.5`` or ``>1e7``."""
    for sign, pattern in _BOUND_IN_WORDS.items() if " " in cell else ():
        if (bound := pattern.fullmatch(cell.lower())) and is_number(bound[1] or bound[2]):
            return sign + (bound[1] or bound[2])
    match = _ANNOTATED.fullmatch(cell)
    if match is None or not is_number(match["number"]):
        return None
    before, after = word_of(match["before"].rstrip("<( ")), word_of(match[3])
    if "<" in (stand_in(before), stand_in(after)) or (after in ("u", "uj") and not before):
        return "<" + match["number"]
    if before and not stand_in(before):
        return None
    if before or after == "*" or stand_in(after):
        return ">" + match["number"]
    return match["number"] if match[3] == "J" else None


def is_date(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_DATE.fullmatch(cell) and _MONTH.search(cell))


def is_value(cell: Cell) -> bool:
    """Whether the cell is a number, with or without a qualifier, or a formula for one."""
    return is_number(cell) or cell == UNCALCULATED or spelt_out(str(cell)) is not None


def mostly_values(cells: list[Cell]) -> bool:
    """Whether a column holds numbers, however many of them words such as ``ND`` stand in for."""
    filled = [cell for cell in cells if key(cell) not in MISSING_NUMBER]
    others = [cell for cell in filled if not is_value(cell)]
    return len(filled) - len(others) > sum(stand_in(cell) is None for cell in others)
