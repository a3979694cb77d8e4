"""The verb that runs a simulation study."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from pybsr import bridge
from pybsr._distribution import Distribution
from pybsr._inputs.foreign import as_pandas
from pybsr._inputs.values import Seed, as_folder, as_parameters, as_seed
from pybsr.bridge import records

Method = str | Mapping[str, Any]
Methods = str | Iterable[Method] | Mapping[str, Method]


def simulate(
    scenarios: Mapping[str, Any] | pd.DataFrame,
    generator: str | None = None,
    estimators: Methods = (),
    tests: Methods = (),
    *,
    replicates: int = 1000,
    contaminant: Distribution | None = None,
    quantiles: float | Iterable[float] | None = None,
    truth: str | None = None,
    level: float = 0.95,
    seed: Seed = None,
    workers: int | None = None,
    plan: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    block_size: int = 100,
    summary: bool = True,
) -> pd.DataFrame:
    """Run a simulation study. A seed gives the same table on any number of workers.

    A generator, estimator or test that is text, but not a name, is R source and is run.

    Parameters
    ----------
    scenarios
        A DataFrame with a row for each scenario, or a mapping whose values are crossed. With a
        family as generator, the columns are ``n``, the family's parameters, and optionally
        ``family``, ``contamination`` (the chance that a value comes from `contaminant`),
        ``outliers`` (how many values are multiplied by ``outlier_factor``), ``outlier_factor``
        (10) and ``end_of_test``, the age at which survivors are censored. A family with ``+cure``
        needs that.
    generator
        A family's name, or the R source of ``function(scenario)``, which returns one data set.
        The default is the column ``family``, or else ``"bs"``.
    estimators
        A list, or a mapping by the names that the result is to use. Each is a family's name; a
        mapping of ``family`` and any of ``fixed``, ``method``, ``information``, ``extra`` and
        ``interval`` (``"wald"``, ``"profile"`` or ``"bootstrap"``); or the R source of
        ``function(data, scenario)``. ``"method": "bayes"`` gives posterior means and equal-tailed
        intervals. With no estimators and no tests, the generating family is fitted.
    tests
        Likewise. Each is ``{"test": "lr", "null": ..., "alternative": ...}`` with two families,
        ``{"test": "gof", "family": ...}``, or the R source of a function that returns p-values.
    replicates
        The number of samples for each scenario.
    contaminant
        The distribution of the contaminating values.
    quantiles
        Probabilities. Each fitted family also estimates these quantiles, which lets a
        misspecified family be compared with the true one.
    truth
        The R source of ``function(scenario)``, which returns true values by name. By default a
        target's true value is the scenario's column of the same name.
    level
        The level of intervals. Tests reject at ``1 - level``.
    seed
        The result's ``attrs["seed"]`` has the one used.
    workers
        A number of local R processes.
    plan
        The R source of a ``future`` strategy, such as ``"future.batchtools::batchtools_slurm"``.
    checkpoint
        A folder that keeps finished blocks, so that the same call resumes. It needs a `seed`.
    block_size
        How many replicates share a random stream and a checkpoint file.
    summary
        False returns every replicate's values and status.

    Returns
    -------
    DataFrame
        A row for each scenario, method and target. Each measure is followed by its Monte Carlo
        standard error, ``_mcse``. Boundary fits are counted and used; failed fits and those with
        no maximum are counted and left out, with a warning.

    Examples
    --------
    >>> study = pybsr.simulate({"n": [20, 80], "alpha": 0.5, "beta": 1}, replicates=50, seed=1)
    >>> study[["n", "target", "used"]].values.tolist()
    [[20, 'alpha', 50], [20, 'beta', 50], [80, 'alpha', 50], [80, 'beta', 50]]
    """
    if plan is not None and workers is not None:
        raise ValueError("Give 'workers' or 'plan', not both.")
    if contaminant is not None and not isinstance(contaminant, Distribution):
        raise TypeError("'contaminant' must be made by pybsr.distribution().")
    record = bridge.fetch(
        records.Simulation,
        "simulate_from_source",
        scenarios=_as_scenarios(as_pandas(scenarios)),
        generator=_as_piece(generator),
        estimators=_as_methods(estimators, "family"),
        tests=_as_methods(tests, "test"),
        replicates=replicates,
        contaminant=contaminant
        and {"family": contaminant.family, "params": contaminant.params.to_dict()},
        quantiles=None if quantiles is None else _as_values(quantiles),
        truth=_as_piece(truth),
        level=level,
        # R refuses a checkpoint with no seed: a fresh one could never resume.
        seed=None if seed is None and checkpoint is not None else as_seed(seed),
        workers=workers,
        plan=_as_piece(plan),
        checkpoint=as_folder(checkpoint),
        block_size=block_size,
        summary=summary,
    )
    table = pd.DataFrame(record["table"])
    if "n" in table and table["n"].dtype.kind == "f" and (table["n"] % 1 == 0).all():
        table["n"] = table["n"].astype(int)
    table.attrs["seed"] = int(record["seed"])
    return table


def _as_scenarios(scenarios: Mapping[str, Any] | pd.DataFrame) -> Any:
    if not isinstance(scenarios, (Mapping, pd.DataFrame)):
        raise TypeError("'scenarios' must be a DataFrame, or a mapping such as {'n': [20, 80]}.")
    columns = {str(name): _as_values(values) for name, values in scenarios.items()}
    renamed = as_parameters(columns, "scenarios") or {}
    return pd.DataFrame(renamed) if isinstance(scenarios, pd.DataFrame) else renamed


def _as_values(values: Any) -> pd.Series:
    single = isinstance(values, str) or not np.iterable(values)
    return pd.Series([values] if single else list(values))


def _as_methods(methods: Methods, key: str) -> Any:
    """`key` is the option whose presence shows a mapping to be one method, not several."""
    if not isinstance(methods, Iterable) or isinstance(methods, str):
        return [_as_piece(methods)]
    if not isinstance(methods, Mapping):
        return [_as_piece(method) for method in methods]
    if key in methods:
        return [_as_piece(methods)]
    return {str(name): _as_piece(method) for name, method in methods.items()}


def _as_piece(piece: Any) -> Any:
    if callable(piece):
        raise TypeError(
            "A study runs in R, so it cannot call a Python function. Name a family, or give R "
            "source as text, such as 'function(data, scenario) c(beta = median(data))'."
        )
    if not isinstance(piece, Mapping):
        return piece
    return {
        name: as_parameters(value, name) if name == "fixed" else _as_piece(value)
        for name, value in piece.items()
    }
