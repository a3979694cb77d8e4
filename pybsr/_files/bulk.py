"""Long text files. The two ends decide the layout, and pandas parses the rows.

Anything in the middle that the ends did not foretell sends the file to the reader of short files.
"""

from __future__ import annotations

import re
import warnings
from dataclasses import replace
from itertools import islice
from typing import IO, Any

import numpy as np
import pandas as pd

from pybsr._files.cells import MISSING_NUMBER, is_word, key, visible
from pybsr._files.layout import TOTAL_STEMS, lay_out, may_hold_total
from pybsr._files.numbers import PLAIN, decimal_evidence
from pybsr._files.options import MAX_CELLS, MAX_ROWS, Options, check_size
from pybsr._files.source import Content
from pybsr._files.table import Column, Table
from pybsr._files.text import WHOLE_LINE, split_text
from pybsr.errors import DataError

LONG = 5000
_HEAD, _TAIL = 200, 50
_NO_CELL = re.compile(r"(?m)^(?:#(?!N/A$)|```|[-=]{4})")
# Older parsers are not exact in the last digit unless they are asked to be.
_EXACT: dict[str, Any] = (
    {"float_precision": "round_trip"} if [*map(int, pd.__version__.split(".")[:2])] < [3, 1] else {}
)
# With pyarrow, pandas 3 keeps text in one buffer, and parses it several times faster.
_PACKS_TEXT = getattr(pd.Series([""]).dtype, "storage", None) == "pyarrow"


def read_long(content: Content, options: Options, notes: list[str]) -> Table | None:
    """The table of a file in UTF-8, or None if it has to be read cell by cell."""
    try:
        ends = _ends(content, options, list(notes))
    except DataError:
        return None
    if ends is None:
        return None
    first, last = int(ends.lines[0]), int(ends.lines[-1])
    skipped = sum(first < line < last for line in options.skip)
    rows = last - first + 1 - skipped
    check_size(rows, MAX_ROWS, "rows")
    check_size(rows * len(ends.names), MAX_CELLS, "cells")
    lines = pd.RangeIndex(first, last + 1, name="line")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)
            return None if skipped else _whole(content.stream, ends, lines)
    except (ValueError, LookupError):
        return None


def _ends(content: Content, options: Options, notes: list[str]) -> Table | None:
    content.stream.seek(0)
    head = b"".join(islice(content.stream, _HEAD))
    tail = content.tail.rsplit(b"\n", _TAIL)[1:]
    grid = split_text((head + b"\n".join(tail)).decode(), options, notes)
    between = content.lines + 1 - _HEAD - len(tail)
    grid = replace(grid, lines=grid.lines + between * (grid.lines > _HEAD))
    table = lay_out(grid, options, notes)
    return table if table.fields and table.lines[0] <= _HEAD < table.lines[-1] else None


def _whole(stream: IO[bytes], ends: Table, lines: pd.Index) -> Table | None:
    marks = {decimal_evidence(ends.cells(name))[0] for name in ends.names if ends.is_numeric(name)}
    mark = ends.options.decimal or ("," if marks - {None} == {","} else ".")
    floats = [name for name in ends.names if _is_plain(ends, name, mark)]
    field = dict(zip(ends.names, ends.fields, strict=True))
    types: dict[Any, Any] = {
        index: float if name in floats else "category" if ends.few_values(name) else object
        for name, index in field.items()
    }
    # It does so only where it is left to find the type.
    packed = [
        index
        for name, index in field.items()
        if _PACKS_TEXT and types[index] is object and all(map(is_word, ends.cells(name)))
    ]
    absent = {spell(word) for word in MISSING_NUMBER for spell in (str, str.upper, str.title)}
    gaps: Any = {index: [*absent, "NaN"] if types[index] is float else [] for index in types}
    frame: pd.DataFrame = pd.read_csv(
        _from_line(stream, lines[0]),
        sep=r"\s+" if ends.separator == " " else ends.separator or WHOLE_LINE,
        header=None,
        nrows=len(lines),
        dtype={index: kind for index, kind in types.items() if index not in packed},
        decimal=mark,
        keep_default_na=False,
        na_values=gaps,
        skip_blank_lines=False,
        skipinitialspace=True,
        **_EXACT,
    )
    margins = [frame[index] for index in frame.columns[1:] if index not in types]
    if len(frame) != len(lines) or any((m.notna() & (m != "")).any() for m in margins):
        return None
    columns: dict[str, Column] = {
        name: frame[index].to_numpy() if name in floats else _cells(frame[index], name)
        for name, index in field.items()
    }
    table = replace(ends, columns=columns, lines=lines, marks=frozenset(filter(None, marks)))
    table = _without_gaps(stream, table)
    return table if _agrees(table, ends, floats) else None


