"""The verb that reads a saved fit or average."""

from __future__ import annotations

import os

from pybsr._average import Average
from pybsr._fit import Fit
from pybsr._results.saving import AVERAGE, read_record


def load(path: str | os.PathLike[str], *, trust: bool = False) -> Fit | Average:
    """Read what :meth:`Fit.save` or :meth:`Average.save` wrote.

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
    if record["design"] is not None:
        record["design"]["untrusted"] = not trust
    return (Average if form is AVERAGE else Fit)(record, engine)
