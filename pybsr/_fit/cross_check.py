"""A fit from R beside the reference's."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pybsr import bridge, reference
from pybsr._inputs.built_names import words_of
from pybsr.bridge import records
from pybsr.bridge.wire import NamedVector
from pybsr.reference.built import Built


def cross_check(fit: records.Fit, fixed: dict[str, float]) -> pd.DataFrame:
    _check_served(fit)
    sample, design = fit["sample"], fit["design"]
    given: dict[str, Any] = {n: sample.get(n) for n in ("upper", "entry", "cutoff", "weights")}
    if _is_general(fit):
        second = _climb(fit, fixed=fixed, **given)
    else:
        second = reference.fit(
            sample["lower"],
            fit["family"],
            fixed=fixed,
            location=_predictor(design, "location"),
            spread=_predictor(design, "spread"),
            penalty=bool(fit.get("penalty")),
            **given,
        )
    table = pd.DataFrame(
        {
            "r": {**fit["params"], "loglik": fit["loglik"]},
            "reference": {**second.params, "loglik": second.loglik},
        }
    )
    return table.assign(difference=table["r"] - table["reference"])


def _is_general(fit: records.Fit) -> bool:
    """Whether it is more than a plain family with linear terms in its location and spread."""
    design = fit["design"]
    return design is not None and (
        "+" in fit["family"]
        or bool(records.extras_of(design) - {"cluster"})
        or any(key.startswith(records.OWN_FORMULA) for key in design)
    )


def _check_served(fit: records.Fit) -> None:
    added = records.listed(bridge.call("added_families"))
    own = [word for word in words_of(fit["family"]) if word in added]
    if own:
        cause = f"The reference has no family of yours, such as {own[0]!r}."
    elif fit["method"] == "spacings":
        cause = "The reference maximises the likelihood, and not the product of spacings."
    elif _is_general(fit) and len(Built.named(fit["family"]).parts) > 1:
        cause = f"The reference cannot fit the mixture {fit['family']!r} with covariates."
    elif _is_general(fit) and fit.get("penalty"):
        cause = "The reference penalises the skew only with linear terms in the scale and spread."
    else:
        return
    raise ValueError(f"cross_check() cannot serve this fit. {cause}")


def _climb(fit: records.Fit, **given: Any) -> reference.Fit:
    design: Any = fit["design"]
    link = Built.named(fit["family"]).parts[0].link
    roles = {"location": link.location, "spread": link.spread}
    recipe = design["recipes"].get("location", {})
    unknowns = list(recipe.get("unknowns") or ())

    @functools.lru_cache(maxsize=8)
    def predictors(*values: float) -> dict[str, Any]:
        # Only R can evaluate a formula's terms.
        moved = design
        if values:
            named = NamedVector(zip(unknowns, values, strict=True))
            moved = bridge.call("design_at", design=design, values=named)
        return {
            roles.get(side) or side.removeprefix(records.OWN_FORMULA): _predictor(moved, side)
            for side in design["recipes"]
        }

    return reference.regression(
        fit["sample"]["lower"],
        fit["family"],
        lambda params: predictors(*(params[name] for name in unknowns)),
        fit["params"],
        batches={f"sd:{recipe['group']['label']}": design["group"]} if "group" in design else None,
        penalties=[
            (names, smooth["smoothing"] * np.reshape(smooth["penalty"], (len(names), -1)))
            for names, smooth in records.smooth_columns(design)
        ],
        **given,
    )


def _predictor(design: Mapping[str, Any] | None, side: str) -> reference.Predictor | None:
    if design is None or side not in design:
        return None
    names = records.listed(design["recipes"][side]["columns"])
    columns = dict(zip(names, design[side].T, strict=True))
    return reference.Predictor(columns, design.get(records.offset_key(side), 0.0))
