"""Named columns of cells. Each is read only when asked for, so an unused one never blocks."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from pybsr._files.cells import (
    MISSING_TEXT,
    Cells,
    as_text,
    holds_number,
    is_number,
    key,
    mostly_numbers,
    shown,
)
from pybsr._files.grid import Grid
from pybsr._files.names import find_name
from pybsr._files.numbers import (
    Floats,
    Numbers,
    decimal_evidence,
    looks_grouped,
    parse_numbers,
    without_unit,
)
from pybsr._files.options import MAX_ROWS, Options, check_size
from pybsr.errors import DataError


@dataclass(frozen=True)
class Table:
    """``notes`` gathers each judgement made in reading. ``dropped`` counts the rows left out."""

    names: list[str]
    body: Grid
    options: Options
    notes: list[str]
    levels: Mapping[str, list[str]] = field(default_factory=dict)
    dropped: int = 0

    def __post_init__(self) -> None:
        check_size(len(self.body), MAX_ROWS, "rows")

    def find(self, name: str | int) -> str:
        try:
            return find_name(name, self.names, "column")
        except DataError as error:
            if self.names[0] not in ("V1", "x") or self.options.header is not None:
                raise
            flag = self.options.flag("header", int(self.body.lines[0]))
            raise DataError(
                f"{error} If {self.body.place(0)} has the names, give {flag}."
            ) from None

    def cells(self, name: str) -> Cells:
        return self.body.cells[:, self.names.index(name)]

    def sample(self, name: str) -> Cells:
        """At most a few thousand cells, from all through the column."""
        return self.cells(name)[:: len(self.body) // 2000 + 1]

    def is_numeric(self, name: str) -> bool:
        declared, sample = set(map(key, self.options.missing)), self.sample(name)
        bare, _ = without_unit(sample) or (sample, "")
        return name not in self.levels and mostly_numbers(c for c in bare if key(c) not in declared)

    def error(self, name: str, row: int, complaint: str) -> DataError:
        place, cell = self.body.place(row), shown(self.cells(name)[row])
        message = f"In the column {shown(name)}, {place} is {cell}{complaint}"
        return DataError(message, int(self.body.lines[row]))

    def text(self, name: str) -> pd.Series:
        """The column as labels, with None where one is missing."""
        absent = MISSING_TEXT | set(map(key, self.options.missing))
        codes, cells = pd.factorize(self.cells(name))
        labels = [None if key(cell) in absent else as_text(cell) for cell in cells]
        values = np.array(labels, dtype=object)[codes]
        if name in self.levels:
            levels = [level for level in dict.fromkeys(self.levels[name]) if level in labels]
            return pd.Series(pd.Categorical(values, levels), name=name)
        return pd.Series(values, name=name, dtype=object)

    def parse(self, name: str) -> Numbers:
        """The column as numbers, with the cells that are not marked as unreadable."""
        cells = self.cells(name)
        if unit := without_unit(cells):
            cells = unit[0]
            self.notes.append(f"Took {shown(unit[1])} in {shown(name)} to be its unit.")
        return parse_numbers(cells, self._decimal(name, cells), self.options.missing)

    def numbers(self, name: str) -> Numbers:
        """The column as numbers, censored or not."""
        numbers = self.parse(name)
        if numbers.unreadable.any():
            raise self.unreadable(name, int(numbers.unreadable.argmax()))
        self.check_total(name, numbers)
        return numbers

    def exact(self, name: str) -> Floats:
        numbers = self.numbers(name)
        if numbers.censored.any():
            complaint = ", but this column must hold exact numbers."
            raise self.error(name, int(numbers.censored.argmax()), complaint)
        return numbers.lower

    def unreadable(self, name: str, row: int) -> DataError:
        cell, flag, line = self.cells(name)[row], self.options.flag, int(self.body.lines[row])
        if is_number(cell):
            return self.error(
                name, row, ", whose decimal mark is not that of the other numbers. Use one mark."
            )
        skip = flag("skip", line if self.options.command_line else [line])
        may_head = row < min(30, len(self.body) - 2) and not holds_number(cell)
        header = f" If it is the header, give {flag('header', line)}." if may_head else ""
        return self.error(
            name,
            row,
            f", which is not a number. Correct it, leave the row out with {skip}, or give "
            f"{flag('missing', cell)} if it means no value.{header}",
        )

    def _decimal(self, name: str, cells: Cells) -> str:
        if self.options.decimal:
            return self.options.decimal
        mark, doubtful = decimal_evidence(cells)
        if doubtful is not None:
            mark = self._settle(name, cells, doubtful)
        if mark == ",":
            self.notes.append(f"Took the comma to be the decimal mark in {shown(name)}.")
        elif doubtful is not None and "," in cells[doubtful]:
            self.notes.append(f"Took the comma to separate thousands in {shown(name)}.")
        return mark or "."

    def _settle(self, name: str, cells: Cells, row: int) -> str:
        """The decimal mark of a column whose every marked number is like 1,234 or 1.234."""
        separator, seen = self.body.separator, "." if "." in cells[row] else ","
        others = {decimal_evidence(self.sample(n))[0] for n in self.names if self.is_numeric(n)}
        others.discard(None)
        grouped = looks_grouped(cells, seen)
        if seen == "." and "," not in others and (others or separator == ","):
            return "."
        if others == {","} and (separator != "," if seen == "." else not grouped):
            return ","
        if seen == "." and not (others or grouped or separator == ";"):
            return "."
        if seen == "," and separator == ";" and not (others or grouped):
            return ","
        if seen == "," and "," not in others and separator != ";" and (others or grouped):
            return "."
        other, flag = "," if seen == "." else ".", self.options.flag
        raise self.error(
            name,
            row,
            f". Does {seen!r} separate thousands? If so, give {flag('decimal', other)}. "
            f"If it is the decimal mark, give {flag('decimal', seen)}.",
        )

    def check_total(self, name: str, numbers: Numbers) -> None:
        """Ask about a last value with no label that is the sum or the mean of the others."""
        values = numbers.lower
        rows = np.flatnonzero(np.isfinite(values))
        if len(rows) < 4 or self.options.keep_totals:
            return
        row, last, rest = int(rows[-1]), values[rows[-1]], values[rows[:-1]]
        filled = (self.body.cells[rows[-2:]] != "").sum(axis=1)
        apart = filled[1] < filled[0] or np.diff(self.body.lines[rows[-2:]])[0] > 1
        # A total set apart may be rounded. One in line must be exact, or chance would match.
        tolerance = (2e-3 if apart else 1e-9) * abs(last)
        is_sum = abs(rest.sum() - last) <= tolerance and last > rest.max() and rest.min() >= 0
        is_mean = abs(rest.mean() - last) <= tolerance and np.ptp(rest) > 0
        if is_sum or (is_mean and (apart or len(as_text(last)) > len(as_text(rest[0])) + 3)):
            flag, line = self.options.flag, int(self.body.lines[row])
            raise self.error(
                name,
                row,
                f", which is the {'sum' if is_sum else 'mean'} of the values above. If it is a "
                f"total, give {flag('skip', line if self.options.command_line else [line])}. "
                f"If it is an observation, give {flag('keep_totals')}.",
            )
