"""The verbs that fit a one-way ANOVA."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pybsr import bridge
from pybsr._anova.result import Anova
from pybsr._inputs.foreign import as_pandas
from pybsr._inputs.frames import as_frame, check_alignment, check_order, plain_columns, used_columns
from pybsr._inputs.values import Seed, as_column, as_seed, naming_labels, warn_unused
from pybsr.bridge import records
from pybsr.errors import DataError


def anova(
    formula: str | tuple[str, str],
    data: Any,
    skew: float | None = None,
    method: str = "ml",
    *,
    penalty: bool = True,
    test: str = "auto",
    replicates: int | None = None,
    seed: Seed = 1,
) -> Anova:
    """One-way analysis of variance with skew-normal errors (Celik, Senoglu and Arslan, 2015).

    The model is ``y = mu + effect + sigma * e``. With skewed errors ``mu`` is a location and not
    a mean; :attr:`Anova.means` has the means.

    Parameters
    ----------
    formula
        ``"response ~ factor"``, which is R code, or a pair of column names, which never is.
        A numeric factor is taken as groups.
    data
        A DataFrame or a dict of columns. Rows with a missing value are dropped with a warning.
    skew
        The errors' slant λ. ``None`` estimates it from the profile likelihood.
    method
        ``"ml"`` (maximum likelihood), ``"ira"`` (the paper's reweighting), ``"mml"`` (modified
        maximum likelihood) or ``"ls"`` (least squares).
    penalty
        Whether an estimated skew is held finite by Azzalini and Arellano-Valle's (2013) penalty.
    test
        Where the p-value comes from: ``"f"``, ``"asymptotic"`` (F rescaled for large groups),
        ``"simulated"`` or ``"permutation"``. ``"auto"`` takes the first that holds its level.
    replicates
        The number of simulated or permuted data sets: 9,999, falling to 999 as the work grows.
    seed
        Fixed by default, so that the same data give the same p-value. ``None`` draws one.

    Raises
    ------
    DataError
        For one group, an empty level, no residual degrees of freedom, or no spread.

    Examples
    --------
    >>> result = pybsr.anova("etch_rate ~ power", pybsr.datasets.load("etch_rate"), skew=1)
    >>> result
    <Anova etch_rate ~ power: ml, skew=1, F=66.771, p=2.89e-09 (f), converged>
    >>> result.effects.round(1).to_dict()
    {'160': -66.8, '180': -30.2, '200': 7.4, '220': 89.6}
    """
    if isinstance(data, str):
        check_order("anova", formula, [data])
    if test in ("f", "asymptotic"):
        warn_unused(f"test={test!r}", replicates=replicates is not None)
    frame = _with_labels(as_frame(data, "data"))
    spec: str | list[str]
    if isinstance(formula, str):
        spec, used = formula, used_columns(frame, [formula], [])
    elif isinstance(formula, (tuple, list)) and len(formula) == 2:
        spec = [str(name) for name in formula]
        used = plain_columns(frame, spec)
    else:
        raise TypeError('formula must be a string such as "y ~ batch", or a pair of column names.')
    with naming_labels(frame):
        record = bridge.fetch(
            records.Anova,
            "skew_anova",
            formula=spec,
            data=used,
            skew=skew,
            method=method,
            penalty=penalty,
            test=test,
            replicates=replicates,
            seed=as_seed(seed),
        )
    return Anova(record, bridge.engine_name(), frame.index)


def anova_many(
    columns: Any,
    groups: Any,
    skew: float | None = None,
    method: str = "ml",
    *,
    penalty: bool = True,
    test: str = "auto",
    replicates: int | None = None,
    seed: Seed = 1,
) -> pd.DataFrame:
    """Run :func:`anova` on many responses of one design, in one call.

    A column that cannot be fitted gets the status ``"failed"`` and does not stop the others.

    Parameters
    ----------
    columns
        A 2-D array or DataFrame with a column for each response. Missing values are dropped from
        their own column.
    groups
        Each row's group.
    skew, method, penalty, test, replicates, seed
        As for :func:`anova`.

    Returns
    -------
    DataFrame
        A row for each column: ``mu``, ``effect[level]`` for each level, ``sigma``, ``skew``,
        ``statistic``, ``raw_statistic``, ``pvalue``, ``loglik``, ``test``, ``status``, ``message``.

    Examples
    --------
    >>> columns = {"flat": [1, 3, 2, 2, 1, 3], "rising": [1, 2, 3, 7, 9, 8]}
    >>> pybsr.anova_many(columns, list("aaabbb"), skew=1)["pvalue"].lt(0.05).to_dict()
    {'flat': False, 'rising': True}
    """
    if test in ("f", "asymptotic"):
        warn_unused(f"test={test!r}", replicates=replicates is not None)
    frame = pd.DataFrame(as_pandas(columns))
    if all(isinstance(kind, np.dtype) and kind.kind in "fiu" for kind in set(frame.dtypes)):
        values = frame.to_numpy(np.float64)
    else:
        values = np.column_stack([as_column(column, str(name)) for name, column in frame.items()])
    if isinstance(groups, str):
        raise DataError("'groups' must hold a label for each row, not the name of a column.")
    if isinstance(groups, pd.Series) and isinstance(columns, pd.DataFrame):
        check_alignment({"columns": columns, "groups": groups})
    labels = _with_labels(pd.Series(as_pandas(groups)).to_frame("groups"))
    table = bridge.call(
        "anova_many",
        columns=values,
        groups=plain_columns(labels, ["groups"])["groups"],
        skew=skew,
        method=method,
        penalty=penalty,
        test=test,
        replicates=replicates,
        seed=as_seed(seed),
    )
    return pd.DataFrame(table, index=frame.columns)


def _with_labels(frame: pd.DataFrame) -> pd.DataFrame:
    """Dates, and integers that a float would merge, become categories: they can only be groups."""
    labelled = frame.copy(deep=False)
    for position, (_, column) in enumerate(frame.items()):
        kind = column.dtype.kind
        if kind in "mM" or (kind in "iu" and column.astype("Float64").nunique() < column.nunique()):
            groups = pd.Categorical(column)
            names = dict(zip(groups.categories, groups.categories.astype(str), strict=True))
            labelled.isetitem(position, groups.rename_categories(names))
    return labelled
