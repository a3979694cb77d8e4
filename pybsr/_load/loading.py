"""The verb that reads a saved result."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

from pybsr._anova import Anova
from pybsr._average import Average
from pybsr._bayes import Posterior
from pybsr._fit import Fit
from pybsr._lr_test import LRTest
from pybsr._matrix import MatrixFit, MatrixTest
from pybsr._reproduce import Reproduction
from pybsr._results.field import filled
from pybsr._results.saving import read_record

_MAKERS: dict[str, Callable[[Any, str], Any]] = {
    "fit": Fit,
    "average": Average,
    "posterior": Posterior,
    "anova": Anova,
    "matrix_fit": lambda record, engine: filled(MatrixFit, record, engine=engine, _record=record),
    "lr_test": lambda record, _: LRTest._of(record),
    "matrix_test": lambda record, _: filled(MatrixTest, record),
    "reproduction": lambda record, _: Reproduction._of(record),
}


def load(path: str | os.PathLike[str], *, trust: bool = False) -> Any:
    """Read what any result's ``save`` wrote, as a result of the same class.

    Nothing in the file is run, and R is not started.

    Parameters
    ----------
    path
        The file.
    trust
        Predicting from a regression evaluates its formula on the new data. Unless ``trust`` is
        true, a formula that uses anything but arithmetic and common transforms is refused.

    Raises
    ------
    DataError
        If the file is not a saved result, is damaged, or is from a later version of the format.

    Examples
    --------
    >>> path = getfixture("tmp_path") / "fit.json"
    >>> pybsr.fit([1.2, 1.9, 2.3, 3.1, 4.4, 7.5]).save(path)
    >>> round(float(pybsr.load(path).params["beta"]), 4)
    2.8717
    """
    form, record, engine = read_record(path)
    if record.get("design") is not None:
        record["design"]["untrusted"] = not trust
    return _MAKERS[form.noun](record, engine)
