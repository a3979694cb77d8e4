"""Attributes of a result that are the fields of the same names in its record."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class Field(Generic[T]):
    """The class must annotate ``_record``. A name that the record lacks fails at import."""

    def __init__(self, convert: Callable[[Any], T], doc: str) -> None:
        self._convert, self.__doc__ = convert, doc

    def __set_name__(self, owner: type, name: str) -> None:
        record = inspect.get_annotations(owner, eval_str=True)["_record"]
        if name not in record.__required_keys__:
            raise TypeError(f"records.{record.__name__} has no field {name!r}.")
        self._name = name

    def __get__(self, result: Any, owner: type) -> T:
        return self if result is None else self._convert(result._record[self._name])  # type: ignore[return-value]


def count(value: float) -> float:
    """An int where it is whole. Weights and smooths make counts that are not."""
    return int(value) if float(value).is_integer() else float(value)


def filled(kind: type[T], record: Mapping[str, Any], **others: Any) -> T:
    """A dataclass whose fields, but for ``others``, are the record's, each as its declared type."""
    types = inspect.get_annotations(kind, eval_str=True)
    named = {name: convert(record[name]) for name, convert in types.items() if name not in others}
    return kind(**named, **others)
