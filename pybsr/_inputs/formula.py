"""Which columns a formula refers to, and whether it is R at all."""

from __future__ import annotations

import re
from dataclasses import dataclass

from pybsr import bridge
from pybsr.errors import DataError, DataWarning

_NAME = r"`(?:[^`\\]|\\.)*`|(?:[^\W\d_]|\.(?!\d))[\w.]*"
_TOKEN = re.compile(
    rf"""
    "(?:[^"\\]|\\.)*" | '(?:[^'\\]|\\.)*' | %[^%]*% | \.?\d[\w.]*
    | (?P<name>{_NAME})(?P<call>\s*(?:\(|::|=(?!=)))?
    """,
    re.VERBOSE,
)
_CONSTANTS = {"TRUE", "FALSE", "T", "F", "NA", "NULL", "Inf", "pi"}
_IN_R = {"arcsin": "asin", "arccos": "acos", "arctan": "atan", "absolute": "abs", "fabs": "abs"}


@dataclass(frozen=True)
class Response:
    """The left side of a formula, where it only names columns."""

    column: str
    event: str | None = None
    entry: str | None = None


def quote_name(name: str) -> str:
    """A column's name as R code that can only be a name."""
    if re.fullmatch(r"[A-Za-z][A-Za-z0-9_.]*", name) and not _is_reserved(name):
        return name
    return "`" + name.replace("\\", "\\\\").replace("`", "\\`") + "`"


def _is_reserved(name: str) -> bool:
    words = r"if|else|for|in|while|repeat|next|break|function|NaN|NA_\w+"
    return name in _CONSTANTS or re.fullmatch(words, name) is not None


def _unquoted(name: str) -> str:
    return re.sub(r"\\(.)", r"\1", name[1:-1]) if name.startswith("`") else name


def names_in(code: str, columns: list[str]) -> list[str]:
    """The names in R code that are not those of functions, arguments or constants."""
    tokens = [token for token in _TOKEN.finditer(code) if token["name"] and not token["call"]]
    names = dict.fromkeys(_unquoted(token["name"]) for token in tokens)
    return [name for name in names if name not in _CONSTANTS or name in columns]


def ungrouped(terms: str) -> str:
    """A right side without its ``(1 | batch)`` or ``cluster(id)``."""
    inside = r"(?:`[^`]*`|[^()`]|\((?:`[^`]*`|[^()`])*\))*"
    return re.sub(rf"(?:\(\s*1\s*\||(?<![\w.])cluster\(){inside}\)", "1", terms)


def check_formula(formula: str) -> None:
    """Catch the habits of patsy and formulaic."""
    written = _TOKEN.sub(
        _in_r, re.sub(r"""\bQ\((["'])(.*?)\1\)""", lambda q: quote_name(q[2]), formula)
    )
    if written != formula:
        written = re.sub(r"\bpower\(([^(),]+), ?([^(),]+)\)", r"I(\1^\2)", written)
        written = re.sub(r"\bsquare\(([^(),]+)\)", r"I(\1^2)", written)
        raise DataError(f"A formula is R code, not Python. Write {written!r}.")
    if power := re.search(rf"[~+]\s*({_NAME})\s*(?:\*\*|\^)\s*(\d+)", _outside_calls(formula)):
        bridge.warn(
            f"In a formula, a power crosses terms, so that of {power[1]} is only {power[1]}. For "
            f"the arithmetic, write I({power[1]}^{power[2]}).",
            DataWarning,
        )


def _in_r(token: re.Match[str]) -> str:
    module, _, function = (token["name"] or "").partition(".")
    if module in ("np", "numpy", "math") and function and (token["call"] or "").endswith("("):
        return _IN_R.get(function, function) + "("
    return token[0]


def _outside_calls(formula: str) -> str:
    while (shorter := re.sub(r"\([^()]*\)", "[]", formula)) != formula:
        formula = shorter
    return formula


def split_formula(formula: str) -> tuple[str, str]:
    """The two sides. The left is empty if the formula has only terms."""
    sides = re.fullmatch(r"((?:`(?:[^`\\]|\\.)*`|[^~`])*)~(.*)", formula, re.DOTALL)
    return (sides[1].strip(), sides[2].strip()) if sides else ("", formula.strip())


def simple_response(left: str) -> Response | None:
    if re.fullmatch(_NAME, left):
        return Response(_unquoted(left))
    part = rf"\s*({_NAME})\s*"
    surv = re.fullmatch(rf"(?:survival::)?Surv\((?:{part},)?{part},{part}\)", left)
    if surv is None:
        return None
    return Response(_unquoted(surv[2]), _unquoted(surv[3]), surv[1] and _unquoted(surv[1]))
