"""The values of a regression's covariates at which to show it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import pandas as pd

from pybsr._inputs.frames import as_frame, covariate_names, plain_columns
from pybsr._results.model import Model
from pybsr.bridge import records
from pybsr.errors import DataError


@dataclass(frozen=True)
class Covariates:
    """``tested`` has the covariates of each row fitted, and ``terms`` the coefficients' names."""

    tested: pd.DataFrame
    terms: list[str]

    @classmethod
    def of(cls, model: Model, data: Any) -> Covariates:
        """A model keeps ``log(load)`` but not ``load``, so this needs the data it was given."""
        design, rows = model._record["design"], model._fitted_rows
        frame = plain_columns(as_frame(data, "data"), covariate_names(design))
        if not design or frame.columns.empty or len(frame) <= rows.max():
            raise DataError("data must be the table that was fitted, with its covariates.")
        terms = [t for one in design["recipes"].values() for t in records.listed(one["columns"])]
        return cls(frame.iloc[rows].reset_index(drop=True), terms)

    def is_continuous(self, name: str) -> bool:
        """Whether the fit can predict between the values that this covariate took."""
        as_factor = any("factor(" in term and name in term for term in self.terms)
        return self.tested[name].dtype.kind in "fiu" and not as_factor

    def is_logged(self, name: str) -> bool:
        logged = any(term.startswith("log") and name in term for term in self.terms)
        return logged and bool(self.tested[name].min() > 0)

    def typical(self) -> dict[str, Any]:
        """Each covariate's middle value, or its commonest level."""
        return {
            str(name): column.quantile(0.5, interpolation="lower")
            if self.is_continuous(str(name))
            else column.mode().iloc[0]
            for name, column in self.tested.items()
        }

    def representative(self) -> pd.DataFrame:
        """Every condition or, of many, the first covariate's range with the others typical."""
        distinct = self.tested.drop_duplicates()
        if len(distinct) <= 6:
            return distinct.sort_values(list(distinct.columns)).reset_index(drop=True)
        first = max(map(str, distinct.columns), key=self.is_continuous)
        column = self.tested[first]
        if self.is_continuous(first):
            values = column.quantile([0, 0.5, 1], interpolation="lower").unique().tolist()
        else:
            values = sorted(column.value_counts().index[:6])
        return pd.DataFrame([self.typical() | {first: value} for value in values])


def describe(condition: pd.Series) -> str:
    """Only a batch can be missing from a condition, and it is then a new one."""

    def one(name: Any, value: Any) -> str:
        if pd.isna(value):
            return f"a new {name}"
        return f"{name} = {value:.6g}" if isinstance(value, float) else f"{name} = {value}"

    return ", ".join(one(name, value) for name, value in condition.items())
