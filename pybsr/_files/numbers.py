"""Read a column of cells as numbers, whichever way its author writes them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pybsr._files.cells import MISSING_NUMBER, NUMBER, Cell, Cells, as_ascii, is_number, key
from pybsr._files.words import spelt_out, stand_in

Floats = NDArray[np.float64]

PLAIN = {mark: re.compile(rf"-?\d+(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?") for mark in NUMBER}
_RANGE = re.compile(r"[(\[](.+?) ?(?:, |;|,) ?(.+?)[)\]]|(.+?) ?(?:(?<!e)-|–|—|to|\.\.) ?<?(.+)")
_WITH_UNIT = re.compile(r"([$€£]?) ?([^a-zA-Z%]*\d[^a-zA-Z%]*?) ?([^\W\d]+|[%€]|)")


@dataclass(frozen=True)
class Numbers:
    """Each cell's value lies between ``lower`` and ``upper``. Both are NaN where there is none."""

    lower: Floats
    upper: Floats
    unreadable: NDArray[np.bool_]

    @cached_property
    def censored(self) -> NDArray[np.bool_]:
        return self.lower < self.upper

    def take(self, rows: NDArray[np.integer]) -> Numbers:
        return Numbers(self.lower[rows], self.upper[rows], self.unreadable[rows])


def parse_numbers(
    cells: Cells, decimal: str, missing: Collection[str] = (), ranges: bool = False
) -> Numbers:
    """With ``ranges``, a cell such as ``100-200`` is an interval."""
    unreadable = np.zeros(len(cells), dtype=bool)
    if cells.dtype == object:
        lower, upper = bounds = np.empty((2, len(cells)))
        is_plain = PLAIN[decimal].fullmatch
        plain = np.array([not isinstance(c, str) or bool(is_plain(c)) for c in cells], dtype=bool)
        simple = cells[plain]
        if decimal == ",":
            simple = np.array([str(cell).replace(",", ".") for cell in simple], object)
        bounds[:, plain] = simple.astype(np.float64)
        absent = MISSING_NUMBER | set(map(key, missing))
        for row in np.flatnonzero(~plain):
            found = _bounds(cells[row], decimal) or (ranges and range_of(cells[row], decimal))
            bounds[:, row] = found or np.nan
            unreadable[row] = not found and key(cells[row]) not in absent
    else:
        lower = upper = cells
    for code in filter(None, (_bounds(text, decimal) for text in missing)):
        coded = (lower == code[0]) & (upper == code[1])
        lower, upper = np.where(coded, np.nan, lower), np.where(coded, np.nan, upper)
    return Numbers(lower, upper, unreadable)


def _bounds(text: str, decimal: str) -> tuple[float, float] | None:
    text = as_ascii(text).replace("∞", "inf")
    match = NUMBER[decimal].fullmatch(text) or NUMBER[decimal].fullmatch(spelt_out(text) or "")
    if match is None:
        return None
    grouping = "," if decimal == "." else "."
    value = float(re.sub(f"[{grouping} ']", "", match["number"]).replace(",", "."))
    if match["bound"] == "<":
        return -np.inf, value
    return value, np.inf if match["bound"] or match["plus"] else value


def range_of(text: str, decimal: str = ".") -> tuple[float, float] | None:
    match = _RANGE.fullmatch(as_ascii(text).lower())
    start, end = (
        (_bounds(part, decimal) for part in filter(None, match.groups())) if match else (None, None)
    )
    return (start[0], end[0]) if start and end and start[0] <= end[0] else None


def decimal_evidence(cells: Iterable[Cell]) -> tuple[str | None, int | None]:
    """The decimal mark that some cell proves, or else the first row, like ``1,234``, in doubt."""
    doubtful = None
    for row, cell in enumerate(cells):
        if isinstance(cell, str) and ("," in (text := as_ascii(cell)) or "." in text):
            text = text if is_number(text) else spelt_out(text) or ""
            marks = [mark for mark, pattern in NUMBER.items() if pattern.fullmatch(text)]
            if len(marks) == 1:
                return marks[0], None
            if marks and doubtful is None:
                doubtful = row
    return None, doubtful


def looks_grouped(cells: Cells, mark: str) -> bool:
    """Whether ``mark`` as a decimal would set its cells far below the rest, as 1,234 among 980."""
    sample = cells[:10_000]
    numbers = parse_numbers(sample, mark)
    sizes = np.abs(np.where(np.isfinite(numbers.lower), numbers.lower, numbers.upper))
    marked = np.array([isinstance(cell, str) and mark in as_ascii(cell) for cell in sample])
    with_mark, without = sizes[marked & (sizes > 0)], sizes[~marked & (sizes > 0)]
    if not (with_mark.size and without.size):
        return False
    return bool(np.median(without) > 20 * with_mark.min() and without.max() > np.median(with_mark))


def without_unit(cells: Cells) -> tuple[Cells, str] | None:
    """The cells less a unit or currency that all of them carry, as in ``120 h``, and that unit."""
    bare, units = cells.copy(), set()
    for row, cell in enumerate(cells):
        if key(cell) in MISSING_NUMBER or stand_in(cell):
            continue
        match = _WITH_UNIT.fullmatch(cell) if isinstance(cell, str) else None
        if match is None:
            return None
        bare[row] = match[2]
        units.add(match[1] + match[3])
        if len({re.sub(r"(?<=\w{3})s$", "", unit) for unit in units}) > 1 or "" in units:
            return None
    return (bare, max(units)) if units else None
