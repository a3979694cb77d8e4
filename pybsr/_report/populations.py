"""Zeros, populations, units that never fail and a threshold, in sentences."""

from __future__ import annotations

from pybsr._distribution import distribution
from pybsr._fit import Fit
from pybsr._report.analysis import Analysis
from pybsr._report.structure import kind_of
from pybsr._results.numbers import figure, rounded

_SUGGESTED = {
    "mixture": "There may be two populations",
    "cure": "Some units may never fail",
    "threshold": "There may be a threshold below which nothing fails",
}


def describe(analysis: Analysis) -> list[str]:
    """What the answer's model has that a plain family lacks, where the user did not ask for it."""
    found = []
    if analysis.zeros:
        units, rows = analysis.model.nobs, analysis.answer.words.rows
        found.append(
            f"{analysis.zeros:,.15g} of the {units:,.15g} {rows} "
            f"{'is' if analysis.zeros == 1 else 'are'} at zero, so the model has a mass there."
        )
    if analysis.adopted:
        fit = analysis.adopted.fit
        tell = {"mixture": _on_mixture, "cure": _on_cure, "threshold": _on_threshold}
        found.append(tell[str(kind_of(fit.family))](analysis, fit))
    return found


def cautions(analysis: Analysis) -> list[str]:
    reasons, found = [], analysis.structure
    if analysis.zeros:
        stand_in = "a failure before the first inspection"
        reasons.append(
            "The zeros were taken as true values. If one stands for "
            f"{stand_in if analysis.answer.words.of_lives else 'a value below a detection limit'}"
            ", mark it as left-censored."
        )
    if found is None:
        return reasons
    kind = str(kind_of(found.fit.family))
    if not found.adopted and analysis.plan.family != found.fit.family:
        reasons.append(
            f"{_SUGGESTED[kind]}: {found.fit.family} is ahead of the plain families by "
            f"{found.gain:.1f} in AIC, which does not settle it. For its answer, name that family."
        )
    elif analysis.adopted and kind == "cure":
        last = rounded(found.fit.observations["lower"].max())
        reasons.append(f"No unit was watched beyond {last}, so those that last may yet fail later.")
    elif analysis.adopted and kind == "threshold":
        reasons.append(
            "A threshold rests on the few lowest values, and so do the lowest quantiles."
        )
    return reasons


def _share(share: float) -> str:
    """With the digits to tell it from none and from all."""
    digits = 3 + sum(1 - share < limit for limit in (0.01, 0.001, 0.0001))
    return f"{figure(100 * share, digits)}%"


def _on_mixture(analysis: Analysis, fit: Fit) -> str:
    medians = []
    for suffix, family in zip(("_1", "_2"), fit.family.split("+"), strict=False):
        own = {
            str(k)[:-2]: v for k, v in fit.params.drop("share_1").items() if str(k)[-2:] == suffix
        }
        medians.append(rounded(distribution(family, **own).median(), 3))
    share, words = fit.params["share_1"], analysis.answer.words
    return (
        f"The data look like two populations: {_share(share)} with a median"
        f"{' life' * words.of_lives} of {medians[0]}, and {_share(1 - share)} with one of "
        f"{medians[1]}. The figures are for the two together."
    )


def _on_cure(analysis: Analysis, fit: Fit) -> str:
    question = analysis.question
    failing = 1 - fit.confint(question.level, names="cure").iloc[0]
    ends = " to ".join(map(_share, sorted(failing)))
    return (
        f"Some units seem never to fail: only {_share(1 - fit.params['cure'])} ever do "
        f"({question.level * 100:.10g}% interval {ends})."
    )


def _on_threshold(analysis: Analysis, fit: Fit) -> str:
    what = "no unit fails before" if analysis.answer.words.of_lives else "no value lies below"
    return f"There seems to be a threshold: {what} about {rounded(fit.params['threshold'], 3)}."
