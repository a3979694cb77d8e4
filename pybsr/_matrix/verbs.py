"""The verbs that fit, rank and test matrix-variate models."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from pybsr import bridge
from pybsr._inputs.foreign import as_pandas
from pybsr._inputs.frames import as_frame
from pybsr._inputs.values import Seed, as_column, as_floats, as_parameters, as_seed, warn_unused
from pybsr._matrix.result import MatrixFit, MatrixTest
from pybsr._results.field import filled
from pybsr.bridge import records
from pybsr.errors import DataError

_Names = Hashable | Sequence[Hashable] | None


def fit_matrix(
    data: Any,
    family: str = "bs",
    *,
    fixed: Mapping[str, float] | None = None,
    method: str = "joint",
    specimen: Hashable | None = None,
    row: Hashable | None = None,
    column: Hashable | None = None,
    value: _Names = None,
) -> MatrixFit:
    """Fit a multivariate or matrix-variate model.

    Parameters
    ----------
    data
        An m × n × k array of m specimens, an m × n array of m vectors, or a DataFrame with a line
        for each row of each specimen. A specimen with a missing entry is dropped with a warning.
    family
        ``"bs"``, ``"bs_t"``, or the elliptical ``"normal"`` or ``"t"``.
    fixed
        ``{"nu": ...}`` to hold the degrees of freedom. Otherwise the data choose them.
    method
        ``"joint"`` maximises the likelihood. ``"elementwise"`` fits each entry of a
        Birnbaum-Saunders model alone, as Sánchez et al. (2015) do.
    specimen, row, column, value
        Names of a DataFrame's columns. By default the first is the specimen, the second is the
        row, and each of the others is a ``value``: one column of the matrices. Give ``column`` if
        the frame has a line for each entry.

    Raises
    ------
    DataError
        If the data cannot be fitted. The message names the specimen, row and column at fault: by
        their labels in a frame, and counted from 1 in an array.

    Examples
    --------
    >>> threes = pybsr.datasets.load("digit3")
    >>> result = pybsr.fit_matrix(threes, "bs_t", fixed={"nu": 3}, method="elementwise")
    >>> result.mean()[0].round(4).tolist()
    [15.3762, 38.9555]
    """
    record = bridge.fetch(
        records.MatrixFit,
        "fit_matrix",
        data=_specimens(data, "data"),
        family=family,
        fixed=as_parameters(fixed, "fixed"),
        method=method,
        **_layout(specimen, row, column, value),
    )
    return filled(MatrixFit, record, engine=bridge.engine_name(), _record=record)


def compare_matrix(
    data: Any,
    nu: float | Sequence[float | None] | None = (3, 8, 50),
    *,
    method: str = "joint",
    specimen: Hashable | None = None,
    row: Hashable | None = None,
    column: Hashable | None = None,
    value: _Names = None,
) -> pd.DataFrame:
    """Rank the elliptical and Birnbaum-Saunders models, with normal and t kernels, by AIC.

    ``two_log_b`` is Schwarz's approximation to twice the log Bayes factor of the first model
    against each other. A model with no true maximum comes last, with its reason and no criteria.

    Parameters
    ----------
    data, specimen, row, column, value
        As for :func:`fit_matrix`.
    nu
        Degrees of freedom for the t kernels. ``None``, alone or among them, lets the data choose.
    method
        How the Birnbaum-Saunders models are fitted: ``"joint"`` or ``"elementwise"``.

    Examples
    --------
    >>> pybsr.compare_matrix(pybsr.datasets.load("digit3"), 3)["aic"].round(1).to_dict()
    {'t(3)': 4474.2, 'bs_t(3)': 4494.6, 'normal': 4592.9, 'bs': 4643.9}
    """
    table = bridge.call(
        "compare_matrix",
        data=_specimens(data, "data"),
        nu=as_floats(nu, "nu").ravel(),
        method=method,
        **_layout(specimen, row, column, value),
    )
    return pd.DataFrame(table).set_index("model")


def matrix_test(
    x: Any,
    y: Any,
    family: str = "bs",
    *,
    fixed: Mapping[str, float] | None = None,
    method: str = "permutation",
    replicates: int = 999,
    seed: Seed = None,
    workers: int | None = None,
    specimen: Hashable | None = None,
    row: Hashable | None = None,
    column: Hashable | None = None,
    value: _Names = None,
) -> MatrixTest:
    """Test whether two groups of matrices share their parameters.

    The statistic is the likelihood ratio of a joint fit to each group against one to both. A t
    kernel has the same ν throughout: the one ``fixed``, or else that of the pooled fit.

    Parameters
    ----------
    x, y
        The two groups, each as ``data`` is for :func:`fit_matrix`.
    family, fixed, specimen, row, column, value
        As for :func:`fit_matrix`.
    method
        ``"permutation"`` shuffles the specimens between the groups, and holds its level whatever
        their law. ``"asymptotic"`` refers the statistic to the chi-squared law, which needs the
        model to be right and the groups large.
    replicates, seed, workers
        The number of permutations, their seed, and the number of processes that share them.

    Examples
    --------
    >>> d = pybsr.matrix_distribution("bs", alpha=0.1, beta=[[1, 2], [3, 4]])
    >>> pybsr.matrix_test(d.rvs(12, 1), 1.3 * d.rvs(12, 2), replicates=99, seed=1).pvalue
    0.01
    """
    if method == "asymptotic":
        warn_unused(f"method={method!r}", replicates=replicates != 999)
    found = bridge.call(
        "matrix_test",
        x=_specimens(x, "x"),
        y=_specimens(y, "y"),
        family=family,
        fixed=as_parameters(fixed, "fixed"),
        method=method,
        replicates=replicates,
        seed=as_seed(seed),
        workers=workers,
        **_layout(specimen, row, column, value),
    )
    return filled(MatrixTest, found)


def _layout(specimen: _Names, row: _Names, column: _Names, value: _Names) -> dict[str, Any]:
    given = {"specimen": specimen, "row": row, "column": column, "value": value}
    return {
        argument: [str(name) for name in np.array(names, dtype=object, ndmin=1)]
        for argument, names in given.items()
        if names is not None
    }


def _specimens(data: Any, name: str) -> Any:
    data = as_pandas(data)
    if isinstance(data, Mapping) or getattr(getattr(data, "dtype", None), "names", None):
        data = as_frame(data, name)
    if isinstance(data, pd.DataFrame):
        if any(level is not None for level in data.index.names):
            data = data.reset_index(allow_duplicates=True)
        return data.infer_objects()
    try:
        array = data if isinstance(data, np.ma.MaskedArray) else np.asarray(data)
    except ValueError:
        raise DataError(f"The specimens of '{name}' must all have the same shape.") from None
    if array.dtype.kind in "US":
        array = np.asarray(data, dtype=object)
    try:
        return as_column(array.ravel(), name).reshape(array.shape)
    except DataError as error:
        if error.row is None or array.ndim not in (2, 3):
            raise
        index = np.unravel_index(error.row - 1, array.shape)
        axes = zip(("specimen", "row", "column"), index, strict=False)
        place = ", ".join(f"{axis} {number + 1}" for axis, number in axes)
        raise DataError(f"'{name}' must be numeric, but {place} is {array[index]!r:.60}.") from None
