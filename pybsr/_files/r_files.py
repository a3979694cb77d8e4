"""The cells of an .rds or .RData file, which R reads."""

from __future__ import annotations

import re
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pybsr import bridge
from pybsr._files.cells import key, listed, shown, visible
from pybsr._files.names import choose_table, column_names
from pybsr._files.options import MAX_CELLS, Options, check_size
from pybsr._files.table import Table
from pybsr.errors import DataError

R_MAGIC = re.compile(
    rb"(RD[ABX][23]\r?\n)|X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n"
)


def read_r_file(data: bytes, options: Options, notes: list[str]) -> Table:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "data")
        path.write_bytes(data)
        found = bridge.call("read_r_tables", path=str(path), workspace=data.startswith(b"RD"))
    objects = {table["name"]: table for table in found}
    if not objects:
        raise DataError("The R file holds no data frame, matrix or vector.")
    tables = {
        name: [key(column or "") for column in table["names"]]
        for name, table in objects.items()
        if len(table["columns"][0]["values"]) > 1
    }
    name = choose_table(list(objects), tables, "object", options)
    if len(objects) > 1:
        notes.append(f"Read the object {shown(name)}, of {listed(objects)}.")
    return _table(objects[name], options, notes)


def _table(table: dict[str, Any], options: Options, notes: list[str]) -> Table:
    columns = table["columns"]
    names = column_names([name or "" for name in table["names"]])
    count = len(columns[0]["values"])
    check_size(count * len(columns), MAX_CELLS, "cells")
    kept = ~np.isin(np.arange(1, count + 1), list(options.skip))
    cells = {
        name: np.array([visible(text or "").strip() for text in values], dtype=object)[kept]
        if isinstance(values := column["values"], list)
        else values.astype(float)[kept]
        for name, column in zip(names, columns, strict=True)
    }
    levels = {
        name: [visible(level or "").strip() for level in column["levels"]]
        for name, column in zip(names, columns, strict=True)
        if column["levels"] is not None
    }
    lines = pd.Index(np.flatnonzero(kept) + 1, name="row")
    return Table(cells, lines, options, notes, levels, dropped=count - len(lines))
