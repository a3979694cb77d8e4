"""The Python and the R that repeat an analysis. Users' text appears in them only as literals."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import pandas as pd

from pybsr._report.analysis import Analysis

MOST_ROWS = 5000

Spelling = Callable[[Any], str]


def python_data(frame: pd.DataFrame) -> str:
    data = _python_frame(frame) if len(frame) <= MOST_ROWS else 'pd.read_csv("data.csv")'
    return f"from math import inf, nan\n\nimport pandas as pd\n\ndata = {data}"


def r_data(frame: pd.DataFrame) -> str:
    small = len(frame) <= MOST_ROWS
    return "data <- " + (_r_frame(frame) if small else 'read.csv("data.csv", check.names = FALSE)')


def python_calls(analysis: Analysis) -> str:
    study, plan = analysis.study, analysis.plan
    shared = {name: value for name, value in study.arguments.items() if name != "data"}
    x, family, keywords = repr(study.x), analysis.fit.family, _keywords(shared, repr, "=")
    families = _keywords({"families": plan.families}, repr, "=")
    options = _keywords(plan.options, repr, "=")
    lines = [
        "import pybsr",
        "",
        f"ranking = pybsr.compare({x}, data=data{keywords}{families})",
        f"model = pybsr.fit({x}, {family!r}, data=data{keywords}{options})",
    ]
    if analysis.usable:
        at = analysis.conditions
        lines += [] if at is None else [f"at = {_python_frame(at)}"]
        settings = _keywords({"level": plan.level, "method": analysis.interval_method}, repr, "=")
        newdata = "" if at is None else ", newdata=at"
        lines.append(f"lives = model.quantile({list(plan.shares)}{settings}{newdata})")
    if not math.isnan(analysis.pvalue):
        lines.append(f"tests = model.gof({analysis.replicates}, seed={plan.seed})")
    return "\n".join(lines)


def r_calls(analysis: Analysis) -> str:
    study, plan = analysis.study, analysis.plan
    shared = {name: value for name, value in study.arguments.items() if name != "data"}
    x, family, keywords = _r(study.x), _r(analysis.fit.family), _keywords(shared, _r, " = ")
    families = _keywords({"families": plan.families}, _r, " = ")
    lines = [
        "library(pybsr)",
        "",
        f"ranking <- compare({x}, data = data{keywords}{families})",
        f"model <- fit({x}, {family}, data = data{keywords}{_keywords(plan.options, _r, ' = ')})",
    ]
    if analysis.usable:
        at = analysis.conditions
        lines += [] if at is None else [f"at <- {_r_frame(at)}"]
        settings = _keywords({"level": plan.level, "method": analysis.interval_method}, _r, " = ")
        newdata = "" if at is None else ", newdata = at"
        lines.append(f"lives <- quantile(model, {_r(list(plan.shares))}{settings}{newdata})")
    if not math.isnan(analysis.pvalue):
        lines.append(f"tests <- gof(model, {analysis.replicates}, seed = {plan.seed})")
    return "\n".join(lines)


def _keywords(values: Mapping[str, Any], spell: Spelling, equals: str) -> str:
    return "".join(f", {name}{equals}{spell(v)}" for name, v in values.items() if v is not None)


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
