"""A result's record as a file of strict JSON, and back."""

from __future__ import annotations

import json
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from pybsr._results.atomic import write_whole
from pybsr._results.saved_format import Kind, kind_of, present
from pybsr.bridge import records
from pybsr.errors import DataError

_VERSION = 2
_BY_GROUP = ("cluster", "group", "effect")


@dataclass(frozen=True)
class Format:
    """``check`` raises ValueError if the fields of a record that was read do not agree."""

    noun: str
    fields: Kind
    check: Callable[[Any], None] = lambda record: None


class Saved:
    """A result that has a format."""

    _format: ClassVar[Format]

    def _saved(self) -> Any:
        """The record to write."""
        return vars(self).get("_record", vars(self))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result, with any data that it holds, as JSON for :func:`pybsr.load`.

        The file appears whole or not at all.
        """
        record = self._saved()
        document = {
            "format": f"pybsr.{self._format.noun}",
            "version": _least_version(record),
            "engine": getattr(self, "engine", None),
            **self._format.fields.write(record),
        }
        lines = [f' "{key}": {json.dumps(item, allow_nan=False)}' for key, item in document.items()]
        write_whole(path, ("{\n" + ",\n".join(lines) + "\n}\n").encode("ascii"))


def _least_version(record: Any) -> int:
    """A reader of version 1 would pass over a cutoff, and give the answers of another model."""
    if "sample" not in record:
        return 1
    has_own = any(key.startswith(records.OWN_FORMULA) for key in record["design"] or ())
    has_more = has_own or records.extras_of(record["design"])
    return 2 if has_more or record["sample"].get("cutoff") is not None else 1


def read_record(path: str | os.PathLike[str]) -> tuple[Format, Any, str]:
    """A file's format, its checked record, and the engine that made it."""
    form, document = _read_document(Path(path).expanduser())
    try:
        record = form.fields.read(document)
        if "sample" in record:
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
    form = next((form for form in _FORMATS if f"pybsr.{form.noun}" == named), None)
    if form is None:
        raise DataError(f"{path} is not a fit or another result that pybsr saved.")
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
    for name in ("upper", "entry", "cutoff", "weights", "rows", *offsets, *_BY_GROUP):
        if name in arrays:
            _check_shape(name, arrays[name], (n,))
    own = [key for key in design if key.startswith(records.OWN_FORMULA) and key not in offsets]
    for side in dict.fromkeys([*sides, *own]):
        recipe = design.get("recipes", {}).get(side)
        if (recipe is None) == (side in design):
            raise ValueError(f"the {side} needs both its matrix and its recipe")
        if recipe is not None:
            _check_shape(side, design[side], (n, len(recipe["columns"])))
            _check_smooths(recipe)
    if "location" in design:
        _check_location(design, design["recipes"]["location"], n)


def _check_smooths(recipe: dict[str, Any]) -> None:
    for smooth in recipe.get("smooths", ()):
        own = set(smooth["columns"].tolist())
        _check_shape(f"the penalty of {smooth['label']}", smooth["penalty"], (len(own) ** 2,))
        if not own <= set(range(1, len(recipe["columns"]) + 1)):
            raise ValueError(f"{smooth['label']} has columns that the design lacks")


def _check_location(design: dict[str, Any], recipe: dict[str, Any], n: int) -> None:
    needs = {
        "cluster": ["cluster"],
        "group": ["group", "effect"],
        "unknowns": ["rest", "inputs"],
    }
    for term, arrays in needs.items():
        if any((name in design) != (term in recipe) for name in arrays):
            raise ValueError(f"the recipe's {term} goes with the design's {' and '.join(arrays)}")
    if "unknowns" in recipe:
        _check_shape("rest", design["rest"], (n, len(recipe["columns"]) + 1))
        _check_shape("inputs", design["inputs"], (n, design["inputs"].shape[-1]))
    if "group" in recipe:
        count = len(recipe["group"]["levels"])
        for name in ("effects", "errors"):
            _check_shape(name, recipe["group"][name], (count,))
        if not np.isin(design["group"], np.arange(1, count + 1)).all():
            raise ValueError("group has a batch that levels lacks")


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


def _check_tables(*tables: dict[str, Any]) -> None:
    for table in tables:
        if len({len(column) for column in table.values()}) > 1:
            raise ValueError(f"the columns {', '.join(table)} differ in length")


def _check_posterior(record: records.Posterior) -> None:
    _check_tables(record["draws"])
    if list(record["draws"]) != ["chain", "draw", *record["priors"]]:
        raise ValueError("draws needs chain, draw and a column for each prior")


def _check_anova(record: records.Anova) -> None:
    _check_tables(record["groups"], record["table"], record["data"])
    sizes, group = record["groups"]["n"], record["data"]["group"]
    counts = [np.sum(group == number) for number in range(1, len(sizes) + 1)]
    if not np.array_equal(counts, sizes) or len(group) != sum(sizes):
        raise ValueError("groups does not count the rows of data")


def _check_matrix_fit(record: records.MatrixFit) -> None:
    shape = tuple(np.atleast_1d(record["shape"]).tolist())
    _check_shape("data", record["data"], (int(record["nobs"]), *shape))
    for name, values in [*record["params"].items(), *record["se"].items()]:
        if np.ndim(values):
            _check_shape(name, values, shape)


def _check_reproduction(record: records.Reproduction) -> None:
    _check_tables(record["verdicts"], record["cells"])


FIT = Format("fit", kind_of(records.Fit), _check_fit)
AVERAGE = Format("average", kind_of(records.Average), _check_average)
POSTERIOR = Format("posterior", kind_of(records.Posterior), _check_posterior)
ANOVA = Format("anova", kind_of(records.Anova), _check_anova)
MATRIX_FIT = Format("matrix_fit", kind_of(records.MatrixFit), _check_matrix_fit)
LR_TEST = Format("lr_test", kind_of(records.LRTest))
MATRIX_TEST = Format("matrix_test", kind_of(records.MatrixTest))
REPRODUCTION = Format("reproduction", kind_of(records.Reproduction), _check_reproduction)
_FORMATS = (FIT, AVERAGE, POSTERIOR, ANOVA, MATRIX_FIT, LR_TEST, MATRIX_TEST, REPRODUCTION)
