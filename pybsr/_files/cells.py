"""What one cell says. A cell is stripped text, or a float that a workbook or R stored as one."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from numpy.typing import NDArray

Cell = str | float
Cells = NDArray[Any]

# "None" and "-" can be levels of a factor, so they are missing only among numbers.
MISSING_TEXT = frozenset({"", "na", "n/a", "n.a.", "nan", "null", "#n/a", "<na>"})
MISSING_NUMBER = MISSING_TEXT | {
    *("none", "nil", "missing", "unknown", "n.a", "#na", "#nv", "\\n", "-nan"),
    *("-", "--", "---", "–", "—", ".", "..", "?", "*"),
}
UNCALCULATED = "#UNCALCULATED"

# Not NFKC, which would turn 10² into 102.
_ASCII = {
    **{code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)},
    **str.maketrans("\u00a0\u2007\u2009\u202f\u3000−’≥≤", "     -'><"),
}
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\u200b\u200e\u200f\ufeff]")


def _number_pattern(point: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    digits = rf"(?:\d+|{grouped})(?:[{point}]\d*)?|[{point}]\d+"
    return re.compile(
        rf"(?:(?P<bound>[<>])=? *)?(?P<number>[+-]?(?:(?:{digits})(?:e[+-]?\d+)?|inf(?:inity)?))"
        r"(?(bound)|(?P<plus> *\+)?)",
        re.IGNORECASE,
    )


NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}


class Doubt(str):
    """A note on a judgement that may be wrong, and would then change the answer."""


def visible(text: str) -> str:
    """Text without control codes, and with each accented letter in one form."""
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text))


def as_ascii(text: str) -> str:
    """Text with full-width digits, special spaces and signs in their ASCII forms."""
    return text if text.isascii() else text.translate(_ASCII)


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


@lru_cache(maxsize=4096)
def key(cell: Cell) -> str:
    """The form in which names and words are compared."""
    folded = unicodedata.normalize("NFKC", as_text(cell)).casefold()
    return " ".join(folded.replace("_", " ").split())


@lru_cache(maxsize=4096)
def is_number(cell: Cell) -> bool:
    """Whether the cell is a number, censored or not, with either decimal mark."""
    if not isinstance(cell, str):
        return True
    text = as_ascii(cell)
    return bool(NUMBER["."].fullmatch(text) or NUMBER[","].fullmatch(text))


def is_word(cell: Cell) -> bool:
    """Whether the cell is neither a number nor missing."""
    return not is_number(cell) and key(cell) not in MISSING_NUMBER


def holds_number(cell: Cell) -> bool:
    """True of ``12``, ``about 12`` and ``12h``, but not of a name such as ``Item4``."""
    return re.search(r"(?<![\w^])\d", as_text(cell)) is not None


def shown(cell: Cell) -> str:
    """A cell in quotes, short enough for a message."""
    text = as_text(cell)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(names: Iterable[Cell]) -> str:
    quoted = [shown(name) for name in names]
    return ", ".join(quoted[:40]) + (f" and {len(quoted) - 40} more" if len(quoted) > 40 else "")


def counted(count: float, noun: str) -> str:
    return f"{count:,.15g} {noun}{'' if count == 1 else 's'}"
