"""A fit from R beside the reference's."""

from __future__ import annotations

from typing import Literal

import pandas as pd

from pybsr import reference
from pybsr.bridge import records


def cross_check(fit: records.Fit, fixed: dict[str, float]) -> pd.DataFrame:
    sample = fit["sample"]
    second = reference.fit(
        sample["lower"],
        fit["family"],
        fixed=fixed,
        upper=sample["upper"],
        entry=sample["entry"],
        weights=sample["weights"],
        location=_predictor(fit["design"], "location", "offset"),
        spread=_predictor(fit["design"], "spread", "spread_offset"),
        penalty=bool(fit.get("penalty")),
    )
    table = pd.DataFrame(
        {
            "r": {**fit["params"], "loglik": fit["loglik"]},
            "reference": {**second.params, "loglik": second.loglik},
        }
    )
    return table.assign(difference=table["r"] - table["reference"])


def _predictor(
    design: records.Design | None,
    side: Literal["location", "spread"],
    offset: Literal["offset", "spread_offset"],
) -> reference.Predictor | None:
    if design is None or side not in design:
        return None
    names = records.listed(design["recipes"][side]["columns"])
    columns = dict(zip(names, design[side].T, strict=True))
    return reference.Predictor(columns, design.get(offset, 0.0))
