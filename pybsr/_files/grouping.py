"""From a table to the response and the groups of an ANOVA."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from pybsr._files.cells import listed
from pybsr._files.choosing import measurements, only_measurement
from pybsr._files.selection import Selection, complete_rows
from pybsr._files.table import Table
from pybsr._formula import names_in, split_formula
from pybsr.errors import DataError


def select_groups(
    table: Table, column: str | None, group: str | None, formula: str | None, wide: bool
) -> tuple[Selection, str | tuple[str, str]]:
    """The rows, and the first argument of :func:`pybsr.anova`."""
    if wide:
        return _lengthened(table), ("value", "group")
    if formula:
        left = names_in(split_formula(formula)[0], table.names)
        columns = {
            name: table.exact(table.find(name))
            if name in left
            else _labels(table, table.find(name))
            for name in names_in(formula, table.names)
        }
        return complete_rows(table, columns), formula
    response = None if column is None else table.find(column)
    factor = _only_grouping(table, response) if group is None else table.find(group)
    response = response or only_measurement(table, [n for n in table.names if n != factor])
    columns = {response: table.exact(response), factor: _labels(table, factor)}
    return complete_rows(table, columns), (response, factor)


def _labels(table: Table, name: str) -> pd.Series:
    """Numbers stay numbers, so that 160 and 160.0 are one group and 90 comes before both."""
    if table.is_numeric(name):
        numbers = table.parse(name)
        if not (numbers.unreadable | numbers.censored).any():
            return pd.Series(numbers.lower)
    return table.text(name)


def _only_grouping(table: Table, response: str | None) -> str:
    others = [name for name in table.names if name != response]
    found = [name for name in others if 2 <= table.text(name).nunique() <= len(table.body) * 2 / 3]
    if len(others) == 1 and response:
        return others[0]
    if len(found) != 1:
        raise DataError(
            f"Choose the column of groups with --group, from {listed(table.names)}. If each column "
            "is a group, give --wide."
        )
    return found[0]


def _lengthened(table: Table) -> Selection:
    names = measurements(table, table.names)
    if len(names) < 2:
        raise DataError(
            f"--wide needs several columns of numbers. There are {listed(table.names)}."
        )
    values = np.concatenate([table.exact(name) for name in names])
    rows = np.tile(np.arange(len(table.body)), len(names))
    groups = pd.Categorical(np.repeat(names, len(table.body)), names)
    # A short column's empty cells are no observations, so they are not counted as dropped.
    filled = ~np.isnan(values)
    table.notes.append(f"Took each of {listed(names)} as a group, and each cell as a row.")
    long = replace(table, body=table.body.rows(rows[filled]))
    return complete_rows(long, {"value": values[filled], "group": groups[filled]})
