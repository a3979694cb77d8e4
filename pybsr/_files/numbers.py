"""Read a column of cells as numbers, whichever way its author writes them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pybsr._files.cells import MISSING_NUMBER, NUMBER, Cell, Cells, as_ascii, key

Floats = NDArray[np.float64]

_PLAIN = {mark: re.compile(rf"-?\d+(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?") for mark in NUMBER}
_WITH_UNIT = re.compile(r"([$€£]?) ?([^a-zA-Z%]*\d[^a-zA-Z%]*?) ?([^\W\d]+|[%€]|)")


@dataclass(frozen=True)
class Numbers:
    """Each cell's value lies between ``lower`` and ``upper``. Both are NaN where there is none."""

    lower: Floats
    upper: Floats
    unreadable: NDArray[np.bool_]

    @property
    def censored(self) -> NDArray[np.bool_]:
        return self.lower < self.upper

    def ends(self, name: str, taken: Collection[str]) -> dict[str, Floats]:
        """Two columns with NaN at an open end, as ``Surv(type = "interval2")`` takes them."""
        while {f"{name}_lower", f"{name}_upper"}.intersection(taken):
            name += "_"
        return {
            f"{name}_{side}": np.where(self.censored & np.isinf(end), np.nan, end)
            for side, end in (("lower", self.lower), ("upper", self.upper))
        }


def parse_numbers(cells: Cells, decimal: str, missing: Collection[str] = ()) -> Numbers:
    is_plain = _PLAIN[decimal].fullmatch
    plain = np.array([not isinstance(c, str) or bool(is_plain(c)) for c in cells], dtype=bool)
    simple = cells[plain]
    if decimal == ",":
        simple = np.array(
            [c.replace(",", ".") if isinstance(c, str) else c for c in simple], object
        )
    bounds = np.empty((2, len(cells)))
    bounds[:, plain] = simple.astype(np.float64)
    unreadable = np.zeros(len(cells), dtype=bool)
    absent = MISSING_NUMBER | set(map(key, missing))
    for row in np.flatnonzero(~plain):
        found = _bounds(cells[row], decimal)
        bounds[:, row] = found or np.nan
        unreadable[row] = found is None and key(cells[row]) not in absent
    for code in filter(None, (_bounds(text, decimal) for text in missing)):
        bounds[:, (bounds[0] == code[0]) & (bounds[1] == code[1])] = np.nan
    return Numbers(bounds[0], bounds[1], unreadable)


def _bounds(text: str, decimal: str) -> tuple[float, float] | None:
    match = NUMBER[decimal].fullmatch(as_ascii(text))
    if match is None:
        return None
    grouping = "," if decimal == "." else "."
    value = float(re.sub(f"[{grouping} ']", "", match["number"]).replace(",", "."))
    if match["bound"] == "<":
        return -np.inf, value
    return value, np.inf if match["bound"] or match["plus"] else value


def decimal_evidence(cells: Iterable[Cell]) -> tuple[str | None, int | None]:
    """The decimal mark that some cell proves, or else the first row, like ``1,234``, in doubt."""
    doubtful = None
    for row, cell in enumerate(cells):
        if isinstance(cell, str) and ("," in (text := as_ascii(cell)) or "." in text):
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
        if key(cell) in MISSING_NUMBER:
            continue
        match = _WITH_UNIT.fullmatch(cell) if isinstance(cell, str) else None
        if match is None:
            return None
        bare[row] = match[2]
        units.add(match[1] + match[3])
        if len(units) > 1 or "" in units:
            return None
    return (bare, units.pop()) if units else None
