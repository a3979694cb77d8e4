"""The way to strict JSON and back for each field of a record, by its declared type.

Reading checks every field against its type, and keeps no field that the record does not declare.
"""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_args, get_origin

import numpy as np
from typing_extensions import NotRequired, is_typeddict

from pybsr.bridge import records
from pybsr.bridge.wire import NamedVector, Table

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


def _sequence(kind: Kind, collect: Callable[[list[Any]], Any] = list) -> Kind:
    return Kind(
        lambda values: [kind.write(value) for value in np.atleast_1d(values).tolist()],
        lambda values: collect([kind.read(value) for value in _expect(values, list)]),
    )


def _optional(kind: Kind) -> Kind:
    return Kind(
        lambda value: None if value is None else kind.write(value),
        lambda value: None if value is None else kind.read(value),
    )


def _fields(record: Any, collect: Callable[[dict[str, Any]], Any] = dict) -> Kind:
    kinds = {name: kind_of(hint) for name, hint in record.__annotations__.items()}

    def read(fields: Any) -> Any:
        _expect(fields, dict)
        values = {}
        for name, kind in kinds.items():
            try:
                if name in record.__required_keys__ or fields.get(name) is not None:
                    values[name] = kind.read(fields.get(name))
            except (ValueError, OverflowError) as error:
                raise ValueError(f"{name}: {error}") from None
        return collect(values)

    return Kind(lambda fields: {n: kind.write(fields.get(n)) for n, kind in kinds.items()}, read)


def _by_name(kind: Kind, collect: Callable[[dict[str, Any]], Any] = dict) -> Kind:
    return Kind(
        lambda values: {name: kind.write(value) for name, value in dict(values).items()},
        lambda values: collect({name: kind.read(v) for name, v in _expect(values, dict).items()}),
    )


def _one_of(*words: str) -> Kind:
    def read(value: Any) -> Any:
        if value not in words:
            raise ValueError(f"{value!r:.40} is not one of {', '.join(words)}")
        return value

    return Kind(str, read)


def _read_matrix(rows: Any) -> Any:
    return np.array(_sequence(_NUMBERS).read(rows), dtype=np.float64, ndmin=2 if rows else 1)


def _write_array(values: Any) -> Any:
    return [_write_array(part) for part in values] if np.ndim(values) else _write_number(values)


def _read_array(values: Any) -> Any:
    if type(values) is list:
        return np.array([_read_array(part) for part in values], dtype=np.float64)
    return _read_number(values)


def _design() -> Kind:
    declared = _fields(records.Design)

    def own(design: Any) -> dict[str, Any]:
        return {key: value for key, value in design.items() if key.startswith(records.OWN_FORMULA)}

    def kind(key: str, design: Any) -> Kind:
        return _KINDS[records.Matrix] if key in design["recipes"] else _NUMBERS

    return Kind(
        lambda design: (
            declared.write(design) | {k: kind(k, design).write(v) for k, v in own(design).items()}
        ),
        lambda design: (
            declared.read(design) | {k: kind(k, design).read(v) for k, v in own(design).items()}
        ),
    )


_NUMBER = Kind(_write_number, _read_number)
_NUMBERS = _sequence(_NUMBER, lambda values: np.array(values, dtype=np.float64))
_TEXT = Kind(str, lambda value: _expect(value, str))
_KINDS: dict[object, Kind] = {
    float: _NUMBER,
    str: _TEXT,
    bool: Kind(bool, lambda value: _expect(value, bool)),
    records.Numbers: _NUMBERS,
    records.Counts: _sequence(
        Kind(int, lambda value: _expect(value, int)), lambda values: np.array(values, np.int32)
    ),
    records.Array: Kind(_write_array, _read_array),
    records.NamedTexts: _by_name(_TEXT, NamedVector),
    records.Texts: _sequence(_TEXT),
    records.Matrix: Kind(_sequence(_NUMBERS).write, _read_matrix),
    NamedVector: _by_name(_NUMBER, NamedVector),
    Table: _by_name(_NUMBERS, Table),
}


def kind_of(hint: Any) -> Kind:
    origin, parts = get_origin(hint), get_args(hint)
    if hint in _KINDS:
        return _KINDS[hint]
    if hint is records.Design:
        return _design()
    if is_typeddict(hint):
        return _fields(hint)
    if origin is Annotated:
        return _fields(parts[1], parts[0])
    if origin is Literal:
        return _one_of(*parts)
    if origin is list:
        return _sequence(kind_of(parts[0]))
    if origin is dict:
        # A null stands for an entry that is absent.
        return _by_name(_optional(kind_of(parts[1])), present)
    if origin is NotRequired or type(None) in parts:
        others = (part for part in parts if part is not type(None))
        return _optional(kind_of(functools.reduce(operator.or_, others)))
    raise TypeError(f"A field of type {hint} cannot be saved.")


def present(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}
