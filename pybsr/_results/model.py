"""What a fit, a posterior and an average share: their data, and tables indexed by those data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from pybsr import bridge
from pybsr._inputs.frames import as_frame, newdata_argument
from pybsr._inputs.values import Seed, as_numbers, as_seed, naming_labels
from pybsr._results.display import Plotted
from pybsr._results.field import count
from pybsr._results.saving import Saved
from pybsr.bridge import records


@dataclass(frozen=True, repr=False, eq=False)
class Model(Plotted, Saved):
    """A result that holds the sample that it came from, and can predict."""

    _record: records.Model
    engine: str
    _labels: pd.Index | None = None

    @property
    def nobs(self) -> float:
        """The number of observations, counted with their weights."""
        return count(self._record["nobs"])

    @property
    def is_regression(self) -> bool:
        """Whether any parameter depends on covariates."""
        return self._record.get("design") is not None

    @property
    def observations(self) -> pd.DataFrame:
        """The rows that were fitted, each known to have failed between ``lower`` and ``upper``.

        An open end is infinite, as is the ``entry`` of a unit that was watched from new.
        ``censoring`` is ``"exact"``, ``"right"``, ``"left"`` or ``"interval"``. Right-truncated
        data also have their ``cutoff``.
        """
        sample = self._record["sample"]
        lower = np.atleast_1d(sample["lower"])
        upper = lower if sample["upper"] is None else sample["upper"]
        entry = -np.inf if sample["entry"] is None else sample["entry"]
        weight = 1.0 if sample["weights"] is None else sample["weights"]
        cases = [lower == upper, np.isposinf(upper), np.isneginf(lower)]
        censoring = np.select(cases, ["exact", "right", "left"], "interval")
        columns = {"lower": lower, "upper": upper, "entry": entry, "weight": weight}
        columns |= {"cutoff": sample["cutoff"]} if sample.get("cutoff") is not None else {}
        return pd.DataFrame({**columns, "censoring": censoring}, index=self._fitted_labels)

    def forecast(
        self, horizon: ArrayLike, level: float = 0.95, *, side: str = "both"
    ) -> pd.DataFrame:
        """How many of the units still running will fail within a further time.

        The survivors are the right-censored units, each at its own age and covariates. A unit
        that fails is not replaced.

        Parameters
        ----------
        horizon
            The further time for which each survivor runs, or several such times.
        level
            The level of the prediction interval, which allows both for chance and for the doubt
            about the model.
        side
            ``"both"``, or ``"lower"`` or ``"upper"`` for a one-sided bound.

        Returns
        -------
        DataFrame
            By horizon: the expected number of failures as ``estimate``, the whole numbers
            ``lower`` and ``upper``, and the number of survivors ``at_risk``.

        Raises
        ------
        DataError
            If no unit is still running.

        Examples
        --------
        >>> hours, failed = [410, 650, 790, 930, 1000], [1, 1, 1, 1, 0]
        >>> fit = pybsr.fit(hours, "weibull", event=failed, weights=[1, 1, 1, 1, 30])
        >>> fit.forecast([200, 500])["estimate"].is_monotonic_increasing
        True
        """
        found = bridge.call(
            "forecast",
            object=self._record,
            horizon=as_numbers(horizon, "horizon"),
            level=level,
            side=side,
        )
        return pd.DataFrame(found).set_index("horizon")[["estimate", "lower", "upper", "at_risk"]]

    def _predicted(
        self, newdata: Any, p: ArrayLike | None, times: ArrayLike | None, **options: Any
    ) -> pd.DataFrame:
        """R's predictions, indexed by the rows' labels and by ``p`` or ``times``."""
        frame = None if newdata is None else as_frame(newdata, "newdata")
        with naming_labels(frame):
            table = self._ask_predictions(
                newdata=newdata_argument(self._record.get("design"), frame),
                p=as_numbers(p, "p"),
                times=as_numbers(times, "times"),
                **options,
            )
        rows = table.pop("row").to_numpy(np.int64) - 1
        points = [table.pop(name) for name in ("p", "time") if name in table]
        if frame is None and not self.is_regression:
            return table.set_axis(pd.Index(points[0])) if points else table
        labels = self._row_labels(rows) if frame is None else frame.index[rows]
        if not points or np.ndim(p if points[0].name == "p" else times) == 0:  # type: ignore[arg-type]
            return table.set_axis(labels)
        outer = [labels.get_level_values(i) for i in range(labels.nlevels)]
        names = [*(labels.names if any(labels.names) else ["row"] * labels.nlevels), points[0].name]
        return table.set_axis(pd.MultiIndex.from_arrays([*outer, points[0]], names=names))

    def _ask_predictions(self, **arguments: Any) -> pd.DataFrame:
        """R's table, whose ``row`` counts from 1 in ``newdata``, or else in the input."""
        raise NotImplementedError

    def _envelope(
        self, level: float, replicates: int, seed: Seed, workers: int | None = None
    ) -> pd.DataFrame:
        options = {"level": level, "replicates": replicates, "workers": workers}
        found = bridge.call("envelope", fit=self._record, seed=as_seed(seed), **options)
        table = pd.DataFrame(found)
        return table.set_axis(self._row_labels(table.pop("row").to_numpy(np.int64) - 1))

    def _check_has_rows(self, newdata: Any) -> None:
        if self.is_regression and newdata is None:
            raise ValueError(
                "In a regression the quantiles depend on the covariates. Give them in newdata=, "
                "or use predict() for the rows that were fitted."
            )

    @property
    def _response(self) -> str:
        return self._record["sample"]["name"]

    def _row_labels(self, rows: NDArray[np.int64]) -> pd.Index:
        """The pandas labels of the input's rows, or their positions if it had none."""
        return pd.Index(rows) if self._labels is None else self._labels[rows]

    @property
    def _fitted_rows(self) -> NDArray[np.int64]:
        """The positions in the input of the rows that were fitted."""
        sample = self._record["sample"]
        if sample["rows"] is None:
            return np.arange(np.size(sample["lower"]))
        return np.array(sample["rows"], np.int64, ndmin=1) - 1

    @property
    def _fitted_labels(self) -> pd.Index:
        return self._row_labels(self._fitted_rows)
