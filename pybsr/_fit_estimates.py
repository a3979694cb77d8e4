"""What a fit holds: its estimates, its status and its data."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pybsr._distribution import Distribution
from pybsr._model import Model


@lru_cache(maxsize=256)
def _index(names: tuple[str, ...]) -> pd.Index:
    return pd.Index(names)


def _series(values: dict[str, float], name: str) -> pd.Series:
    # Building an index of text takes pandas a sixth as long as a whole small fit.
    index = _index(tuple(values)).view()
    return pd.Series(np.array(list(values.values()), np.float64), index, name=name, copy=False)


@dataclass(frozen=True, repr=False, eq=False)
class Estimates(Model):
    """The attributes of :class:`pybsr.Fit`. Reading them never calls R."""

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
    def distribution(self) -> Distribution:
        """The fitted distribution. For a regression, see :meth:`distribution_at`."""
        if self.is_regression:
            raise ValueError(
                "A regression has a distribution for each row of covariates. Use "
                "distribution_at(covariates), or predict(newdata)."
            )
        return Distribution(self._record["family"], self._record["params"])
