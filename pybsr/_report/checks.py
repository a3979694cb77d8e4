"""The reasons to distrust an analysis."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from pybsr._average import Average
from pybsr._fit import Fit
from pybsr._report import populations
from pybsr._report.analysis import Analysis
from pybsr._report.ranking import FAR_BEHIND, PLAUSIBLE
from pybsr._results.numbers import rounded

# The 5% point of the Cramér-von Mises statistic for a known law. Fitting only makes it smaller.
_KNOWN_LAW_CRITICAL = 0.461
# One family's intervals rest on large-sample theory, and an average's do not.
_FEW_FOR_A_FIT, _FEW_FOR_AN_AVERAGE = 20, 10


def grave(analysis: Analysis) -> list[str]:
    """Any of these rules the answer out."""
    reasons = []
    if analysis.checked is not None and analysis.test.pvalue <= 0.05:
        reasons.append(f"The data depart from {_tested(analysis)} ({_pvalue(analysis)}).")
    if analysis.checked is None and (departure := _edge_departure(analysis)):
        reasons.append(departure)
    if _behind(analysis) > FAR_BEHIND:
        reasons.append(_better_family(analysis, "far better"))
    return [*reasons, _advice(analysis)] if reasons else []


def doubts(analysis: Analysis, refuted: bool) -> list[str]:
    """Any of these calls for care. A model that is ``refuted`` needs no further test."""
    model, answer = analysis.model, analysis.answer
    reasons = list(model.doubts) if isinstance(model, Average) else _of_one_family(analysis, model)
    if PLAUSIBLE < _behind(analysis) <= FAR_BEHIND:
        reasons.append(_better_family(analysis, "better"))
    reasons += populations.cautions(analysis)
    if analysis.test.saturated:
        reasons.append(
            "The fit has a parameter for each end of the intervals, so nothing is left to test: "
            "it would match these counts whatever the true family."
        )
    elif math.isnan(analysis.test.pvalue) and not refuted:
        why = "The fit was not tested"
        if analysis.checked is None:
            why = "The best supported families have no regular fit that could be tested in full"
        reasons.append(f"{why}, so look at the probability plot.")
    bounds = analysis.question.bounds
    for row in answer.leading:
        # A quantile may truly be zero or infinite, where the model has a mass there.
        ends = [abs(row[end]) for end in bounds]
        is_open = math.inf in ends or (0 in ends and not analysis.zeros)
        if (is_open and row["lower"] != math.inf) or any(map(math.isnan, ends)):
            sides = " on both sides" * (len(bounds) == 2)
            reasons.append(f"The data do not bound {_subject(analysis, row)}{sides}.")
    reasons += filter(None, (_beyond_data(analysis, row) for row in answer.leading))
    return [*dict.fromkeys(reasons), *_too_few(analysis), *_outside_conditions(analysis)]


def assumed(analysis: Analysis) -> list[str]:
    """What a bound from data with no failures rests on."""
    reasons = ["With no failures, neither the family nor its spread can be checked."]
    if isinstance(analysis.model, Fit) and analysis.model.family == "exponential":
        reasons.append(
            "The failure rate is taken as constant. If units wear out, a bound beyond the ages "
            "tested is too high; if they fail early, one below those ages is. If you know the "
            "Weibull shape, name that family and fix its shape."
        )
    if analysis.question.horizons:
        reasons.append("There is no forecast, since that needs an estimate of the failure rate.")
    return reasons


def passed(analysis: Analysis) -> list[str]:
    if analysis.test.pvalue > 0.05:
        return [f"The test finds no departure from {_tested(analysis)} ({_pvalue(analysis)})."]
    return []


def table_notes(analysis: Analysis) -> list[str]:
    """Cautions about the figures that the table has and the conclusion does not quote."""
    answer = analysis.answer
    others = answer.quantiles[~answer.quantiles["p"].isin([row["p"] for row in answer.leading])]
    reaches = (_beyond_data(analysis, row) for row in others.to_dict("records"))
    notes = list(dict.fromkeys(filter(None, reaches)))
    if analysis.has_cure and np.isinf(answer.quantiles["estimate"]).any():
        notes.append("A figure is infinite where fewer than that share of the units ever fail.")
    return notes


def _tested(analysis: Analysis) -> str:
    assert analysis.checked is not None
    if isinstance(analysis.model, Fit):
        return "the fitted distribution"
    return f"the fit of {analysis.checked.family}"


def _pvalue(analysis: Analysis) -> str:
    test = analysis.test
    least = test.pvalue * (test.replicates + 1) < 1.5
    return f"Anderson-Darling p {'<=' if least else '='} {test.pvalue:.2g}"


def _edge_departure(analysis: Analysis) -> str | None:
    """An edge fit is too slow to bootstrap, but a gross departure from it needs no bootstrap."""
    family = analysis.contenders[0]
    if not analysis.replicates or not analysis.ranking["edge"].get(family):
        return None
    if analysis.fits[family].gof(0)["statistic"]["cramer_von_mises"] <= _KNOWN_LAW_CRITICAL:
        return None
    return f"The data depart from the fit of {family} (Cramér-von Mises p < 0.05)."


def _behind(analysis: Analysis) -> float:
    """How far the best AIC lies below that of any family in the answer; NaN if none has one."""
    model = analysis.model
    if isinstance(model, Fit):
        return float(model.aic - analysis.regular_aic.min())
    averaged = model.table.index[model.table["message"] == ""]
    return float(analysis.ranking["aic"].reindex(averaged).min() - analysis.regular_aic.min())


def _better_family(analysis: Analysis, how: str) -> str:
    name = analysis.named(analysis.regular_aic.index[0])
    outside = ", which is not in the average," * isinstance(analysis.model, Average)
    return f"{name}{outside} fits {how}, by {_behind(analysis):.1f} in AIC."


def _advice(analysis: Analysis) -> str:
    """What a poor fit may mean, and the way out."""
    if analysis.model.is_regression:
        return "The formula may lack a term, such as a bend or a group."
    if analysis.adopted:
        return "The data may hold more populations than the model has, or be coarsely rounded."
    remedy = "Analyse each population on its own, or give a formula that tells them apart."
    if _behind(analysis) > PLAUSIBLE:
        better = analysis.fits[analysis.regular_aic.index[0]]
        peaks = [rounded(peak, 2) for peak in better.distribution.modes()]
        if len(peaks) != 2:
            return f"For the answer under {better.family}, name that family."
        return (
            f"The fit of {better.family} has two peaks, near {peaks[0]} and {peaks[1]}, so the "
            f"data may mix two populations. {remedy}"
        )
    modes = " or failure modes" * analysis.answer.words.of_lives
    return (
        f"One step or sharp bend in the probability plot suggests two populations{modes}. {remedy} "
        "A staircase suggests coarse rounding: give such data as intervals."
    )


def _of_one_family(analysis: Analysis, fit: Fit) -> list[str]:
    reasons = []
    if fit.status == "boundary":
        reasons.append(f"The fit is on a boundary of its family. {fit.message}")
    quoted = [row["p"] for row in analysis.answer.leading]
    for row in analysis.quantiles_with_range.to_dict("records"):
        if row["p"] in quoted and (row["lowest"] < row["lower"] or row["highest"] > row["upper"]):
            digits = analysis.answer.digits
            ends = " to ".join(rounded(row[end], digits) for end in ("lowest", "highest"))
            where = f" at {row['at']}" if row["at"] else ""
            reasons.append(
                f"The choice of family matters: the plausible ones put {_subject(analysis, row)}"
                f"{where} anywhere from {ends}, which is outside the interval."
            )
            break
    return reasons


def _too_few(analysis: Analysis) -> list[str]:
    units, averaged = analysis.model.observations, isinstance(analysis.model, Average)
    if analysis.answer.words.of_lives:
        count = units["weight"][units["censoring"] != "right"].sum()
        few = f"Only {count:g} of the units failed"
    else:
        count = units["weight"][units["censoring"].isin(["exact", "interval"])].sum()
        few = f"Only {count:g} of the values could be measured"
    if count >= (_FEW_FOR_AN_AVERAGE if averaged else _FEW_FOR_A_FIT):
        return []
    if averaged:
        return [f"{few}, so the answer leans on the shapes of the families."]
    return [
        f"{few}, which is too few to tell families apart or for the intervals to hold their level."
    ]


def _subject(analysis: Analysis, row: Mapping[Any, Any]) -> str:
    words = analysis.answer.words
    return f"the {words.quantile(row['p'])}{' life' * words.of_lives}"


def _beyond_data(analysis: Analysis, row: Mapping[Any, Any]) -> str | None:
    units, words, share = analysis.model.observations, analysis.answer.words, row["p"]
    subject, reliance = _subject(analysis, row), "so it rests on the model and not on the data."
    if row["estimate"] == math.inf:
        return None
    ends = units[["lower", "upper"]].to_numpy()
    ends = ends[np.isfinite(ends)]
    if analysis.model.nobs * min(share, 1 - share) < 1 - 1e-9:
        verbs = ("fail by", "outlast") if words.of_lives else ("lie below", "lie above")
        return (
            f"Fewer than one of these {words.rows} would {verbs[share > 0.5]} {subject}, {reliance}"
        )
    if row["at"]:
        return None
    if row["estimate"] > ends.max():
        beyond = "later than any unit was watched" if words.of_lives else "above every value"
    elif row["estimate"] < ends.min() and (units["censoring"] == "left").any():
        beyond = f"below the {'first inspection' if words.of_lives else 'lowest detection limit'}"
    else:
        return None
    return f"T{subject[1:]} is {beyond}, {reliance}"


def _outside_conditions(analysis: Analysis) -> list[str]:
    at = analysis.question.at
    if at is None:
        return []
    tested = analysis.spec.covariates.select_dtypes("number")
    return [
        f"{name} was tested from {column.min():.6g} to {column.max():.6g}. Beyond that, the answer "
        "rests on the formula and not on the data."
        for name, column in tested.items()
        if name in at and not at[name].between(column.min(), column.max()).all()
    ]
