"""From a grid to a table: leave out what is not data, and refuse rows that do not line up."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pybsr._files.cells import Cell, Doubt, as_text, holds_number, is_word, key, shown
from pybsr._files.grid import Grid
from pybsr._files.header import split_header
from pybsr._files.names import column_names
from pybsr._files.options import Options
from pybsr._files.table import Table
from pybsr._files.words import is_value, side_in, stand_in
from pybsr.errors import DataError

_TOTAL = r"(?:grand |sub-? ?)?totals?|totale|totaal|sum|summe|suma|somme|gesamt|合计|合計|итого"
TOTAL_STEMS = ("tota", "sum", "somme", "gesamt", "合计", "合計", "итого", "average")
_SUMMARY = re.compile(
    rf"(?:{_TOTAL}|mean|average|avg|median|st(?:andard|d)?\.? ?dev\S*|mittelwert|moyenne|promedio)"
    r"(?: [^\d]*)?[.:=]?"
)
_STATISTIC = re.compile(r"(?:min|max)(?:imum)?[.:]?|(?:n|count|sd|se|cv|var|variance|range):?")
_SUBTOTAL = re.compile(rf"(?:\S+ )?(?:{_TOTAL}|average)(?: \S+)?:?", re.IGNORECASE)


def lay_out(grid: Grid, options: Options, notes: list[str]) -> Table:
    skipped = np.isin(grid.lines, list(options.skip))
    grid = grid.rows(~skipped) if skipped.any() else grid
    if not len(grid):
        raise DataError("The file is empty.")
    header, body = split_header(grid, options, notes)
    if not len(body):
        raise DataError(f"The file has no rows of data below {grid.place(len(grid) - 1)}.")
    count = len(body) + int(skipped.sum())
    body = _without_repeats(_without_footer(body, options, notes), header, notes)
    dropped = count - len(body)
    if options.stack or body.is_list or _is_list(header, body):
        name = "x" if header is None or sum(map(is_word, header)) != 1 else header[0]
        return _table({column_names([name])[0]: 0}, _stacked(body, notes), options, notes, dropped)
    header = _lined_up(header, body, options)
    if not options.keep_totals:
        _refuse_subtotals(body, options)
    kept = _named_columns(header, body)
    fields = tuple(index + body.offset for index in kept.values())
    return replace(_table(kept, body, options, notes, dropped), fields=fields)


def _table(
    kept: dict[str, int], body: Grid, options: Options, notes: list[str], dropped: int
) -> Table:
    columns = {name: body.cells[:, index] for name, index in kept.items()}
    lines = pd.Index(body.lines, name=body.noun)
    return Table(columns, lines, options, notes, dropped=dropped, separator=body.separator)


def _without_footer(body: Grid, options: Options, notes: list[str]) -> Grid:
    """Leave out closing rows that are labelled as statistics, and notes under the table."""
    end, found = len(body), []
    while end > 1 and (kind := _footer_kind(body, end - 1, options)):
        end -= 1
        found.append(kind)
        if len(found) > 30:
            return body
    # "Max" or "N" with no mean or total near may be a name or a status.
    while "summary" not in found and "statistic" in found:
        end += 1
        found.pop()
    for row in range(end, len(body)):
        label = next(cell for cell in body.cells[row] if is_word(cell))
        notes.append(f"Left out {body.place(row)} ({shown(label)}), which is not an observation.")
        if side_in(key(label)) == ">" and holds_number(label):
            notes.append(
                Doubt(
                    f"The note on {body.place(row)} speaks of units that did not fail. If they "
                    "have no rows, add each with its age, as in >1000."
                )
            )
    return body.rows(slice(end))


def _footer_kind(body: Grid, row: int, options: Options) -> str | None:
    cells = body.cells[row]
    words = [(column, cell) for column, cell in enumerate(cells) if is_word(cell)]
    if not words:
        return None
    column, label = words[0]
    if stand_in(label) or is_value(label):
        return None
    if not options.keep_totals and (body.cells[:, column] == label).sum() == 1:
        if _SUMMARY.fullmatch(key(label)):
            return "summary"
        if _STATISTIC.fullmatch(key(label)):
            return "statistic"
    if body.separator == " ":
        alone = is_word(cells[0]) and body.widths[row] != body.widths[0]
    else:
        alone = (cells != "").sum() == 1 and column == np.argmax(body.cells[0] != "")
    after_gap = (np.diff(body.lines[max(row - 5, 0) : row + 1]) > 1).any()
    is_wide, is_prose = (body.cells[0] != "").sum() > 1, len(label.split()) > 2
    # "about 12" is a slip in an observation, which must be reported and not passed over.
    is_note = is_prose and after_gap if holds_number(label) else is_prose or after_gap or is_wide
    return "note" if alone and (is_note or re.match(r"\*|\D+: ", label)) else None


def _without_repeats(body: Grid, header: list[Cell] | None, notes: list[str]) -> Grid:
    """Files that were joined end to end repeat their header."""
    if header is None or not any(map(is_word, header)):
        return body
    width = min(len(header), body.cells.shape[1])
    repeats = (body.cells[:, :width] == np.array(header[:width], dtype=object)).all(axis=1)
    if not repeats.any():
        return body
    notes.append(f"Left out the repeated column names, first on {body.place(repeats.argmax())}.")
    return body.rows(~repeats)


def _is_list(header: list[Cell] | None, body: Grid) -> bool:
    """Numbers that run along one line, or that wrap like text, are one sample."""
    filled = (body.cells[:1000] != "").sum(axis=1)
    titled = header is None or sum(cell != "" for cell in header) != filled[0]
    if not titled or filled.max() < 2 or any(map(is_word, body.cells[:1000].ravel())):
        return False
    wraps = filled[0] > 3 and filled[-1] < filled[0] - (body.separator != " ")
    return len(body) == 1 or bool(wraps and body.separator is not None)


def _stacked(body: Grid, notes: list[str]) -> Grid:
    rows, columns = np.nonzero(body.cells != "")
    notes.append("Read all the numbers as one list.")
    cells = body.cells[rows, columns][:, None]
    return replace(body, cells=cells, lines=body.lines[rows], widths=np.ones_like(rows))


def _lined_up(header: list[Cell] | None, body: Grid, options: Options) -> list[Cell]:
    full = body.cells.shape[1]
    if body.separator is None:
        return header or [""] * full
    width = len(header) if header else int(np.bincount(body.widths).argmax())
    if body.separator == " ":
        # With no mark for an empty cell, the cells of a short line cannot be placed.
        wrong = body.widths != width
        advice = (
            "Write NA for a missing value and put quotes round text that has spaces. If the file "
            f"is one list of numbers, give {options.flag('stack')}."
        )
    else:
        wrong = (body.cells[:, width:] != "").any(axis=1)
        if body.separator == ",":
            wrong |= _shifted(body, width)
        advice = f"Put quotes round any number or text that has a {body.separator!r} in it."
    if wrong.any():
        row = int(wrong.argmax())
        raise DataError(
            f"Line {body.lines[row]} has {body.widths[row]} fields, but "
            f"{'the header has' if header else 'most lines have'} {width}. {advice}"
        )
    return (header or []) + [""] * (full - len(header or []))


def _shifted(body: Grid, width: int) -> NDArray[np.bool_]:
    """Rows that a split number has pushed into an empty last column, so that none overflows."""
    longer = (body.widths > width) & (body.widths == width).any()
    return np.asarray(longer & (body.cells[:, width - 1] != ""))


def may_hold_total(text: str) -> bool:
    text = text.lower()
    return any(word in text for word in TOTAL_STEMS)


def _refuse_subtotals(body: Grid, options: Options) -> None:
    for column in body.cells.T:
        if not may_hold_total("".join(map(str, column))):
            continue
        labels = [cell for cell in set(column) if _SUBTOTAL.fullmatch(as_text(cell))]
        rows = np.flatnonzero(np.isin(column, np.array(labels, dtype=object)))
        if 0 < 3 * len(rows) <= len(body):
            lines = body.lines[rows].tolist()
            skip = ",".join(map(str, lines)) if options.command_line else lines
            raise DataError(
                f"Is {body.place(rows[0])} ({shown(column[rows[0]])}) a total? To leave such rows "
                f"out, give {options.flag('skip', skip)}. If they are observations, give "
                f"{options.flag('keep_totals')}."
            )


def _named_columns(header: list[Cell], body: Grid) -> dict[str, int]:
    """Each name's position, less the margins and the index that R or pandas leaves unnamed."""
    kept = [i for i, name in enumerate(header) if name != "" or (body.cells[:, i] != "").any()]
    if len(kept) > 1 and header[kept[0]] == "" and header[kept[1]] != "":
        index = [as_text(cell) for cell in body.cells[:, kept[0]]]
        if len(set(index)) == len(index) and all(map(str.isdecimal, index)):
            kept = kept[1:]
    names = ["x"] if [header[i] for i in kept] == [""] else column_names([header[i] for i in kept])
    return dict(zip(names, kept, strict=True))
