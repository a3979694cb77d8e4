"""A fit from R beside the reference's."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from pybsr import reference

if TYPE_CHECKING:
    from pybsr._result import Fit


def cross_check(fit: Fit) -> pd.DataFrame:
    second = reference.fit(fit._record["sample"]["lower"], fit.family, fixed=fit.fixed)
    table = pd.DataFrame(
        {
            "r": {**fit.params.to_dict(), "loglik": fit.loglik},
            "reference": {**second.params, "loglik": second.loglik},
        }
    )
    return table.assign(difference=table["r"] - table["reference"])
