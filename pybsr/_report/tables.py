"""An analysis's tables as text, for the page and for the terminal."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd

from pybsr._report.analysis import Analysis
from pybsr._report.conclusion import figure, life_digits


@dataclass(frozen=True)
class TextTable:
    """The first ``labels`` columns name a row, and the others hold figures."""

    headings: list[str]
    rows: list[list[str]]
    labels: int = 1


def ranking_table(ranking: pd.DataFrame) -> TextTable:
    def fixed(value: float, places: int) -> str:
        return "-" if pd.isna(value) else f"{value:.{places}f}"

    headings = ["family", "delta AIC", "weight", "AIC", "BIC", "log-lik.", "params", "status"]
    places = {"delta_aic": 2, "weight": 3, "aic": 2, "bic": 2, "loglik": 4, "n_params": 0}
    rows = [
        [str(family), *(fixed(row[name], count) for name, count in places.items()), row["status"]]
        for family, row in ranking.iterrows()
    ]
    return TextTable(headings, rows)


def lives_table(analysis: Analysis) -> TextTable:
    lives, digits = analysis.lives_with_range, life_digits(analysis)
    labels = ["at", "life"] if analysis.fit.is_regression else ["life"]
    spans = {f"{100 * analysis.plan.level:.10g}% interval": ("lower", "upper")}
    if analysis.rivals:
        spans["plausible families"] = ("lowest", "highest")
    rows = [
        [
            *(life[label] for label in labels),
            figure(life["estimate"], digits),
            *(
                "-"
                if pd.isna(life[ends[0]])
                else " to ".join(figure(life[e], digits) for e in ends)
                for ends in spans.values()
            ),
        ]
        for life in lives.to_dict("records")
    ]
    return TextTable([*labels, "estimate", *spans], rows, len(labels))


def rivals_table(analysis: Analysis) -> TextTable:
    """The lives under each plausible family, at the first of a regression's conditions."""
    first, digits = len(analysis.plan.shares), life_digits(analysis)
    rows = [
        [str(family), *(figure(value, digits) for value in column.iloc[:first])]
        for family, column in analysis.rival_lives.items()
    ]
    return TextTable(["family", *analysis.lives["life"].iloc[:first]], rows)


def parameters_table(analysis: Analysis) -> TextTable:
    fit = analysis.fit
    rows = [
        [str(name), figure(value, 6), figure(fit.se[name]) if name in fit.se else "fixed"]
        for name, value in zip(fit.params.index, fit.params, strict=True)
    ]
    return TextTable(["parameter", "estimate", "standard error"], rows)
