"""Find the column names, under any title and above any row of units."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pybsr._files.cells import (
    Cell,
    Cells,
    Doubt,
    as_text,
    holds_number,
    is_number,
    is_word,
    key,
    shown,
)
from pybsr._files.grid import Grid
from pybsr._files.options import Options
from pybsr._files.vocabulary import is_familiar
from pybsr._files.words import is_date, is_value, mostly_values, stand_in
from pybsr.errors import DataError

_SEARCHED = 60
_SYMBOL = re.compile(
    r"[(\[].*[)\]]|[-%#/]?|[kmgμn]?(?:s|m|g|n|pa|v|a|w|j|hz|l)(?:/\w+)?|h|hrs?|min|sec|d|yrs?"
    r"|[kp]si|°? ?[cfk]|rpm|lbf?|in|cm|mi|pcs"
)
_UNIT_WORD = re.compile(r"(?:hour|minute|second|day|week|month|year|mile|(?:kilo)?cycle|unit)s?")


def split_header(grid: Grid, options: Options, notes: list[str]) -> tuple[list[Cell] | None, Grid]:
    """The header's cells, if there is one, and the rows below it."""
    head = grid.cells[: _SEARCHED + 200]
    numeric = np.array([_holds_data(column.tolist()) for column in head[len(head) // 3 :].T])
    if not numeric.any():
        numeric = np.array([any(map(holds_number, column)) for column in head[1:].T])
    at = _given_header(grid, options) if options.header else None
    if options.header is None:
        at = _named_row(grid, options, numeric)
        at = _labelled_row(grid, numeric) if at is None else at
    if at is None:
        return None, grid
    if at > 0:
        title = next(cell for cell in grid.cells[0] if cell != "")
        notes.append(f"Took {grid.place(at)} as the header, under the title {shown(title)}.")
    if at > 0 and options.header is None and _could_be_data(grid, at):
        notes.append(
            Doubt(
                f"{grid.place(at).capitalize()} was taken as the header, but {grid.place(at - 1)} "
                f"is as full. Say which has the names, as in "
                f"{options.flag('header', int(grid.lines[at - 1]))}."
            )
        )
    start = at + 1
    if start < len(grid) - 1 and _is_units(grid.cells[start], numeric):
        notes.append(f"Skipped {grid.place(start)}, which holds units.")
        start += 1
    return _aligned(grid, at, grid.rows(slice(start, None)), notes)


def _holds_data(column: list[Cell]) -> bool:
    return mostly_values([0.0 if is_date(cell) else cell for cell in column])


def _could_be_data(grid: Grid, at: int) -> bool:
    above, row = grid.cells[at - 1 : at + 1]
    return (
        grid.lines[at] == grid.lines[at - 1] + 1
        and _fullness(above) >= _fullness(row) > 1
        and not any(map(holds_number, above))
        and not any(is_familiar(as_text(cell)) for cell in row)
    )


def _given_header(grid: Grid, options: Options) -> int:
    found = np.flatnonzero(grid.lines == options.header)
    if not found.size:
        raise DataError(f"The header cannot be {grid.noun} {options.header}, which is empty.")
    return int(found[0])


def _named_row(grid: Grid, options: Options, numeric: Cells) -> int | None:
    """The fullest row that has a name which the user gave, above the first row of numbers."""
    wanted = {key(name) for name in options.wanted if not is_number(name)}
    rows = [i for i, row in enumerate(grid.cells[:_SEARCHED]) if wanted & set(map(key, row))]
    rows = [i for i in rows if any(map(is_word, grid.cells[i, numeric]))]
    return max(rows, key=lambda i: _fullness(grid.cells[i]), default=None)


def _fullness(row: Cells) -> int:
    return len({as_text(cell) for cell in row} - {""})


def _labelled_row(grid: Grid, numeric: Cells) -> int | None:
    rows = grid.cells[:_SEARCHED]
    if not numeric.any():
        return 0
    is_data = [_is_data(grid, i, numeric) for i in range(len(rows))]
    start = is_data.index(True) if any(is_data) else len(rows)
    if start == 0:
        # pandas heads its index with an empty cell, and a Series with no name with 0.
        return 0 if len(rows) > 1 and [*map(as_text, rows[:2, 0])] == ["", "0"] else None
    fullest = max(_fullness(row) for row in rows[:start])
    best = None
    for i, row in enumerate(rows[:start]):
        # write.table's header is one cell short, and so is a header over an index.
        if _fullness(row) < fullest - (not any(map(holds_number, row)) and i == start - 1):
            continue
        after_gap = grid.lines[i] > grid.lines[i - 1] + 1 and not any(map(is_number, row))
        if best is None or after_gap:
            best = i
        elif _is_label(row, numeric) and not _is_units(row, numeric):
            familiar = [any(is_familiar(as_text(cell)) for cell in rows[j]) for j in (best, i)]
            if familiar[1] or not (familiar[0] or _is_like_rows_below(grid, i)):
                best = i
    return best


def _is_like_rows_below(grid: Grid, at: int) -> bool:
    """Whether a word of this row recurs in its column, or a label such as ``A`` or ``W-1`` does."""
    row, below = grid.cells[at], grid.cells[at + 1 : at + 200]
    below = below[(below != row).any(axis=1)]
    for cell, column in zip(row, below.T, strict=True):
        if is_word(cell) and cell in set(column):
            return True
        is_label = is_word(cell) and re.fullmatch(r"[A-Z]|\D*\d+", as_text(cell))
        if is_label and 2 * sum(_shape(other) == _shape(cell) for other in column) > len(column):
            return True
    return False


def _shape(cell: Cell) -> str:
    return re.sub(r"\d+", "9", re.sub(r"\b[A-Z](?![a-zA-Z])", "A", as_text(cell)))


def _stands_for_data(grid: Grid, at: int, numeric: Cells) -> bool:
    """Whether a row with words such as ``ND`` or ``runout`` for its numbers is an observation."""
    row = grid.cells[at]
    sides = {stand_in(cell) for cell in row[numeric] if is_word(cell)}
    if not sides or None in sides:
        return False
    follows = at > 0 and grid.lines[at] == grid.lines[at - 1] + 1
    under_names = follows and _fullness(grid.cells[at - 1]) >= _fullness(row)
    # A shaft's runout is measured, and Nd is an element, so either may head a column.
    return under_names or "ND" in row[numeric] or _is_like_rows_below(grid, at)


def _is_label(row: Cells, numeric: Cells) -> bool:
    """Not so a first row of data with a slip in it, which must not pass for the header."""
    cells = row[numeric]
    return (
        any(map(is_word, cells))
        and not any(map(is_number, row))
        and not all(holds_number(cell) for cell in cells if cell != "")
    )


def _is_data(grid: Grid, at: int, numeric: Cells) -> bool:
    row = grid.cells[at]
    if _stands_for_data(grid, at, numeric):
        return True
    if not any(is_value(cell) or is_date(cell) for cell in row[numeric]):
        return False
    words = [cell for cell in row[numeric] if is_word(cell) and not is_value(cell)]
    if not all(holds_number(cell) or is_date(cell) for cell in words):
        return _is_like_rows_below(grid, at)
    filled = [cell for cell in row if cell != ""]
    if len(filled) > 2 or not is_word(filled[0]):
        return True
    # "Load, 20" is a setting if a fuller header follows, or a header after a gap.
    gap = np.diff(grid.lines[at : at + 20]) > 1
    return not any(
        _is_label(later, numeric)
        and (_fullness(later) > 2 or (gap[i] and _only_settings(grid, at)))
        for i, later in enumerate(grid.cells[at + 1 : at + 20])
    )


def _only_settings(grid: Grid, at: int) -> bool:
    """Whether nothing above this row could be the header of a two-column table."""
    return as_text(grid.cells[at, 0]).endswith((":", "=")) or not any(
        sum(map(is_word, row)) > 1 and not any(map(holds_number, row)) for row in grid.cells[:at]
    )


def _is_units(row: Cells, numeric: Cells) -> bool:
    if any(map(is_number, row)) or not any(map(is_word, row[numeric])):
        return False
    words = [key(cell) for cell in row]
    if all(map(_SYMBOL.fullmatch, words)):
        return True
    # Alone in its row, "hours" is as likely to be the name.
    known = [_SYMBOL.fullmatch(word) or _UNIT_WORD.fullmatch(word) for word in words]
    return len(row) > 1 and all(known)


def _aligned(grid: Grid, at: int, body: Grid, notes: list[str]) -> tuple[list[Cell] | None, Grid]:
    """Set each name over its column, in a text file whose rows and header differ in length."""
    header, width = list(grid.cells[at]), int(grid.widths[at])
    if grid.separator is None or not len(body):
        return header, body
    if (body.widths == width + 1).all() and _are_row_names(body):
        return header[:width], replace(
            body, cells=body.cells[:, 1 : width + 1], widths=body.widths - 1, offset=1
        )
    if width == 1 and len(body) > 1 and body.widths.min() > 1:
        notes.append(f"Took {grid.place(at)} ({shown(header[0])}) as a title, not as a header.")
        return None, body
    return header[:width], body


def _are_row_names(body: Grid) -> bool:
    first: Sequence[Cell] = body.cells[:, 0].tolist()
    if len(set(first)) < len(first) or (body.cells[:, body.widths[0] - 1] == "").all():
        return False
    # Unquoted, the extra field may be half of a number that a comma has split.
    return (
        body.quoted
        or (body.separator != "," and all(as_text(name).isdecimal() for name in first))
        or not any(map(is_number, first[:100]))
        or all(name == str(i) for i, name in enumerate(first, 1))
    )
