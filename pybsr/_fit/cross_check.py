"""A fit from R beside the reference's."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pybsr import reference


def cross_check(fit: dict[str, Any], fixed: dict[str, float]) -> pd.DataFrame:
    sample, design = fit["sample"], fit.get("design") or {}
    second = reference.fit(
        sample["lower"],
        fit["family"],
        fixed=fixed,
        upper=sample["upper"],
        entry=sample["entry"],
        weights=sample["weights"],
        location=_predictor(design, "location", "offset"),
        spread=_predictor(design, "spread", "spread_offset"),
        penalty=bool(fit.get("penalty")),
    )
    table = pd.DataFrame(
        {
            "r": {**fit["params"], "loglik": fit["loglik"]},
            "reference": {**second.params, "loglik": second.loglik},
        }
    )
    return table.assign(difference=table["r"] - table["reference"])


def _predictor(design: dict[str, Any], side: str, offset: str) -> reference.Predictor | None:
    if side not in design:
        return None
    names = np.atleast_1d(design["recipes"][side]["columns"]).tolist()
    columns = dict(zip(names, design[side].T, strict=True))
    return reference.Predictor(columns, design.get(offset, 0.0))
