"""Birnbaum-Saunders and log-symmetric models for positive, skewed data, estimated in R."""

from __future__ import annotations

import importlib
from typing import Any

from pybsr import datasets
from pybsr._compare import compare
from pybsr._distribution import Distribution, convert_skew, distribution, families
from pybsr._fit import fit
from pybsr._result import Fit
from pybsr.errors import (
    DataError,
    DatasetUnavailableError,
    DataWarning,
    EngineError,
    EngineWarning,
    FitWarning,
    MissingPackageError,
    PybsrWarning,
    RError,
)

__all__ = [
    "DataError",
    "DataWarning",
    "DatasetUnavailableError",
    "Distribution",
    "EngineError",
    "EngineWarning",
    "Fit",
    "FitWarning",
    "MissingPackageError",
    "PybsrWarning",
    "RError",
    "compare",
    "convert_skew",
    "datasets",
    "distribution",
    "families",
    "fit",
]


def __getattr__(name: str) -> Any:
    # SciPy and the package metadata are slow to import, and most programs need neither.
    if name == "reference":
        return importlib.import_module("pybsr.reference")
    if name == "__version__":
        return importlib.import_module("importlib.metadata").version("pybsr")
    raise AttributeError(f"module 'pybsr' has no attribute {name!r}")
