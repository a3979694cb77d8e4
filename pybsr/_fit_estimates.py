"""What a fit holds: its estimates, its status and its data."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pybsr._distribution import Distribution


@lru_cache(maxsize=256)
def _index(names: tuple[str, ...]) -> pd.Index:
    return pd.Index(names)


def _series(values: dict[str, float], name: str) -> pd.Series:
    # Building an index of text takes pandas a sixth as long as a whole small fit.
    index = _index(tuple(values)).view()
    return pd.Series(np.array(list(values.values()), np.float64), index, name=name, copy=False)


@dataclass(frozen=True, repr=False, eq=False)
class Estimates:
    """The attributes of :class:`pybsr.Fit`. Reading them never calls R."""

    _record: dict[str, Any]
    engine: str
    _labels: pd.Index | None = None

    @property
    def family(self) -> str:
        """The family's name."""
        return str(self._record["family"])

    @property
    def params(self) -> pd.Series:
        """Every parameter, the fixed ones too."""
        return _series(self._record["params"], "estimate")

    @property
    def se(self) -> pd.Series:
        """The estimated parameters' standard errors; NaN where the usual theory fails."""
        return _series(self._record["se"] or {}, "se")

    @property
    def vcov(self) -> pd.DataFrame:
        """The estimated parameters' covariance."""
        names = list(self._record["se"] or {})
        return pd.DataFrame(self._record["vcov"], index=names, columns=names, copy=True)

    @property
    def fixed(self) -> dict[str, float]:
        """The parameters that were not estimated by maximum likelihood."""
        free = self._record["se"] or {}
        return {name: value for name, value in self._record["params"].items() if name not in free}

    @property
    def loglik(self) -> float:
        """The log-likelihood, with every constant."""
        return float(self._record["loglik"])

    @property
    def aic(self) -> float:
        """Akaike's information criterion."""
        return float(self._record["aic"])

    @property
    def bic(self) -> float:
        """Schwarz's information criterion."""
        return float(self._record["bic"])

    @property
    def nobs(self) -> float:
        """The number of observations, counted with their weights."""
        count = self._record["nobs"]
        return int(count) if count == int(count) else float(count)

    @property
    def n_params(self) -> int:
        """The number of parameters that the data chose."""
        return int(self._record["n_params"])

    @property
    def status(self) -> str:
        """``"converged"``, ``"boundary"``, ``"no_maximum"`` or ``"failed"``."""
        return str(self._record["status"])

    @property
    def message(self) -> str:
        """The reason for any status but ``"converged"``."""
        return str(self._record["message"])

    @property
    def method(self) -> str:
        """The algorithm that gave the estimate."""
        return str(self._record["method"])

    @property
    def information(self) -> str:
        """The kind of information behind the standard errors."""
        return str(self._record["information"])

    @property
    def trace(self) -> NDArray[np.float64] | None:
        """The log-likelihood at each iteration, for the methods that keep it."""
        trace = self._record.get("trace")
        return None if trace is None else np.array(trace, dtype=np.float64, ndmin=1)

    @property
    def penalty(self) -> bool:
        """Whether the skew was penalised. ``loglik`` never includes the penalty."""
        return bool(self._record.get("penalty"))

    @property
    def is_regression(self) -> bool:
        """Whether the scale or the spread depends on covariates."""
        return self._record.get("design") is not None

    @property
    def distribution(self) -> Distribution:
        """The fitted distribution. For a regression, see :meth:`distribution_at`."""
        if self.is_regression:
            raise ValueError(
                "A regression has a distribution for each row of covariates. Use "
                "distribution_at(covariates), or predict(newdata)."
            )
        return Distribution(self._record["family"], self._record["params"])

    @property
    def observations(self) -> pd.DataFrame:
        """The rows that were fitted, each known to have failed between ``lower`` and ``upper``.

        An open end is infinite, as is the ``entry`` of a unit that was watched from new.
        ``censoring`` is ``"exact"``, ``"right"``, ``"left"`` or ``"interval"``.
        """
        sample = self._record["sample"]
        lower = np.atleast_1d(sample["lower"])
        defaults: dict[str, Any] = {"upper": lower, "entry": -np.inf, "weights": 1.0}
        upper, entry, weight = (
            np.broadcast_to(default if sample.get(name) is None else sample[name], lower.shape)
            for name, default in defaults.items()
        )
        cases = [lower == upper, np.isposinf(upper), np.isneginf(lower)]
        censoring = np.select(cases, ["exact", "right", "left"], "interval")
        columns = {"lower": lower, "upper": upper, "entry": entry, "weight": weight}
        return pd.DataFrame({**columns, "censoring": censoring}, index=self._fitted_labels)

    def _row_labels(self, rows: NDArray[np.int64]) -> pd.Index:
        """The pandas labels of the input's rows, or their positions if it had none."""
        return pd.Index(rows) if self._labels is None else self._labels[rows]

    @property
    def _fitted_labels(self) -> pd.Index:
        sample = self._record["sample"]
        if sample.get("rows") is None:
            return self._row_labels(np.arange(np.size(sample["lower"])))
        return self._row_labels(np.array(sample["rows"], np.int64, ndmin=1) - 1)
