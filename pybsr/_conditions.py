"""The values of a regression's covariates at which to show it."""

from __future__ import annotations

from typing import Any

import pandas as pd

from pybsr._result import Fit


def is_continuous(fit: Fit, name: str) -> bool:
    """Whether the fit can predict between the values that this covariate took."""
    as_factor = any("factor(" in term and name in term for term in fit.params.index)
    return fit.covariates[name].dtype.kind in "fiu" and not as_factor


def typical(fit: Fit) -> dict[str, Any]:
    """Each covariate's middle value, or its commonest level."""
    return {
        str(name): column.quantile(0.5, interpolation="lower")
        if is_continuous(fit, str(name))
        else column.mode().iloc[0]
        for name, column in fit.covariates.items()
    }


def representative(fit: Fit) -> pd.DataFrame:
    """Every condition tested or, of many, the first covariate's range with the others typical."""
    tested = fit.covariates.drop_duplicates()
    if len(tested) <= 6:
        return tested.sort_values(list(tested.columns)).reset_index(drop=True)
    first = str(tested.columns[0])
    column = fit.covariates[first]
    if is_continuous(fit, first):
        values = column.quantile([0, 0.5, 1], interpolation="lower").unique().tolist()
    else:
        values = sorted(column.value_counts().index[:6])
    return pd.DataFrame([typical(fit) | {first: value} for value in values])


def describe(condition: pd.Series) -> str:
    return ", ".join(
        f"{name} = {value:.6g}" if isinstance(value, float) else f"{name} = {value}"
        for name, value in condition.items()
    )
