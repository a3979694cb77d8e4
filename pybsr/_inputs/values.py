"""Turn what users pass into float64 arrays and plain values. R checks the values themselves."""

from __future__ import annotations

import numbers
import os
import secrets
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from pybsr import bridge
from pybsr._inputs.foreign import as_pandas
from pybsr.errors import DataError, PybsrWarning

Seed = int | np.random.Generator | np.random.RandomState | None
_TIMES = (date, timedelta, np.datetime64, np.timedelta64)


def name_of(values: Any, default: str = "x") -> str:
    """What to call the data in messages."""
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1:
        return str(values.columns[0])
    return (
        str(values.name) if isinstance(values, pd.Series) and values.name is not None else default
    )


def as_column(values: Any, name: str, *, flags: bool = False) -> NDArray[np.float64]:
    """One column of numbers, with NaN for whatever is missing. ``flags`` admits booleans."""
    values = as_pandas(values)
    if isinstance(values, pd.DataFrame):
        if values.shape[1] != 1:
            columns = ", ".join(map(repr, values.columns))
            raise DataError(f"'{name}' must be one column of numbers. Choose one of {columns}.")
        values = values.iloc[:, 0]
    array = _as_array(values, name)
    if sum(size != 1 for size in array.shape) > 1:
        raise DataError(f"'{name}' must be one column of numbers, but its shape is {array.shape}.")
    if array.dtype.kind in ("fiub" if flags else "fiu"):
        return array.astype(np.float64, copy=False).ravel()
    _refuse_times(array, name)
    cells = array.ravel().tolist()
    if flags:
        cells = [int(cell) if isinstance(cell, (bool, np.bool_)) else cell for cell in cells]
    return np.array([_number(cell, row, name) for row, cell in enumerate(cells, 1)], np.float64)


def _refuse_times(array: NDArray[Any], name: str) -> None:
    """NumPy would count their nanoseconds, or their days."""
    kinds = set(map(type, array.flat)) - {type(pd.NaT)} if array.dtype == object else ()
    if array.dtype.kind in "mM" or any(issubclass(kind, _TIMES) for kind in kinds):
        raise DataError(
            f"'{name}' holds dates or durations. Convert them to numbers in a unit of your "
            "choice, as in durations / pd.Timedelta(hours=1)."
        )


def as_floats(values: Any, name: str) -> NDArray[np.float64]:
    """A number or an array of any shape, with NaN for whatever is missing or masked."""
    values = as_pandas(values)
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.nan, as_floats(values.data, name))
    array = np.asarray(values)
    _refuse_times(array, name)
    if array.dtype == object:
        array = np.where(pd.isna(array), np.nan, array)
    if array.dtype.kind == "c":
        raise DataError(f"'{name}' must hold real numbers.")
    return array.astype(np.float64, copy=False)


def _as_array(values: Any, name: str) -> NDArray[Any]:
    if isinstance(values, (str, bytes, Mapping)) or values is None:
        raise DataError(f"'{name}' must be a list, array or Series of numbers, not {values!r:.60}.")
    if isinstance(values, np.ma.MaskedArray):
        return np.array(values.tolist(), dtype=object)
    if isinstance(values, (pd.Series, pd.Index, pd.api.extensions.ExtensionArray)):
        if values.dtype.kind in "fiu":
            return np.asarray(values.to_numpy(dtype=np.float64, na_value=np.nan))
        return np.asarray(values)
    if isinstance(values, Iterator):
        values = list(values)
    try:
        array = np.asarray(values)
    except ValueError:
        raise DataError(f"'{name}' must be one column of numbers, not nested lists.") from None
    # NumPy turns every cell to text if one is, which would hide the one at fault.
    return np.asarray(values, dtype=object) if array.dtype.kind in "US" else array


def _number(cell: Any, row: int, name: str) -> float:
    if cell is None or cell is pd.NA or cell is pd.NaT:
        return np.nan
    if not isinstance(cell, bool) and isinstance(cell, (numbers.Real, Decimal)):
        try:
            return float(cell)
        except OverflowError:
            return np.inf
    advice = " Convert text with pandas.to_numeric first." if isinstance(cell, str) else ""
    raise DataError(f"'{name}' must be numeric, but row {row} is {cell!r:.60}.{advice}", row)


@contextmanager
def naming_labels(values: Any) -> Iterator[None]:
    """Add the pandas index label to an error about a row."""
    try:
        yield
    except DataError as error:
        if error.row is not None and isinstance(values, (pd.Series, pd.DataFrame)):
            label = values.index[error.row - 1 : error.row].tolist()[0]
            error.args = (f"{error} (Rows count from 1; its index label is {label!r}.)",)
        raise


def as_parameters(values: Mapping[str, Any] | pd.Series | None, argument: str) -> Any:
    """Parameter values by name, with ``lambda_`` spelt ``lambda``."""
    if values is None:
        return None
    if not isinstance(values, (Mapping, pd.Series)):
        raise TypeError(f"{argument} must map parameter names to numbers, as in {{'nu': 3}}.")
    for name, value in values.items():
        if isinstance(value, (*_TIMES, pd.Series)):
            _refuse_times(np.asarray(value), str(name))
    renamed = {"lambda" if name == "lambda_" else str(name): v for name, v in values.items()}
    if len(renamed) < len(values):
        raise ValueError(f"{argument} names a parameter twice.")
    return renamed or None


def as_formulas(formulas: Mapping[str, str] | None) -> dict[str, str]:
    if formulas is None:
        return {}
    if not isinstance(formulas, Mapping) or not all(isinstance(f, str) for f in formulas.values()):
        raise TypeError("formulas must map parameter names to strings, as in {'cure': '~ batch'}.")
    return dict(as_parameters(formulas, "formulas") or {})


def as_numbers(values: ArrayLike | None, name: str = "values") -> NDArray[np.float64] | None:
    return None if values is None else as_floats(values, name).ravel()


def warn_unused(setting: str, **is_given: bool) -> None:
    """Say that an argument has no effect under another's value."""
    for name in filter(is_given.get, is_given):
        bridge.warn(f"{name}= has no effect with {setting}.", PybsrWarning)


def as_families(families: str | Iterable[str] | None) -> str | list[str] | None:
    return families if families is None or isinstance(families, str) else list(families)


def as_folder(path: str | os.PathLike[str] | None) -> str | None:
    """An absolute path, since an Rscript worker has a working directory of its own."""
    return None if path is None else str(Path(path).expanduser().absolute())


def as_seed(seed: Seed) -> int:
    """An integer for R. With none given, a fresh one, since R's own stream is left untouched."""
    if seed is None:
        return secrets.randbelow(2**31 - 1)
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**31 - 1))
    if isinstance(seed, np.random.RandomState):
        return int(seed.randint(2**31 - 1))
    if not isinstance(seed, (int, np.integer)) or seed < 0:
        raise ValueError(
            f"A seed must be a non-negative integer or a NumPy generator, not {seed!r}."
        )
    return int(seed) % (2**31 - 1)
