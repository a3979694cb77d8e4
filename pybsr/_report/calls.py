"""The Python and the R that repeat an analysis. Users' text appears in them only as literals."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from pybsr._average import Average
from pybsr._report.analysis import Analysis
from pybsr._report.answer import for_mean

MOST_ROWS = 5000


def python_data(frame: pd.DataFrame) -> str:
    data = _python_frame(frame) if len(frame) <= MOST_ROWS else 'pd.read_csv("data.csv")'
    return f"from math import inf, nan\n\nimport pandas as pd\n\ndata = {data}"


def r_data(frame: pd.DataFrame) -> str:
    small = len(frame) <= MOST_ROWS
    return "data <- " + (_r_frame(frame) if small else 'read.csv("data.csv", check.names = FALSE)')


def python_calls(analysis: Analysis) -> str:
    def method(name: str, *arguments: str, of: str = "model") -> str:
        return f"{of}.{name}({', '.join(arguments)})"

    python = _Language(repr, "=", " = ", "pybsr.", _python_frame, method)
    return "\n".join(["import pybsr", "", *_calls(analysis, python)])


def r_calls(analysis: Analysis) -> str:
    def method(name: str, *arguments: str, of: str = "model") -> str:
        return f"{name}({', '.join([of, *arguments])})"

    r = _Language(_r, " = ", " <- ", "", _r_frame, method)
    return "\n".join(["library(pybsr)", "", *_calls(analysis, r)])


@dataclass(frozen=True)
class _Language:
    spell: Callable[[Any], str]
    equals: str
    assign: str
    package: str
    frame: Callable[[pd.DataFrame], str]
    method: Callable[..., str]

    def keywords(self, **values: Any) -> list[str]:
        return [
            f"{name}{self.equals}{self.spell(v)}" for name, v in values.items() if v is not None
        ]


def _calls(analysis: Analysis, language: _Language) -> list[str]:
    spec, plan, model, answer = analysis.spec, analysis.plan, analysis.model, analysis.answer
    spell, keywords, method = language.spell, language.keywords, language.method
    shared = {name: value for name, value in spec.arguments.items() if name != "data"}

    def verb(name: str, *first: str, **options: Any) -> str:
        data = [f"data{language.equals}data", *keywords(**shared, **options)]
        return f"{language.package}{name}({', '.join([spell(spec.x), *first, *data])})"

    ranked = verb("compare", families=analysis.ranked_families)
    calls = {} if analysis.unfailed else {"ranking": ranked}
    if isinstance(model, Average):
        calls["model"] = verb("average", families=plan.averaged_families)
    else:
        calls["model"] = verb("fit", spell(model.family), **plan.options)
    if analysis.usable:
        newdata = []
        if answer.conditions is not None:
            calls["at"] = language.frame(answer.conditions)
            newdata.append(f"newdata{language.equals}at")
        name = "lives" if answer.words.of_lives else "percentiles"
        calls[name] = method(
            "quantile", spell(answer.shares), *keywords(**answer.settings), *newdata
        )
        if answer.mean is not None:
            settings = keywords(kind="mean", **for_mean(answer.settings))
            calls["expected"] = method("predict", *settings, *newdata)
        if answer.forecast is not None:
            question = analysis.question
            ends = keywords(level=question.level, side=question.side)
            calls["failures"] = method("forecast", spell(list(question.horizons)), *ends)
    if analysis.checked is not None and not math.isnan(analysis.test.pvalue):
        test = [spell(analysis.replicates), *keywords(seed=plan.seed)]
        if isinstance(model, Average):
            calls["tested"] = verb("fit", spell(analysis.checked.family))
        calls["tests"] = method("gof", *test, of="tested" if "tested" in calls else "model")
    return [f"{name}{language.assign}{call}" for name, call in calls.items()]


def _wrapped(items: Iterable[str], indent: str) -> str:
    lines = [""]
    for item in items:
        if lines[-1] and len(lines[-1]) + len(item) > 76:
            lines.append("")
        lines[-1] += f"{item}, "
    return f"\n{indent}".join(line.rstrip() for line in lines).removesuffix(",")


def _values(column: pd.Series) -> list[Any]:
    gap = math.nan if column.dtype.kind == "f" else None
    return [gap if pd.isna(value) else value for value in column.tolist()]


def _python_frame(frame: pd.DataFrame) -> str:
    columns = []
    for name, column in frame.items():
        code = f"[{_wrapped(map(repr, _values(column)), ' ' * 8)}]"
        if isinstance(column.dtype, pd.CategoricalDtype):
            levels = column.cat.categories.tolist()
            code = f"pd.Categorical({code}, {levels!r}, ordered={column.cat.ordered})"
        columns.append(f"    {name!r}: {code},\n")
    return f"pd.DataFrame({{\n{''.join(columns)}}})"


def _r_frame(frame: pd.DataFrame) -> str:
    columns = []
    for _, column in frame.items():
        code = f"c({_wrapped(map(_r, _values(column)), ' ' * 4)})"
        if isinstance(column.dtype, pd.CategoricalDtype):
            levels = _r(column.cat.categories.tolist())
            code = f"factor({code}, {levels}, ordered = {_r(bool(column.cat.ordered))})"
        columns.append(f"  {code}")
    body = ",\n".join(columns)
    return f"setNames(data.frame(\n{body}\n), {_r(list(frame.columns))})"


def _r(value: Any) -> str:
    if isinstance(value, str):
        return '"' + "".join(map(_r_character, value.replace("\0", ""))) + '"'
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, Mapping):
        return f"setNames({_r(list(value.values()))}, {_r(list(value))})"
    if isinstance(value, (list, tuple)):
        return f"c({', '.join(map(_r, value))})"
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "NA"
    if isinstance(value, (int, float)):
        return repr(float(value)).removesuffix(".0").replace("inf", "Inf")
    return _r(str(value))


def _r_character(character: str) -> str:
    if character in '"\\':
        return "\\" + character
    return character if " " <= character <= "~" else f"\\U{{{ord(character):x}}}"
