"""Plain values to and from R's serialisation format (version 2, native byte order).

One buffer crosses each way, which costs far less than converting value by value.

======================  ==========================================================
Python                  R
======================  ==========================================================
None                    NULL
bool, int, float, str   a vector of length one
ndarray                 a vector, matrix or array (``I(x)`` keeps length one an array)
list of str             a character vector
NamedVector             a named atomic vector
dict                    a named list; its S3 class, if any, is under ``".class"``
list                    an unnamed list
DataFrame, Table        a data frame (it comes back as a Table); categoricals are factors
======================  ==========================================================
"""

from __future__ import annotations

import struct
from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pybsr.errors import DataError

_SYMBOL, _PAIRLIST, _CHARS, _LOGICAL, _INTEGER = 1, 2, 9, 10, 13
_REAL, _STRINGS, _LIST, _NULL, _REFERENCE = 14, 16, 19, 254, 255
_IS_OBJECT, _HAS_ATTRIBUTES, _HAS_TAG = 1 << 8, 1 << 9, 1 << 10
_LATIN1, _UTF8, _ASCII = 4 << 12, 8 << 12, 64 << 12
_MISSING = -(2**31)

_ONE, _TWO = struct.Struct("=i"), struct.Struct("=ii")
_HEADER = b"B\n" + struct.pack("=iii", 2, 0x040100, 0x020300)
_SCALAR = struct.Struct("=iid")
_END, _ONE_STRING = _ONE.pack(_NULL), _TWO.pack(_STRINGS, 1)


class NamedVector(dict[str, Any]):
    """A named atomic vector, as opposed to a named list."""


class Table(dict[str, Any]):
    """A data frame's columns, each an array or a list of strings."""


def encode(value: Any) -> bytes:
    parts: list[Any] = [_HEADER]
    _write(value, parts)
    return b"".join(parts)


def decode(buffer: bytes) -> Any:
    return _Reader(buffer).read()


def _write(value: Any, parts: list[Any]) -> None:
    if value is None:
        parts.append(_END)
        return
    # Most values are scalars, and these two need none of what follows.
    if type(value) is str:
        parts.append(_ONE_STRING + _chars(value))
        return
    if type(value) is float:
        parts.append(_SCALAR.pack(_REAL, 1, value))
        return
    kind, items, attributes = _as_vector(value)
    flags = kind | (_HAS_ATTRIBUTES if attributes else 0)
    parts.append(_TWO.pack(flags | (_IS_OBJECT if "class" in attributes else 0), len(items)))
    if kind == _LIST:
        for item in items:
            _write(item, parts)
    elif kind == _STRINGS:
        parts.extend(map(_chars, items))
    else:
        parts.append(items.data)
    for name, attribute in attributes.items():
        parts.append(_TWO.pack(_PAIRLIST | _HAS_TAG, _SYMBOL) + _chars(name))
        _write(attribute, parts)
    if attributes:
        parts.append(_END)


def _chars(text: str | None) -> bytes:
    if text is None:
        return _TWO.pack(_CHARS, -1)
    data = text.replace("\0", "").encode("utf-8", "replace")
    return _TWO.pack(_CHARS | (_ASCII if data.isascii() else _UTF8), len(data)) + data


class _Strings(list[str]):
    """A character vector, even when empty."""


def _strings(values: Any) -> _Strings:
    return _Strings(map(str, values))


def _as_vector(value: Any) -> tuple[int, Any, dict[str, Any]]:
    """The R type, the elements and the attributes that stand for a value."""
    if isinstance(value, np.ndarray):
        return _array_vector(np.asarray(value), {})
    if isinstance(value, _Strings):
        return _STRINGS, value, {}
    if isinstance(value, str):
        return _STRINGS, [value], {}
    if isinstance(value, (pd.DataFrame, Table)):
        columns = [column for _, column in value.items()]
        rows = np.array([_MISSING, -len(columns[0]) if columns else -len(value)], np.int32)
        names = _strings(value.keys())
        return _LIST, columns, {"names": names, "class": "data.frame", "row.names": rows}
    if isinstance(value, NamedVector):
        return _array_vector(np.array(list(value.values())), {"names": _strings(value)})
    if isinstance(value, Mapping):
        fields = {name: item for name, item in value.items() if name != ".class"}
        classes = {"class": value[".class"]} if ".class" in value else {}
        return _LIST, list(fields.values()), {"names": _strings(fields), **classes}
    if isinstance(value, (list, tuple)):
        textual = any(isinstance(item, str) for item in value) and all(
            item is None or isinstance(item, str) for item in value
        )
        return (_STRINGS if textual else _LIST), value, {}
    if isinstance(value, pd.Series):
        return _series_vector(value)
    return _array_vector(np.asarray(value), {})


def _series_vector(series: pd.Series) -> tuple[int, Any, dict[str, Any]]:
    missing = series.isna().to_numpy()
    if isinstance(series.dtype, pd.CategoricalDtype):
        codes = np.where(missing, _MISSING, series.cat.codes.to_numpy(np.int64) + 1)
        classes = ["ordered", "factor"] if series.cat.ordered else ["factor"]
        levels = _strings(series.cat.categories)
        return _INTEGER, codes.astype(np.int32), {"levels": levels, "class": classes}
    if pd.api.types.is_bool_dtype(series):
        flags = np.where(missing, _MISSING, series.to_numpy(np.int32, na_value=0))
        return _LOGICAL, flags.astype(np.int32), {}
    if pd.api.types.is_numeric_dtype(series):
        return _array_vector(series.to_numpy(np.float64, na_value=np.nan), {})
    return _STRINGS, [None if gap else str(x) for x, gap in zip(series, missing, strict=True)], {}


