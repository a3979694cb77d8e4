"""A fit from R beside the reference's."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from pybsr import bridge, reference
from pybsr.bridge import records


def cross_check(fit: records.Fit, fixed: dict[str, float]) -> pd.DataFrame:
    _check_served(fit)
    sample = fit["sample"]
    second = reference.fit(
        sample["lower"],
        fit["family"],
        fixed=fixed,
        upper=sample["upper"],
        entry=sample["entry"],
        cutoff=sample.get("cutoff"),
        weights=sample["weights"],
        location=_predictor(fit["design"], "location"),
        spread=_predictor(fit["design"], "spread"),
        penalty=bool(fit.get("penalty")),
    )
    table = pd.DataFrame(
        {
            "r": {**fit["params"], "loglik": fit["loglik"]},
            "reference": {**second.params, "loglik": second.loglik},
        }
    )
    return table.assign(difference=table["r"] - table["reference"])


def _check_served(fit: records.Fit) -> None:
    words = [word.strip() for word in fit["family"].split("+")]
    own = [word for word in words if word in records.listed(bridge.call("added_families"))]
    formulas = [key for key in fit["design"] or () if key.startswith(records.OWN_FORMULA)]
    if own:
        cause = f"The reference has no family of yours, such as {own[0]!r}."
    elif formulas:
        name = formulas[0].removeprefix(records.OWN_FORMULA)
        cause = f"The reference takes no formula for {name!r}."
    elif fit["method"] == "spacings":
        cause = "The reference maximises the likelihood, and not the product of spacings."
    else:
        return
    raise ValueError(f"cross_check() cannot serve this fit. {cause}")


def _predictor(design: Mapping[str, Any] | None, side: str) -> reference.Predictor | None:
    if design is None or side not in design:
        return None
    names = records.listed(design["recipes"][side]["columns"])
    columns = dict(zip(names, design[side].T, strict=True))
    return reference.Predictor(columns, design.get(records.offset_key(side), 0.0))
