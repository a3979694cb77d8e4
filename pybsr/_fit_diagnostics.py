"""A fit's residuals, influence and goodness of fit."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pybsr import bridge
from pybsr._fit_estimates import Estimates
from pybsr._inputs import Seed, as_seed


class Diagnostics(Estimates):
    """The methods of :class:`pybsr.Fit` that ask whether the model suits the data."""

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
        found = bridge.call(
            "envelope",
            fit=self._record,
            level=level,
            replicates=replicates,
            seed=as_seed(seed),
            workers=workers,
        )
        table = pd.DataFrame(found)
        return table.set_axis(self._row_labels(table.pop("row").to_numpy(np.int64) - 1))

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

    def simulate(self, replicates: int = 1, *, seed: Seed = None) -> pd.DataFrame:
        """Uncensored lifetimes from the fit, with a column for each sample.

        There is one for each unit fitted, at its covariates and beyond its entry age.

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
        grid = None if values is None else np.asarray(values, dtype=np.float64)
        return pd.DataFrame(bridge.call("upsilon_curve", fit=self._record, values=grid, name=name))

    def robustness_weights(self) -> pd.Series:
        """Each observation's weight v(z) = -(log f)'(z) / z, for a symmetric kernel f.

        A weight that is small in the tails marks a discounted point. In the ``ebs`` families v
        also carries the bend of sinh(z): it rises outwards, and can be negative in the middle.
        """
        weights = bridge.call("robustness_weights", fit=self._record)
        return pd.Series(weights, index=self._fitted_labels, name="weight")
