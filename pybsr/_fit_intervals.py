"""A fit's intervals and predictions."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pybsr import bridge
from pybsr._data import newdata_argument
from pybsr._distribution import Distribution
from pybsr._fit_estimates import Estimates
from pybsr._inputs import Seed, as_numbers, as_seed


class Intervals(Estimates):
    """The methods of :class:`pybsr.Fit` that say how sure an estimate is."""

    def confint(
        self,
        level: float = 0.95,
        method: str = "profile",
        *,
        names: str | Iterable[str] | None = None,
        side: str = "both",
        replicates: int = 999,
        resample: str = "cases",
        seed: Seed = None,
        workers: int | None = None,
    ) -> pd.DataFrame:
        """Confidence intervals for the estimated parameters.

        Parameters
        ----------
        level
            The confidence level.
        method
            ``"profile"`` inverts the likelihood-ratio test. ``"wald"`` uses the standard error on
            a scale that has no bounds. ``"bootstrap"`` is bias-corrected and accelerated.
        names
            The parameters wanted. The default is all that were estimated.
        side
            ``"both"``, or ``"lower"`` or ``"upper"`` for a one-sided bound at ``level``. The other
            end is then the end of the quantity's range.
        replicates, seed, workers
            The bootstrap's size, its seed, and the number of processes that share it.
        resample
            ``"cases"`` draws units with replacement. ``"parametric"`` draws from the fit.

        Returns
        -------
        DataFrame
            ``lower`` and ``upper``, by parameter. An end that never closes is the end of the
            parameter's domain, such as ``inf``; an interval that does not exist is NaN. After a
            bootstrap, ``attrs`` has ``replicates`` and how many ``failed``.

        Examples
        --------
        >>> pybsr.fit([1.2, 1.9, 2.3, 3.1, 4.4, 7.5]).confint().round(2)
               lower  upper
        alpha   0.38   1.22
        beta    1.64   5.04
        """
        chosen = [names] if isinstance(names, str) else names
        found = bridge.call(
            "parameter_intervals",
            fit=self._record,
            names=None if chosen is None else [_spelt(name, self) for name in chosen],
            level=level,
            method=method,
            side=side,
            **_bootstrap_options(replicates, resample, seed, workers),
        )
        return _table(found).set_index("name").rename_axis(None)

    def profile(self, name: str, values: ArrayLike | None = None) -> pd.DataFrame:
        """The profile log-likelihood of one parameter, by default across its 99.9% interval.

        Returns
        -------
        DataFrame
            ``value``, ``loglik``, and ``relative``, which is ``loglik`` less its maximum. For a
            penalised fit both include the penalty.

        Examples
        --------
        >>> fit = pybsr.fit([1.2, 1.9, 2.3, 3.1, 4.4, 7.5])
        >>> fit.profile("alpha", [0.4, 1.0])["relative"].round(2).tolist()
        [-1.42, -1.09]
        """
        curve = bridge.call(
            "profile.pybsr_fit",
            fitted=self._record,
            name=_spelt(name, self),
            values=as_numbers(values),
        )
        return pd.DataFrame(curve)

    def quantile(
        self,
        p: ArrayLike = 0.5,
        level: float | None = 0.95,
        method: str = "profile",
        newdata: Any = None,
        *,
        side: str = "both",
        age: float | None = None,
        replicates: int = 999,
        resample: str = "cases",
        seed: Seed = None,
        workers: int | None = None,
    ) -> pd.DataFrame:
        """The ages by which the shares ``p`` have failed, with intervals.

        A regression needs ``newdata``. The other arguments are those of :meth:`predict`.

        Examples
        --------
        >>> stress = pybsr.datasets.load("carbon_fibres")["stress"]
        >>> list(pybsr.fit(stress, "bs").quantile([0.01, 0.1]))
        ['estimate', 'lower', 'upper']
        """
        self._check_has_rows(newdata)
        return self.predict(
            newdata,
            p=p,
            level=level,
            method=method,
            side=side,
            age=age,
            replicates=replicates,
            resample=resample,
            seed=seed,
            workers=workers,
        )

    def predict(
        self,
        newdata: Any = None,
        kind: str = "quantile",
        *,
        p: ArrayLike | None = None,
        times: ArrayLike | None = None,
        level: float | None = 0.95,
        method: str = "wald",
        side: str = "both",
        age: float | None = None,
        replicates: int = 999,
        resample: str = "cases",
        seed: Seed = None,
        workers: int | None = None,
    ) -> pd.DataFrame:
        """Quantiles, survival, hazard or the mean of a new unit, with intervals.

        Parameters
        ----------
        newdata
            A DataFrame or dict of covariates. The default is the rows that were fitted.
        kind
            ``"quantile"``, ``"survival"``, ``"cdf"``, ``"hazard"`` or ``"mean"``.
        p
            Probabilities of failure, for quantiles. The default is the median.
        times
            Ages, for ``"survival"``, ``"cdf"`` and ``"hazard"``.
        age
            Predict for a unit that has survived to this age. ``times``, quantiles and the mean
            are still total ages, so the life left is the answer less ``age``.
        level, method, side, replicates, resample, seed, workers
            As for :meth:`confint`. With ``level=None`` there are no intervals.

        Returns
        -------
        DataFrame
            ``estimate``, ``lower`` and ``upper``. The index is that of ``newdata``, with a second
            level where ``p`` or ``times`` is a sequence. With neither covariates nor ``newdata``
            it is ``p`` or ``time`` alone. A row with a missing covariate is NaN.

        Examples
        --------
        >>> etch = pybsr.datasets.load("etch_rate")
        >>> fit = pybsr.fit("etch_rate ~ log(power)", "bs", data=etch)
        >>> fit.predict({"power": [170, 210]}, p=0.1).shape
        (2, 3)
        """
        return self._predicted(
            newdata,
            p,
            times,
            kind=kind,
            level=np.nan if level is None else level,
            method=method,
            side=side,
            age=age,
            **_bootstrap_options(replicates, resample, seed, workers),
        )

    def _ask_predictions(self, **arguments: Any) -> pd.DataFrame:
        return _table(bridge.call("predictions", fit=self._record, **arguments))

    def distribution_at(self, covariates: Any) -> Distribution:
        """The fitted distribution at one row of covariates: a dict, Series or DataFrame.

        Examples
        --------
        >>> etch = pybsr.datasets.load("etch_rate")
        >>> fit = pybsr.fit("etch_rate ~ log(power)", "bs", data=etch)
        >>> round(fit.distribution_at({"power": 200}).median())
        643
        """
        newdata = newdata_argument(self._record.get("design"), covariates)
        params = bridge.call("params_at", fit=self._record, newdata=newdata)
        return Distribution(self._record["family"], params)


def _spelt(name: str, fit: Estimates) -> str:
    return "lambda" if name == "lambda_" and name not in fit.params else name


def _bootstrap_options(
    replicates: int, resample: str, seed: Seed, workers: int | None
) -> dict[str, Any]:
    return {
        "replicates": replicates,
        "resample": resample,
        "seed": as_seed(seed),
        "workers": workers,
    }


def _table(found: dict[str, Any]) -> pd.DataFrame:
    table = pd.DataFrame(found["table"])
    if found["replicates"] is not None:
        table.attrs.update(replicates=int(found["replicates"]), failed=int(found["failed"]))
    return table
