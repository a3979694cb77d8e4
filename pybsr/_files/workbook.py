"""The cells of an .xlsx workbook."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from pybsr._files.cells import Cell, is_number, key, listed, shown, visible
from pybsr._files.grid import Grid, build_grid
from pybsr._files.names import choose_table
from pybsr._files.options import MAX_BYTES, Options, check_size
from pybsr.errors import DataError


def read_workbook(data: bytes, options: Options, notes: list[str]) -> Grid:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            check_size(sum(part.file_size for part in archive.infolist()), MAX_BYTES, "bytes")
            # Its warnings are about styles and extensions, which hold no data.
            warnings.filterwarnings("ignore", module="openpyxl")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheet = _choose_sheet(book.worksheets, options, notes)
            return replace(build_grid(_rows(sheet)), noun="row")
    except DataError:
        raise
    except Exception as error:  # A damaged archive can fail in any of openpyxl's parsers.
        raise DataError(
            f"The file is not a readable .xlsx workbook ({error}). Save it again as .xlsx or CSV."
        ) from None


def _choose_sheet(worksheets: list[Any], options: Options, notes: list[str]) -> Any:
    sheets = {sheet.title: sheet for sheet in worksheets}
    heads = {name: [row for _, row in islice(_rows(sheet), 100)] for name, sheet in sheets.items()}
    tables = {
        name: {key(cell) for row in rows for cell in row}
        for name, rows in heads.items()
        if sheets[name].sheet_state == "visible"
        and sum(any(map(is_number, row)) for row in rows) > 1
    }
    name = choose_table(list(sheets), tables, "sheet", options)
    if len(sheets) > 1:
        notes.append(f"Read the sheet {shown(name)}, of {listed(sheets)}.")
    return sheets[name]


def _rows(sheet: Any) -> Iterator[tuple[int, list[Cell]]]:
    # Some programs record a wrong extent, which would cut the table short.
    sheet.reset_dimensions()
    for number, values in enumerate(sheet.iter_rows(min_row=1, values_only=True), 1):
        row = list(map(_cell, values))
        while row and row[-1] == "":
            row.pop()
        yield number, row


def _cell(value: Any) -> Cell:
    if isinstance(value, (int, float)) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else visible(str(value)).strip()
