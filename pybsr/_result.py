"""The result of a maximum-likelihood fit."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any

import pandas as pd

from pybsr import bridge
from pybsr._display import Summary, summary_of
from pybsr._fit_diagnostics import Diagnostics
from pybsr._fit_intervals import Intervals
from pybsr._saving import FIT, save


@dataclass(frozen=True, repr=False, eq=False)
class Fit(Intervals, Diagnostics):
    """A fitted model. It holds plain values only, so it pickles.

    Attributes
    ----------
    engine
        How R was run: ``"rpy2"`` or ``"rscript"``.
    """

    def _tables(self) -> dict[str, pd.DataFrame]:
        caption = f"{self.family}: log-likelihood {self.loglik:.4f}, {self.status}. {self.message}"
        return {caption: pd.concat([self.params, self.se], axis=1)}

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

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the fit and its data as JSON, for :func:`pybsr.load`.

        The file appears whole or not at all.
        """
        save(FIT, self._record, self.engine, path)

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.6g}" for name, value in self._record["params"].items())
        return f"<Fit {self.family}({values}), loglik={self.loglik:.4f}, {self.status}>"
