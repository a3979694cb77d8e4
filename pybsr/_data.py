"""Turn a response, its censoring and its covariates into arguments for R's ``prepare_data``."""

from __future__ import annotations

import functools
import os
import re
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd

from pybsr._inputs import as_column, name_of
from pybsr.errors import DataError

_EVERY_COLUMN = re.compile(r"(?<![\w.])\.(?![\w.])")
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
) -> dict[str, Any]:
    """``x``, ``name`` and whichever other arguments are in use, as plain values."""
    given = {"event": event, "entry": entry, "weights": weights, "upper": upper}
    given = {argument: values for argument, values in given.items() if values is not None}
    frame = None if data is None else as_frame(data, "data")
    if spread is not None and not isinstance(spread, str):
        raise TypeError('spread must be a formula in a string, such as "~ batch".')
    check_alignment({"data": data, "x": x, **given})

    formulas = [] if spread is None else [spread]
    if isinstance(x, str) and "~" in x and (frame is None or x not in frame.columns):
        if frame is None:
            raise DataError("A formula needs data=, a DataFrame that holds its columns.")
        formulas.append(x)
        arguments: dict[str, Any] = {"x": x, "name": "x"}
    elif _is_censored_data(x):
        arguments = _censored_ends(x, [*given, *(["spread"] if formulas else [])])
    else:
        x = x if frame is None else _looked_up(x, frame)
        name = name_of(x)
        arguments = {"x": as_column(x, name), "name": name}

    for argument, values in given.items():
        column = _looked_up(values, frame)
        is_event = argument == "event"
        arguments[argument] = as_column(
            _decoded(column) if is_event else column, argument, flags=is_event
        )
    if formulas:
        arguments["spread"] = spread
        if frame is not None:
            arguments["data"] = used_columns(frame, formulas, given.values())
    return arguments


def _decoded(event: Any) -> Any:
    """A status in words, as 1 and 0."""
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


def is_table(x: Any, data: Any) -> bool:
    """Whether the roles of a table's columns are to say what the data are."""
    if isinstance(x, pd.DataFrame):
        is_numbers = x.shape[1] == 1 and x.dtypes.iloc[0].kind in "fiu"
        return "reading" in x.attrs and data is None and not is_numbers
    if isinstance(x, str) and data is not None:
        return x.lstrip().startswith("~") and "reading" in getattr(data, "attrs", ())
    return isinstance(x, os.PathLike) or (
        isinstance(x, str) and os.path.isfile(os.path.expanduser(x))
    )


def takes_tables(verb: _Verb) -> _Verb:
    """Let a verb take a path, or a table from :func:`pybsr.read`, in place of ``x``."""

    @functools.wraps(verb)
    def call(x: Any, *others: Any, **given: Any) -> Any:
        if not (
            is_table(x, given.get("data")) or "reading" in getattr(given.get("data"), "attrs", ())
        ):
            return verb(x, *others, **given)
        from pybsr._files.tables import call_with_table

        return call_with_table(verb, x, others, given)

    return cast(_Verb, call)


def as_frame(data: Any, argument: str) -> pd.DataFrame:
    """A DataFrame from a DataFrame, a mapping of columns, or one row as a mapping or Series."""
    if isinstance(data, pd.DataFrame):
        return data
    if isinstance(data, pd.Series):
        data = data.to_dict()
    if isinstance(data, Mapping):
        one_row = all(np.ndim(column) == 0 for column in data.values())
        return pd.DataFrame([dict(data)] if one_row else dict(data))
    if hasattr(data, "to_pandas"):
        return pd.DataFrame(data.to_pandas())
    if isinstance(data, np.ndarray) and data.dtype.names:
        return pd.DataFrame(data)
    raise TypeError(f"{argument} must be a DataFrame or a dict of columns, not {data!r:.60}.")


def newdata_argument(design: dict[str, Any] | None, newdata: Any) -> pd.DataFrame | None:
    """The columns of ``newdata`` that a design from R uses."""
    if newdata is None:
        return None
    recipes = design["recipes"].values() if design else ()
    names = [column["name"] for recipe in recipes for column in recipe["inputs"]]
    return plain_columns(as_frame(newdata, "newdata"), names)


def row_labels(x: Any, data: Any) -> pd.Index | None:
    """The pandas index that the response came with, if any."""
    source = data if isinstance(x, str) else x
    return source.index if isinstance(source, (pd.Series, pd.DataFrame)) else None


def plain_columns(frame: pd.DataFrame, names: Iterable[str]) -> pd.DataFrame:
    """Those of ``names`` that the frame has, as columns that R can hold."""
    wanted = set(names)
    columns = {
        str(label): _covariate(_looked_up(label, frame, always=True))
        for label in frame.columns
        if str(label) in wanted
    }
    return pd.DataFrame(columns, index=pd.RangeIndex(len(frame)))


def used_columns(frame: pd.DataFrame, formulas: list[str], given: Iterable[Any]) -> pd.DataFrame:
    """The columns that the formulas mention. ``given`` holds the other arguments' values."""
    text = " ".join(formulas)
    # A dot stands for the columns that have no other part to play.
    taken = {values for values in given if isinstance(values, str)}
    everything = _EVERY_COLUMN.search(re.sub(r"`[^`]*`", "", text)) is not None

    def used(name: str) -> bool:
        spelt = re.escape(name.replace("\\", "\\\\").replace("`", "\\`"))
        mentioned = re.search(rf"(?<![\w.]){spelt}(?![\w.])", text) is not None
        return bool(name) and (mentioned or (everything and name not in taken))

    return plain_columns(frame, filter(used, map(str, frame.columns)))


def _covariate(column: pd.Series) -> pd.Series:
    column = column.reset_index(drop=True)
    kind = pd.api.types.infer_dtype(column) if column.dtype == object else None
    if kind == "boolean":
        return column.astype("boolean")
    numeric = ("integer", "floating", "decimal", "mixed-integer-float", "empty")
    if column.dtype.kind in "mMc" or kind in numeric:
        return pd.Series(as_column(column, str(column.name)))
    return column


def _looked_up(values: Any, frame: pd.DataFrame | None, always: bool = False) -> Any:
    if not (always or isinstance(values, str)):
        return values
    if frame is None:
        raise DataError(f"{values!r} is text. To use it as the name of a column, give data= too.")
    if values not in frame.columns:
        columns = ", ".join(map(repr, frame.columns))
        raise DataError(f"The data have no column {values!r}. They have {columns}.")
    column = frame[values]
    if isinstance(column, pd.DataFrame):
        raise DataError(f"The data have {column.shape[1]} columns named {values!r}.")
    return column


def check_alignment(arguments: dict[str, Any]) -> None:
    """Rows are matched by position, which is wrong for the same labels in another order."""
    indexes = [
        (name, values.index)
        for name, values in arguments.items()
        if isinstance(values, (pd.Series, pd.DataFrame))
    ]
    for name, index in indexes[1:]:
        first, labels = indexes[0]
        if len(index) == len(labels) and not index.equals(labels) and index.isin(labels).all():
            raise DataError(
                f"'{name}' has the index labels of '{first}' in another order. Align it with "
                ".reindex(), or pass .to_numpy() to match the rows by position."
            )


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
