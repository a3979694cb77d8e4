"""A result's record as a file of strict JSON, and back."""

from __future__ import annotations

import json
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from pybsr._results.atomic import write_whole
from pybsr._results.saved_format import Kind, kind_of, present
from pybsr.bridge import records
from pybsr.errors import DataError

_VERSION = 2


@dataclass(frozen=True)
class Format:
    """``check`` raises ValueError if the fields of a record that was read do not agree."""

    noun: str
    fields: Kind
    check: Callable[[Any], None]


def save(form: Format, record: Any, engine: str, path: str | os.PathLike[str]) -> None:
    document = {"format": f"pybsr.{form.noun}", "version": _least_version(record), "engine": engine}
    document |= form.fields.write(record)
    lines = [f' "{key}": {json.dumps(value, allow_nan=False)}' for key, value in document.items()]
    write_whole(path, ("{\n" + ",\n".join(lines) + "\n}\n").encode("ascii"))


def _least_version(record: Any) -> int:
    """A reader of version 1 would pass over a cutoff, and give the answers of another model."""
    has_own = any(key.startswith(records.OWN_FORMULA) for key in record["design"] or ())
    return 2 if has_own or record["sample"].get("cutoff") is not None else 1


def read_record(path: str | os.PathLike[str]) -> tuple[Format, Any, str]:
    """A file's format, its checked record, and the engine that made it."""
    form, document = _read_document(Path(path).expanduser())
    try:
        record = form.fields.read(document)
        _check_data(record)
        form.check(record)
    except ValueError as error:
        raise DataError(f"{path} is a damaged {form.noun} ({error}).") from None
    return form, record | {".class": [f"pybsr_{form.noun}"]}, str(document.get("engine"))


def _read_document(path: Path) -> tuple[Format, dict[str, Any]]:
    try:
        document = json.loads(path.read_bytes())
    except (ValueError, RecursionError) as error:
        raise DataError(f"{path} is not a saved fit: it is not complete JSON ({error}).") from None
    named = document.get("format") if isinstance(document, dict) else None
    form = next((form for form in (FIT, AVERAGE) if f"pybsr.{form.noun}" == named), None)
    if form is None:
        raise DataError(f"{path} is not a fit saved by Fit.save(), nor a saved average.")
    if document.get("version") not in range(1, _VERSION + 1):
        raise DataError(
            f"{path} is in version {document.get('version')!r} of the format, and this pybsr reads "
            f"up to version {_VERSION}. Upgrade pybsr."
        )
    return form, document


def _check_shape(name: str, array: Any, shape: tuple[int, ...]) -> None:
    if np.shape(array) != shape:
        raise ValueError(f"{name} has shape {np.shape(array)}, not {shape}")


def _check_data(record: dict[str, Any]) -> None:
    design, n = record["design"] or {}, len(record["sample"]["lower"])
    arrays = present(record["sample"]) | design
    sides = dict.fromkeys(["location", "spread", *design.get("recipes", ())])
    offsets = list(map(records.offset_key, sides))
    for name in ("upper", "entry", "cutoff", "weights", "rows", *offsets):
        if name in arrays:
            _check_shape(name, arrays[name], (n,))
    own = [key for key in design if key.startswith(records.OWN_FORMULA) and key not in offsets]
    for side in dict.fromkeys([*sides, *own]):
        recipe = design.get("recipes", {}).get(side)
        if (recipe is None) == (side in design):
            raise ValueError(f"the {side} needs both its matrix and its recipe")
        if recipe is not None:
            _check_shape(side, design[side], (n, len(recipe["columns"])))


def _check_fit(record: records.Fit) -> None:
    free = len(record["se"])
    if not free:
        record["vcov"] = record["vcov"].reshape(0, 0)
    _check_shape("vcov", record["vcov"], (free, free))
    recipes = record["design"]["recipes"].values() if record["design"] else ()
    columns = [name for recipe in recipes for name in recipe["columns"]]
    known = set(record["params"])
    if "+" in record["family"]:
        # Each component of a mixture has the coefficients under its own parameter's name.
        known |= {name.partition(":")[2] for name in known}
        known |= {name for name in columns if name.partition(":")[2] in known - {""}}
    if unknown := [name for name in [*record["se"], *columns] if name not in known]:
        raise ValueError(f"params has no {unknown[0]!r}")


def _check_average(record: records.Average) -> None:
    if not record["parts"]:
        raise ValueError("parts is empty")
    if {len(column) for column in record["table"].values()} != {len(record["weights"])}:
        raise ValueError("table needs a row for each weight")
    for family, part in record["parts"].items():
        if not part["draws"]:
            raise ValueError(f"{family} has no draws")
        for name, draws in part["draws"].items():
            _check_shape(f"{name} of {family}", draws, np.shape(part["weights"]))


FIT = Format("fit", kind_of(records.Fit), _check_fit)
AVERAGE = Format("average", kind_of(records.Average), _check_average)
