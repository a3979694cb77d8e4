"""What was asked of a fit, a posterior or an average, and its answers as tables."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pybsr._average import Average
from pybsr._bayes import Posterior
from pybsr._fit import Fit
from pybsr._inputs.frames import covariate_names, grouping_names
from pybsr._inputs.specification import Specification
from pybsr._results.covariates import Covariates, describe
from pybsr._results.numbers import percent, rounded
from pybsr._results.wording import Wording, check_wording, choose_wording, life_name

SIDES = ("both", "lower", "upper")
FIGURES = ["estimate", "lower", "upper"]
LIFE_LEFT = ["life_left", "life_left_lower", "life_left_upper"]
# From here on, Wald and profile intervals differ by far less than their width.
LARGE = 50_000

_LOWER_SHARES, _UPPER_SHARES = [0.01, 0.1, 0.5], [0.9, 0.99]


@dataclass(frozen=True)
class Question:
    """With no ``shares``, the wording chooses them."""

    shares: Sequence[float] | None = None
    at: pd.DataFrame | None = None
    level: float = 0.95
    side: str = "both"
    age: float | None = None
    horizons: Sequence[float] = ()
    wording: str = "auto"

    def __post_init__(self) -> None:
        if not 0 < self.level < 1:
            raise ValueError(f"The level must lie between 0 and 1, such as 0.95, not {self.level}.")
        if self.side not in SIDES:
            raise ValueError(f"side must be 'both', 'lower' or 'upper', not {self.side!r}.")
        if self.age is not None and not 0 <= self.age < math.inf:
            raise ValueError(f"The age must be zero or a positive number, not {self.age}.")
        if not all(horizon > 0 for horizon in self.horizons):
            raise ValueError("A forecast needs a positive horizon.")
        check_wording(self.wording)

    @property
    def bounds(self) -> list[str]:
        """The ends of an interval that were asked for."""
        return ["lower", "upper"] if self.side == "both" else [self.side]

    def interval_name(self, kind: str = "") -> str:
        noun = f"{kind}interval" if self.side == "both" else f"{self.side} {kind}bound"
        return f"{percent(self.level)} {noun}"


@dataclass(frozen=True)
class Answer:
    """``quantiles`` has a row for each of the ``conditions`` and ``shares``, and ``mean`` for each
    condition. They are empty if the model has no usable fit. ``settings`` are the keywords that
    gave them."""

    question: Question
    words: Wording
    shares: list[float]
    conditions: pd.DataFrame | None
    settings: dict[str, Any]
    quantiles: pd.DataFrame
    mean: pd.DataFrame | None = None
    forecast: pd.DataFrame | None = None

    @cached_property
    def digits(self) -> int:
        """Enough digits to tell the ends of the narrowest interval apart."""
        columns = FIGURES if self.question.age is None else LIFE_LEFT
        table = self.quantiles.reindex(columns=columns).set_axis(FIGURES, axis=1)
        reach = table[self.question.bounds].sub(table["estimate"], axis=0).abs().sum(axis=1)
        width = (reach / table["estimate"].abs()).min()
        return int(np.clip(2 - math.floor(math.log10(width)), 4, 12)) if 0 < width < math.inf else 4

    @property
    def method(self) -> str:
        """Where a fit's intervals come from."""
        if self.quantiles["estimate"].isna().all():
            return "bounds from data with no failures"
        if self.settings["method"] == "wald":
            return "Wald intervals"
        return "profile intervals" + ("" if self.mean is None else "; Wald for the mean")

    def spelt(self, row: Mapping[Any, Any], columns: Sequence[str] = FIGURES) -> tuple[str, str]:
        """A row's estimate and its interval or bound, which is "-" if there is none."""
        values = dict(zip(FIGURES, (row[column] for column in columns), strict=True))
        ends = [rounded(values[end], self.digits) for end in self.question.bounds]
        return rounded(values["estimate"], self.digits), "-" if "-" in ends else " to ".join(ends)

    @property
    def leading(self) -> list[dict[Any, Any]]:
        """The rows of :attr:`quantiles` that a conclusion quotes."""
        aims = (
            [0.1] if self.words.of_lives else [0.1, 0.5, 0.9] if self.conditions is None else [0.5]
        )
        nearest = [min(self.shares, key=lambda p: abs(p - aim)) for aim in aims]
        return self.quantiles[self.quantiles["p"].isin(nearest)].to_dict("records")

    def to_dict(self, quantiles: pd.DataFrame | None = None) -> dict[str, Any]:
        """For JSON. Unless others were asked for, ``lives`` has B1, B10 and B50 and no more."""
        table = self.quantiles if quantiles is None else quantiles
        return {
            "level": self.question.level,
            "side": self.question.side,
            "age": self.question.age,
            "wording": self.words.name,
            "lives": table[table["p"].isin(self.question.shares or _LOWER_SHARES)],
            "percentiles": None if self.words.of_lives else table,
            "mean": self.mean,
            "forecast": self.forecast,
        }


