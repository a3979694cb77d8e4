"""The verb that fits one family to many samples."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from pybsr import bridge
from pybsr._data import data_arguments
from pybsr._inputs.foreign import as_pandas
from pybsr._inputs.frames import as_frame
from pybsr._inputs.values import as_column, as_parameters, naming_labels
from pybsr.errors import DataError, DataWarning

_Samples = tuple[pd.Index, dict[str, Any]]


def fit_many(
    data: Any,
    family: str = "bs",
    *,
    by: Hashable | list[Hashable] | None = None,
    column: Hashable | None = None,
    event: str | None = None,
    entry: str | None = None,
    weights: str | None = None,
    upper: str | None = None,
    cutoff: str | float | None = None,
    fixed: Mapping[str, float] | None = None,
    method: str = "auto",
    information: str = "auto",
    extra: str = "ml",
) -> pd.DataFrame:
    """Fit one family to many samples, in one call to R.

    Each sample gets the estimates and the status that :func:`fit` would give it. One that cannot
    be fitted is ``"failed"``, with the reason, and does not stop the others.

    Parameters
    ----------
    data
        A 2-D array or a DataFrame with a column for each sample, or a list or dict of samples.
        NaN at the end of a column is padding. With ``by``, a DataFrame with a row for each
        observation.
    family
        A name from :func:`families`.
    by
        The column, or a list of the columns, that say which sample each row belongs to.
    column
        With ``by``, the column of values, if there is more than one other.
    event, entry, weights, upper
        With ``by``, names of columns that mean what they do in :func:`fit`.
    cutoff
        The same, or one number for all.
    fixed, method, information, extra
        As for :func:`fit`.

    Returns
    -------
    DataFrame
        A row for each sample: each parameter, each standard error as ``se_<parameter>``,
        ``loglik``, ``aic``, ``bic``, ``nobs``, ``status`` and ``message``. One warning counts the
        samples that did not converge.

    Examples
    --------
    >>> etch = pybsr.datasets.load("etch_rate")
    >>> pybsr.fit_many(etch, "bs", by="power", column="etch_rate")["beta"].round(1).to_dict()
    {160: 550.9, 180: 587.2, 200: 625.1, 220: 706.9}
    """
    named = {"event": event, "entry": entry, "weights": weights, "upper": upper}
    named["cutoff"] = cutoff if isinstance(cutoff, str) else None
    given = {argument: name for argument, name in named.items() if name is not None}
    if by is not None:
        keys = list(by) if isinstance(by, list | tuple) else [by]
        labels, samples = _long_samples(as_frame(data, "data"), keys, column, given)
    elif given or column is not None:
        raise ValueError(f"{next(iter(given), 'column')}= is for a long frame: give by= too.")
    else:
        labels, samples = _wide_samples(as_pandas(data))
    if cutoff is not None and "cutoff" not in given:
        age = as_column(cutoff, "cutoff")
        if len(age) != 1:
            raise ValueError("cutoff must be one number, or with by= the name of a column.")
        samples.setdefault("given", {})["cutoff"] = np.repeat(age, len(samples["values"]))
    table = bridge.call(
        "fit_pooled",
        family=family,
        fixed=as_parameters(fixed, "fixed"),
        method=method,
        information=information,
        extra=extra,
        **samples,
    )
    counts = table["nobs"]
    table["nobs"] = counts.astype(np.int64) if np.all(counts % 1 == 0) else counts
    return pd.DataFrame(table, index=labels)


def _wide_samples(data: Any) -> _Samples:
    if isinstance(data, pd.DataFrame):
        if not all(dtype.kind in "fiu" for dtype in set(data.dtypes)):
            return data.columns, _end_to_end(data.items())
        return data.columns, _from_columns(data.to_numpy(np.float64, na_value=np.nan))
    if isinstance(data, Mapping):
        return pd.Index(list(data)), _end_to_end(data.items())
    if isinstance(data, list | tuple | pd.Series) and all(map(np.iterable, data)):
        labels = data.index if isinstance(data, pd.Series) else pd.RangeIndex(len(data))
        return labels, _end_to_end(zip(labels, data, strict=True))
    if hasattr(data, "to_pandas"):
        return _wide_samples(data.to_pandas())
    array = data if isinstance(data, np.ma.MaskedArray) else np.asarray(data)
    if array.ndim != 2:
        raise DataError(
            f"'data' must have a column for each sample, but its shape is {array.shape}. "
            "For one sample, use fit()."
        )
    plain = array.dtype.kind in "fiu" and not isinstance(array, np.ma.MaskedArray)
    samples = _from_columns(array) if plain else _end_to_end(enumerate(array.T))
    return pd.RangeIndex(array.shape[1]), samples


def _from_columns(array: Any) -> dict[str, Any]:
    length, count = array.shape
    return {"values": array.ravel(order="F"), "size": np.full(count, length, np.int32)}


def _end_to_end(samples: Iterable[tuple[Any, Any]]) -> dict[str, Any]:
    columns, faults = [], {}
    for number, (label, values) in enumerate(samples, 1):
        try:
            columns.append(as_column(values, str(label)))
        except DataError as error:
            columns.append(np.empty(0))
            faults[number] = str(error)
    unread = {"sample": np.array(list(faults)), "message": list(faults.values())}
    return {
        "values": np.concatenate([np.empty(0), *columns]),
        "size": np.array([len(column) for column in columns], np.int32),
        "faults": unread if faults else None,
    }


def _long_samples(
    frame: pd.DataFrame, by: list[Hashable], column: Hashable | None, given: dict[str, str]
) -> _Samples:
    listed = ", ".join(map(repr, frame.columns))
    if column is None:
        others = [name for name in frame.columns if name not in (*by, *given.values())]
        if len(others) != 1:
            raise ValueError(f"Name the column of values with column=: one of {listed}.")
        column = others[0]
    for name in (*by, column):
        if name not in frame.columns:
            raise DataError(f"The data have no column {name!r}. They have {listed}.")
    with naming_labels(frame):
        columns = data_arguments(
            frame[column], data=frame if given else None, formulas=None, unknowns=None, **given
        )

    groups = frame.groupby(by, observed=True, sort=True)
    numbers = groups.ngroup().to_numpy(np.float64)
    keyless = int(np.isnan(numbers).sum())
    if keyless:
        rows_dropped = f"{keyless} row{'s' * (keyless > 1)}"
        bridge.warn(f"Dropped {rows_dropped} with no {', '.join(map(repr, by))}.", DataWarning)
    rows = np.argsort(numbers, kind="stable")[: len(numbers) - keyless]
    sizes = groups.size()
    return sizes.index, {
        "values": columns["x"][rows],
        "size": sizes.to_numpy(np.int32),
        "name": columns["name"],
        "given": {argument: columns[argument][rows] for argument in given},
    }
