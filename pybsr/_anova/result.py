"""The result of a one-way ANOVA."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from pybsr import bridge
from pybsr._inputs.values import as_numbers
from pybsr._results.display import Plotted, Summary, summary_of
from pybsr._results.field import Field
from pybsr._results.saving import ANOVA, Saved
from pybsr.bridge import records


@dataclass(frozen=True, repr=False, eq=False)
class Anova(Plotted, Saved):
    """A fitted one-way model. It holds plain values only, so it pickles.

    Attributes
    ----------
    engine
        How R was run: ``"rpy2"`` or ``"rscript"``.
    """

    _record: records.Anova
    engine: str
    _labels: pd.Index | None = None
    _format = ANOVA

    mu = Field(float, 'The overall location, not a mean; but for ``"ls"``, the grand mean.')
    sigma = Field(float, "The errors' scale, above their standard deviation unless the skew is 0.")
    skew = Field(float, "The errors' slant λ, given or estimated.")
    skew_estimated = Field(bool, "Whether the data chose the skew.")
    skew_pvalue = Field(
        float, "How often normal errors give an estimated skew as far from 0; NaN unless simulated."
    )
    statistic = Field(float, "F, corrected for its degrees of freedom.")
    raw_statistic = Field(
        float, 'F as Celik et al. (2015) give it. For ``"ml"`` and ``"ira"`` it rejects too often.'
    )
    pvalue = Field(float, "The p-value for equal locations.")
    test = Field(str, 'One of ``"f"``, ``"asymptotic"``, ``"simulated"`` or ``"permutation"``.')
    method = Field(str, "The estimator.")
    loglik = Field(float, "The log-likelihood, with every constant and no penalty.")
    nobs = Field(int, "The number of observations used.")
    status = Field(str, '``"converged"``, ``"boundary"`` or ``"failed"``.')
    message = Field(str, 'The reason for any status but ``"converged"``.')
    response_name = Field(str, "What the formula calls the response.")
    group_name = Field(str, "What the formula calls the factor.")

    @property
    def se(self) -> pd.Series:
        """The standard errors of ``mu``, ``sigma`` and, if it was estimated, ``skew``."""
        return pd.Series(self._record["se"], dtype=float, name="se")

    @property
    def groups(self) -> pd.DataFrame:
        """Each level's size, effect, location and mean, with standard errors."""
        table = pd.DataFrame(self._record["groups"]).astype({"n": int})
        return table.set_index("level").rename_axis(self.group_name)

    @property
    def effects(self) -> pd.Series:
        """Each level's departure from ``mu``. Weighted by size, they sum to 0."""
        return self.groups["effect"]

    @property
    def locations(self) -> pd.Series:
        """Each level's location."""
        return self.groups["location"]

    @property
    def means(self) -> pd.Series:
        """Each level's fitted mean."""
        return self.groups["mean"]

    @property
    def sizes(self) -> pd.Series:
        """Each level's number of observations."""
        return self.groups["n"]

    @property
    def table(self) -> pd.DataFrame:
        """The ANOVA table, with R's headings."""
        table = pd.DataFrame(self._record["table"]).astype({"Df": int})
        return table.set_index("source").rename_axis(None)

    @property
    def data(self) -> pd.DataFrame:
        """The ``response`` and ``group`` of each row used, indexed by its position in the input."""
        used = self._record["data"]
        group = pd.Categorical.from_codes(used["group"] - 1, self._record["groups"]["level"])
        return pd.DataFrame({"response": used["response"], "group": group}, index=used["row"] - 1)

    def fitted(self) -> pd.Series:
        """The fitted mean of each row used, under the input's index."""
        return self._by_row("fitted.pybsr_anova", "fitted")

    def residuals(self) -> pd.Series:
        """(response − location) / sigma: standard skew-normal if the model holds."""
        return self._by_row("residuals.pybsr_anova", "residual")

    def _by_row(self, method: str, name: str) -> pd.Series:
        rows = self.data.index
        index = rows if self._labels is None else self._labels[rows]
        return pd.Series(bridge.call(method, object=self._record), index=index, name=name)

    def contrasts(self, adjust: str = "tukey", level: float = 0.95) -> pd.DataFrame:
        """Every pair of groups: ``estimate`` is the mean of ``second`` less that of ``first``.

        Parameters
        ----------
        adjust
            How to allow for the number of pairs: ``"tukey"`` (by the largest statistic),
            ``"holm"``, ``"bonferroni"`` or ``"none"``. Holm's method takes Bonferroni's intervals.
        level
            The confidence level: of all the intervals together, unless ``adjust`` is ``"none"``.
        """
        table = bridge.call("anova_contrasts", fit=self._record, adjust=adjust, level=level)
        return pd.DataFrame(table)

    def lr_test(self) -> pd.Series:
        """The likelihood-ratio test of equal locations: statistic, df, pvalue and test."""
        return pd.Series(bridge.call("anova_lr_test", fit=self._record), name="lr_test")

    def skew_profile(self, values: ArrayLike | None = None) -> pd.DataFrame:
        """The highest ``loglik`` at each ``skew`` in ``values``, and that less the penalty."""
        return pd.DataFrame(
            bridge.call("skew_profile", fit=self._record, values=as_numbers(values))
        )

    def qq(self, values: ArrayLike | None = None) -> pd.DataFrame:
        """Sorted residuals and their quantiles, refitted at each candidate skew in ``values``."""
        return pd.DataFrame(bridge.call("anova_qq", fit=self._record, values=as_numbers(values)))

    def summary(self) -> Summary:
        """What ``summary()`` prints in R."""
        return summary_of(bridge.call("anova_summary_lines", fit=self._record))

    def to_dict(self) -> dict[str, Any]:
        """The estimates, the test and the status, as plain Python values."""
        scalars = (
            "response_name group_name method mu sigma skew skew_estimated skew_pvalue statistic "
            "raw_statistic pvalue test loglik nobs status message engine"
        )
        return {
            **{name: getattr(self, name) for name in scalars.split()},
            "df": self.table["Df"].tolist(),
            "effects": self.effects.to_dict(),
            "se": self.se.to_dict(),
            "groups": self.groups.to_dict("index"),
        }

    def _tables(self) -> dict[str, pd.DataFrame]:
        shared = pd.Series({"mu": self.mu, "sigma": self.sigma, "skew": self.skew}, name="estimate")
        mu = "the grand mean" if self.method == "ls" else "a location, not a mean"
        caption = f"{self.response_name}: {self.method}, {self.test} test, {self.status}."
        return {
            f"{caption} {self.message}": self.table,
            f"Estimates (mu is {mu})": pd.concat([shared, self.se], axis=1),
            "Groups": self.groups,
        }

    def __repr__(self) -> str:
        return (
            f"<Anova {self.response_name} ~ {self.group_name}: {self.method}, "
            f"skew={self.skew:.4g}, F={self.statistic:.5g}, p={self.pvalue:.3g} ({self.test}), "
            f"{self.status}>"
        )
