"""What an analysis found, in sentences."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from pybsr._average import Average
from pybsr._fit import Fit
from pybsr._report.analysis import Analysis
from pybsr._report.answer import FIGURES, LIFE_LEFT, Answer
from pybsr._report.ranking import PLAUSIBLE
from pybsr._results.numbers import figure, percent, weight


def on_answer(analysis: Analysis) -> list[str]:
    answer = analysis.answer
    means = (
        []
        if answer.mean is None or answer.conditions is not None
        else answer.mean.to_dict("records")
    )
    forecasts = [] if answer.forecast is None else answer.forecast.to_dict("records")
    return [
        *(_on_quantile(answer, row) for row in answer.leading),
        *(_on_mean(answer, row, analysis.has_cure) for row in means),
        *(_on_forecast(answer, row) for row in forecasts),
    ]


def on_bounds(analysis: Analysis) -> list[str]:
    """For data with no failures."""
    answer, question = analysis.answer, analysis.question
    assert isinstance(analysis.model, Fit)
    life, columns = (" life", FIGURES) if question.age is None else (" life left", LIFE_LEFT)
    bounds = [
        f"The {answer.words.quantile(row['p'])}{life * answer.words.of_lives} is at least "
        f"{answer.spelt(row, columns)[1]} ({question.interval_name()})."
        for row in answer.leading
    ]
    return [
        "No unit failed, so the data give only lower bounds.",
        *bounds,
        f"The bounds assume that the family is {analysis.named(analysis.model.family)}.",
    ]


def _quoted(answer: Answer, row: Mapping[Any, Any], columns: Sequence[str] = FIGURES) -> str:
    estimate, ends = answer.spelt(row, columns)
    interval = "no interval" if ends == "-" else f"{answer.question.interval_name()} {ends}"
    return f"{estimate} ({interval})"


def _on_quantile(answer: Answer, row: Mapping[Any, Any]) -> str:
    age, share, name = answer.question.age, percent(row["p"]), answer.words.quantile(row["p"])
    if row["estimate"] == math.inf:
        among = "units" if age is None else f"the units that reach {age:.10g}"
        sentence = f"fewer than {share} of {among} ever fail, so there is no {name}"
        sentence += " life" * answer.words.of_lives
    elif age is not None and answer.words.of_lives:
        sentence = (
            f"of the units that reach {age:.10g}, {share} fail by {answer.spelt(row)[0]}: the "
            f"{name} life left is {_quoted(answer, row, LIFE_LEFT)}"
        )
    elif answer.words.of_lives:
        meaning = "" if row["at"] else f": {share} of units fail by then"
        sentence = f"the {name} life is {_quoted(answer, row)}{meaning}"
    else:
        sentence = f"the {name}{_among(age)} is {_quoted(answer, row)}"
    return f"At {row['at']}, {sentence}." if row["at"] else f"{sentence[0].upper()}{sentence[1:]}."


def _among(age: float | None) -> str:
    return "" if age is None else f" of the values above {age:.10g}"


def _on_mean(answer: Answer, row: Mapping[Any, Any], has_cure: bool) -> str:
    if math.isinf(row["estimate"]) and has_cure:
        return "Since some units never fail, there is no finite mean."
    if math.isinf(row["estimate"]):
        return "The model's upper tail is too heavy for it to have a mean."
    if answer.words.of_lives:
        return f"Their mean life left is {_quoted(answer, row, LIFE_LEFT)}."
    return f"The mean{_among(answer.question.age)} is {_quoted(answer, row)}."


def _on_forecast(answer: Answer, row: Mapping[Any, Any]) -> str:
    question = answer.question
    ends = " to ".join(f"{row[end]:,.0f}" for end in question.bounds)
    return (
        f"Of the {row['at_risk']:,.10g} still running, {figure(row['estimate'], 2)} are expected "
        f"to fail within a further {row['horizon']:.10g} "
        f"({question.interval_name('prediction ')} {ends})."
    )


def on_families(analysis: Analysis, sound: bool) -> str:
    """Unless the answer is ``sound``, no family is said to be favoured."""
    model = analysis.model
    if not isinstance(model, Average):
        if found := analysis.adopted:
            edges = analysis.ranking["aic"][analysis.ranking["edge"] != ""]
            aside = ", edge fits aside" * bool((edges < model.aic + found.gain).any())
            return (
                f"The answer assumes {analysis.named(model.family)}, which is ahead of every "
                f"plain family by {found.gain:.1f} in AIC{aside}."
            )
        return _on_one_family(analysis, model.family)
    weights, close = model.weights, analysis.contenders
    count, first = int((model.table["message"] == "").sum()), str(weights.index[0])
    heaviest = f"{analysis.named(first)}, with {weight(weights[first])} of the weight"
    if count == 1:
        return f"Only {analysis.named(first)} could be averaged, so the answer assumes it."
    if not sound:
        return f"Of the {count} families averaged, the nearest to the data is {heaviest}."
    if len(close) == 1:
        return f"Of the {count} families averaged, the data favour {heaviest}."
    names = [analysis.titles[name].replace(", ", " with a ") for name in close]
    names = names if len(names) <= 4 else [*names[:3], f"{len(names) - 3} others"]
    return (
        f"The data cannot tell these families apart: {', '.join(names[:-1])} and {names[-1]}. The "
        "answer is averaged over the families, so its intervals include that doubt."
    )


def _on_one_family(analysis: Analysis, family: str) -> str:
    name, aic = analysis.named(family), analysis.regular_aic
    said = f"The answer assumes that the family is {name}."
    if len(analysis.ranking) == 1 or aic.empty:
        return said
    rivals = [str(other) for other in analysis.rival_estimates if other != family]
    field = f"of the {len(analysis.ranking)} families tried"
    field += ", edge fits aside" * (analysis.ranking.index[0] != aic.index[0])
    if aic.index[0] != family:
        close = aic.get(family, math.inf) <= aic.min() + PLAUSIBLE
        alike = ", but the data cannot tell the two apart" * bool(close)
        return f"{said} {analysis.named(aic.index[0])} ranks first {field}{alike}."
    if not rivals:
        return f"{said} It ranks first {field}."
    rivals = rivals if len(rivals) <= 5 else [*rivals[:4], f"{len(rivals) - 4} others"]
    listed = rivals[0] if len(rivals) == 1 else f"{', '.join(rivals[:-1])} or {rivals[-1]}"
    return f"{said} It ranks first {field}, but the data cannot tell it apart from {listed}."
