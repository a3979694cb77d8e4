"""The data of one analysis in a single form, which every verb takes and a report can print."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pybsr import bridge
from pybsr._inputs.formula import names_in, simple_response, split_formula, ungrouped
from pybsr._inputs.frames import used_columns
from pybsr._inputs.values import as_column


@dataclass(frozen=True)
class Specification:
    """``x`` is a column of ``frame`` or a formula. ``parts`` names the columns for ``event``,
    ``upper``, ``entry``, ``cutoff`` and ``weights``. ``account`` tells how a file was read.
    ``formulas`` are those of one family's further parameters, which only its fit takes."""

    x: str
    frame: pd.DataFrame
    parts: Mapping[str, str]
    spread: str | None = None
    account: Mapping[str, Any] = field(default_factory=dict)
    unknowns: Mapping[str, float] = field(default_factory=dict)
    formulas: Collection[str] = ()

    @property
    def arguments(self) -> dict[str, Any]:
        """The keywords that follow ``x`` in a call of a verb."""
        return {
            "data": self.frame,
            **self.parts,
            **({"spread": self.spread} if self.spread else {}),
            **({"unknowns": dict(self.unknowns)} if self.unknowns else {}),
        }

    @property
    def covariates(self) -> pd.DataFrame:
        """The columns that the right sides of the formulas name, other than to group the rows."""
        right = "" if self.x in self.frame else split_formula(self.x)[1]
        columns = list(self.frame.columns)
        names = names_in(" ".join([ungrouped(right), self.spread or "", *self.formulas]), columns)
        if "." in names:
            response = [self.x, *names_in(split_formula(self.x)[0], columns), *self.parts.values()]
            names += [name for name in columns if name not in response]
        return self.frame[[name for name in columns if name in names]]

    def count_units(self) -> dict[str, float]:
        """How many units are ``exact``, and how many ``left``, ``right`` or ``interval`` censored.

        All that a response in R code censors count as ``right``.
        """
        weights = self._weights
        if self._response not in self.frame and "event" not in self.parts:
            censored = self._count_in_r(weights)
            return {"exact": weights.sum() - censored, "right": censored, "left": 0, "interval": 0}
        return tally(*self._ends(), weights)

    def count_zeros(self) -> float:
        """How many units have the exact value 0. None is counted in a response in R code."""
        lower, upper = self._ends()
        return float(np.nansum(self._weights[(lower == 0) & (upper == 0)]))

    @property
    def _weights(self) -> NDArray[np.float64]:
        name = self.parts.get("weights")
        return np.ones(len(self.frame)) if name is None else self.frame[name].to_numpy()

    @property
    def _response(self) -> str:
        response = None if self.x in self.frame else simple_response(split_formula(self.x)[0])
        return response.column if response and not response.event else self.x

    def _ends(self) -> tuple[Any, Any]:
        frame, parts, name = self.frame, self.parts, self._response
        is_numbers = name in frame and frame[name].dtype.kind in "fiu"
        lower = frame[name].to_numpy(float, na_value=np.nan) if is_numbers else np.ones(len(frame))
        upper = frame[parts["upper"]].to_numpy() if "upper" in parts else lower
        if "event" in parts:
            upper = np.where(frame[parts["event"]] == 0, np.inf, upper)
        return lower, upper

    def _count_in_r(self, weights: NDArray[np.float64]) -> float:
        def count(frame: pd.DataFrame) -> float:
            given = {part: as_column(frame[name], part) for part, name in self.parts.items()}
            data = used_columns(frame, [self.x], self.parts.values())
            rest = {"name": "x", "data": data, "unknowns": dict(self.unknowns) or None}
            return float(bridge.call("count_censored", x=self.x, **rest, **given))

        rows = count(self.frame)
        if (weights == 1).all() or not rows:
            return rows
        # R counts rows, so the rows of each weight are added once more to see how many they add.
        values = np.unique(weights[weights > 0])
        added = [count(pd.concat([self.frame, self.frame[weights == w]])) - rows for w in values]
        return float(values @ added)


def tally(lower: Any, upper: Any, weights: Any = None) -> dict[str, float]:
    """The number of units of each kind, from the ends of their intervals. NaN is of no kind."""
    is_wide = lower < upper
    right = is_wide & (upper == np.inf)
    left = is_wide & ~right & (lower <= 0)
    kinds = {
        "exact": lower == upper,
        "right": right,
        "left": left,
        "interval": is_wide & ~(right | left),
    }
    if weights is None:
        return {kind: float(np.count_nonzero(rows)) for kind, rows in kinds.items()}
    weights = np.nan_to_num(weights) if np.isnan(weights.sum()) else weights
    return {kind: float(weights @ rows) if rows.any() else 0.0 for kind, rows in kinds.items()}


def unused_name(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "_"
    return name
