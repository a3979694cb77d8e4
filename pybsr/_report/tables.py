"""An analysis's tables as text, for the page and for the terminal."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd

from pybsr._average import Average
from pybsr._fit import Fit
from pybsr._report.analysis import Analysis
from pybsr._report.answer import LIFE_LEFT, Answer
from pybsr._results.numbers import figure, rounded, weight

_TRAITS = {
    "weibull": "A weakest-link law, with a long lower tail",
    "gamma": "Between the Weibull and the lognormal",
    "gengamma": "Includes the Weibull, the gamma and the lognormal",
    "lognormal": "The logarithm is normal",
    "log_logistic": "Like the lognormal, with heavier tails",
    "log_t": "Like the lognormal, with tails as heavy as the data need",
    "bs": "A law of accumulated damage, close to the lognormal",
    "bs_t": "Allows outliers at both ends",
    "bs_logistic": "Slightly heavier tails than Birnbaum-Saunders",
    "bs_laplace": "A sharp peak and heavier tails",
    "snbs": "One tail longer than the other",
    "csnbs": "One tail longer than the other",
    "slap_bs": "A sharp peak, and one tail longer than the other",
    "ebs": "Light tails, and may have two peaks",
}


@dataclass(frozen=True)
class TextTable:
    """The first ``labels`` columns name a row, and the others hold figures."""

    headings: list[str]
    rows: list[list[str]]
    labels: int = 1


def ranking_table(ranking: pd.DataFrame, titles: dict[str, str] | None = None) -> TextTable:
    def fixed(value: float, places: int) -> str:
        return "-" if pd.isna(value) else f"{value:.{places}f}"

    labels = ["family"] if titles is None else ["family", "name"]
    headings = ["delta AIC", "weight", "AIC", "AICc", "BIC", "log-lik.", "params", "status"]
    places = {
        "delta_aic": 2,
        "weight": 3,
        "aic": 2,
        "aicc": 2,
        "bic": 2,
        "loglik": 4,
        "n_params": int(any(count % 1 for count in ranking.get("n_params", ()))),
    }
    rows = [
        [
            str(family),
            *([] if titles is None else [titles[str(family)]]),
            *(fixed(row[name], count) for name, count in places.items()),
            "edge fit" if row["edge"] else row["status"],
        ]
        for family, row in ranking.iterrows()
    ]
    return TextTable([*labels, *headings], rows, len(labels))


def ranking_notes(ranking: pd.DataFrame) -> list[str]:
    """What is amiss with each fit, with the families that share a note named together."""
    notes: dict[str, list[str]] = {}
    for family, row in ranking.iterrows():
        edge = row["edge"] and f"{row['edge']}, so its AIC and its tail are not to be trusted."
        if note := edge or row["message"]:
            notes.setdefault(note, []).append(str(family))
    return [f"{', '.join(families)}: {note}" for note, families in notes.items()]


def weights_table(average: Average, titles: dict[str, str]) -> TextTable:
    rows = [
        [
            str(family),
            titles[str(family)],
            _TRAITS.get(str(family), ""),
            "left out" if row["message"] else weight(row["weight"]),
        ]
        for family, row in average.table.iterrows()
    ]
    return TextTable(["family", "name", "shape", "weight"], rows, 3)


def answer_table(answer: Answer) -> TextTable:
    """The quantiles at each condition, and then its mean if that was found."""
    words, interval = answer.words, answer.question.interval_name()
    named = [(words.quantile(row["p"]), row) for row in answer.quantiles.to_dict("records")]
    named += (
        [] if answer.mean is None else [("mean", row) for row in answer.mean.to_dict("records")]
    )
    order = list(dict.fromkeys(answer.quantiles["at"]))
    named.sort(key=lambda pair: order.index(pair[1]["at"]))
    aged, conditional = answer.question.age is not None, answer.conditions is not None
    rows = [
        [
            *[row["at"]] * conditional,
            name,
            *answer.spelt(row),
            *(answer.spelt(row, LIFE_LEFT) if aged else ()),
        ]
        for name, row in named
    ]
    labels = [*["at"] * conditional, "life" if words.of_lives else "quantity"]
    figures = ["estimate", interval]
    if aged:
        whole, left = ("total age", "life left") if words.of_lives else ("estimate", "excess")
        figures = [whole, interval, left, interval]
    return TextTable([*labels, *figures], rows, len(labels))


def answer_heading(answer: Answer) -> str:
    age = answer.question.age
    if answer.words.of_lives:
        return "Lives" if age is None else f"Lives of units that have reached {age:.10g}"
    return "Percentiles and mean" + ("" if age is None else f" of the values above {age:.10g}")


def forecast_table(answer: Answer) -> TextTable | None:
    if answer.forecast is None:
        return None
    question = answer.question
    rows = [
        [
            f"{row['horizon']:.10g}",
            f"{row['at_risk']:,.10g}",
            figure(row["estimate"], 3),
            " to ".join(f"{row[end]:,.0f}" for end in question.bounds),
        ]
        for row in answer.forecast.to_dict("records")
    ]
    headings = [
        "horizon",
        "still running",
        "expected to fail",
        question.interval_name("prediction "),
    ]
    return TextTable(headings, rows)


def rivals_table(analysis: Analysis) -> TextTable:
    """The quantiles under each plausible family, at the first of a regression's conditions."""
    answer = analysis.answer
    rows = [
        [str(family), *(rounded(value, answer.digits) for value in column[: len(answer.shares)])]
        for family, column in analysis.rival_estimates.items()
    ]
    return TextTable(["family", *map(answer.words.quantile, answer.shares)], rows)


def parameters_table(fit: Fit) -> TextTable:
    rows = [
        [str(name), figure(value, 6), figure(fit.se[name]) if name in fit.se else "fixed"]
        for name, value in zip(fit.params.index, fit.params, strict=True)
    ]
    return TextTable(["parameter", "estimate", "standard error"], rows)
