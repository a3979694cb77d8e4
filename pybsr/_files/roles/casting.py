"""The roles given so far, and what the user has said about them."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pybsr._files import vocabulary as names
from pybsr._files.cells import Doubt, is_word
from pybsr._files.numbers import Floats, parse_numbers, range_of, without_unit
from pybsr._files.table import Table
from pybsr._files.words import is_date, is_value, stand_in
from pybsr._inputs.formula import names_in

_ROLE_OF_FLAG = {
    "column": "time",
    "event": "status",
    "upper": "interval end",
    "entry": "entry",
    "cutoff": "cutoff",
    "weights": "count",
    "origin": "origin",
}


@dataclass(frozen=True)
class Request:
    """The flags that give columns their roles. ``formulas`` are those of further parameters."""

    column: str | None = None
    event: str | None = None
    upper: str | None = None
    entry: str | None = None
    weights: str | None = None
    origin: str | None = None
    ignore: Collection[str] = ()
    failed: Collection[str] = ()
    all_failed: bool = False
    censored: str | None = None
    as_of: str | None = None
    dates: str | None = None
    on_test: int | None = None
    formula: str | None = None
    spread: str | None = None
    cutoff: str | float | None = None
    formulas: Collection[str] = ()
    unknowns: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.censored not in (None, "left", "right"):
            raise ValueError(f"censored must be 'left' or 'right', not {self.censored!r}.")
        if self.dates not in (None, "dmy", "mdy"):
            raise ValueError(f"dates must be 'dmy' or 'mdy', not {self.dates!r}.")

    @property
    def columns(self) -> dict[str, str]:
        """The names that were typed, by flag. A cutoff may be an age, which names no column."""
        typed = {flag: getattr(self, flag) for flag in _ROLE_OF_FLAG}
        typed["cutoff"] = self.cutoff if isinstance(self.cutoff, str) else None
        return {flag: name for flag, name in typed.items() if name is not None}

    def names(self) -> list[str]:
        code = " ".join([self.formula or "", self.spread or "", *self.formulas])
        used = [name for name in names_in(code, []) if name not in self.unknowns]
        return [*filter(None, self.columns.values()), *used]


@dataclass(frozen=True)
class Casting:
    """``roles`` has the role and its detail for each column that has one.

    ``given`` has the columns that flags name, by flag, and ``unused`` has a sentence on each
    column that splits the data.
    """

    table: Table
    request: Request
    given: dict[str, str]
    roles: dict[str, tuple[str, str]] = field(default_factory=dict)
    unused: list[str] = field(default_factory=list)
    _samples: dict[str, Floats] = field(default_factory=dict)

    @classmethod
    def begin(cls, table: Table, request: Request, in_formula: Collection[str] = ()) -> Casting:
        given = {flag: table.find(name) for flag, name in request.columns.items()}
        ignored = set(map(table.find, request.ignore))
        if len({*given.values(), *ignored}) < len(given) + len(ignored):
            raise ValueError("One column is given two parts. Each flag needs a column of its own.")
        if request.all_failed and ("event" in given or request.failed):
            flag = table.options.flag
            raise ValueError(
                f"{flag('all_failed')} cannot go with {flag('event', ...)} or "
                f"{flag('failed', ...)}."
            )
        cast = cls(table, request, given)
        for name in in_formula:
            cast.give(name, "covariate", "in the formula")
        for name in ignored:
            cast.give(name, "unused", "ignored, as asked")
        for flag_name, name in given.items():
            cast.give(name, _ROLE_OF_FLAG[flag_name])
        return cast

    def set_aside_formulas(self) -> None:
        """A column with no values cannot be judged. It is passed over only if it can be spared."""
        for name in filter(self.table.has_formulas, self.free()):
            flags = (names.CENSORING_FLAG, names.MAYBE_COUNT, names.ENTRY, names.CUTOFF)
            if not self.roles or names.is_familiar(name) or any(name in kind for kind in flags):
                self.table.calculated(name)
            self.give(name, "unused", "formulas that were never calculated")

    def give(self, name: str, role: str, detail: str = "") -> None:
        self.roles[name] = role, detail

    def holder(self, role: str) -> str | None:
        return next((name for name, (held, _) in self.roles.items() if held == role), None)

    def free(self, among: names.Names | None = None) -> list[str]:
        """The columns that have no role yet."""
        free = [name for name in self.table.names if name not in self.roles]
        return free if among is None else [name for name in free if name in among]

    def measurements(self) -> list[str]:
        """The free columns of numbers, not counting row numbers and identifiers."""
        return [n for n in self.free() if self.table.is_numeric(n) and not self.is_identifier(n)]

    def values(self, name: str) -> Floats:
        """A sample of a column's numbers, read without asking anything. NaN stands for the rest."""
        if name not in self._samples:
            self._samples[name] = self.numbers_at(name, self.table.sampled)
        return self._samples[name]

    def numbers_at(self, name: str, rows: slice | NDArray[np.integer]) -> Floats:
        table = self.table
        cells = np.asarray(table.columns[name][rows])
        if cells.dtype == object and table.is_numeric(name):
            cells, _ = without_unit(cells) or (cells, "")
        marks = table.options.decimal or (",." if table.separator == ";" else ".,")
        tries = [parse_numbers(cells, mark, table.options.missing) for mark in marks]
        best = min(tries, key=lambda numbers: numbers.unreadable.sum())
        return np.where(best.lower == -np.inf, best.upper, best.lower)

    def filled(self, name: str) -> Floats:
        values = self.values(name)
        return values[np.isfinite(values)]

    def is_whole(self, name: str) -> bool:
        """Whether the column could hold numbers of units."""
        values = self.filled(name)
        return len(values) > 0 and bool(((values >= 0) & (values == np.floor(values))).all())

    def is_flag(self, name: str) -> bool:
        values = self.filled(name)
        return len(values) > 0 and bool(((values == 0) | (values == 1)).all())

    def is_years(self, name: str) -> bool:
        values = self.filled(name)
        return self.is_whole(name) and bool(1800 <= values.min() <= values.max() <= 2100)

    def is_sequence(self, name: str) -> bool:
        values = self.numbers_at(name, slice(200))
        values = values[np.isfinite(values)]
        return len(values) > 2 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())

    def is_identifier(self, name: str) -> bool:
        if name in names.IDENTIFIER:
            return True
        return self.is_sequence(name) and not (name in names.TIMED or name in names.END)

    def has_ranges(self, name: str) -> bool:
        """Whether most cells are like ``100-200``."""
        words = [word for word in self._some_words(name) if not is_value(word)]
        ranges = [word for word in words if range_of(word) or range_of(word, ",")]
        return 2 * len(ranges) > len(words)

    def has_dates(self, name: str) -> bool:
        words = self._some_words(name)
        return 2 * sum(map(is_date, words)) > sum(stand_in(word) is None for word in words)

    def _some_words(self, name: str) -> list[str]:
        if self.table.is_floats(name):
            return []
        return [str(cell) for cell in pd.unique(self.table.sample(name))[:50] if is_word(cell)]

    def flag(self, name: str, value: object = True) -> str:
        return self.table.options.flag(name, value)

    def flags(self, **values: object) -> str:
        """Several flags, to be given together."""
        between = " " if self.table.options.command_line else ", "
        return between.join(self.flag(name, value) for name, value in values.items())

    def note(self, sentence: str) -> None:
        self.table.notes.append(sentence)

    def doubt(self, sentence: str) -> None:
        self.table.notes.append(Doubt(sentence))
