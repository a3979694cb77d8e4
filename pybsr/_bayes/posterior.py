"""The result of sampling a posterior."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pybsr import bridge
from pybsr._bayes.export import inference_data
from pybsr._inputs.frames import as_frame, newdata_argument
from pybsr._inputs.values import Seed, as_seed, naming_labels
from pybsr._results.display import summary_of
from pybsr._results.field import Field
from pybsr._results.model import Model
from pybsr._results.saving import POSTERIOR
from pybsr.bridge import records


@dataclass(frozen=True, repr=False, eq=False)
class Posterior(Model):
    """Draws from a posterior. It holds plain values only, so it pickles.

    Printing it shows the summary, the sampler and the priors.

    Attributes
    ----------
    engine
        How R was run: ``"rpy2"`` or ``"rscript"``.
    """

    _record: records.Posterior
    _assessed: dict[str, Any] = field(default_factory=dict, init=False)
    _format = POSTERIOR

    family = Field(str, "The family's name.")
    method = Field(
        str, 'The sampler. The default is ``"independence"``, or ``"hybrid"`` if it fell back.'
    )
    chains = Field(int, "The number of chains.")
    warmup = Field(int, "The steps that each chain discarded first.")
    thin = Field(int, "Each chain kept one step in this many.")

    @property
    def draws(self) -> pd.DataFrame:
        """``chain`` and ``draw``, which count from 1, and a column for each sampled parameter."""
        return pd.DataFrame(self._record["draws"]).astype({"chain": "int64", "draw": "int64"})

    @property
    def fixed(self) -> dict[str, float]:
        """The parameters that were not sampled."""
        return dict(self._record["fixed"] or {})

    @property
    def priors(self) -> dict[str, str]:
        """Each sampled parameter's prior, the defaults too."""
        return dict(self._record["priors"])

    @property
    def doubts(self) -> tuple[str, ...]:
        """The reasons not to trust the draws, each of which was also a warning."""
        return tuple(records.listed(self._record["doubts"]))

    def summary(
        self, level: float = 0.95, interval: str = "equal_tailed", *, side: str = "both"
    ) -> pd.DataFrame:
        """By parameter: ``mean``, ``sd``, ``lower``, ``upper``, ``rhat`` and two sample sizes.

        ``interval`` is ``"equal_tailed"``, or ``"hpd"`` for the shortest interval. ``side`` is
        ``"both"``, or ``"lower"`` or ``"upper"`` for a one-sided bound. R-hat, ``ess_bulk``
        and ``ess_tail`` come from R's package ``posterior``.
        """
        options = {"level": level, "interval": interval, "side": side}
        return _by_parameter(bridge.call("summary.pybsr_posterior", object=self._record, **options))

    def confint(
        self, level: float = 0.95, interval: str = "equal_tailed", *, side: str = "both"
    ) -> pd.DataFrame:
        """The credible intervals alone: ``lower`` and ``upper`` by parameter."""
        options = {"level": level, "interval": interval, "side": side}
        table = bridge.call("posterior_table", posterior=self._record, **options)
        return _by_parameter(table)[["lower", "upper"]]

    @property
    def _assessment(self) -> dict[str, Any]:
        # Not a cached_property, whose frame would take the blame for the warning.
        if not self._assessed:
            self._assessed.update(bridge.call("assess_posterior", posterior=self._record))
        return self._assessed

    @property
    def criteria(self) -> pd.Series:
        """``dic``, ``eaic``, ``ebic``, ``lpml``, ``waic`` and ``elpd_loo``.

        Higher is better for ``lpml`` and ``elpd_loo``, and lower for the rest. They are computed
        on first use, with R's package ``loo``, and a warning then says if those two are unreliable.
        """
        return pd.Series(self._assessment["criteria"], dtype=float, name=self.family)

    def pointwise(self) -> pd.DataFrame:
        """Each row's ``elpd_loo``, ``lpml`` and ``waic``, for one unit, and its ``pareto_k``."""
        return pd.DataFrame(self._assessment["pointwise"], index=self._fitted_labels)

    def quantile(
        self,
        p: ArrayLike = 0.5,
        level: float = 0.95,
        *,
        newdata: Any = None,
        interval: str = "equal_tailed",
        side: str = "both",
        age: float | None = None,
    ) -> pd.DataFrame:
        """The posterior of the ages by which the shares ``p`` have failed; see :meth:`predict`."""
        return self.predict(newdata, p=p, level=level, interval=interval, side=side, age=age)

    def predict(
        self,
        newdata: Any = None,
        kind: str = "quantile",
        *,
        p: ArrayLike = 0.5,
        times: ArrayLike | None = None,
        level: float = 0.95,
        interval: str = "equal_tailed",
        side: str = "both",
        age: float | None = None,
    ) -> pd.DataFrame:
        """The posterior of a quantile, of a function of time, or of the mean.

        Parameters
        ----------
        newdata
            A DataFrame or dict of covariates. The default is the rows that were fitted.
        kind
            ``"quantile"``, ``"survival"``, ``"cdf"``, ``"pdf"``, ``"hazard"`` or ``"mean"``.
        p
            Probabilities of failure, for quantiles.
        times
            Ages, for the functions of time.
        level, interval, side
            As in :meth:`summary`.
        age
            As in :meth:`Fit.predict`.

        Returns
        -------
        DataFrame
            ``estimate`` (the posterior median), ``lower``, ``upper``, ``mean`` and ``sd``, indexed
            as by :meth:`Fit.predict`. The mean of a probability or a density is the predictive one.

        Examples
        --------
        >>> post = pybsr.bayes(pybsr.datasets.load("carbon_fibres")["stress"], "slap_bs", seed=1)
        >>> post.predict(kind="survival", times=[2, 4])["mean"].round(1).tolist()
        [0.8, 0.1]
        """
        return self._predicted(
            newdata, p, times, kind=kind, level=level, interval=interval, side=side, age=age
        )

    def _ask_predictions(self, **arguments: Any) -> pd.DataFrame:
        found = bridge.call("predict.pybsr_posterior", object=self._record, **arguments)
        if arguments["newdata"] is None and self.is_regression:
            # R counts among the rows that were fitted.
            found["row"] = self._fitted_rows[np.asarray(found["row"], np.int64) - 1] + 1
        return pd.DataFrame(found)

    def simulate(
        self, replicates: int = 1, *, newdata: Any = None, seed: Seed = None
    ) -> pd.DataFrame:
        """Uncensored lifetimes from the posterior predictive law, with a column for each sample.

        Each sample comes from one posterior draw. It has a lifetime for each row of ``newdata``,
        or else for each unit fitted, at its covariates and beyond its entry age.
        """
        frame = None if newdata is None else as_frame(newdata, "newdata")
        with naming_labels(frame):
            lifetimes = bridge.call(
                "predictive_lifetimes",
                posterior=self._record,
                replicates=replicates,
                seed=as_seed(seed),
                newdata=newdata_argument(self._record["design"], frame),
            )
        counts = self.observations["weight"].to_numpy(np.int64)
        index = self._fitted_labels.repeat(counts) if frame is None else frame.index
        return pd.DataFrame(lifetimes.T, index, [f"sim_{i + 1}" for i in range(len(lifetimes))])

    def check(self, replicates: int = 1000, *, seed: Seed = None) -> pd.DataFrame:
        """Posterior predictive checks on the quantile residuals.

        Returns
        -------
        DataFrame
            By statistic: its mean for the ``observed`` and the ``replicated`` residuals, and
            ``pvalue``, the share of replicates in which it is at least the observed. A value near
            0 or 1 shows a feature of the data that the model misses.

        Examples
        --------
        >>> post = pybsr.bayes(pybsr.datasets.load("carbon_fibres")["stress"], "bs", seed=1)
        >>> bool(post.check(200, seed=1).loc["skewness", "pvalue"] > 0.99)
        True
        """
        table = bridge.call(
            "bayes_check", posterior=self._record, replicates=replicates, seed=as_seed(seed)
        )
        return pd.DataFrame(table).set_index("statistic")

    def envelope(
        self, level: float = 0.95, *, replicates: int = 199, seed: Seed = None
    ) -> pd.DataFrame:
        """As :meth:`pybsr.Fit.envelope`, for the residuals at the posterior medians.

        The band is that of standard normal samples, which makes no allowance for estimation and
        so is wider than a fit's.
        """
        return self._envelope(level, replicates, seed)

    def to_arviz(self, *, log_likelihood: bool = True) -> Any:
        """The draws and the data for ArviZ, which ``pip install 'pybsr[arviz]'`` installs.

        ``log_likelihood`` adds what ``arviz.loo`` needs: a number for every draw and unit.
        """
        return inference_data(self._record, self.draws, self.observations, log_likelihood)

    def to_dict(self) -> dict[str, Any]:
        """The summary, the criteria and the settings, as plain Python values."""
        settings = "family nobs method chains warmup thin priors fixed engine"
        return {
            **{name: getattr(self, name) for name in settings.split()},
            "draws": len(self.draws),
            "doubts": list(self.doubts),
            "summary": self.summary().to_dict("index"),
            "criteria": self.criteria.to_dict(),
        }

    def _tables(self) -> dict[str, pd.DataFrame]:
        caption = f"{self.family}: {len(self.draws)} posterior draws. {' '.join(self.doubts)}"
        table = _by_parameter(bridge.call("posterior_table", posterior=self._record))
        return {caption: table.assign(prior=pd.Series(self.priors))}

    def __repr__(self) -> str:
        return str(summary_of(bridge.call("posterior_lines", posterior=self._record)))


def _by_parameter(table: Any) -> pd.DataFrame:
    return pd.DataFrame(table).set_index("name").rename_axis(None)
