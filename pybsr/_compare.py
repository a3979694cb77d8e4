"""The verb that ranks families."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import pandas as pd

from pybsr import bridge
from pybsr._inputs import as_column, name_of, naming_labels


def compare(x: Any, families: str | Iterable[str] | None = None) -> pd.DataFrame:
    """Fit several families and rank them, best AIC first.

    A family whose fit is no true maximum, or is a spike on tied values, comes last, with its
    reason in ``message`` and no criteria. It never stops the others.

    Parameters
    ----------
    x
        The data, as for :func:`fit`.
    families
        Names from :func:`families`. The default is all of them.

    Examples
    --------
    >>> stress = pybsr.datasets.load("carbon_fibres")["stress"]
    >>> pybsr.compare(stress, ["bs", "csnbs", "slap_bs"]).index[0]
    'slap_bs'
    """
    name = name_of(x)
    chosen = families if families is None or isinstance(families, str) else list(families)
    with naming_labels(x):
        table = bridge.call("compare", x=as_column(x, name), families=chosen, name=name)
    return pd.DataFrame(table).set_index("family")
