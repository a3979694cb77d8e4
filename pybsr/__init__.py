"""Birnbaum-Saunders and log-symmetric models for positive, skewed data, estimated in R."""

import importlib as _importlib
import sys as _sys

import lazy_loader as _lazy_loader

from pybsr._fit import result as _result
from pybsr._results import display as _display

# __init__.pyi lists the public names. Each is imported on first use, so that a first fit does not
# wait for SciPy or matplotlib.
_find, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    if name == "__version__":
        return _importlib.import_module("importlib.metadata").version("pybsr")
    return globals().setdefault(name, _find(name))


# Plots are built on results, so a result cannot import them.
_display.Plotted._find_plot = staticmethod(lambda: _find("plots").plot)

# Pickles of version 0.1.0 name these modules.
_sys.modules.update({"pybsr._display": _display, "pybsr._result": _result})
