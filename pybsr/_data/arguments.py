"""Turn a response, its censoring and its covariates into arguments for R's ``prepare_data``."""

from __future__ import annotations

import functools
import re
import sys
import warnings
from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd

from pybsr import bridge
from pybsr._inputs.foreign import as_pandas
from pybsr._inputs.formula import quote_name
from pybsr._inputs.frames import (
    as_frame,
    check_alignment,
    check_order,
    is_table,
    looked_up,
    used_columns,
)
from pybsr._inputs.specification import Specification, unused_name
from pybsr._inputs.values import as_column, as_formulas, as_parameters, name_of, warn_unused
from pybsr.errors import DataError, DataWarning

_Verb = TypeVar("_Verb", bound=Callable[..., Any])


def data_arguments(
    x: Any,
    *,
    data: Any = None,
    spread: str | None = None,
    event: Any = None,
    entry: Any = None,
    weights: Any = None,
    upper: Any = None,
    cutoff: Any = None,
    formulas: Mapping[str, str] | None = None,
    unknowns: Mapping[str, float] | None = None,
) -> dict[str, Any]:
    """``x``, ``name`` and whichever other arguments are in use, as plain values."""
    given = {"event": event, "entry": entry, "weights": weights, "upper": upper, "cutoff": cutoff}
    given = {argument: values for argument, values in given.items() if values is not None}
    frame = None if data is None else as_frame(data, "data")
    if spread is not None and not isinstance(spread, str):
        raise TypeError('spread must be a formula in a string, such as "~ batch".')
    check_alignment({"data": data, "x": x, **given})
    x, given = as_pandas(x), {argument: as_pandas(values) for argument, values in given.items()}

    is_named = any(isinstance(values, str) for values in (x, *given.values()))
    by_parameter = as_formulas(formulas)
    sides = [*([] if spread is None else [spread]), *by_parameter.values()]
    if isinstance(x, str) and "~" in x and (frame is None or x not in frame.columns):
        if frame is None:
            raise DataError("A formula needs data=, a DataFrame that holds its columns.")
        sides.append(x)
        arguments: dict[str, Any] = {"x": x, "name": "x"}
    elif _is_censored_data(x):
        by_row = [name for name in given if name != "cutoff" or np.ndim(cutoff) or is_named]
        arguments = _censored_ends(x, by_row + ["spread" if spread else "formulas"] * len(sides))
    else:
        x = x if frame is None else looked_up(x, frame)
        name = name_of(x)
        arguments = {"x": as_column(x, name), "name": name}

    for argument, values in given.items():
        column = looked_up(values, frame)
        is_event = argument == "event"
        arguments[argument] = as_column(
            _decoded(column) if is_event else column, argument, flags=is_event
        )
    if frame is not None and not (sides or is_named):
        warn_unused("no formula and no name of a column", data=True)
    if by_parameter:
        arguments["formulas"] = by_parameter
    if starts := as_parameters(unknowns, "unknowns"):
        arguments["unknowns"] = starts
    if sides:
        arguments["spread"] = spread
        if frame is not None:
            arguments["data"] = used_columns(frame, sides, given.values())
            _check_factors(" ".join(sides), arguments["data"])
    return arguments


def _check_factors(formula: str, frame: pd.DataFrame) -> None:
    """R has a function C too, but only for what is a factor already."""
    for name, column in frame.items():
        term = quote_name(str(name))
        if f"C({term})" in re.split(r"[~+*:\s]+", formula) and column.dtype != "category":
            raise DataError(
                f"A formula is R code, not Python. For C({term}), write factor({term})."
            )


def _decoded(event: Any) -> Any:
    """A status in words, as 1 and 0."""
    if isinstance(event, pd.DataFrame) and event.shape[1] == 1:
        event = event.iloc[:, 0]
    is_text = (
        isinstance(event, (list, tuple))
        or getattr(getattr(event, "dtype", None), "kind", "O") in "OUT"
    )
    if not is_text or np.ndim(np.asarray(event, dtype=object)) != 1:
        return event
    cells = np.asarray(event, dtype=object)
    if not any(isinstance(cell, str) for cell in cells):
        return event
    from pybsr._files.roles.codes import as_events

    return as_events(cells, name_of(event, "event"))


def specify(x: Any, **given: Any) -> Specification:
    """The one form of any data that :func:`pybsr.fit` takes."""
    if is_table(x, given.get("data")):
        from pybsr._files.tables import select_table

        return select_table(x, given)[1]
    with warnings.catch_warnings():
        # The verb that takes the specification gives these again.
        warnings.simplefilter("ignore", DataWarning)
        arguments = data_arguments(x, **given)
    columns = dict(arguments["data"].items()) if "data" in arguments else {}
    x = arguments["x"]
    if not isinstance(x, str):
        x = unused_name(arguments["name"], columns)
        columns[x] = arguments["x"]
    parts: dict[str, str] = {}
    if np.size(arguments.get("cutoff", ())) == 1 and columns:
        arguments["cutoff"] = np.repeat(arguments["cutoff"], max(map(len, columns.values())))
    for part in ("event", "upper", "entry", "cutoff", "weights"):
        if part in arguments:
            parts[part] = unused_name(part, columns)
            columns[parts[part]] = arguments[part]
    if len(set(map(len, columns.values()))) > 1:
        # R names the argument whose length is wrong.
        bridge.call("count_censored", **arguments)
    spread, unknowns = arguments.get("spread"), arguments.get("unknowns", {})
    return Specification(x, pd.DataFrame(columns), parts, spread, unknowns=unknowns)


def takes_tables(verb: _Verb) -> _Verb:
    """Let a verb take a path, or a table from :func:`pybsr.read`, in place of ``x``."""

    @functools.wraps(verb)
    def call(x: Any, *others: Any, **given: Any) -> Any:
        check_order(verb.__name__, x, others)
        if not (
            is_table(x, given.get("data")) or "reading" in getattr(given.get("data"), "attrs", ())
        ):
            return verb(x, *others, **given)
        from pybsr._files.tables import call_with_table

        return call_with_table(verb, x, others, given)

    return cast(_Verb, call)


def _is_censored_data(x: Any) -> bool:
    # SciPy is slow to import, and whoever holds a CensoredData has imported it.
    stats = sys.modules.get("scipy.stats")
    return isinstance(x, getattr(stats, "CensoredData", ()))


def _censored_ends(x: Any, others: list[str]) -> dict[str, Any]:
    # CensoredData has no public view of its values.
    exact, left, right, interval = x._uncensored, x._left, x._right, x._interval
    if "event" in others or "upper" in others:
        raise ValueError("A CensoredData already says what is censored. Drop event= and upper=.")
    if others and sum(len(kind) > 0 for kind in (exact, left, right, interval)) > 1:
        raise ValueError(
            f"A CensoredData regroups its rows by kind, so {others[0]}= cannot be matched to "
            "them. Give the times as an array, with event= or upper=."
        )
    return {
        "x": np.concatenate([exact, np.full(len(left), -np.inf), right, interval[:, 0]]),
        "upper": np.concatenate([exact, left, np.full(len(right), np.inf), interval[:, 1]]),
        "name": "x",
    }
