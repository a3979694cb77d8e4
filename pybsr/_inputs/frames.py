"""Turn the tables that users pass into columns that R can hold."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from typing import Any, Literal

import numpy as np
import pandas as pd

from pybsr._inputs.foreign import as_pandas
from pybsr._inputs.formula import check_formula, names_in
from pybsr._inputs.values import as_column
from pybsr.bridge import records
from pybsr.errors import DataError

_EVERY_COLUMN = re.compile(r"(?<![\w.])\.(?![\w.])")


def is_table(x: Any, data: Any) -> bool:
    """Whether the roles of a table's columns are to say what the data are."""
    if isinstance(x, pd.DataFrame):
        is_numbers = x.shape[1] == 1 and x.dtypes.iloc[0].kind in "fiu"
        if "reading" not in x.attrs or data is not None:
            return False
        return not is_numbers or x.attrs["reading"]["request"].get("cutoff") is not None
    if isinstance(x, str) and data is not None:
        return x.lstrip().startswith("~") and "reading" in getattr(data, "attrs", ())
    return isinstance(x, os.PathLike) or (
        isinstance(x, str) and os.path.isfile(os.path.expanduser(x))
    )


def as_frame(data: Any, argument: str) -> pd.DataFrame:
    """A DataFrame from any library's, a mapping of columns, or one row as a mapping or Series."""
    data = as_pandas(data)
    if isinstance(data, pd.DataFrame):
        return data
    if isinstance(data, pd.Series):
        data = data.to_dict()
    if isinstance(data, Mapping):
        data = {name: _unlabelled(column) for name, column in data.items()}
        one_row = all(np.ndim(column) == 0 for column in data.values())
        return pd.DataFrame([dict(data)] if one_row else dict(data))
    if hasattr(data, "to_pandas"):
        return pd.DataFrame(data.to_pandas())
    if isinstance(data, np.ndarray) and data.dtype.names:
        return pd.DataFrame(data)
    raise TypeError(f"{argument} must be a DataFrame or a dict of columns, not {data!r:.60}.")


def _unlabelled(column: Any) -> Any:
    """Another library's series has no index for pandas to align."""
    converted = as_pandas(column)
    return column if converted is column else converted.array


def check_order(verb: str, x: Any, others: Iterable[Any]) -> None:
    """In R and in statsmodels the data follow the formula. Here the family does."""
    for other in others:
        for name, table in ((x, other), (other, x)):
            is_name = isinstance(name, str) and (
                "~" in name or (name is x and not is_table(x, None))
            )
            if is_name and isinstance(as_pandas(table), (pd.DataFrame, Mapping)):
                raise DataError(
                    f"The table goes in data=, as in pybsr.{verb}({name!r}, "
                    f"{'path, ' * (verb == 'report')}data=frame)."
                )


def newdata_argument(design: records.Design | None, newdata: Any) -> pd.DataFrame | None:
    """The columns of ``newdata`` that a design from R uses."""
    if newdata is None:
        return None
    names = covariate_names(design) + grouping_names(design, "group")
    return plain_columns(as_frame(newdata, "newdata"), names)


def covariate_names(design: records.Design | None) -> list[str]:
    recipes = records.recipes_of(design)
    return list(dict.fromkeys(column["name"] for one in recipes for column in one["inputs"]))


def grouping_names(design: records.Design | None, kind: Literal["group", "cluster"]) -> list[str]:
    """The columns that say which batch, or which cluster, a row is in."""
    terms = [one[kind] for one in records.recipes_of(design) if kind in one]
    return [name for term in terms for name in names_in(term["code"], ["T", "F", "pi"])]


def row_labels(x: Any, data: Any) -> pd.Index | None:
    """The pandas index that the response came with, if any."""
    source = data if isinstance(x, str) else x
    return source.index if isinstance(source, (pd.Series, pd.DataFrame)) else None


def plain_columns(frame: pd.DataFrame, names: Iterable[str]) -> pd.DataFrame:
    """Those of ``names`` that the frame has, as columns that R can hold."""
    wanted = set(names)
    columns = {
        str(label): _covariate(looked_up(label, frame, always=True))
        for label in frame.columns
        if str(label) in wanted
    }
    return pd.DataFrame(columns, index=pd.RangeIndex(len(frame)))


def used_columns(frame: pd.DataFrame, formulas: list[str], given: Iterable[Any]) -> pd.DataFrame:
    """The columns that the formulas mention. ``given`` holds the other arguments' values."""
    text = " ".join(formulas)
    for formula in formulas:
        check_formula(formula)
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


def looked_up(values: Any, frame: pd.DataFrame | None, always: bool = False) -> Any:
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
