"""From a table to the response and the groups of an ANOVA."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pybsr._files.account import account_of
from pybsr._files.cells import listed, shown
from pybsr._files.numbers import Floats
from pybsr._files.options import MAX_ROWS, check_size
from pybsr._files.roles import Casting, Request
from pybsr._files.roles import kinds as states
from pybsr._files.roles.codes import Kind
from pybsr._files.roles.counts import find_counts, read_counts
from pybsr._files.roles.response import choose_time
from pybsr._files.roles.status import Candidates, find_status
from pybsr._files.selection import Selection, complete_rows
from pybsr._files.table import Table
from pybsr._inputs.formula import names_in, split_formula
from pybsr.errors import DataError

Model = str | tuple[str, str]


def select_groups(
    table: Table, request: Request, group: str | None, wide: bool
) -> tuple[Selection, Model, dict[str, Any]]:
    """The observations, the first argument of :func:`pybsr.anova`, and the account of them."""
    cast = Casting.begin(table, request)
    model: Model
    if wide:
        selection, model = _lengthened(cast), ("value", "group")
    else:
        columns, model = (
            _in_formula(cast, request.formula) if request.formula else _by_group(cast, group)
        )
        selection = _repeated(cast, columns)
    subject = f"'{model}'" if isinstance(model, str) else "'{}' by '{}'".format(*model)
    units = {"exact": len(selection.frame), "left": 0, "right": 0, "interval": 0}
    account = account_of(replace(cast, table=selection.table), subject, selection.missing, units)
    return selection, model, account


def _in_formula(cast: Casting, formula: str) -> tuple[dict[str, Any], Model]:
    table, columns = cast.table, {}
    left = names_in(split_formula(formula)[0], table.names)
    for spelt in names_in(formula, table.names):
        name = table.find(spelt)
        cast.give(name, "response" if spelt in left else "group")
        columns[spelt] = _response(table, name) if spelt in left else _labels(table, name)
    return columns, formula


def _by_group(cast: Casting, group: str | None) -> tuple[dict[str, Any], Model]:
    table = cast.table
    factor = _only_grouping(cast) if group is None else table.find(group)
    cast.give(factor, "group")
    find_counts(cast, has_status=False)
    response = choose_time(cast, None)
    cast.give(response, "response")
    return {response: _response(table, response), factor: _labels(table, factor)}, (
        response,
        factor,
    )


def _response(table: Table, name: str) -> Floats:
    table.check_total(name, values := table.exact(name))
    return values


def _repeated(cast: Casting, columns: dict[str, Any]) -> Selection:
    """A row for each unit, since an ANOVA takes neither counts nor censoring."""
    if found := find_status(cast):
        _refuse_censoring(cast, found.about(cast, cast.holder("response") or ""))
    if not cast.holder("count"):
        find_counts(cast, has_status=False)
    counts, rows = read_counts(cast, None), np.arange(len(cast.table))
    if counts is not None:
        check_size(int(counts.sum()), MAX_ROWS, "units")
        rows = rows.repeat(counts.astype(int))
    return complete_rows(cast.table, {name: values[rows] for name, values in columns.items()}, rows)


def _refuse_censoring(cast: Casting, found: Candidates) -> None:
    flags = [states.decode(cast, states.Status.of(cast, name)) for name in found.flags]
    for status in (*flags, *(states.read_signs(cast, name) for name in found.signs)):
        advice = (
            f"an ANOVA takes no censored values. Compare the groups with 'pybsr fit --formula', "
            f"or give {cast.flag('ignore', status.name)} if every value is exact."
        )
        if status.having(Kind.LEFT, Kind.RIGHT, Kind.CENSORED, Kind.INTERVAL):
            raise DataError(f"The column {shown(status.name)} marks censored rows, but {advice}")
        if not status.meanings:
            cast.doubt(f"The column {shown(status.name)} may mark censored rows, but {advice}")


def _labels(table: Table, name: str) -> Any:
    """Numbers stay numbers, so that 160 and 160.0 are one group and 90 comes before both."""
    if table.is_numeric(name):
        numbers = table.parse(name)
        if not (numbers.unreadable | numbers.censored).any():
            return numbers.lower
    return table.labels(name)


def _only_grouping(cast: Casting) -> str:
    table, others = cast.table, cast.free()
    found = [
        name
        for name in others
        if 2 <= len(set(table.sample(name)) - {""}) <= len(table.sample(name)) * 2 / 3
    ]
    if len(others) == 1 and "column" in cast.given:
        return others[0]
    if len(found) != 1:
        raise DataError(
            f"Choose the column of groups with --group, from {listed(table.names)}. If each column "
            "is a group, give --wide."
        )
    return found[0]


def _lengthened(cast: Casting) -> Selection:
    table, names = cast.table, cast.measurements()
    if len(names) < 2:
        raise DataError(
            f"--wide needs several columns of numbers. There are {listed(table.names)}."
        )
    for name in names:
        cast.give(name, "group", "its values are one group")
    values = np.concatenate([_response(table, name) for name in names])
    rows = np.tile(np.arange(len(table)), len(names))
    groups = pd.Categorical(np.repeat(names, len(table)), names)
    # A short column's empty cells are no observations, so they are not counted as dropped.
    filled = ~np.isnan(values)
    table.notes.append(f"Took each of {listed(names)} as a group, and each cell as a row.")
    long = replace(table, lines=table.lines[rows[filled]])
    return complete_rows(long, {"value": values[filled], "group": groups[filled]})
