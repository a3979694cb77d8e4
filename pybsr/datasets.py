"""The papers' data sets."""

from __future__ import annotations

import os

import pandas as pd

from pybsr import bridge
from pybsr._inputs.values import as_folder

__all__ = ["available", "load"]


def _folder() -> str:
    # Read here and passed on: a running R does not see later changes to the environment.
    return as_folder(os.environ.get("PYBSR_DATA") or None) or ""


def load(name: str) -> pd.DataFrame:
    """Load a data set.

    ``carbon_fibres``, ``etch_rate`` and ``digit3`` are included. Each of the others is read from
    ``NAME.csv`` in the folder that ``PYBSR_DATA`` names, or else from the R package that
    publishes it.

    Raises
    ------
    DatasetUnavailableError
        If it is in neither place. The message says what to install.

    Examples
    --------
    >>> pybsr.datasets.load("carbon_fibres").shape
    (66, 1)
    """
    frame = pd.DataFrame(bridge.call("load_dataset", name=name, folder=_folder()))
    return frame.astype(dict.fromkeys(frame.select_dtypes("int32").columns, "int64"))


def available() -> pd.DataFrame:
    """Each data set, whether it can be loaded here, and if not how to get it.

    Examples
    --------
    >>> bool(pybsr.datasets.available().loc["digit3", "available"])
    True
    """
    return pd.DataFrame(bridge.call("list_datasets", folder=_folder())).set_index("name")
