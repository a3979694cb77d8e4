"""The results of matrix-variate fits and tests."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pybsr import bridge
from pybsr._matrix.distribution import MatrixDistribution, shaped_params
from pybsr._results.display import Displayed, Plotted, Summary, ratio_sentence, summary_of
from pybsr._results.saving import MATRIX_FIT, MATRIX_TEST, Saved
from pybsr.bridge import records


@dataclass(frozen=True, repr=False, eq=False)
class MatrixFit(Plotted, Saved):
    """A fitted matrix-variate model. It holds plain values only, so it pickles.

    Attributes
    ----------
    family, method
        As they were given.
    name
        The family with any fixed ν, such as ``"bs_t(3)"``.
    loglik, aic, bic
        Those of the joint law, whichever the method.
    nobs, n_params
        The numbers of specimens, and of parameters that the data chose.
    status, message
        As for :class:`Fit`.
    engine
        How R was run: ``"rpy2"`` or ``"rscript"``.
    """

    family: str
    name: str
    method: str
    loglik: float
    aic: float
    bic: float
    nobs: int
    n_params: int
    status: str
    message: str
    engine: str
    _record: records.MatrixFit
    _format = MATRIX_FIT

    @property
    def distribution(self) -> MatrixDistribution:
        """The fitted law."""
        params, shape = self._record["params"], self._record["shape"]
        return MatrixDistribution({"family": self.family, "params": params, "shape": shape})

    @property
    def params(self) -> dict[str, Any]:
        """Every parameter by name: arrays, but numbers for ``sigma2`` and ``nu``."""
        return self.distribution.params

    @property
    def se(self) -> dict[str, Any]:
        """The estimated parameters' standard errors, in the same form."""
        return shaped_params(self._record["se"], self.distribution.shape)

    def _parameter(self, name: str) -> Any:
        params = self.params
        if name not in params:
            raise AttributeError(f"'{self.family}' has no {name!r}. It has {', '.join(params)}.")
        return params[name]

    @property
    def alpha(self) -> NDArray[np.float64]:
        """Each entry's shape, in a Birnbaum-Saunders model."""
        return np.asarray(self._parameter("alpha"))

    @property
    def beta(self) -> NDArray[np.float64]:
        """Each entry's scale, in a Birnbaum-Saunders model."""
        return np.asarray(self._parameter("beta"))

    @property
    def mu(self) -> NDArray[np.float64]:
        """Each entry's location, in an elliptical model."""
        return np.asarray(self._parameter("mu"))

    @property
    def sigma2(self) -> float:
        """The dispersion that the entries of an elliptical model share."""
        return float(self._parameter("sigma2"))

    @property
    def nu(self) -> float:
        """The degrees of freedom; infinite for a normal kernel."""
        return float(self._record["params"].get("nu", np.inf))

    @property
    def data(self) -> NDArray[np.float64]:
        """The specimens that were fitted, along the first axis."""
        return np.array(self._record["data"], order="C")

    @property
    def rows(self) -> list[str]:
        """The labels of a specimen's rows."""
        return records.listed(self._record["labels"].get("rows", []))

    @property
    def columns(self) -> list[str]:
        """The labels of a specimen's columns; empty if the specimens are vectors."""
        return records.listed(self._record["labels"].get("columns", []))

    def mean(self) -> NDArray[np.float64]:
        """The mean shape: infinite for ``bs_t`` with ν ≤ 2, and NaN for ``t`` with ν ≤ 1."""
        return self.distribution.mean()

    def median(self) -> NDArray[np.float64]:
        """Each entry's median, which always exists."""
        return self.distribution.median()

    def to_frame(self) -> pd.DataFrame:
        """A line for each value: ``parameter``, ``row``, ``column``, ``estimate`` and ``se``."""
        return pd.DataFrame(bridge.call("matrix_coefficients", fit=self._record))

    def summary(self) -> Summary:
        """The table that ``summary()`` prints in R."""
        return summary_of(bridge.call("matrix_summary_lines", fit=self._record))

    def to_dict(self) -> dict[str, Any]:
        """The estimates and their status, as plain Python values."""
        scalars = "loglik aic bic nobs n_params status message method engine rows columns"
        return {
            "family": self.family,
            "params": {name: np.asarray(value).tolist() for name, value in self.params.items()},
            "se": {name: np.asarray(value).tolist() for name, value in self.se.items()},
            **{name: getattr(self, name) for name in scalars.split()},
        }

    def _tables(self) -> dict[str, pd.DataFrame]:
        caption = f"{self.name}: log-likelihood {self.loglik:.4f}, {self.status}. {self.message}"
        return {caption: self.to_frame().set_index(["parameter", "row", "column"])}

    def __repr__(self) -> str:
        return (
            f"<MatrixFit {self.name}, {self.method}, {self.nobs} specimens of shape "
            f"{self.distribution.shape}, loglik={self.loglik:.4f}, {self.status}>"
        )


@dataclass(frozen=True, repr=False)
class MatrixTest(Displayed, Saved):
    """The result of :func:`matrix_test`.

    Attributes
    ----------
    family, method
        As they were given.
    nu
        The degrees of freedom of every fit; infinite for a normal kernel.
    statistic
        Twice the log-likelihood gained by giving each group its own parameters.
    df
        How many parameters that adds.
    pvalue
        The chance of a statistic this large if the groups share their parameters.
    replicates, failed
        The number of permutations, and how many had no maximum and were counted as extreme.
    """

    family: str
    method: str
    nu: float
    statistic: float
    df: int
    pvalue: float
    replicates: int
    failed: int
    _format = MATRIX_TEST

    def _tables(self) -> dict[str, pd.DataFrame]:
        return {"Test of two groups of matrices": pd.DataFrame([asdict(self)], index=[""])}

    def __repr__(self) -> str:
        model = self.family + (f"({self.nu:.4g})" if np.isfinite(self.nu) else "")
        source = f"{self.replicates} permutations" if self.replicates else "chi-squared"
        return (
            f"Test that two groups share the parameters of {model}\n"
            f"{ratio_sentence(self.statistic, self.df, self.pvalue)} ({source})"
        )
