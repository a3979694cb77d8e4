"""Power and sample size of a one-way ANOVA."""

from __future__ import annotations

from numpy.typing import ArrayLike

from pybsr import bridge
from pybsr._inputs.values import Seed, as_column, as_floats, as_seed


def anova_power(
    effects: ArrayLike,
    n: ArrayLike,
    *,
    sigma: float = 1,
    skew: float = 0,
    method: str = "ml",
    significance: float = 0.05,
    replicates: int = 10_000,
    seed: Seed = 1,
) -> float:
    """The chance that :func:`anova`, given the true skew, rejects equal locations.

    It comes from the noncentral F distribution at zero skew and for large groups, and is
    otherwise simulated.

    Parameters
    ----------
    effects
        Each group's location or mean; only their differences matter.
    n
        The size of every group, or of each.
    sigma
        The errors' scale. Their standard deviation is σ √(1 − 2λ² / (π (1 + λ²))).
    skew
        The errors' slant λ.
    method
        As for :func:`anova`.
    significance
        The test's level.
    replicates, seed
        The number of simulated data sets, and their seed.

    Examples
    --------
    >>> round(pybsr.anova_power([0, 0, 1], n=10), 3)
    0.581
    """
    power = bridge.call(
        "anova_power",
        effects=as_column(effects, "effects"),
        n=as_floats(n, "n"),
        sigma=sigma,
        skew=skew,
        method=method,
        significance=significance,
        replicates=replicates,
        seed=as_seed(seed),
    )
    return float(power)


def anova_sample_size(
    effects: ArrayLike,
    power: float = 0.8,
    *,
    sigma: float = 1,
    skew: float = 0,
    method: str = "ml",
    significance: float = 0.05,
    replicates: int = 10_000,
    seed: Seed = 1,
) -> int:
    """The smallest size for every group at which :func:`anova_power` reaches ``power``.

    The other parameters are those of :func:`anova_power`.

    Examples
    --------
    >>> pybsr.anova_sample_size([0, 0, 1], power=0.9)
    21
    """
    size = bridge.call(
        "anova_sample_size",
        effects=as_column(effects, "effects"),
        power=power,
        sigma=sigma,
        skew=skew,
        method=method,
        significance=significance,
        replicates=replicates,
        seed=as_seed(seed),
    )
    return int(size)
