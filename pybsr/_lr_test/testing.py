"""The likelihood-ratio test of nested fits."""

from __future__ import annotations

from dataclasses import asdict, dataclass

import pandas as pd

from pybsr import bridge
from pybsr._fit import Fit
from pybsr._inputs.values import Seed, as_seed
from pybsr._results.display import Displayed, ratio_sentence
from pybsr._results.field import filled
from pybsr._results.saving import LR_TEST, Saved


@dataclass(frozen=True, repr=False)
class LRTest(Displayed, Saved):
    """The result of :func:`lr_test`.

    Attributes
    ----------
    statistic
        Twice the gain in log-likelihood.
    df
        How many more parameters the alternative has.
    pvalue
        The chance of a statistic this large under the null.
    null_distribution
        The law that gave the p-value, such as ``"0.5 chi2(0) + 0.5 chi2(1)"``.
    replicates, failed
        The size of the bootstrap, if there was one, and how many of its replicates failed.
    """

    statistic: float
    df: int
    pvalue: float
    null_distribution: str
    replicates: int
    failed: int
    _format = LR_TEST

    def _tables(self) -> dict[str, pd.DataFrame]:
        return {"Likelihood-ratio test": pd.DataFrame([asdict(self)], index=[""])}

    def __repr__(self) -> str:
        result = ratio_sentence(self.statistic, self.df, self.pvalue)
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
    if not (isinstance(null, Fit) and isinstance(alternative, Fit)):
        raise TypeError("lr_test takes two results of pybsr.fit, the smaller model first.")
    found = bridge.call(
        "lr_test",
        null=null._record,
        alternative=alternative._record,
        method=method,
        replicates=replicates,
        seed=as_seed(seed),
        workers=workers,
    )
    return filled(LRTest, found)
