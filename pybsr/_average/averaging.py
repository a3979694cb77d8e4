"""The verb that averages over families."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from pybsr import bridge
from pybsr._average.result import Average
from pybsr._data import data_arguments, takes_tables
from pybsr._inputs.frames import row_labels
from pybsr._inputs.values import as_families, naming_labels
from pybsr.bridge import records


@takes_tables
def average(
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
) -> Average:
    """Average over families, for intervals that include the doubt about the family.

    Each family's likelihood is integrated over a common prior, and the families are weighted by
    those integrals. The same data give the same answer, in any unit.

    Parameters
    ----------
    x, data, spread, event, entry, weights, upper, cutoff
        The data, as for :func:`fit`.
    unknowns
        Not served yet: a model with unknowns is refused.
    families
        Names from :func:`families`. The default has light-tailed, heavy-tailed and skewed ones.

    Raises
    ------
    DataError
        If the data cannot be used, or no family can be integrated.

    Examples
    --------
    >>> stress = pybsr.datasets.load("carbon_fibres")["stress"]
    >>> pybsr.average(stress).quantile(0.1)["estimate"].round(0).tolist()
    [2.0]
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
        record = bridge.fetch(
            records.Average, "average", families=as_families(families), **arguments
        )
    return Average(record, bridge.engine_name(), row_labels(x, data))
