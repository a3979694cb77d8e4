"""Named columns of cells. Each is read only when asked for, so an unused one never blocks."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pybsr._files.cells import (
    MISSING_TEXT,
    UNCALCULATED,
    Cell,
    Cells,
    as_text,
    holds_number,
    is_number,
    key,
    shown,
)
from pybsr._files.names import find_name, matches
from pybsr._files.numbers import (
    Floats,
    Numbers,
    decimal_evidence,
    looks_grouped,
    parse_numbers,
    without_unit,
)
from pybsr._files.options import MAX_ROWS, Options, check_size
from pybsr._files.vocabulary import FAILURES, LIMIT, RESULT, SURVIVORS, plain
from pybsr._files.words import mostly_values, stand_in
from pybsr.errors import DataError

# Cells, floats with NaN for a blank, or text that pandas has coded or packed.
Column = Cells | pd.api.extensions.ExtensionArray


@dataclass(frozen=True)
class Table:
    """``lines`` has each row's place in the file, and its name is what the user calls a row.

    ``notes`` gathers each judgement made in reading, and ``dropped`` counts the rows left out.
    ``fields`` has each column's position in a line of text, and ``marks`` the decimal marks that
    were seen in columns which are now floats.
    """

    columns: Mapping[str, Column]
    lines: pd.Index
    options: Options
    notes: list[str]
    levels: Mapping[str, list[str]] = field(default_factory=dict)
    dropped: int = 0
    separator: str | None = None
    fields: tuple[int, ...] = ()
    marks: frozenset[str] = frozenset()
    _known: dict[tuple[str, str], Any] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        check_size(len(self), MAX_ROWS, "rows")

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def names(self) -> list[str]:
        return list(self.columns)

    def place(self, row: int) -> str:
        return f"{self.lines.name} {self.lines[row]}"

    def find(self, name: str | int) -> str:
        try:
            return find_name(name, self.names, "column")
        except DataError as error:
            if self.names[0] not in ("V1", "x") or self.options.header is not None:
                raise
            flag = self.options.flag("header", int(self.lines[0]))
            raise DataError(f"{error} If {self.place(0)} has the names, give {flag}.") from None

    def cells(self, name: str, rows: Any = slice(None)) -> Cells:
        cells = np.asarray(self.columns[name][rows], dtype=object)
        return np.where(pd.isna(cells), "", cells) if self.is_floats(name) else cells

    def is_floats(self, name: str) -> bool:
        return self.columns[name].dtype == np.float64

    @property
    def sampled(self) -> slice:
        """At most a few thousand rows, from all through the table."""
        return slice(None, None, len(self) // 2000 | 1)

    def sample(self, name: str) -> Cells:
        return self.cells(name, self.sampled)

    def distinct(self, name: str) -> tuple[NDArray[np.integer], Cells]:
        """The different cells of a column, and which of them each row has."""
        column = self.columns[name]
        if isinstance(column, pd.Categorical):
            return column.codes, column.categories.to_numpy(object)
        if ("distinct", name) not in self._known:
            codes, cells = pd.factorize(np.asarray(column), size_hint=64, use_na_sentinel=False)
            cells = np.where(pd.isna(cells), "", cells.astype(object))
            self._known["distinct", name] = codes.astype(np.min_scalar_type(-len(cells))), cells
        found: tuple[NDArray[np.integer], Cells] = self._known["distinct", name]
        return found

    def few_values(self, name: str, most: int = 40) -> list[Cell]:
        """The different cells of the whole column, or none if they are many."""
        if len(pd.unique(self.columns[name][self.sampled])) > most:
            return []
        cells = self.distinct(name)[1]
        return cells.tolist() if len(cells) <= most else []

    def is_numeric(self, name: str) -> bool:
        if ("numeric", name) not in self._known and self.is_floats(name):
            self._known["numeric", name] = not np.isnan(self.columns[name]).all()
        if ("numeric", name) not in self._known:
            declared, sample = set(map(key, self.options.missing)), self.sample(name)
            sample = sample[sample != ""]
            sample = sample[:: len(sample) // 200 | 1]
            bare, _ = without_unit(sample) or (sample, "")
            self._known["numeric", name] = name not in self.levels and mostly_values(
                [cell for cell in bare if not declared or key(cell) not in declared]
            )
        return bool(self._known["numeric", name])

    def error(self, name: str, row: int, complaint: str) -> DataError:
        cell = self.cells(name, [row])[0]
        said = shown(cell) if cell != "" else "blank"
        message = f"In the column {shown(name)}, {self.place(row)} is {said}{complaint}"
        return DataError(message, int(self.lines[row]))

    def has_formulas(self, name: str) -> bool:
        """Whether a workbook's column has any that were never calculated."""
        is_cells = self.lines.name == "row" and not self.is_floats(name)
        return is_cells and UNCALCULATED in self.distinct(name)[1]

    def calculated(self, name: str) -> tuple[NDArray[np.integer], Cells]:
        """As ``distinct``, for a column that is to be used."""
        codes, cells = self.distinct(name)
        if self.has_formulas(name):
            row = int((cells == UNCALCULATED)[codes].argmax())
            raise DataError(
                f"In the column {shown(name)}, {self.place(row)} is a formula that was never "
                "calculated, so the file holds no value for it. Open the workbook in a "
                "spreadsheet program, recalculate it and save it.",
                int(self.lines[row]),
            )
        return codes, cells

    def labels(self, name: str) -> Any:
        """The column as an array of text, with a gap where a label is missing."""
        absent = MISSING_TEXT | set(map(key, self.options.missing))
        # To code a text file's serial numbers would take as long as to read them.
        is_serial = self.lines.name == "line" and not self.few_values(name)
        if is_serial and isinstance(self.columns[name].dtype, pd.StringDtype):
            text = pd.Series(self.columns[name], copy=False)
            brief = text[text.str.len() <= max(map(len, absent))].unique()
            if not any(key(cell) in absent for cell in brief):
                return text.array
        codes, cells = (None, self.cells(name)) if is_serial else self.calculated(name)
        if pd.api.types.infer_dtype(cells) != "string":
            cells = np.array([as_text(cell) for cell in cells], dtype=object)
        short = np.flatnonzero(np.fromiter(map(len, cells), int) <= max(map(len, absent)))
        gaps = [cell for cell in pd.unique(cells[short]) if key(cell) in absent]
        blank = short[pd.Series(cells[short], dtype=object).isin(gaps)]
        if len(blank) == len(cells):
            return np.full(len(self), np.nan)
        labels: Any = cells.copy()
        labels[blank] = None
        if name in self.levels:
            present = set(labels)
            labels = pd.Categorical(
                labels, [v for v in dict.fromkeys(self.levels[name]) if v in present]
            )
        labels = pd.Series(labels, copy=False).array
        return labels if codes is None else labels.take(codes)

    def parse(self, name: str, ranges: bool = False) -> Numbers:
        """The column as numbers, with the cells that are not marked as unreadable."""
        if self.is_floats(name):
            return parse_numbers(np.asarray(self.columns[name]), ".", self.options.missing)
        if (f"numbers {ranges}", name) not in self._known:
            self._known[f"numbers {ranges}", name] = self._parse_text(name, ranges)
        numbers: Numbers = self._known[f"numbers {ranges}", name]
        return numbers

    def _parse_text(self, name: str, ranges: bool) -> Numbers:
        codes, cells = self.calculated(name)
        if unit := without_unit(cells):
            cells = unit[0]
            self.notes.append(f"Took {shown(unit[1])} in {shown(name)} to be its unit.")
        mark = self._decimal(name, codes, cells)
        distinct = parse_numbers(cells, mark, self.options.missing, ranges)
        numbers = distinct.take(codes)
        words = {code: stand_in(cells[code]) for code in np.flatnonzero(distinct.unreadable)}
        for side in set(words.values()) - {None}:
            bound = self.detection_limit(name) if side == "<" else self.options.runout
            if bound is not None:
                bounds = np.broadcast_to(bound, len(self))
                rows = np.isin(codes, [code for code in words if words[code] == side])
                rows &= ~np.isnan(bounds)
                numbers.lower[rows] = -np.inf if side == "<" else bounds[rows]
                numbers.upper[rows] = bounds[rows] if side == "<" else np.inf
                numbers.unreadable[rows] = False
        return numbers

    def limit_column(self, name: str) -> str | None:
        """The column that holds the detection limits of another."""
        given = self.options.detection_limit
        if given is None:
            found = [n for n in self.names if n in LIMIT and self.is_numeric(n)]
            # "Pb MDL" is the limit of Pb, and of no other column.
            measured = [n for n in self.names if not (n in LIMIT or n in RESULT) and plain(n)]
            owners = {
                limit: {n for n in measured if f" {plain(n)} " in f" {plain(limit)} "}
                for limit in found
            }
            own = [limit for limit in found if name in owners[limit]]
            found = own or [n for n in found if not any(map(self.is_numeric, owners[n]))]
        else:
            is_name = not is_number(given) or matches(str(given), self.names)
            found = [self.find(str(given))] if is_name else []
        return found[0] if len(found) == 1 and found != [name] else None

    def detection_limit(self, name: str) -> float | Floats | None:
        """The limit of a column's non-detects, or each row's."""
        given = self.options.detection_limit
        if column := self.limit_column(name):
            return self.parse(column).upper
        if given is None or not is_number(given):
            return None
        limit = float(str(given).replace(",", "."))
        if not 0 < limit < np.inf:
            flag = self.options.flag("detection_limit", ...)
            raise ValueError(f"{flag} needs a positive number, or a column.")
        return limit

    def numbers(self, name: str, ranges: bool = False) -> Numbers:
        """The column as numbers, censored or not."""
        numbers = self.parse(name, ranges)
        if numbers.unreadable.any():
            raise self.unreadable(name, int(numbers.unreadable.argmax()))
        return numbers

    def exact(self, name: str) -> Floats:
        numbers = self.numbers(name)
        if numbers.censored.any():
            complaint = ", but this column must hold exact numbers."
            raise self.error(name, int(numbers.censored.argmax()), complaint)
        return numbers.lower

    def unreadable(self, name: str, row: int) -> DataError:
        cell, flag, line = self.cells(name, [row])[0], self.options.flag, int(self.lines[row])
        if is_number(cell):
            return self.error(
                name, row, ", whose decimal mark is not that of the other numbers. Use one mark."
            )
        if side := stand_in(cell):
            return self.unbounded(name, row, side)
        if as_text(cell) in SURVIVORS and name in FAILURES:
            complaint = ", which seems to head another list. Give each list a column of its own."
            return self.error(name, row, complaint)
        skip = flag("skip", line if self.options.command_line else [line])
        may_head = row < min(30, len(self) - 2) and not holds_number(cell)
        header = f" If it is the header, give {flag('header', line)}." if may_head else ""
        return self.error(
            name,
            row,
            f", which is not a number. Correct it, leave the row out with {skip}, or give "
            f"{flag('missing', cell)} if it means no value.{header} If the value is censored, "
            "write its bound, as in <0.5 or >1000.",
        )

    def unbounded(self, name: str, row: int, side: str) -> DataError:
        """The question about a censored row with no number. To drop it would bias the fit."""
        template = self.options.template
        if side == "<":
            question = (
                ", a non-detect. What was the detection limit? Give it, or the column that holds "
                f"it in every such row, with {template('detection_limit', 'LIMIT')}."
            )
        else:
            question = (
                ", a unit that did not fail. At what age did the test stop? Give it with "
                f"{template('runout', 'AGE')}, or write each such unit's age, as in >1000."
            )
        return self.error(name, row, question)

    def _decimal(self, name: str, codes: NDArray[np.integer], cells: Cells) -> str:
        if self.options.decimal:
            return self.options.decimal
        mark, doubtful = decimal_evidence(cells)
        if doubtful is not None:
            mark = self._settle(name, cells[codes], int(np.argmax(codes == doubtful)))
        if mark == ",":
            self.notes.append(f"Took the comma to be the decimal mark in {shown(name)}.")
        elif doubtful is not None and "," in cells[doubtful]:
            self.notes.append(f"Took the comma to separate thousands in {shown(name)}.")
        return mark or "."

    def _settle(self, name: str, cells: Cells, row: int) -> str:
        """The decimal mark of a column whose every marked number is like 1,234 or 1.234."""
        separator, seen = self.separator, "." if "." in cells[row] else ","
        others = {decimal_evidence(self.sample(n))[0] for n in self.names if self.is_numeric(n)}
        others = (others | self.marks) - {None}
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

    def check_total(self, name: str, values: Floats) -> None:
        """Ask about a last value with no label that is the sum or the mean of the others."""
        finite = np.isfinite(values)
        if finite.sum() < 4 or self.options.keep_totals:
            return
        values = values if finite.all() else values[finite]
        rows = np.array([-2, -1]) + len(self) if finite[-2:].all() else np.flatnonzero(finite)[-2:]
        row, last, rest = int(rows[-1]), values[-1], values[:-1]
        filled = np.sum([self.cells(other, rows) != "" for other in self.names], axis=0)
        apart = filled[1] < filled[0] or np.diff(self.lines[rows])[0] > 1
        # A total set apart may be rounded. One in line must be exact, or chance would match.
        tolerance = (2e-3 if apart else 1e-9) * abs(last)
        is_sum = abs(rest.sum() - last) <= tolerance and last > rest.max() and rest.min() >= 0
        is_mean = abs(rest.mean() - last) <= tolerance and np.ptp(rest) > 0
        if is_sum and len(rest) < 5 and np.ptp(np.diff(values)) == 0:
            return  # 0, 100, 200, 300
        if is_sum or (is_mean and (apart or len(as_text(last)) > len(as_text(rest[0])) + 3)):
            flag, line = self.options.flag, int(self.lines[row])
            raise self.error(
                name,
                row,
                f", which is the {'sum' if is_sum else 'mean'} of the values above. If it is a "
                f"total, give {flag('skip', line if self.options.command_line else [line])}. "
                f"If it is an observation, give {flag('keep_totals')}.",
            )
