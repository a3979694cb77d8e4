"""The observations in a table, in one form whatever its layout."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pybsr._files.cells import counted
from pybsr._files.numbers import Floats
from pybsr._inputs.specification import tally

Rows = NDArray[np.integer]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Lifetimes:
    """Each observation lies in (``lower``, ``upper``], with an infinite end where that is open.

    Either end is NaN for an observation that is missing. ``rows`` is each one's row in the table,
    and None if they match one to one. ``name`` is what the times are called.
    """

    name: str
    lower: Floats
    upper: Floats
    rows: Rows | None = None
    weights: Floats | None = None
    entry: Floats | None = None
    cutoff: Floats | None = None

    @classmethod
    def joined(cls, name: str, parts: Sequence[tuple[Any, Any, Floats, Mask]]) -> Lifetimes:
        """From several observations a row: the two ends, the count, and the rows that have one."""
        rows = np.concatenate([np.flatnonzero(part[3]) for part in parts])
        order = np.argsort(rows, kind="stable")
        lower, upper, weights = (
            np.concatenate([np.broadcast_to(p[i], p[3].shape)[p[3]] for p in parts])[order]
            for i in range(3)
        )
        return cls(name, lower, upper, rows[order], None if (weights == 1).all() else weights)

    def counted(self, weights: Floats | None) -> Lifetimes:
        return replace(self, weights=weights)

    def of_rows(self, column: Any) -> Any:
        """A column of the table, with a value for each observation."""
        return column if self.rows is None else column[self.rows]

    def first_row(self, chosen: Mask) -> int:
        return int(chosen.argmax() if self.rows is None else self.rows[chosen.argmax()])

    @cached_property
    def known(self) -> Mask:
        missing = np.isnan(self.lower) | np.isnan(self.upper)
        return ~(missing if self.weights is None else missing | np.isnan(self.weights))

    def units(self, chosen: Mask) -> float:
        chosen = chosen & self.known
        return float(
            np.count_nonzero(chosen) if self.weights is None else self.weights.sum(where=chosen)
        )

    @cached_property
    def tally(self) -> dict[str, float]:
        """The number of units that are exact, and that have each kind of censoring."""
        return tally(self.lower, self.upper, self.weights)


def share_below(first: Floats, second: Floats) -> float:
    """How often a value of ``first`` is below one of ``second``, with a tie as a half."""
    first, second = first[np.isfinite(first)], np.sort(second[np.isfinite(second)])
    if not (len(first) and len(second)):
        return 0.5
    above = np.searchsorted(second, first, "left") + np.searchsorted(second, first, "right")
    return float(1 - above.mean() / (2 * len(second)))


def describe_tally(units: Mapping[str, float]) -> str:
    said = {
        "exact": "exact",
        "left": "left-censored",
        "interval": "in an interval",
        "right": "right-censored",
    }
    parts = [f"{units[kind]:,.15g} {words}" for kind, words in said.items() if units[kind]]
    total = counted(sum(units.values()), "unit")
    return total if units["exact"] == sum(units.values()) else f"{total}: {', '.join(parts)}"
