"""The verb that ranks families."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from pybsr import bridge
from pybsr._data import data_arguments, takes_tables
from pybsr._inputs.values import as_families, naming_labels


@takes_tables
def compare(
    x: Any,
    families: str | Iterable[str] | None = None,
    *,
    data: Any = None,
    spread: str | None = None,
    event: Any = None,
    entry: Any = None,
    weights: Any = None,
    upper: Any = None,
    cutoff: Any = None,
    unknowns: Mapping[str, float] | None = None,
) -> pd.DataFrame:
    """Fit several families and rank them, best AIC first.

    A family whose fit is no true maximum, or is a spike on tied values, comes last, with its
    reason in ``message`` and no criteria. It never stops the others. For quantiles and their
    intervals, use :func:`average` and not the first family alone.

    Parameters
    ----------
    x, data, spread, event, entry, weights, upper, cutoff, unknowns
        The data, as for :func:`fit`.
    families
        Names from :func:`families`, or ``"all"``. The default is the commonly used ones.

    Returns
    -------
    DataFrame
        By family: ``loglik``, ``n_params``, ``aic``, ``delta_aic``, the Akaike ``weight``,
        ``bic``, ``two_log_b`` (twice the log Bayes factor of the first family against this one,
        from BIC), its ``evidence`` in words, ``upsilon``, ``status``, ``message``, the
        small-sample ``aicc``, and ``edge``, which says so where the fitted density starts or ends
        at an extreme observation.

    Examples
    --------
    >>> stress = pybsr.datasets.load("carbon_fibres")["stress"]
    >>> list(pybsr.compare(stress).index[:2])
    ['slap_bs', 'weibull']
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
            unknowns=unknowns,
        )
        table = bridge.call("compare", families=as_families(families), **arguments)
    return pd.DataFrame(table).set_index("family")
