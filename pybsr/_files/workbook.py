"""The cells of an .xlsx, .xls or .ods workbook."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Any

from pybsr._files.cells import UNCALCULATED, Cell, Doubt, key, listed, shown, visible
from pybsr._files.grid import Grid, build_grid
from pybsr._files.names import choose_table
from pybsr._files.options import MAX_BYTES, Options, check_size
from pybsr._files.words import is_date, is_value
from pybsr.errors import DataError

WORKBOOK_MAGIC = re.compile(rb"PK\x03\x04|\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class _Sheet:
    """``values`` gives the rows, from the first."""

    values: Callable[[], Iterable[Iterable[Any]]]
    is_visible: bool

    def rows(self) -> Iterator[tuple[int, list[Cell]]]:
        for number, values in enumerate(self.values(), 1):
            row = list(map(_cell, values))
            while row and row[-1] == "":
                row.pop()
            yield number, row


def read_workbook(data: bytes, options: Options, notes: list[str]) -> Grid:
    try:
        with warnings.catch_warnings():
            # Its warnings are about styles and extensions, which hold no data.
            warnings.filterwarnings("ignore", module="openpyxl")
            sheets = _zipped(data, notes) if data.startswith(b"PK") else _xls(data)
            return replace(build_grid(_choose_sheet(sheets, options, notes).rows()), noun="row")
    except DataError:
        raise
    except Exception as error:  # A damaged file can fail in any of the libraries' parsers.
        kind = ".xlsx or .ods" if data.startswith(b"PK") else "old .xls"
        raise DataError(
            f"The file is not a readable {kind} workbook ({error}). Save it again as .xlsx or "
            "CSV, with no password."
        ) from None


def _choose_sheet(sheets: dict[str, _Sheet], options: Options, notes: list[str]) -> _Sheet:
    heads = {name: [row for _, row in islice(sheet.rows(), 100)] for name, sheet in sheets.items()}
    tables = {
        name: {key(cell) for row in rows for cell in row}
        for name, rows in heads.items()
        if sheets[name].is_visible
        and sum(any(is_value(cell) or is_date(cell) for cell in row) for row in rows) > 1
    }
    name = choose_table(list(sheets), tables, "sheet", options)
    if len(sheets) > 1:
        notes.append(f"Read the sheet {shown(name)}, of {listed(sheets)}.")
    return sheets[name]


def _cell(value: Any) -> Cell:
    if isinstance(value, (int, float)) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else visible(str(value)).strip()


def _zipped(data: bytes, notes: list[str]) -> dict[str, _Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(sum(part.file_size for part in archive.infolist()), MAX_BYTES, "bytes")
        if "content.xml" in archive.namelist():
            _check_ods_formulas(archive.read("content.xml"), notes)
            return _ods(data)
        parts = [name for name in archive.namelist() if "worksheets/" in name]
        has_formulas = any(re.search(rb"<(?:\w+:)?f[ >]", archive.read(name)) for name in parts)
    return _xlsx(data, has_formulas)


def _xlsx(data: bytes, has_formulas: bool) -> dict[str, _Sheet]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    typed = openpyxl.load_workbook(io.BytesIO(data), read_only=True) if has_formulas else book

    def rows(workbook: Any, name: str, values_only: bool) -> Any:
        # Some programs record a wrong extent, which would cut the table short.
        workbook[name].reset_dimensions()
        return workbook[name].iter_rows(min_row=1, values_only=values_only)

    def values(name: str) -> Any:
        if not has_formulas:
            return rows(book, name, True)
        pairs = [
            list(zip(*both, strict=True))
            for both in zip(rows(book, name, False), rows(typed, name, False), strict=True)
        ]
        return _marking_formulas(pairs, bool(book.calculation and book.calculation.fullCalcOnLoad))

    return {
        sheet.title: _Sheet(partial(values, sheet.title), sheet.sheet_state == "visible")
        for sheet in book.worksheets
    }


def _marking_formulas(rows: list[list[tuple[Any, Any]]], is_stale: bool) -> list[list[Any]]:
    """The values, from each cell as it was saved and as it was typed.

    A program that cannot calculate saves no result, or saves 0 for all and asks for a calculation.
    """
    results = {saved.value for row in rows for saved, typed in row if typed.data_type == "f"}
    unset = (None, 0) if is_stale and results <= {None, 0} else (None,)

    def value(saved: Any, typed: Any) -> Any:
        is_unset = saved.value in unset and saved.data_type == "n"
        return UNCALCULATED if typed.data_type == "f" and is_unset else saved.value

    return [[value(*pair) for pair in row] for row in rows]


def _xls(data: bytes) -> dict[str, _Sheet]:
    # calamine reads these too, but gives a blank for #DIV/0!, which would pass for an open end.
    import xlrd

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)
    convert = {
        xlrd.XL_CELL_BOOLEAN: bool,
        xlrd.XL_CELL_ERROR: xlrd.error_text_from_code.get,
        xlrd.XL_CELL_DATE: lambda days: xlrd.xldate_as_datetime(days, book.datemode),
    }

    def values(sheet: Any) -> Iterator[list[Any]]:
        for row in sheet.get_rows():
            yield [convert[c.ctype](c.value) if c.ctype in convert else c.value for c in row]

    return {s.name: _Sheet(partial(values, s), s.visibility == 0) for s in book.sheets()}


def _ods(data: bytes) -> dict[str, _Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def values(name: str) -> Any:
        return book.get_sheet_by_name(name).to_python(skip_empty_area=False)

    return {
        sheet.name: _Sheet(partial(values, sheet.name), sheet.visible == SheetVisibleEnum.Visible)
        for sheet in book.sheets_metadata
    }


def _check_ods_formulas(content: bytes, notes: list[str]) -> None:
    """calamine gives a blank for a formula with no result, and for one whose result is an error."""
    for cell in re.finditer(rb'<[^<>]* table:formula="[^"]*"[^<>]*?(/>|>\s*<text:p|>)', content):
        formula = shown(cell[0].split(b'table:formula="')[1].split(b'"')[0].decode())
        if b'value-type="error"' in cell[0]:
            doubt = f"The formula {formula} gives an error, and such cells were read as blank."
            notes.append(Doubt(doubt))
            return
        if not re.search(rb"office:[\w-]*value=|<text:p", cell[0]):
            raise DataError(
                f"The workbook has a formula, {formula}, that was never calculated, so the file "
                "holds no value for it. Open it in a spreadsheet program, recalculate it and "
                "save it."
            )
