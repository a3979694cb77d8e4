"""Saving a fit as JSON, and loading it again."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any

from pybsr._atomic import write_whole
from pybsr._result import Fit
from pybsr._saved_format import FIT, FORMAT, VERSION
from pybsr.errors import DataError


def save(fit: Fit, path: str | os.PathLike[str]) -> None:
    document = {"format": FORMAT, "version": VERSION, "engine": fit.engine}
    document |= FIT.write(fit._record)
    lines = [f' "{key}": {json.dumps(value, allow_nan=False)}' for key, value in document.items()]
    write_whole(path, ("{\n" + ",\n".join(lines) + "\n}\n").encode("ascii"))


def load(path: str | os.PathLike[str], *, trust: bool = False) -> Fit:
    """Read a fit that :meth:`Fit.save` wrote. Nothing in the file is run, and R is not started.

    Parameters
    ----------
    path
        The file.
    trust
        Predicting from a regression evaluates its formula on the new data. Unless ``trust`` is
        true, a formula that uses anything but arithmetic and common transforms is refused.

    Raises
    ------
    DataError
        If the file is not a saved fit, is damaged, or is from a later version of the format.

    Examples
    --------
    >>> path = getfixture("tmp_path") / "fit.json"
    >>> pybsr.fit([1.2, 1.9, 2.3, 3.1, 4.4, 7.5]).save(path)
    >>> round(float(pybsr.load(path).params["beta"]), 4)
    2.8717
    """
    document = _read_document(Path(path).expanduser())
    try:
        record = FIT.read(document)
        if record["design"] is not None:
            design = _present(record["design"])
            record["design"] = design | {"recipes": _present(design["recipes"])}
        _check_sizes(record)
    except ValueError as error:
        raise DataError(f"{path} is a damaged fit ({error}).") from None
    if record["design"] is not None:
        record["design"]["untrusted"] = not trust
    return Fit(record | {".class": ["pybsr_fit"]}, str(document.get("engine")))


def _read_document(path: Path) -> dict[str, Any]:
    try:
        document = json.loads(path.read_bytes())
    except (ValueError, RecursionError) as error:
        raise DataError(f"{path} is not a saved fit: it is not complete JSON ({error}).") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise DataError(f"{path} is not a fit saved by Fit.save().")
    if document.get("version") != VERSION:
        raise DataError(
            f"{path} is in version {document.get('version')!r} of the format, and this pybsr reads "
            f"version {VERSION}. Upgrade pybsr."
        )
    return document


def _present(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def _check_sizes(record: dict[str, Any]) -> None:
    sample, design, free = _present(record["sample"]), record["design"] or {}, len(record["se"])
    n = len(sample["lower"])
    if not free:
        record["vcov"] = record["vcov"].reshape(0, 0)
    shapes: dict[str, tuple[int, ...]] = {"vcov": (free, free)}
    by_row = ("upper", "entry", "weights", "rows", "offset", "spread_offset")
    arrays = {"vcov": record["vcov"], **sample, **design}
    shapes |= {name: (n,) for name in by_row if name in arrays}
    names = list(record["se"])
    for side in ("location", "spread"):
        recipe = design.get("recipes", {}).get(side)
        if (recipe is None) == (side in design):
            raise ValueError(f"the {side} needs both its matrix and its recipe")
        if recipe is not None:
            shapes[side] = (n, len(recipe["columns"]))
            names += recipe["columns"]
    for name, shape in shapes.items():
        if arrays[name].shape != shape:
            raise ValueError(f"{name} has shape {arrays[name].shape}, not {shape}")
    if unknown := [name for name in names if name not in record["params"]]:
        raise ValueError(f"params has no {unknown[0]!r}")
