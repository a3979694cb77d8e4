"""The verb that fits one family."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from pybsr import bridge
from pybsr._data import data_arguments, takes_tables
from pybsr._fit.result import Fit
from pybsr._inputs.frames import row_labels
from pybsr._inputs.values import as_parameters, naming_labels
from pybsr.bridge import records


@takes_tables
def fit(
    x: Any,
    family: str = "bs",
    *,
    data: Any = None,
    spread: str | None = None,
    event: Any = None,
    entry: Any = None,
    weights: Any = None,
    upper: Any = None,
    cutoff: Any = None,
    formulas: Mapping[str, str] | None = None,
    unknowns: Mapping[str, float] | None = None,
    fixed: Mapping[str, float] | None = None,
    start: Mapping[str, float] | None = None,
    method: str = "auto",
    information: str = "auto",
    extra: str = "ml",
    penalty: bool = False,
) -> Fit:
    """Fit a family by maximum likelihood.

    Parameters
    ----------
    x
        A list, array or Series of positive numbers; SciPy's ``CensoredData``; the name of a
        column of ``data``; or an R formula for the log of the scale, such as
        ``"Surv(time, status) ~ log(load)"``. A formula is R code, so never take one from a source
        that you do not trust. A table from :func:`read`, or a file's path, brings its own status,
        counts and intervals. Rows with a missing value are dropped with a warning. A formula may
        hold smooths ``s(x)``, and one random intercept ``(1 | batch)`` or one ``cluster(id)``.
    family
        A name from :func:`families`. Up to three names joined by ``+`` are a mixture, and
        ``+threshold``, ``+cure`` and ``+zeros`` add those to it, as in ``"weibull+cure"``.
    data
        A DataFrame with the columns that formulas and names refer to.
    spread
        A formula for the log of the spread parameter, such as ``"~ batch"``.
    event
        1 or True for a failure, 0 or False for a unit still running at ``x``. This and the next
        four may each be the name of a column of ``data``.
    entry
        The age at which each unit came under observation.
    weights
        How many units each row stands for.
    upper
        The upper end of an interval ``(x, upper]`` that holds the failure: equal to ``x`` if it
        was seen exactly, and infinite if it is right-censored.
    cutoff
        The age by which a unit had to fail to be seen at all: one, or one for each row.
    formulas
        Formulas by parameter, such as ``{"cure": "~ batch"}``. A positive parameter is linear on
        the log scale, and a share on the logit scale.
    unknowns
        Starting values of constants in the formula that are to be estimated, such as
        ``{"limit": 200}`` for ``"life ~ log(load - limit)"``.
    fixed
        Parameters that are not to be estimated, by name.
    start
        Starting values, by name. The default method tries them beside its own.
    method
        ``"auto"`` finds the global maximum, by an exact route where there is one.
        :func:`families` lists each family's other algorithms. ``"spacings"`` maximises the
        product of spacings, which suits a threshold whose likelihood has no maximum.
    information
        Where standard errors come from: ``"observed"``, ``"expected"``, or ``"empirical"`` for
        the outer product of the scores. ``"auto"`` takes the observed information, but the
        expected for ``method="scoring"`` and the empirical where the density has a kink.
    extra
        How the extra parameters are chosen: ``"ml"``, or ``"upsilon"`` to minimise Υ.
    penalty
        Whether to penalise the skew, which keeps it finite in small samples.

    Raises
    ------
    DataError
        If the data cannot be fitted. The message names the row at fault.

    Examples
    --------
    >>> result = pybsr.fit([1.2, 1.9, 2.3, 3.1, 4.4, 7.5], "bs")
    >>> result.params.round(4).to_dict()
    {'alpha': 0.6081, 'beta': 2.8717}
    """
    with naming_labels(data if isinstance(x, str) else x):
        arguments = data_arguments(
            x,
            data=data,
            spread=spread,
            event=event,
            entry=entry,
            weights=weights,
            upper=upper,
            cutoff=cutoff,
            formulas=formulas,
            unknowns=unknowns,
        )
        record = bridge.fetch(
            records.Fit,
            "fit",
            family=family,
            fixed=as_parameters(fixed, "fixed"),
            start=as_parameters(start, "start"),
            method=method,
            information=information,
            extra=extra,
            penalty=penalty,
            **arguments,
        )
    return Fit(record, bridge.engine_name(), row_labels(x, data))