def _array_vector(
    array: NDArray[Any], attributes: dict[str, Any]
) -> tuple[int, Any, dict[str, Any]]:
    if array.ndim > 1:
        attributes = {**attributes, "dim": np.array(array.shape, np.int32)}
    flat = array.ravel(order="F")
    if flat.dtype.kind == "b":
        return _LOGICAL, flat.astype(np.int32), attributes
    if flat.dtype == np.int32:
        return _INTEGER, np.ascontiguousarray(flat), attributes
    if flat.dtype.kind in "fiu":
        return _REAL, np.ascontiguousarray(flat, np.float64), attributes
    items = flat.tolist()
    if flat.dtype.kind in "mM" or any(isinstance(item, (date, timedelta)) for item in items):
        raise DataError(
            "A date or a duration was given in place of a number. Convert it to the unit of the "
            "data, as in duration / pd.Timedelta(hours=1)."
        )
    if all(item is None or isinstance(item, str) for item in items):
        return _STRINGS, items, attributes
    raise TypeError(f"A value of type {type(items[0]).__name__} cannot be passed to R.")


class _Reader:
    def __init__(self, buffer: bytes) -> None:
        self._buffer = buffer
        self._at = len(_HEADER)
        self._symbols: list[str] = []

    def read(self) -> Any:
        items, attributes = self._vector()
        return items if items is None else _simplify(items, attributes)

    def _integer(self) -> int:
        self._at += 4
        return int(_ONE.unpack_from(self._buffer, self._at - 4)[0])

    def _strings(self, count: int) -> list[Any]:
        buffer, at = self._buffer, self._at
        strings: list[str | None] = []
        for _ in range(count):
            flags, size = _TWO.unpack_from(buffer, at)
            at += 8
            if size < 0:
                strings.append(None)
                continue
            encoding = "latin-1" if flags & _LATIN1 else "utf-8"
            strings.append(buffer[at : at + size].decode(encoding, "replace"))
            at += size
        self._at = at
        return strings

    def _vector(self) -> tuple[Any, dict[str, Any]]:
        """The elements (a tuple of unsimplified pairs, for a list) and the attributes."""
        (flags,) = _ONE.unpack_from(self._buffer, self._at)
        self._at += 4
        kind = flags & 0xFF
        if kind == _NULL:
            return None, {}
        if kind not in (_LIST, _STRINGS, _REAL, _INTEGER, _LOGICAL):
            raise TypeError(f"R returned an object of type {kind}, which is not a plain value.")
        (size,) = _ONE.unpack_from(self._buffer, self._at)
        self._at += 4
        items: Any
        if kind == _LIST:
            items = tuple([self._vector() for _ in range(size)])
        elif kind == _STRINGS:
            items = self._strings(size)
        else:
            items = self._numbers(kind, size)
        return items, self._attributes() if flags & _HAS_ATTRIBUTES else {}

    def _numbers(self, kind: int, size: int) -> NDArray[Any]:
        dtype = np.float64 if kind == _REAL else np.int32
        values: NDArray[Any] = np.frombuffer(self._buffer, dtype, size, self._at).copy()
        self._at += values.nbytes
        if kind == _REAL:
            # R's NA is a signalling NaN, on which NumPy would warn.
            if size > 1:
                values[np.isnan(values)] = np.nan
            return values
        if size and (values[0] if size == 1 else values.min()) == _MISSING:
            return np.where(values == _MISSING, np.nan, values)
        return values.astype(bool) if kind == _LOGICAL else values

    def _attributes(self) -> dict[str, Any]:
        attributes = {}
        while self._integer() != _NULL:
            tag = self._integer()
            if tag & 0xFF == _SYMBOL:
                self._symbols += self._strings(1)
            name = self._symbols[(tag >> 8) - 1 if tag & 0xFF == _REFERENCE else -1]
            attributes[name] = self._vector()[0]
        return attributes


def _simplify(items: Any, attributes: dict[str, Any], unbox: bool = True) -> Any:
    if not attributes and not isinstance(items, tuple):
        if not unbox or len(items) != 1:
            return items
        return items[0] if isinstance(items, list) else items.item()
    classes = attributes.get("class", [])
    if isinstance(items, tuple):
        return _simplify_list(items, attributes.get("names"), classes)
    if "levels" in attributes:
        return [None if np.isnan(code) else attributes["levels"][int(code) - 1] for code in items]
    if "dim" in attributes:
        return np.asarray(items).reshape(attributes["dim"], order="F")
    if "names" in attributes and unbox:
        values = items if isinstance(items, list) else items.tolist()
        return NamedVector(zip(attributes["names"], values, strict=True))
    return _simplify(items, {}, unbox and "AsIs" not in classes)


def _simplify_list(items: tuple[Any, ...], names: list[str] | None, classes: list[str]) -> Any:
    is_frame = "data.frame" in classes
    values = [None if item is None else _simplify(item, more, not is_frame) for item, more in items]
    if names is None:
        return values
    fields = dict(zip(names, values, strict=True))
    if is_frame:
        return Table(fields)
    return {**fields, ".class": classes} if classes else fields
