"""A table as the DataFrame that :func:`pybsr.read` returns, and that DataFrame as a table again.

The roles are worked out afresh from the frame, so that a user may first filter or edit it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from pybsr import bridge
from pybsr._files import vocabulary as names
from pybsr._files.account import judgements, roles_of
from pybsr._files.cells import Cell, Cells, Doubt, as_text
from pybsr._files.options import Options
from pybsr._files.roles import Casting, Request, interpret, questions
from pybsr._files.roles import kinds as states
from pybsr._files.roles.codes import Kind
from pybsr._files.table import Column, Table
from pybsr.errors import DataError, DataWarning

_KEPT_OPTIONS = ("decimal", "missing", "detection_limit", "runout")


def to_frame(table: Table, request: Request, chosen: Sequence[str] | None) -> pd.DataFrame:
    table, request = _narrowed(table, request, chosen)
    numeric = [name for name in table.names if table.is_numeric(name)]
    for name in numeric:
        table.parse(name)
    notes, doubts = judgements(table.notes)
    reading: dict[str, Any] = {
        "notes": notes,
        "doubts": doubts,
        "dropped": table.dropped,
        "request": asdict(request),
        "options": {name: getattr(table.options, name) for name in _KEPT_OPTIONS},
        "ends": {},
        "states": {},
    }
    cast = _roles(table, request)
    is_grouped = cast and (cast.holder("count") or cast.holder("interval end"))
    values: dict[str, Any] = {}
    for name in table.names:
        if name == request.event and (flags := _flags(table, request, reading)):
            values |= flags
        elif name not in numeric:
            values[name] = table.labels(name)
        else:
            is_end = bool(cast and cast.roles.get(name, ("",))[0].startswith("interval"))
            values |= _numbers(table, name, reading, is_end)
            if not (is_grouped or name in names.COUNT or table.parse(name).unreadable.any()):
                table.check_total(name, table.parse(name).lower)
    frame = pd.DataFrame(values, index=table.lines, copy=False)
    notes, doubts = judgements(table.notes)
    frame.attrs = {
        "notes": notes,
        "roles": roles_of(cast) if cast else [],
        "doubts": doubts,
        "unused": cast.unused if cast else [],
        "reading": reading,
    }
    if table.dropped > len(table.options.skip):
        bridge.warn(" ".join(n for n in table.notes if n.startswith("Left out")), DataWarning)
    return frame


def _narrowed(
    table: Table, request: Request, chosen: Sequence[str] | None
) -> tuple[Table, Request]:
    """Only the chosen columns, and a request that spells their names as the file does."""
    spelt: dict[str, Any] = Casting.begin(table, request).given
    ignored = [table.find(name) for name in request.ignore]
    if chosen is not None:
        limits = table.limit_column("") if table.options.detection_limit is not None else None
        kept = dict.fromkeys(filter(None, [*map(table.find, chosen), limits]))
        table = replace(table, columns={name: table.columns[name] for name in kept})
    return table, replace(request, **spelt, ignore=[n for n in ignored if n in table.names])


def _roles(table: Table, request: Request) -> Casting | None:
    """A table is of use though no response can be found in it, unless its user asked for one."""
    notes = list(table.notes)
    try:
        return interpret(table, request)[0]
    except DataError:
        if replace(request, event=None, failed=(), ignore=()) != Request() or (
            request.failed and not request.event
        ):
            raise
        table.notes[:] = notes
        return None


def _flags(table: Table, request: Request, reading: dict[str, Any]) -> dict[str, Any] | None:
    """True for a failure, unless two values cannot say all that the status does."""
    cast = Casting.begin(table, request)
    status = states.decode(cast, states.Status.of(cast, cast.given["event"]))
    if request.censored == "left" or status.having(Kind.LEFT, Kind.INTERVAL):
        return None
    if not status.meanings:
        raise questions.about_values(cast, status)
    states.adopt(cast, status)
    examples = [status.having(Kind.RIGHT, Kind.CENSORED), status.having(Kind.FAILED)]
    reading["states"] = {status.name: [as_text(cells[0]) if cells else "" for cells in examples]}
    kinds = status.kinds()
    failed = kinds == Kind.FAILED
    return {status.name: failed if kinds.all() else pd.arrays.BooleanArray(failed, kinds == 0)}


def _numbers(table: Table, name: str, reading: dict[str, Any], is_end: bool) -> dict[str, Any]:
    """In the end of an interval, a word that the roles have accepted means that it is open."""
    numbers = table.parse(name)
    if numbers.unreadable.any() and not is_end:
        # Left as it is, the cell stops any fit of this column but not the use of the others.
        bridge.warn(str(table.unreadable(name, int(numbers.unreadable.argmax()))), DataWarning)
        return {
            name: np.where(numbers.unreadable | numbers.censored, table.cells(name), numbers.lower)
        }
    if numbers.lower is numbers.upper or not numbers.censored.any():
        return {name: numbers.lower}
    stem = name
    while {f"{stem}_lower", f"{stem}_upper"}.intersection(table.names):
        stem += "_"
    # Surv(type = "interval2") takes NaN for an open end.
    ends = {
        f"{stem}_{side}": np.where(numbers.censored & np.isinf(end), np.nan, end)
        for side, end in (("lower", numbers.lower), ("upper", numbers.upper))
    }
    reading["ends"][name] = list(ends)
    return ends


def from_frame(frame: pd.DataFrame) -> tuple[Table, Request]:
    reading = frame.attrs["reading"]
    pairs = {ends[0]: name for name, ends in reading["ends"].items() if set(ends) <= set(frame)}
    columns: dict[str, Column] = {}
    for label, column in frame.items():
        if label in pairs:
            columns[pairs[label]] = _marked(column, frame[reading["ends"][pairs[label]][1]])
        elif label in reading["states"] and column.dtype.kind == "b":
            columns[str(label)] = _cells(
                column.astype(object).map(
                    dict(zip((False, True), reading["states"][label], strict=True))
                )
            )
        elif not any(label == reading["ends"][name][1] for name in pairs.values()):
            is_number = column.dtype.kind in "fiu"
            columns[str(label)] = (
                column.to_numpy(float, na_value=np.nan) if is_number else _cells(column)
            )
    levels = {
        str(label): [str(level) for level in column.cat.categories]
        for label, column in frame.items()
        if isinstance(column.dtype, pd.CategoricalDtype)
    }
    is_numbered = frame.index.dtype.kind in "iu" and frame.index.name in ("line", "row")
    lines = frame.index if is_numbered else pd.RangeIndex(1, len(frame) + 1, name="row")
    notes = [Doubt(note) if note in reading["doubts"] else note for note in reading["notes"]]
    options = Options(**reading["options"], keep_totals=True)
    table = Table(columns, lines, options, notes, levels, reading["dropped"])
    return table, Request(**reading["request"])


def _cells(column: pd.Series) -> Column:
    codes, values = pd.factorize(column)
    cells: list[Cell] = [v if isinstance(v, float) else str(v).strip() for v in values]
    return np.array([*cells, ""], dtype=object)[codes]


def _marked(lower: pd.Series, upper: pd.Series) -> Cells:
    cells = lower.to_numpy(float).astype(object)
    for sign, open_end, bound in (("<", lower, upper), (">", upper, lower)):
        rows = open_end.isna().to_numpy()
        # With an exponent, the point cannot be taken to separate thousands.
        cells[rows] = ["" if np.isnan(end) else f"{sign}{end:.17e}" for end in bound[rows]]
    return cells
