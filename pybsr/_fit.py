"""The verb that fits one family."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from pybsr import bridge
from pybsr._inputs import as_column, as_parameters, name_of, naming_labels
from pybsr._result import Fit


def fit(
    x: Any,
    family: str = "bs",
    *,
    fixed: Mapping[str, float] | None = None,
    start: Mapping[str, float] | None = None,
    method: str = "auto",
    information: str = "auto",
) -> Fit:
    """Fit a family by maximum likelihood.

    Parameters
    ----------
    x
        A list, array or Series of positive numbers. Missing values are dropped with a warning.
    family
        A name from :func:`families`.
    fixed
        Parameters that are not to be estimated, by name.
    start
        Starting values, by name. The default method tries them beside its own.
    method
        ``"auto"`` finds the global maximum, by an exact route where there is one.
        :func:`families` lists each family's other algorithms.
    information
        Where standard errors come from: ``"observed"``, or ``"empirical"`` for the outer product
        of the scores. ``"auto"`` takes the first unless the density has a kink.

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
    name = name_of(x)
    with naming_labels(x):
        record = bridge.call(
            "fit",
            x=as_column(x, name),
            family=family,
            fixed=as_parameters(fixed, "fixed"),
            start=as_parameters(start, "start"),
            method=method,
            information=information,
            name=name,
        )
    return Fit(record, bridge.engine_name())
