"""The verb that writes a report."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pybsr._atomic import writable, write_whole
from pybsr._data import as_frame
from pybsr._inputs import Seed, as_parameters, as_seed, naming_labels
from pybsr._report.analysis import SHARES, Analysis, Plan
from pybsr._result import Fit
from pybsr._study import Study


def report(
    x: Any,
    path: str | os.PathLike[str],
    family: str | None = None,
    *,
    families: str | Iterable[str] | None = None,
    data: Any = None,
    spread: str | None = None,
    event: Any = None,
    entry: Any = None,
    weights: Any = None,
    upper: Any = None,
    fixed: Mapping[str, float] | None = None,
    p: ArrayLike = SHARES,
    newdata: Any = None,
    level: float = 0.95,
    replicates: int | None = None,
    seed: Seed = 1,
    title: str | None = None,
) -> Path:
    """Rank the families and write one self-contained HTML page, whole or not at all.

    The page has the conclusion in words, the ranking, the B lives with their intervals, plots,
    warnings, versions, and the Python and R calls that repeat it. Those calls hold the data.

    Parameters
    ----------
    x, data, spread, event, entry, weights, upper
        The data, as for :func:`fit`.
    path
        The file to write.
    family, fixed
        The family to report, with any fixed parameters. The default is the one that ranks first.
    families
        Those to rank, as for :func:`compare`.
    p
        The shares failed at which to give the life.
    newdata
        For a regression, the covariates at which to give it. The default is those tested.
    level
        The confidence level.
    replicates, seed
        For the test of fit. The default size is 199, and less for a large sample; 0 skips it.
    title
        The page's heading.

    Examples
    --------
    >>> stress = pybsr.datasets.load("carbon_fibres")["stress"]
    >>> path = getfixture("tmp_path") / "fibres.html"
    >>> page = pybsr.report(stress, path, families=["bs", "lognormal"], replicates=0)
    >>> "Lognormal fits best" in page.read_text("utf-8")
    True
    """
    from pybsr._report.page import render

    if isinstance(x, Fit):
        raise TypeError("A report ranks the families afresh, so give the data, with family=.")
    if fixed is not None and family is None:
        raise ValueError("fixed needs family, since each family has its own parameters.")
    writable(path)
    held = as_parameters(fixed, "fixed")
    plan = Plan(
        family,
        {"fixed": {name: float(value) for name, value in held.items()}} if held else {},
        families if families is None or isinstance(families, str) else list(families),
        shares=np.asarray(p, dtype=np.float64).ravel().tolist(),
        at=None if newdata is None else as_frame(newdata, "newdata"),
        level=float(level),
        replicates=replicates,
        seed=as_seed(seed),
    )
    given = {"event": event, "entry": entry, "weights": weights, "upper": upper}
    with naming_labels(data if isinstance(x, str) else x):
        study = Study.of(x, data=data, spread=spread, **given)
        write_whole(path, render(Analysis(study, plan), title))
    return Path(path)
