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


_LAZY = {
    "_add_family": "add_family",
    "_anova": "Anova anova anova_power anova_sample_size anova_many",
    "_bayes": "Posterior bayes",
    "_fit_many": "fit_many",
    "_matrix": "MatrixFit MatrixDistribution compare_matrix fit_matrix matrix_distribution matrix_test",
    "_files": "read",
    "_lr_test": "lr_test",
    "_report": "report",
    "_reproduce": "reproduce",
    "_saving": "load",
    "_simulate": "simulate",
}


def __getattr__(name: str) -> Any:
    # SciPy, matplotlib and the package metadata are slow to import, and most programs need none.
    if name in ("reference", "plots", "priors"):
        return importlib.import_module(f"pybsr.{name}")
    if name == "__version__":
        return importlib.import_module("importlib.metadata").version("pybsr")
    for module, names in _LAZY.items():
        if name in names.split():
            return getattr(importlib.import_module(f"pybsr.{module}"), name)
    raise AttributeError(f"module 'pybsr' has no attribute {name!r}")
