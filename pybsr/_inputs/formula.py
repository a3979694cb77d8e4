"""Which columns a formula refers to."""

from __future__ import annotations

import re
from dataclasses import dataclass

_NAME = r"`(?:[^`\\]|\\.)*`|(?:[^\W\d_]|\.(?!\d))[\w.]*"
_TOKEN = re.compile(
    rf"""
    "(?:[^"\\]|\\.)*" | '(?:[^'\\]|\\.)*' | %[^%]*% | \.?\d[\w.]*
    | (?P<name>{_NAME})(?P<call>\s*(?:\(|::|=(?!=)))?
    """,
    re.VERBOSE,
)
_CONSTANTS = {"TRUE", "FALSE", "T", "F", "NA", "NULL", "Inf", "pi"}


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
