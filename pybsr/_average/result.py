"""The result of averaging over families."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pybsr import bridge
from pybsr._results.display import Summary, summary_of
from pybsr._results.model import Model
from pybsr._results.saving import AVERAGE
from pybsr.bridge import records


@dataclass(frozen=True, repr=False, eq=False)
class Average(Model):
    """A posterior pooled over families. It holds plain values only, so it pickles.

    Attributes
    ----------
    engine
        How R was run: ``"rpy2"`` or ``"rscript"``.
    """

    _record: records.Average
    _format = AVERAGE

    @property
    def weights(self) -> pd.Series:
        """Each family's posterior probability, heaviest first."""
        weights = pd.Series(self._record["weights"], dtype=float, name="weight")
        return weights.rename_axis("family")

    @property
    def table(self) -> pd.DataFrame:
        """By family: ``prior``, ``weight``, ``log_evidence``, and why it was left out if it was."""
        return pd.DataFrame(self._record["table"], copy=True).set_index("family")

    @property
    def doubts(self) -> tuple[str, ...]:
        """The reasons not to trust the average, each of which was also a warning."""
        return tuple(records.listed(self._record["doubts"]))

    def quantile(
        self,
        p: ArrayLike = 0.5,
        level: float | None = 0.95,
        *,
        newdata: Any = None,
        side: str = "both",
        age: float | None = None,
    ) -> pd.DataFrame:
        """The ages by which the shares ``p`` have failed, with intervals.

        A regression needs ``newdata``. The other arguments are those of :meth:`predict`.

        Examples
        --------
        >>> stress = pybsr.datasets.load("carbon_fibres")["stress"]
        >>> pybsr.average(stress).quantile([0.01, 0.1], side="lower")["upper"].tolist()
        [inf, inf]
        """
        self._check_has_rows(newdata)
        return self.predict(newdata, p=p, level=level, side=side, age=age)

    def predict(
        self,
        newdata: Any = None,
        kind: str = "quantile",
        *,
        p: ArrayLike | None = None,
        times: ArrayLike | None = None,
        level: float | None = 0.95,
        side: str = "both",
        age: float | None = None,
    ) -> pd.DataFrame:
        """Quantiles, survival, hazard or the mean, with intervals from the pooled posterior.

        Parameters
        ----------
        newdata, kind, p, times, level, side, age
            As for :meth:`Fit.predict`.

        Returns
        -------
        DataFrame
            ``estimate`` (the posterior median), ``lower`` and ``upper``, indexed as by
            :meth:`Fit.predict`.

        Examples
        --------
        >>> stress = pybsr.datasets.load("carbon_fibres")["stress"]
        >>> pybsr.average(stress).predict(kind="survival", times=2)["estimate"].round(1).tolist()
        [0.8]
        """
        level = np.nan if level is None else level
        return self._predicted(newdata, p, times, kind=kind, level=level, side=side, age=age)

    def _ask_predictions(self, **arguments: Any) -> pd.DataFrame:
        return pd.DataFrame(bridge.call("predict.pybsr_average", object=self._record, **arguments))

    def summary(self) -> Summary:
        """What ``summary()`` prints in R."""
        return summary_of(bridge.call("average_lines", average=self._record))

    def to_dict(self) -> dict[str, Any]:
        """The weights and what they come from, as plain Python values."""
        return {
            "weights": self.weights.to_dict(),
            "families": self.table.to_dict("index"),
            "doubts": list(self.doubts),
            "nobs": self.nobs,
            "engine": self.engine,
        }

    def _tables(self) -> dict[str, pd.DataFrame]:
        return {f"Average over families. {' '.join(self.doubts)}": self.table}

    def __repr__(self) -> str:
        weights = self.weights
        heaviest = ", ".join(f"{name} {weight:.0%}" for name, weight in weights.head(3).items())
        return f"<Average of {len(weights)} families: {heaviest}{', ...' * (len(weights) > 3)}>"
