"""An analysis in plain words, and how far to trust it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from pybsr._report.analysis import PLAUSIBLE, Analysis

_FEW_FAILURES = 20
_HEADINGS = {
    "sound": "No check casts doubt on this life.",
    "care": "Use this with care.",
    "unsound": "Do not rely on this.",
}


@dataclass(frozen=True)
class Conclusion:
    """``trust`` is ``"sound"``, ``"care"`` or ``"unsound"``, and ``reasons`` says why."""

    findings: list[str]
    trust: str
    reasons: list[str]

    @property
    def advice(self) -> str:
        return _HEADINGS[self.trust]


def figure(value: float, digits: int = 4) -> str:
    """A number to read: no exponent in the everyday range, and every digit before the point."""
    if math.isnan(value):
        return "-"
    if value == 0 or not 1e-4 <= abs(value) < 1e12:
        return f"{value:.{digits}g}".replace("inf", "infinity")
    return f"{value:.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"


def life_digits(analysis: Analysis) -> int:
    """Enough digits to tell the ends of the narrowest interval apart."""
    lives = analysis.lives
    width = ((lives["upper"] - lives["lower"]) / lives["estimate"].abs()).min()
    return int(np.clip(2 - math.floor(math.log10(width)), 4, 12)) if 0 < width < math.inf else 4


def conclude(analysis: Analysis) -> Conclusion:
    fit = analysis.fit
    if not analysis.usable:
        return Conclusion(
            [f"{_named(analysis, fit.family)} has no usable fit."], "unsound", [fit.message]
        )
    lives = analysis.lives_with_range
    share = min(analysis.plan.shares, key=lambda p: abs(p - 0.1))
    leading = lives[lives["p"] == share].to_dict("records")
    findings = [*_on_family(analysis), *(_on_life(analysis, life) for life in leading)]
    grave, doubts = _grave(analysis), _doubts(analysis, leading)
    remarks: list[str] = []
    for life in lives.drop_duplicates("p").to_dict("records"):
        if reach := _beyond_data(analysis, life):
            (doubts if life["p"] == share else remarks).append(reach)
    if analysis.pvalue > 0.05:
        remarks.insert(0, f"The test finds no departure from the fit ({_test(analysis)}).")
    trust = "unsound" if grave else "care" if doubts else "sound"
    return Conclusion(findings, trust, [*grave, *doubts, *remarks])


def _named(analysis: Analysis, family: str) -> str:
    title = analysis.titles[family]
    return title if title.casefold() == family else f"{title} ({family})"


def _on_family(analysis: Analysis) -> list[str]:
    ranking, fit = analysis.ranking, analysis.fit
    name = _named(analysis, fit.family)
    if ranking is None or len(ranking) == 1:
        return [f"{name} was fitted."]
    if ranking.index[0] != fit.family and ranking["aic"].notna().any():
        best = _named(analysis, str(ranking.index[0]))
        return [f"{name} was asked for. Of the {len(ranking)} families tried, {best} ranks first."]
    rivals = [rival.family for rival in analysis.rivals]
    if len(rivals) > 5:
        rivals = [*rivals[:4], f"{len(rivals) - 4} others"]
    close = f"The data do not rule out {_series(rivals)}." if rivals else "No other comes close."
    return [f"{name} fits best of the {len(ranking)} families tried. {close}"]


def _series(words: list[str]) -> str:
    return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} or {words[-1]}"


def _on_life(analysis: Analysis, life: dict[Any, Any]) -> str:
    digits = life_digits(analysis)
    estimate, lower, upper = (figure(life[end], digits) for end in ("estimate", "lower", "upper"))
    interval = f"{100 * analysis.plan.level:.10g}% interval {lower} to {upper}"
    subject = f"At {life['at']}, the" if life["at"] else "The"
    meaning = "" if life["at"] else f": {100 * life['p']:.10g}% of units fail by then"
    return (
        f"{subject} {life['life']} life is {estimate} "
        f"({'no interval' if math.isnan(life['lower']) else interval}){meaning}."
    )


def _test(analysis: Analysis) -> str:
    least = analysis.pvalue * (analysis.replicates + 1) < 1.5
    return f"Anderson-Darling p {'<=' if least else '='} {analysis.pvalue:.2g}"


def _grave(analysis: Analysis) -> list[str]:
    reasons = []
    if analysis.pvalue <= 0.05:
        reasons.append(f"The data depart from the fitted distribution ({_test(analysis)}).")
    if _behind(analysis) > 10:
        reasons.append(f"Another family fits far better, by {_behind(analysis):.1f} in AIC.")
    return reasons


def _behind(analysis: Analysis) -> float:
    return 0.0 if analysis.ranking is None else analysis.fit.aic - analysis.ranking["aic"].min()


def _doubts(analysis: Analysis, leading: list[dict[Any, Any]]) -> list[str]:
    fit, reasons = analysis.fit, []
    if fit.status == "boundary":
        reasons.append(f"The fit is on a boundary of its family. {fit.message}")
    if PLAUSIBLE < _behind(analysis) <= 10:
        reasons.append(f"Another family fits better, by {_behind(analysis):.1f} in AIC.")
    units = fit.observations
    failures = units["weight"][units["censoring"] != "right"].sum()
    if failures < _FEW_FAILURES:
        reasons.append(
            f"Only {failures:g} of the units failed, which is too few to tell families apart or "
            "for the intervals to hold their level."
        )
    if math.isnan(analysis.pvalue):
        reasons.append("The fit was not tested against the data, so look at the probability plot.")
    if any(
        not (0 < abs(life["lower"]) < math.inf and life["upper"] < math.inf) for life in leading
    ):
        reasons.append(f"The data do not bound the {leading[0]['life']} life on both sides.")
    for life in leading if analysis.ranking is not None else []:
        if life["lowest"] < life["lower"] or life["highest"] > life["upper"]:
            ends = " to ".join(
                figure(life[end], life_digits(analysis)) for end in ("lowest", "highest")
            )
            where = f" at {life['at']}" if life["at"] else ""
            reasons.append(
                f"The choice of family matters: the plausible ones put {life['life']}{where} "
                f"anywhere from {ends}, which is outside the interval."
            )
            break
    return reasons + _outside_conditions(analysis)


def _beyond_data(analysis: Analysis, life: dict[Any, Any]) -> str | None:
    units = analysis.fit.observations
    reliance = "so it rests on the shape of the family and not on the data."
    if analysis.fit.nobs * life["p"] < 1:
        return f"Fewer than one of these units would fail by {life['life']}, {reliance}"
    ages = units[["lower", "upper"]].to_numpy()
    if not life["at"] and life["estimate"] > ages[np.isfinite(ages)].max():
        return f"{life['life']} is later than any unit was watched, {reliance}"
    return None


def _outside_conditions(analysis: Analysis) -> list[str]:
    if analysis.plan.at is None:
        return []
    tested = analysis.study.covariates.select_dtypes("number")
    return [
        f"{name} was tested from {column.min():.6g} to {column.max():.6g}. Beyond that, the lives "
        "rest on the formula and not on the data."
        for name, column in tested.items()
        if name in analysis.plan.at
        and not analysis.plan.at[name].between(column.min(), column.max()).all()
    ]
