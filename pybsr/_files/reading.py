"""Read a file of any kind into a table, and that table into a DataFrame."""

from __future__ import annotations

import io
import re
from collections.abc import Collection, Iterable
from typing import Any

import numpy as np
import pandas as pd

from pybsr import bridge
from pybsr._files.layout import lay_out
from pybsr._files.options import Options
from pybsr._files.r_files import R_MAGIC, read_r_file
from pybsr._files.source import Source, decode, load_bytes
from pybsr._files.status import read_status
from pybsr._files.table import Table
from pybsr._files.text import split_text
from pybsr._files.workbook import read_workbook
from pybsr.errors import DataError, DataWarning

_UNREAD = {
    rb"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    rb"%PDF": "a PDF",
    rb"PAR1": "a Parquet file",
    rb"(?i)\s*<(?:!doctype|html|\?xml|table)": "HTML or XML",
    rb'\s*(?:\[\s*)?\{\s*"': "JSON",
}


def read_table(source: Source, options: Options) -> Table:
    """The content decides the kind of file, since a pipe has no name and names are often wrong."""
    data, notes = load_bytes(source), list[str]()
    if R_MAGIC.match(data):
        return read_r_file(data, options, notes)
    for magic, kind in _UNREAD.items():
        if re.match(magic, data):
            raise DataError(f"The file is {kind}. Save the table as .xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        return lay_out(read_workbook(data, options, notes), options, notes)
    text = data.decode() if isinstance(source, io.TextIOBase) else decode(data, options, notes)
    return lay_out(split_text(text, options, notes), options, notes)


def read(
    source: Source,
    columns: str | Iterable[str] | None = None,
    *,
    event: str | None = None,
    failed: Any = None,
    sheet: str | int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: int | None = None,
    skip: int | Collection[int] = (),
    missing: Any = None,
    keep_totals: bool = False,
    stack: bool = False,
) -> pd.DataFrame:
    """Read a table as people save it: CSV, other text, .xlsx, .rds or .RData.

    Parameters
    ----------
    source
        A path or an open file.
    columns
        The columns to read, in any letter case. The default is all of them.
    event
        A column that says which units failed. It becomes True for a failure.
    failed
        The value or values in ``event`` that mean a failure, where that is not plain.
    sheet
        The sheet of a workbook, or the object in an .RData file.
    separator
        One character, or ``"tab"``, ``"space"`` or ``"none"``.
    decimal
        ``"."`` or ``","``. The other one then separates thousands.
    encoding
        The encoding of a text file.
    header
        The line that holds the names, counted from 1, or 0 if none does.
    skip
        Lines to leave out, counted from 1.
    missing
        More values that mean no value, such as -999.
    keep_totals
        Take rows that look like totals as observations.
    stack
        Read all the numbers as one list, however they are laid out.

    Returns
    -------
    DataFrame
        Its index is each row's line in the file, and ``attrs["notes"]`` lists each judgement made
        in reading it. A column ``life`` with cells such as ``>135`` becomes ``life_lower`` and
        ``life_upper``, with NaN at an open end, as ``Surv(..., type = "interval2")`` takes them.

    Raises
    ------
    DataError
        If the file can be read in more than one way. The message names the argument to give.

    Examples
    --------
    >>> import io
    >>> saved = io.StringIO("Rig 4\\n\\nHours;State\\n1.250,5;failed\\n980;suspended\\n")
    >>> pybsr.read(saved, event="state").to_dict("list")
    {'Hours': [1250.5, 980.0], 'State': [True, False]}
    """
    chosen = _texts(columns) + _texts(event)
    if failed is not None and event is None:
        raise ValueError("failed needs event, the column that holds those values.")
    lines = [skip] if isinstance(skip, int) else skip
    options = Options(
        sheet,
        separator,
        decimal,
        encoding,
        header,
        lines,
        _texts(missing),
        keep_totals,
        stack,
        chosen,
    )
    table = read_table(source, options)
    status = None if event is None else table.find(event)
    values: dict[str, Any] = {}
    for name in table.names if columns is None else dict.fromkeys(map(table.find, chosen)):
        if name == status:
            flags = pd.Series(read_status(table, name, _texts(failed))).astype("boolean")
            values[name] = flags.array if flags.isna().any() else flags.to_numpy(bool)
        else:
            values.update(_typed(table, name))
    frame = pd.DataFrame(values, index=pd.Index(table.body.lines, name=table.body.noun))
    frame.attrs["notes"] = table.notes
    if table.dropped > len(lines):
        bridge.warn(" ".join(n for n in table.notes if n.startswith("Left out")), DataWarning)
    return frame


def _texts(values: Any) -> list[str]:
    if values is None:
        return []
    several = isinstance(values, Iterable) and not isinstance(values, str)
    return [str(value) for value in (values if several else [values])]


def _typed(table: Table, name: str) -> dict[str, Any]:
    if not table.is_numeric(name):
        labels = table.text(name)
        return {name: labels.array if labels.notna().any() else np.full(len(labels), np.nan)}
    numbers = table.parse(name)
    if numbers.unreadable.any():
        # Left as it is, the cell stops any fit of this column but not the use of the others.
        bridge.warn(str(table.unreadable(name, int(numbers.unreadable.argmax()))), DataWarning)
        return {
            name: np.where(numbers.unreadable | numbers.censored, table.cells(name), numbers.lower)
        }
    table.check_total(name, numbers)
    if not numbers.censored.any():
        return {name: numbers.lower}
    return numbers.ends(name, table.names)
