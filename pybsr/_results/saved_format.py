"""The fields of a saved fit or average, each with the way to strict JSON and back.

Reading checks every field against its kind, and keeps no field that is not listed here.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from pybsr.bridge import NamedVector, Table

_WORDS = {"NaN": math.nan, "Infinity": math.inf, "-Infinity": -math.inf}


@dataclass(frozen=True)
class Kind:
    """``read`` raises ValueError for a value that is not of this kind."""

    write: Callable[[Any], Any]
    read: Callable[[Any], Any]


def _expect(value: Any, *types: type) -> Any:
    if type(value) not in types:
        raise ValueError(f"{value!r:.40} is not of type {types[0].__name__}")
    return value


def _write_number(value: float) -> float | str:
    if math.isfinite(value):
        return value
    return "NaN" if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"


def _read_number(value: Any) -> float:
    if isinstance(value, str) and value in _WORDS:
        return _WORDS[value]
    return float(_expect(value, float, int))


def _listed(value: Any) -> list[Any]:
    # R's vectors of length one arrive as scalars.
    return value if isinstance(value, list) else list(np.atleast_1d(value).tolist())


def _sequence(kind: Kind, collect: Callable[[list[Any]], Any] = list) -> Kind:
    return Kind(
        lambda values: [kind.write(value) for value in _listed(values)],
        lambda values: collect([kind.read(value) for value in _expect(values, list)]),
    )


def _optional(kind: Kind) -> Kind:
    return Kind(
        lambda value: None if value is None else kind.write(value),
        lambda value: None if value is None else kind.read(value),
    )


def _fields(**kinds: Kind) -> Kind:
    def read(fields: Any) -> dict[str, Any]:
        _expect(fields, dict)
        values = {}
        for name, kind in kinds.items():
            try:
                values[name] = kind.read(fields.get(name))
            except (ValueError, OverflowError) as error:
                raise ValueError(f"{name}: {error}") from None
        return values

    return Kind(lambda fields: {n: kind.write(fields.get(n)) for n, kind in kinds.items()}, read)


def _by_name(kind: Kind, collect: Callable[[dict[str, Any]], Any] = dict) -> Kind:
    return Kind(
        lambda values: {name: kind.write(value) for name, value in (values or {}).items()},
        lambda values: collect({name: kind.read(v) for name, v in _expect(values, dict).items()}),
    )


def _table(**columns: Kind) -> Kind:
    fields = _fields(**columns)
    return Kind(fields.write, lambda values: Table(fields.read(values)))


def _one_of(*words: str) -> Kind:
    def read(value: Any) -> Any:
        if value not in words:
            raise ValueError(f"{value!r:.40} is not one of {', '.join(words)}")
        return value

    return Kind(str, read)


def _read_matrix(rows: Any) -> Any:
    return np.array(_sequence(_NUMBERS).read(rows), dtype=np.float64, ndmin=2 if rows else 1)


_NUMBER = Kind(_write_number, _read_number)
_TEXT = Kind(str, lambda value: _expect(value, str))
_FLAG = Kind(bool, lambda value: _expect(value, bool))
_NUMBERS = _sequence(_NUMBER, lambda values: np.array(values, dtype=np.float64))
_TEXTS = _sequence(_TEXT)
_MATRIX = Kind(_sequence(_NUMBERS).write, _read_matrix)
_NAMED = _by_name(_NUMBER, NamedVector)

_RECIPE = _fields(
    formula=_TEXT,
    variables=_TEXTS,
    inputs=_sequence(
        _fields(
            name=_TEXT,
            kind=_one_of("numeric", "logical", "character", "factor", "ordered"),
            levels=_optional(_TEXTS),
        )
    ),
    factors=_sequence(
        _fields(position=_NUMBER, levels=_TEXTS, contrasts=_NUMBERS, suffixes=_TEXTS)
    ),
    columns=_TEXTS,
    tied=_TEXTS,
)
_SAMPLE = _fields(
    name=_TEXT,
    nobs=_NUMBER,
    lower=_NUMBERS,
    upper=_optional(_NUMBERS),
    entry=_optional(_NUMBERS),
    weights=_optional(_NUMBERS),
    rows=_optional(_NUMBERS),
)
_DESIGN = _optional(
    _fields(
        location=_optional(_MATRIX),
        offset=_optional(_NUMBERS),
        spread=_optional(_MATRIX),
        spread_offset=_optional(_NUMBERS),
        recipes=_fields(location=_optional(_RECIPE), spread=_optional(_RECIPE)),
    )
)

FIT = _fields(
    family=_TEXT,
    params=_NAMED,
    se=_NAMED,
    vcov=_MATRIX,
    loglik=_NUMBER,
    aic=_NUMBER,
    bic=_NUMBER,
    nobs=_NUMBER,
    n_params=_NUMBER,
    status=_one_of("converged", "boundary", "no_maximum", "failed"),
    message=_TEXT,
    method=_TEXT,
    information=_one_of("observed", "expected", "empirical"),
    iterations=_optional(_NUMBER),
    trace=_optional(_NUMBERS),
    chosen=_optional(_TEXTS),
    penalty=_optional(_FLAG),
    sample=_SAMPLE,
    design=_DESIGN,
)

AVERAGE = _fields(
    weights=_NAMED,
    table=_table(
        family=_TEXTS, prior=_NUMBERS, weight=_NUMBERS, log_evidence=_NUMBERS, message=_TEXTS
    ),
    parts=_by_name(_fields(family=_TEXT, draws=_by_name(_NUMBERS, Table), weights=_NUMBERS)),
    doubts=_TEXTS,
    nobs=_NUMBER,
    sample=_SAMPLE,
    design=_DESIGN,
)
