"""Read a file of any kind into a table, and that table into a DataFrame."""

from __future__ import annotations

import io
import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

import pandas as pd

from pybsr._files.bulk import LONG, read_long
from pybsr._files.frames import to_frame
from pybsr._files.layout import lay_out
from pybsr._files.options import Options
from pybsr._files.r_files import R_MAGIC, read_r_file
from pybsr._files.roles import Request
from pybsr._files.source import Content, Source, decode, open_content, survey
from pybsr._files.table import Table
from pybsr._files.text import split_text
from pybsr._files.workbook import WORKBOOK_MAGIC, read_workbook
from pybsr._inputs.values import as_floats
from pybsr.errors import DataError

_UNREAD = {
    rb"%PDF": "a PDF",
    rb"PAR1": "a Parquet file",
    rb"(?i)\s*<(?:!doctype|html|\?xml|table)": "HTML or XML",
    rb'\s*(?:\[\s*)?\{\s*"': "JSON",
}


def read_table(source: Source, options: Options) -> Table:
    """The content decides the kind of file, since a pipe has no name and names are often wrong."""
    notes: list[str] = []
    with open_content(source) as content:
        start = content.read(4096)
        if R_MAGIC.match(start):
            return read_r_file(content.read(), options, notes)
        if WORKBOOK_MAGIC.match(start):
            return lay_out(read_workbook(content.read(), options, notes), options, notes)
        for magic, kind in _UNREAD.items():
            if re.match(magic, start):
                raise DataError(f"The file is {kind}. Save the table as .xlsx or CSV.")
        if options.sheet is not None:
            notes.append(f"The file is text, so {options.flag('sheet', ...)} has no effect.")
        is_decoded = isinstance(source, io.TextIOBase)
        return _read_text(
            content, replace(options, encoding="utf-8") if is_decoded else options, notes
        )


def _read_text(content: Content, options: Options, notes: list[str]) -> Table:
    content.check_lines()
    text = None
    if content.lines > LONG:
        if not content.is_utf8 or options.encoding not in (None, "utf-8"):
            text = decode(content.read(), options, notes)
            content = survey(io.BytesIO(text.replace("\r\n", "\n").replace("\r", "\n").encode()))
        if content.is_utf8 and (table := read_long(content, options, notes)) is not None:
            return table
    text = text or decode(content.read(), options, notes)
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
    column: str | None = None,
    upper: str | None = None,
    entry: str | None = None,
    weights: str | None = None,
    origin: str | None = None,
    ignore: str | Iterable[str] | None = None,
    all_failed: bool = False,
    censored: str | None = None,
    detection_limit: float | str | None = None,
    runout: float | None = None,
    on_test: int | None = None,
    as_of: Any = None,
    dates: str | None = None,
    cutoff: str | float | None = None,
) -> pd.DataFrame:
    """Read a table as people save it: CSV, other text, a workbook, .rds or .RData.

    Each column is given a role, such as time, status or count. :func:`fit` and the other verbs
    take the table in place of ``x``, and go by those roles.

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
    column, upper, entry, weights
        The columns of times, of interval ends, of ages at entry and of counts, if they are not
        found.
    origin
        The column with the date or the reading from which each age is counted.
    ignore
        Columns that are to have no role.
    all_failed
        Do not look for a status.
    censored
        ``"left"`` if a flag marks values below the one given, as for non-detects, or ``"right"``.
    detection_limit
        The limit of non-detects that have no number, or the column that holds it.
    runout
        The age of survivors that have no number.
    on_test
        The number of units, for a table that counts the failures found at each inspection.
    as_of
        The date, or year, at which the units with none of failure were last seen running.
    dates
        ``"dmy"`` or ``"mdy"``, for dates such as 03/04/2021.
    cutoff
        The age by which a unit had to fail to be in the table, or the column that holds it.

    Returns
    -------
    DataFrame
        Its index is each row's line in the file, and ``attrs["notes"]`` lists each judgement made
        in reading it. ``attrs["roles"]`` has each column's role; it is empty if a question is open,
        which a verb then raises. A column ``life`` with cells such as ``>135`` becomes
        ``life_lower`` and ``life_upper``, with NaN at an open end, as
        ``Surv(..., type = "interval2")`` takes them.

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
    >>> saved = io.StringIO("start,end,count\\n0,10,3\\n10,20,8\\n20,,9\\n")
    >>> readouts = pybsr.read(saved)
    >>> [column["role"] for column in readouts.attrs["roles"]]
    ['interval start', 'interval end', 'count']
    >>> pybsr.fit(readouts, "weibull").nobs
    20
    """
    request = Request(
        column=column,
        event=event,
        upper=upper,
        entry=entry,
        weights=weights,
        origin=origin,
        ignore=_texts(ignore),
        failed=_texts(failed),
        all_failed=all_failed,
        censored=censored,
        as_of=None if as_of is None else str(as_of),
        dates=dates,
        on_test=on_test,
        cutoff=cutoff if cutoff is None or isinstance(cutoff, str) else float(cutoff),
    )
    chosen = _texts(columns) + request.names()
    options = Options(
        sheet=sheet,
        separator=separator,
        decimal=decimal,
        encoding=encoding,
        header=header,
        skip=[skip] if isinstance(skip, int) else skip,
        missing=_texts(missing),
        keep_totals=keep_totals,
        stack=stack,
        detection_limit=detection_limit,
        runout=None if runout is None else float(as_floats(runout, "runout")),
        wanted=chosen,
    )
    table = read_table(source, options)
    return to_frame(table, request, None if columns is None else chosen)


def _texts(values: Any) -> list[str]:
    if values is None:
        return []
    several = isinstance(values, Iterable) and not isinstance(values, str)
    return [str(value) for value in (values if several else [values])]
