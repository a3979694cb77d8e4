"""A posterior in ArviZ's form."""

from __future__ import annotations

import importlib
import inspect
from typing import Any

import numpy as np
import pandas as pd

from pybsr import bridge
from pybsr.bridge import records
from pybsr.errors import MissingPackageError


def inference_data(
    record: records.Posterior, draws: pd.DataFrame, observations: pd.DataFrame, log_likelihood: bool
) -> Any:
    try:
        arviz = importlib.import_module("arviz")
    except ImportError:
        raise MissingPackageError(
            "to_arviz() needs ArviZ. Install it with: pip install 'pybsr[arviz]'"
        ) from None
    shape = (int(record["chains"]), -1)
    weights = observations["weight"].to_numpy()
    whole = bool((weights == weights.round()).all())
    if log_likelihood and not whole:
        raise ValueError("ArviZ has no fractional weights. Use to_arviz(log_likelihood=False).")
    # ArviZ has no weights at all, so each row is repeated for every unit that it stands for.
    units = np.arange(len(weights)).repeat(weights.astype(np.int64) if whole else 1)
    times = observations["lower"].where(observations["censoring"] != "left", observations["upper"])
    groups = {
        "posterior": {name: draws[name].to_numpy().reshape(shape) for name in draws.columns[2:]},
        "observed_data": {"y": times.to_numpy()[units]},
    }
    if log_likelihood:
        terms = bridge.call("posterior_loglik", posterior=record)[:, units]
        groups["log_likelihood"] = {"y": terms.reshape(*shape, len(units))}
    # ArviZ 1 takes the groups as one mapping.
    by_keyword = "posterior" in inspect.signature(arviz.from_dict).parameters
    return arviz.from_dict(**groups) if by_keyword else arviz.from_dict(groups)
