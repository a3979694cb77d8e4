"""The verb that writes a report."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from pybsr._data import specify
from pybsr._fit import Fit
from pybsr._inputs.frames import as_frame, check_order, is_table
from pybsr._inputs.values import Seed, as_families, as_floats, as_parameters, as_seed, naming_labels
from pybsr._report.analysis import Analysis, Plan
from pybsr._report.answer import Question
from pybsr._results.atomic import writable, write_whole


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
    cutoff: Any = None,
    unknowns: Mapping[str, float] | None = None,
    fixed: Mapping[str, float] | None = None,
    p: ArrayLike | None = None,
    newdata: Any = None,
    level: float = 0.95,
    side: str = "both",
    age: float | None = None,
    horizon: ArrayLike | None = None,
    wording: str = "auto",
    replicates: int | None = None,
    seed: Seed = 1,
    title: str | None = None,
) -> Path:
    """Average over the families and write one self-contained HTML page, whole or not at all.

    The page has the conclusion in words, the quantiles with their intervals, the ranking, plots,
    warnings, versions, and the Python and R calls that repeat it. Those calls hold the data.

    Unless ``families`` are named, it also looks for zeros, two populations, units that never fail
    and a threshold, and gives the answer under such a model where the data call for one.

    Parameters
    ----------
    x, data, spread, event, entry, weights, upper, cutoff, unknowns
        The data, as for :func:`fit`.
    path
        The file to write.
    family, fixed
        One family to report in place of the average, with any fixed parameters.
    families
        Those to rank and to average. ``"all"`` ranks every family and averages the default ones.
    p
        The quantiles' probabilities. The default is 1%, 10% and 50%, and for values that are not
        lives also 90% and 99%.
    newdata
        For a regression, the covariates at which to give it. The default is those tested.
    level, side, age
        As for :meth:`Fit.predict`.
    horizon
        Forecast the failures among the survivors within this further time, or these times.
    wording
        ``"lives"``, or ``"values"`` for percentiles and the mean with no talk of failure.
        ``"auto"`` guesses from the data's name and censoring.
    replicates, seed
        For the test of fit. The most is 199 by default, and less for a large sample; 0 skips it.
    title
        The page's heading.

    Examples
    --------
    >>> stress = pybsr.datasets.load("carbon_fibres")["stress"]
    >>> path = getfixture("tmp_path") / "fibres.html"
    >>> page = pybsr.report(stress, path, families=["bs", "lognormal"], replicates=0)
    >>> "10th percentile" in page.read_text("utf-8")
    True
    """
    from pybsr._report.page import render

    if isinstance(x, Fit):
        raise TypeError("A report ranks the families afresh, so give the data, with family=.")
    check_order("report", x, (path, family))
    if fixed is not None and family is None:
        raise ValueError("fixed needs family, since each family has its own parameters.")
    writable(path)
    held = as_parameters(fixed, "fixed")
    plan = Plan(
        family,
        {"fixed": {name: float(value) for name, value in held.items()}} if held else {},
        as_families(families),
        replicates=replicates,
        seed=as_seed(seed),
    )
    question = Question(
        shares=None if p is None else _listed(p, "p"),
        at=None if newdata is None else as_frame(newdata, "newdata"),
        level=float(level),
        side=side,
        age=None if age is None else float(as_floats(age, "age")),
        horizons=() if horizon is None else _listed(horizon, "horizon"),
        wording=wording,
    )
    given = {"event": event, "entry": entry, "weights": weights, "upper": upper, "cutoff": cutoff}
    labelled = None if is_table(x, data) else data if isinstance(x, str) else x
    with naming_labels(labelled):
        spec = specify(x, data=data, spread=spread, unknowns=unknowns, **given)
    with naming_labels(spec.frame if spec.account else labelled):
        write_whole(path, render(Analysis(spec, plan, question), title, spec.account))
    return Path(path)


def _listed(values: ArrayLike, name: str) -> list[float]:
    numbers: list[float] = as_floats(values, name).ravel().tolist()
    if not numbers:
        raise ValueError(f"{name} must be one or more numbers.")
    return numbers
