"""The likelihood-ratio, Wald and score tests of nested fits."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

import pandas as pd

from pybsr import bridge
from pybsr._fit import Fit
from pybsr._inputs.values import Seed, as_seed
from pybsr._results.display import Displayed, ratio_sentence
from pybsr._results.field import count, filled
from pybsr._results.saving import LR_TEST, Saved

_STATISTICS = {"lr": "Likelihood ratio", "wald": "Wald statistic", "score": "Score statistic"}


@dataclass(frozen=True, repr=False)
class LRTest(Displayed, Saved):
    """The result of :func:`lr_test`, :func:`wald_test` or :func:`score_test`.

    Attributes
    ----------
    statistic
        For the likelihood ratio, twice the gain in log-likelihood.
    df
        How many more parameters the alternative has. A smooth counts by its effective number.
    pvalue
        The chance of a statistic this large under the null.
    null_distribution
        The law that gave the p-value, such as ``"0.5 chi2(0) + 0.5 chi2(1)"``.
    replicates, failed
        The size of the bootstrap, if there was one, and how many of its replicates failed.
    test
        ``"lr"``, ``"wald"`` or ``"score"``.
    """

    statistic: float
    df: float
    pvalue: float
    null_distribution: str
    replicates: int
    failed: int
    test: str = "lr"
    _format = LR_TEST

    @classmethod
    def _of(cls, record: Mapping[str, Any]) -> LRTest:
        return filled(cls, record, df=count(record["df"]), test=record.get("test", "lr").lower())

    def _tables(self) -> dict[str, pd.DataFrame]:
        name = "Likelihood-ratio" if self.test == "lr" else self.test.title()
        return {f"{name} test": pd.DataFrame([asdict(self)], index=[""]).drop(columns="test")}

    def __repr__(self) -> str:
        result = ratio_sentence(self.statistic, self.df, self.pvalue, _STATISTICS[self.test])
        return f"{result}, from {self.null_distribution}"


def lr_test(
    null: Fit,
    alternative: Fit,
    *,
    method: str = "auto",
    replicates: int = 999,
    seed: Seed = None,
    workers: int | None = None,
) -> LRTest:
    """Test a fit against a larger one of the same data.

    Where the null puts a parameter on the edge of its range, as ``bs`` does to ``nu`` in ``bs_t``,
    the statistic follows an equal mixture of two chi-squared laws. Where another parameter loses
    its meaning under the null, or several are on an edge, the null fit is bootstrapped.

    Parameters
    ----------
    null, alternative
        The first must be a special case of the second, by family, formula or ``fixed=``.
    method
        ``"auto"``, or ``"bootstrap"`` to simulate even where a chi-squared law holds.
    replicates, seed, workers
        The bootstrap's size, its seed, and the number of processes that share it.

    Examples
    --------
    >>> stress = pybsr.datasets.load("carbon_fibres")["stress"]
    >>> pybsr.lr_test(pybsr.fit(stress, "bs"), pybsr.fit(stress, "bs_t")).null_distribution
    '0.5 chi2(0) + 0.5 chi2(1)'
    """
    options = {"replicates": replicates, "seed": as_seed(seed), "workers": workers}
    return _test("lr_test", null, alternative, method=method, **options)


def wald_test(null: Fit, alternative: Fit) -> LRTest:
    """Test a fit against a larger one by how far the larger one's estimates are from it.

    The distance is in the parameters' own units, and allows for ``cluster()``. A null on the edge
    of the alternative's range needs :func:`lr_test`.

    Examples
    --------
    >>> stress = pybsr.datasets.load("carbon_fibres")["stress"]
    >>> null = pybsr.fit(stress, "lognormal", fixed={"eta": 3})
    >>> pybsr.wald_test(null, pybsr.fit(stress, "lognormal")).null_distribution
    'chi2(1)'
    """
    return _test("wald_test", null, alternative)


def score_test(null: Fit, alternative: Fit) -> LRTest:
    """Test a fit against a larger one by the slope of the larger likelihood at the null.

    It uses the expected information where that is known (Vanegas and Paula, 2016, section 3.2),
    and allows for ``cluster()``. A null on the edge of the alternative's range needs
    :func:`lr_test`.

    Examples
    --------
    >>> stress = pybsr.datasets.load("carbon_fibres")["stress"]
    >>> null = pybsr.fit(stress, "lognormal", fixed={"eta": 3})
    >>> pybsr.score_test(null, pybsr.fit(stress, "lognormal")).df
    1
    """
    return _test("score_test", null, alternative)


def _test(name: str, null: Fit, alternative: Fit, **options: Any) -> LRTest:
    if not (isinstance(null, Fit) and isinstance(alternative, Fit)):
        raise TypeError(f"{name} takes two results of pybsr.fit, the smaller model first.")
    found = bridge.call(name, null=null._record, alternative=alternative._record, **options)
    return LRTest._of(found)
