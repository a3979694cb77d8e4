"""A table of :func:`pybsr.compare` with the fits behind it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from pybsr import bridge
from pybsr._data import data_arguments
from pybsr._fit import Fit
from pybsr._inputs.specification import Specification
from pybsr.bridge import records

# Burnham and Anderson (2002): further than the first from the best AIC, a model has much less
# support, and further than the second it has essentially none.
PLAUSIBLE, FAR_BEHIND = 4.0, 10.0


@dataclass(frozen=True)
class Ranking:
    table: pd.DataFrame
    fits: dict[str, Fit]

    @classmethod
    def of(cls, spec: Specification, families: str | Sequence[str] | None) -> Ranking:
        arguments = data_arguments(spec.x, **spec.arguments)
        found = bridge.fetch(records.Ranking, "ranked_fits", families=families, **arguments)
        fits = {name: Fit(one, bridge.engine_name()) for name, one in dict(found["fits"]).items()}
        return cls(pd.DataFrame(found["table"]).set_index("family"), fits)

    @classmethod
    def empty(cls) -> Ranking:
        table = pd.DataFrame(columns=["aic", "edge", "message"]).astype({"aic": float})
        return cls(table.rename_axis("family"), {})

    @property
    def regular_aic(self) -> pd.Series:
        """The AIC of each ranked family but the edge fits, for which it does not hold."""
        return self.table["aic"][self.table["edge"] == ""].dropna()

    def joined(self, other: Ranking) -> Ranking:
        rows = pd.concat([self.table, other.table]).reset_index().drop_duplicates("family")
        table = pd.DataFrame(bridge.call("rank_models", table=rows)).set_index("family")
        return Ranking(table, self.fits | other.fits)
