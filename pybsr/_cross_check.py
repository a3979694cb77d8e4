"""A fit from R beside the reference's."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pybsr import reference

if TYPE_CHECKING:
    from pybsr._result import Fit


def cross_check(fit: Fit) -> pd.DataFrame:
    sample, design = fit._record["sample"], fit._record.get("design") or {}
    second = reference.fit(
        sample["lower"],
        fit.family,
        fixed=fit.fixed,
        upper=sample["upper"],
        entry=sample["entry"],
        weights=sample["weights"],
        location=_predictor(design, "location", "offset"),
        spread=_predictor(design, "spread", "spread_offset"),
        penalty=fit.penalty,
    )
    table = pd.DataFrame(
        {
            "r": {**fit.params.to_dict(), "loglik": fit.loglik},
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
