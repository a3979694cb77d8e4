"""The result of a maximum-likelihood fit."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pybsr import bridge
from pybsr._display import Summary, summary_of
from pybsr._distribution import Distribution


@dataclass(frozen=True, repr=False, eq=False)
class Fit:
    """A fitted model. It holds plain values only, so it pickles.

    Attributes
    ----------
    engine
        How R was run: ``"rpy2"`` or ``"rscript"``.
    """

    _record: dict[str, Any]
    engine: str

    @property
    def family(self) -> str:
        """The family's name."""
        return str(self._record["family"])

    @property
    def params(self) -> pd.Series:
        """Every parameter, the fixed ones too."""
        return pd.Series(self._record["params"], dtype=float, name="estimate")

    @property
    def se(self) -> pd.Series:
        """The estimated parameters' standard errors; NaN where the usual theory fails."""
        return pd.Series(self._record["se"] or {}, dtype=float, name="se")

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
    def distribution(self) -> Distribution:
        """The fitted distribution."""
        return Distribution(self._record["family"], self._record["params"])

    def summary(self) -> Summary:
        """The table that ``summary()`` prints in R."""
        return summary_of(bridge.call("fit_summary_lines", fit=self._record))

    def cross_check(self) -> pd.DataFrame:
        """Fit the same model with :mod:`pybsr.reference`, and show the two side by side.

        Returns
        -------
        DataFrame
            A row for each parameter and for ``loglik``; columns ``r``, ``reference`` and
            ``difference``.
        """
        from pybsr._cross_check import cross_check

        return cross_check(self)

    def to_dict(self) -> dict[str, Any]:
        """The estimates and their status, as plain Python values."""
        scalars = "loglik aic bic nobs n_params status message method information engine"
        return {
            "family": self.family,
            "params": self.params.to_dict(),
            "se": self.se.to_dict(),
            **{name: getattr(self, name) for name in scalars.split()},
        }

    def to_r(self) -> Any:
        """The S3 object of class ``pybsr_fit``, as an rpy2 object."""
        return bridge.to_r(self._record)

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.6g}" for name, value in self._record["params"].items())
        return f"<Fit {self.family}({values}), loglik={self.loglik:.4f}, {self.status}>"