def _from_line(stream: IO[bytes], line: int) -> IO[bytes]:
    stream.seek(0)
    for _ in range(line - 1):
        stream.readline()
    return stream


def _is_plain(ends: Table, name: str, mark: str) -> bool:
    others = {key(cell) for cell in ends.cells(name) if not PLAIN[mark].fullmatch(cell)}
    if not (ends.is_numeric(name) and others <= MISSING_NUMBER | {"inf", "-inf"}):
        return False
    try:
        ends.parse(name)
    except DataError:
        return False
    return True


def _cells(column: pd.Series, name: str) -> Column:
    """Text as the reader of short files would have it."""
    if isinstance(column.dtype, pd.StringDtype) and _is_tidy(column, name):
        packed: Column = column.array
        return packed
    coded = isinstance(column.dtype, pd.CategoricalDtype)
    cells = (column.cat.categories if coded else column).to_numpy(object)
    try:
        text = "\n".join(cells)
    except TypeError:
        raise ValueError("A row is short.") from None
    if text.count("\n") >= len(cells) or may_hold_total(text) or (name in text and name in cells):
        raise ValueError("A cell has several lines, or may be a total or a repeated name.")
    if any(mark in text for mark in ("#", "`", "=", "----")) and _NO_CELL.search(text):
        raise ValueError("A line may be a comment.")
    controls = np.count_nonzero(np.frombuffer(text.encode(), np.uint8) < ord(" "))
    if controls >= len(cells) or not text.isascii() or (" " in text and " \n" in text + "\n"):
        cells = np.array([visible(cell).strip() for cell in cells], dtype=object)
    if not coded:
        return cells
    # A short row has the code -1, which then takes the last of these.
    codes, distinct = pd.factorize(np.append(cells, "") if column.hasnans else cells)
    rows = column.cat.codes.to_numpy()
    return pd.Categorical.from_codes(
        codes.astype(rows.dtype)[rows], pd.Index(distinct, dtype=object)
    )


def _is_tidy(column: pd.Series, name: str) -> bool:
    """Whether each cell is plain ASCII, and none may be a comment, a total or the column's name."""
    stems = "|".join(filter(str.isascii, TOTAL_STEMS))
    odd = column.str.contains(rf"(?i)[^ -~]|^[#`=-]| $|{stems}")
    return not (column.hasnans or odd.any() or (column == name).any())


def _is_blank(column: Column) -> Any:
    return np.isnan(column) if column.dtype == float else np.asarray(column == "")


def _without_gaps(stream: IO[bytes], table: Table) -> Table:
    """Leave out blank lines. A line that says ``NA`` is a row, and stays."""
    gaps = np.ones(len(table), dtype=bool)
    for column in sorted(table.columns.values(), key=lambda column: column.dtype != float):
        gaps = gaps & _is_blank(column) if gaps.any() else gaps
    if gaps.any():
        filler = f' \t\r\n"{table.separator or ""}'.encode()
        text = islice(_from_line(stream, table.lines[0]), len(table))
        gaps = np.fromiter((not line.strip(filler) for line in text), bool)
    if not gaps.any():
        return table
    columns = {name: column[~gaps] for name, column in table.columns.items()}
    return replace(table, columns=columns, lines=table.lines[~gaps])


def _agrees(table: Table, ends: Table, floats: list[str]) -> bool:
    """Whether both readers make the same of the two ends, and the middle raises no question."""
    rows = table.lines.get_indexer(ends.lines)
    if (rows < 0).any() or (table.separator == " " and _is_short(table)):
        return False
    for name in table.names:
        if name not in floats:
            if (table.cells(name, rows) != ends.cells(name)).any():
                return False
            continue
        values, expected = table.parse(name).lower, ends.parse(name).lower
        if not np.array_equal(values[rows], expected, equal_nan=True):
            return False
        # Among whole numbers, 1.234 may be a thousand.
        if table.separator != "," and _are_whole(expected) and not _are_whole(values):
            return False
    return True


def _is_short(table: Table) -> bool:
    return bool(_is_blank(table.columns[table.names[-1]]).any())


def _are_whole(values: Any) -> bool:
    return not (np.floor(values) < values).any()