def for_mean(settings: Mapping[str, Any]) -> dict[str, Any]:
    """A fit's mean keeps the default Wald interval: each step of its profile is a quadrature."""
    return {name: value for name, value in settings.items() if name != "method"}


def is_usable(model: Fit | Posterior | Average) -> bool:
    if not isinstance(model, Fit) or model.status in ("converged", "boundary"):
        return True
    return _only_bounds(model)


def _only_bounds(model: Fit | Posterior | Average) -> bool:
    """With no failures the likelihood has no maximum, and yet it bounds each life from below."""
    if not isinstance(model, Fit) or model.status != "no_maximum" or model.is_regression:
        return False
    return bool((model.observations["censoring"] == "right").all())


def answer(model: Fit | Posterior | Average, spec: Specification, question: Question) -> Answer:
    words = _words(model, question)
    shares = list(question.shares or _LOWER_SHARES + _UPPER_SHARES * (not words.of_lives))
    conditions = _conditions(model, spec, question)
    settings: dict[str, Any] = {"level": question.level}
    if isinstance(model, Fit):
        settings["method"] = "profile" if len(spec.frame) < LARGE else "wald"
    settings |= {"side": question.side} if question.side != "both" else {}
    settings |= {"age": question.age} if question.age is not None else {}
    asked = (question, words, shares, conditions, settings)

    labels = [""] if conditions is None else [describe(row) for _, row in conditions.iterrows()]
    rows = [(label, life_name(p), p) for label in labels for p in shares]
    table = pd.DataFrame(rows, columns=["at", "life", "p"])
    if not is_usable(model):
        return Answer(*asked, table.assign(**dict.fromkeys(FIGURES, np.nan)).iloc[:0])
    forecast = mean = None
    bounded = _only_bounds(model)

    def figures(predicted: pd.DataFrame) -> pd.DataFrame:
        return _figures(predicted.assign(estimate=np.nan) if bounded else predicted, question.age)

    if question.horizons and not bounded:
        forecast = model.forecast(question.horizons, question.level, side=question.side)
        forecast = forecast.reset_index()
    table = table.join(figures(model.predict(conditions, p=shares, **settings)))
    if question.age is not None or not words.of_lives:
        found = figures(model.predict(conditions, "mean", **for_mean(settings)))
        mean = pd.DataFrame({"at": labels}).join(found)
    return Answer(*asked, table, mean, forecast)


def _words(model: Fit | Posterior | Average, question: Question) -> Wording:
    ageing = question.age is not None or bool(question.horizons)
    choice = "lives" if ageing and question.wording == "auto" else question.wording
    return choose_wording(choice, model._response, model.observations)


def _conditions(
    model: Fit | Posterior | Average, spec: Specification, question: Question
) -> pd.DataFrame | None:
    if question.at is not None and not model.is_regression:
        raise ValueError("Lives at given covariates need a formula that has covariates.")
    design, conditions = model._record["design"], question.at
    if conditions is None and covariate_names(design):
        conditions = Covariates.of(model, spec.frame).representative()
    # A batch that is not named is a new one. So is a cluster, where nothing else labels the row.
    groups = grouping_names(design, "group")
    if conditions is None and model.is_regression:
        conditions, groups = pd.DataFrame(index=[0]), groups or grouping_names(design, "cluster")
    if conditions is None:
        return None
    return conditions.assign(**{name: np.nan for name in groups if name not in conditions})


def _figures(predicted: pd.DataFrame, age: float | None) -> pd.DataFrame:
    table = predicted[FIGURES].reset_index(drop=True)
    if age is None:
        return table
    return table.join((table - age).clip(lower=0).set_axis(LIFE_LEFT, axis=1))
