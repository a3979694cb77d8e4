"""Turn the frames and series of other libraries, such as polars and pyarrow, into pandas'."""

from __future__ import annotations

from typing import Any

import pandas as pd


def as_pandas(value: Any) -> Any:
    """A pandas DataFrame or Series for another library's. Anything else is returned as it is."""
    if type(value).__module__.partition(".")[0] in ("builtins", "numpy", "pandas"):
        return value
    import narwhals as nw

    wrapped = nw.from_native(value, allow_series=True, pass_through=True)
    if isinstance(wrapped, nw.LazyFrame):
        wrapped = wrapped.collect()
    if not isinstance(wrapped, (nw.DataFrame, nw.Series)):
        # An n-dimensional array may have to_pandas too, but is not a table.
        converts = hasattr(value, "to_pandas") and not hasattr(value, "ndim")
        return value.to_pandas() if converts else value
    if not wrapped.implementation.is_polars():
        found: Any = wrapped.to_pandas()
        return found.rename(found.name or None) if isinstance(wrapped, nw.Series) else found
    if isinstance(wrapped, nw.Series):
        return _from_polars(wrapped)
    return pd.DataFrame({name: _from_polars(wrapped.get_column(name)) for name in wrapped.columns})


def _from_polars(column: Any) -> pd.Series:
    """Polars' own conversion needs pyarrow."""
    import narwhals as nw

    values: Any
    if column.dtype == nw.Enum:
        values = pd.Categorical(column.to_list(), list(column.dtype.categories))
    elif column.dtype == nw.Categorical:
        values = pd.Categorical(column.to_list())
    elif column.null_count() and (column.dtype == nw.Boolean or column.dtype.is_integer()):
        values = pd.array(column.to_list())
    elif column.dtype.is_nested():
        values = column.to_list()
    else:
        values = column.to_numpy()
    return pd.Series(values, name=column.name or None)
