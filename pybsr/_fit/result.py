"""The result of a maximum-likelihood fit."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from pybsr import bridge
from pybsr._distribution import Distribution
from pybsr._inputs.frames import covariate_names, newdata_argument
from pybsr._inputs.values import Seed, as_numbers, as_seed, warn_unused
from pybsr._results.display import Summary, summary_of
from pybsr._results.field import Field, count
from pybsr._results.model import Model
from pybsr._results.saving import FIT
from pybsr.bridge import records


@dataclass(frozen=True, repr=False, eq=False)
class Fit(Model):
    """A fitted model. It holds plain values only, so it pickles.

    Attributes
    ----------
    engine
        How R was run: ``"rpy2"`` or ``"rscript"``.
    """

    _record: records.Fit
    _format = FIT

    family = Field(str, "The family's name.")
    loglik = Field(float, "The log-likelihood, with every constant.")
    aic = Field(float, "Akaike's information criterion.")
    bic = Field(float, "Schwarz's information criterion.")
    n_params = Field(count, "The number of parameters that the data chose; fractional with s(x).")
    status = Field(str, '``"converged"``, ``"boundary"``, ``"no_maximum"`` or ``"failed"``.')
    message = Field(str, 'The reason for any status but ``"converged"``.')
    method = Field(str, "The algorithm that gave the estimate.")
    information = Field(str, "The kind of information behind the standard errors.")

    @property
    def params(self) -> pd.Series:
        """Every parameter, the fixed ones too."""
        return _series(self._record["params"], "estimate")

    @property
    def se(self) -> pd.Series:
        """The estimated parameters' standard errors; NaN where the usual theory fails."""
        return _series(dict(self._record["se"]), "se")

    @property
    def vcov(self) -> pd.DataFrame:
        """The estimated parameters' covariance."""
        names = list(self._record["se"])
        return pd.DataFrame(self._record["vcov"], index=names, columns=names, copy=True)

    @property
    def coefficients(self) -> pd.DataFrame:
        """By parameter: ``estimate``, ``se``, ``z``, ``pvalue``, and the 95% Wald interval.

        ``z`` tests zero, so it is NaN for a parameter that cannot be zero or is fixed.
        """
        table = pd.DataFrame(bridge.call("coefficient_table", fit=self._record))
        return table.set_index("name").rename_axis(None)

    @property
    def fixed(self) -> dict[str, float]:
        """The parameters that were not estimated by maximum likelihood."""
        params, free = self._record["params"], list(self._record["se"])
        return {name: value for name, value in params.items() if name not in free}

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

    def anova(self, test: str | None = None) -> pd.DataFrame:
        """Test each term, in the model that has all the others but its own interactions (type II).

        Parameters
        ----------
        test
            ``"lr"``, ``"wald"`` or ``"score"``. The default is the likelihood ratio, but Wald's
            test with ``cluster()`` or a smooth.

        Returns
        -------
        DataFrame
            By term: ``df``, the chi-squared ``statistic`` and ``pvalue``. A smooth's test is
            approximate, and its ``df`` is its effective degrees of freedom.

        Examples
        --------
        >>> etch = pybsr.datasets.load("etch_rate")
        >>> pybsr.fit("etch_rate ~ factor(power)", "lognormal", data=etch).anova()["df"].to_dict()
        {'factor(power)': 3.0}
        """
        table = bridge.call("anova.pybsr_fit", object=self._record, test=test)
        return pd.DataFrame(table).set_index("term")

    def batch_effects(self) -> pd.DataFrame:
        """The predicted effect of each batch in ``(1 | batch)``.

        Returns
        -------
        DataFrame
            By the batch's label, as text: its ``effect`` on the location's linear predictor, which
            is the mean given the data, and the standard deviation ``sd`` about that.

        Examples
        --------
        >>> lots = {"life": [50, 54, 31, 33, 78, 85, 60, 66, 41, 44], "lot": list("aabbccddee")}
        >>> pybsr.fit("life ~ (1 | lot)", "lognormal", data=lots).batch_effects()["effect"].idxmax()
        'c'
        """
        return pd.DataFrame(bridge.call("batch_effects", fit=self._record)).set_index("batch")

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
            ``"cases"`` draws units with replacement, or whole clusters or batches if the formula
            has them. ``"parametric"`` draws from the fit.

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
        found = bridge.fetch(
            records.Intervals,
            "parameter_intervals",
            fit=self._record,
            names=None if chosen is None else [_spelt(name, self) for name in chosen],
            level=level,
            method=method,
            side=side,
            **_bootstrap(method, replicates, resample, seed, workers),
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

        A fit with covariates needs ``newdata``. The other arguments are those of :meth:`predict`.

        Examples
        --------
        >>> stress = pybsr.datasets.load("carbon_fibres")["stress"]
        >>> list(pybsr.fit(stress, "bs").quantile([0.01, 0.1]))
        ['estimate', 'lower', 'upper']
        """
        design = self._record.get("design")
        is_bare = newdata is None and design is not None and not covariate_names(design)
        newdata = pd.DataFrame(index=[0]) if is_bare else newdata
        self._check_has_rows(newdata)
        table = self.predict(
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
        return table.set_axis(pd.Index(np.ravel(p), name="p")) if is_bare else table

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
            it is ``p`` or ``time`` alone. A row with a missing covariate is NaN. With a random
            intercept, ``batch`` is ``"known"``, or ``"new"`` where the row names none that was
            fitted; a new batch's effect is integrated out.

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
            **_bootstrap(method, replicates, resample, seed, workers),
        )

    def _ask_predictions(self, **arguments: Any) -> pd.DataFrame:
        return _table(bridge.fetch(records.Intervals, "predictions", fit=self._record, **arguments))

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

    def gof(
        self, replicates: int = 999, *, seed: Seed = None, workers: int | None = None
    ) -> pd.DataFrame:
        """The Anderson-Darling, Cramér-von Mises and Kolmogorov-Smirnov tests.

        The p-values come from a parametric bootstrap that imitates the sample's censoring, entry
        and weights, and fits each replicate afresh.

        Parameters
        ----------
        replicates
            The number of simulated samples. With 0 there are only the statistics.
        seed
            An integer or a NumPy generator.
        workers
            The number of processes. The result does not depend on it.

        Returns
        -------
        DataFrame
            By test: ``statistic``, ``pvalue``, ``replicates``, and how many of those ``failed``.

        Examples
        --------
        >>> stress = pybsr.datasets.load("carbon_fibres")["stress"]
        >>> float(pybsr.fit(stress, "bs").gof(99, seed=1).loc["anderson_darling", "pvalue"])
        0.01
        """
        table = bridge.call(
            "gof", fit=self._record, replicates=replicates, seed=as_seed(seed), workers=workers
        )
        return pd.DataFrame(table).set_index("test")

    def residuals(self, kind: str = "quantile", *, seed: Seed = 0) -> pd.Series:
        """A residual for each row fitted: standard normal, or unit exponential for ``"cox_snell"``.

        A censored row's residual is drawn from its interval under the fit, using ``seed``.

        Examples
        --------
        >>> pybsr.fit([1.2, 1.9, 2.3, 3.1, 4.4, 7.5]).residuals().round(1).tolist()
        [-1.5, -0.7, -0.4, 0.1, 0.7, 1.6]
        """
        values = bridge.call(
            "residuals.pybsr_fit", object=self._record, kind=kind, seed=as_seed(seed)
        )
        return pd.Series(values, index=self._fitted_labels, name="residual")

    def envelope(
        self,
        level: float = 0.95,
        *,
        replicates: int = 199,
        seed: Seed = None,
        workers: int | None = None,
    ) -> pd.DataFrame:
        """A pointwise band for the normal QQ plot of the residuals, simulated as in :meth:`gof`.

        Returns
        -------
        DataFrame
            A line for each unit, in order of ``residual``, with the ``theoretical`` normal
            quantile, ``lower``, ``median``, ``upper``, and whether it is ``censored``.

        Examples
        --------
        >>> band = pybsr.fit([1.2, 1.9, 2.3, 3.1, 4.4, 7.5]).envelope(seed=1)
        >>> bool(band["residual"].between(band["lower"], band["upper"]).all())
        True
        """
        return self._envelope(level, replicates, seed, workers)

    def influence(self) -> pd.DataFrame:
        """What leaving out one unit of each row does to the fit.

        The 200 rows that matter most are fitted again; for the others one Newton step stands in.

        Returns
        -------
        DataFrame
            ``cook`` (the generalised Cook's distance), ``likelihood_displacement``, and for each
            parameter the estimate less the estimate without the case, in standard errors.

        Examples
        --------
        >>> int(pybsr.fit([1.2, 1.9, 2.3, 3.1, 4.4, 75]).influence()["cook"].idxmax())
        5
        """
        table = pd.DataFrame(bridge.call("influence.pybsr_fit", model=self._record))
        return table.set_axis(self._fitted_labels)

    def membership(self) -> pd.DataFrame:
        """The probability that each row's unit belongs to each population of a built family.

        Returns
        -------
        DataFrame
            ``component_1``, ``component_2`` and so on, then ``cure`` and ``zeros`` if the family
            has them. Each row sums to one.

        Examples
        --------
        >>> hours = [11, 14, 15, 19, 24, 310, 380, 450, 520, 700]
        >>> pybsr.fit(hours, "bs+bs").membership()["component_2"].round().tolist()
        [0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 1.0]
        """
        table = pd.DataFrame(bridge.call("membership", fit=self._record))
        return table.set_axis(self._fitted_labels)

    def simulate(self, replicates: int = 1, *, seed: Seed = None) -> pd.DataFrame:
        """Uncensored lifetimes from the fit, with a column for each sample.

        There is one for each unit fitted, at its covariates and between its entry age and its
        cutoff. A unit that never fails has an infinite one.

        Examples
        --------
        >>> pybsr.fit([1, 2, 4], weights=[30, 50, 20]).simulate(2, seed=1).shape
        (100, 2)
        """
        draws = bridge.call(
            "simulate.pybsr_fit", object=self._record, nsim=replicates, seed=as_seed(seed)
        )
        counts = self.observations["weight"].to_numpy(np.int64)
        return pd.DataFrame(draws, index=self._fitted_labels.repeat(counts))

    @property
    def upsilon(self) -> float:
        """Υ: the mean distance of the quantile residuals from the normal order statistics."""
        return float(bridge.call("upsilon", fit=self._record))

    def upsilon_curve(
        self, values: ArrayLike | None = None, *, name: str | None = None
    ) -> pd.DataFrame:
        """Υ and the log-likelihood with the extra parameter ``name`` held at each of ``values``."""
        grid = as_numbers(values)
        return pd.DataFrame(bridge.call("upsilon_curve", fit=self._record, values=grid, name=name))

    def robustness_weights(self) -> pd.Series:
        """Each observation's weight v(z) = -(log f)'(z) / z, for a symmetric kernel f.

        A weight that is small in the tails marks a discounted point. In the ``ebs`` families v
        also carries the bend of sinh(z): it rises outwards, and can be negative in the middle.
        """
        weights = bridge.call("robustness_weights", fit=self._record)
        return pd.Series(weights, index=self._fitted_labels, name="weight")

    def summary(self) -> Summary:
        """The table that ``summary()`` prints in R."""
        return summary_of(bridge.call("fit_summary_lines", fit=self._record))

    def cross_check(self) -> pd.DataFrame:
        """Fit the same model with :mod:`pybsr.reference`, and show the two side by side.

        With a random intercept, a smooth, unknowns, a formula for a shape, or covariates in a
        built family, the reference climbs its own likelihood from R's estimates, under R's
        smoothing weights. That checks the likelihood and the peak, but seeks no higher peak.

        Returns
        -------
        DataFrame
            A row for each parameter and for ``loglik``; columns ``r``, ``reference`` and
            ``difference``.
        """
        from pybsr._fit.cross_check import cross_check

        return cross_check(self._record, self.fixed)

    def to_dict(self) -> dict[str, Any]:
        """The estimates and their status, as plain Python values."""
        scalars = "loglik aic bic nobs n_params status message method information engine"
        return {
            "family": self.family,
            "params": self.params.to_dict(),
            "se": self.se.to_dict(),
            **{name: getattr(self, name) for name in scalars.split()},
        }

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.6g}" for name, value in self._record["params"].items())
        return f"<Fit {self.family}({values}), loglik={self.loglik:.4f}, {self.status}>"

    def _tables(self) -> dict[str, pd.DataFrame]:
        caption = f"{self.family}: log-likelihood {self.loglik:.4f}, {self.status}. {self.message}"
        return {caption: pd.concat([self.params, self.se], axis=1)}


@lru_cache(maxsize=256)
def _index(names: tuple[str, ...]) -> pd.Index:
    return pd.Index(names)


def _series(values: dict[str, float], name: str) -> pd.Series:
    # Building an index of text takes pandas a sixth as long as a whole small fit.
    index = _index(tuple(values)).view()
    return pd.Series(np.array(list(values.values()), np.float64), index, name=name, copy=False)


def _spelt(name: str, fit: Fit) -> str:
    return "lambda" if name == "lambda_" and name not in fit.params else name


def _bootstrap(
    method: str, replicates: int, resample: str, seed: Seed, workers: int | None
) -> dict[str, Any]:
    if method in ("wald", "profile"):
        given = {"replicates": replicates != 999, "resample": resample != "cases"}
        warn_unused(f"method={method!r}, which does not resample", **given)
    seed = as_seed(seed)
    return {"replicates": replicates, "resample": resample, "seed": seed, "workers": workers}


def _table(found: records.Intervals) -> pd.DataFrame:
    table = pd.DataFrame(found["table"])
    if found["replicates"] is not None and found["failed"] is not None:
        table.attrs.update(replicates=int(found["replicates"]), failed=int(found["failed"]))
    return table
