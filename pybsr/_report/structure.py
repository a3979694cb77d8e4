"""The search for two populations, units that never fail and a threshold."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from pybsr._fit import Fit
from pybsr._inputs.built_names import has_addition, words_of
from pybsr._inputs.specification import Specification
from pybsr._report.ranking import FAR_BEHIND, PLAUSIBLE, Ranking

# Where the data hold zeros, these take the place of the default families.
WITH_ZEROS = [f"{name}+zeros" for name in ("weibull", "gamma", "lognormal", "bs", "log_logistic")]

# The best simple family leaves something to explain if its Anderson-Darling statistic is above
# about the 10% point for a fitted lognormal, or if a family with a shape gains this much in AIC.
_POOR_STATISTIC, _SHAPE_GAIN = 0.63, 6.0
_LEAST_FAILURES = {"cure": 10, "mixture": 20, "threshold": 20}
# Fewer failures than this are outliers, and no population.
_LEAST_POPULATION = 5


@dataclass(frozen=True)
class Structure:
    """The best built family, its ``gain`` in AIC over the regular plain ones, and all those tried.

    The answer comes from it if it is ``adopted``. If not, it is only worth a mention.
    """

    fit: Fit
    gain: float
    adopted: bool
    tried: Ranking


def kind_of(family: str) -> str | None:
    """``"mixture"``, ``"cure"`` or ``"threshold"``, whichever the name has first."""
    words = [word for word in words_of(family)[1:] if word != "zeros"]
    return None if not words else words[0] if words[0] in ("cure", "threshold") else "mixture"


def find_structure(
    spec: Specification, plain: Ranking, is_refuted: Callable[[Fit], bool]
) -> Structure | None:
    """A built family is adopted if it is far ahead, or ahead of a family that the test refutes.

    Among those near the best AIC, it is the first by BIC, which prefers a cure to a mixture.
    """
    regular = plain.regular_aic
    names = _candidates(plain) if len(regular) else []
    if not names:
        return None
    tried = Ranking.of(spec, names)
    credible = [tried.fits[name] for name in tried.regular_aic.index]
    credible = [fit for fit in credible if _is_credible(fit)]
    if not credible:
        return None
    least = min(credible[0].aic + FAR_BEHIND, max(regular.min() - PLAUSIBLE, credible[0].aic))
    close = [fit for fit in credible if fit.aic <= least]
    fit = min(close, key=lambda one: one.bic)
    gain, over_all = regular.min() - fit.aic, plain.table["aic"].min() - fit.aic
    adopted = over_all > FAR_BEHIND or (
        gain > PLAUSIBLE and is_refuted(plain.fits[regular.index[0]])
    )
    # A cure that fits no worse matters, since the later lives then do not exist.
    notable = over_all > (0 if kind_of(fit.family) == "cure" else PLAUSIBLE)
    ranked = Ranking(tried.table.dropna(subset="aic"), tried.fits)
    return Structure(fit, float(gain), bool(adopted), ranked) if adopted or notable else None


def _candidates(plain: Ranking) -> list[str]:
    """Those that the data could support, and none if a simple family leaves nothing to explain."""
    table = plain.table.loc[plain.regular_aic.index]
    simple = plain.fits[str(table["n_params"].idxmin())]
    units = simple.observations
    failed = (units["censoring"] != "right") & (units["upper"] > 0)
    ages = units["upper"][failed]
    kinds = {
        "cure": (units["lower"][~failed] > ages.median()).any(),
        "mixture": not simple.is_regression and ages.nunique() > 6,
        "threshold": not simple.is_regression and (units["censoring"][failed] == "exact").all(),
    }
    count = units["weight"][failed].sum()
    allowed = [kind for kind in kinds if kinds[kind] and count >= _LEAST_FAILURES[kind]]
    if not allowed or not (
        simple.aic - plain.table["aic"].min() > _SHAPE_GAIN
        or simple.gof(0)["statistic"]["anderson_darling"] > _POOR_STATISTIC
    ):
        return []
    zeros = "+zeros" * has_addition(simple.family, "zeros")
    return [
        f"{family}+{family if kind == 'mixture' else kind}{zeros}"
        for kind in allowed
        for family in ("weibull", "lognormal")
    ]


def _is_credible(fit: Fit) -> bool:
    if kind_of(fit.family) != "mixture":
        return fit.status == "converged"
    units, membership = fit.observations, fit.membership().filter(like="component").to_numpy()
    weights = (units["weight"] * (units["censoring"] != "right")).to_numpy()
    sizes = weights @ membership
    # A component at the limit of narrowness that overlaps the other is a heap of rounded values.
    is_apart = weights @ membership.min(axis=1) < 0.05 * sizes.min()
    return bool(sizes.min() >= _LEAST_POPULATION and (fit.status == "converged" or is_apart))
