"""Birnbaum-Saunders and log-symmetric models for positive, skewed data, estimated in R."""

from __future__ import annotations

import importlib as _importlib
import typing as _typing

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

if _typing.TYPE_CHECKING:
    from pybsr import plots, priors, reference
    from pybsr._add_family import add_family
    from pybsr._anova import Anova, anova, anova_many, anova_power, anova_sample_size
    from pybsr._average import Average, average
    from pybsr._bayes import Posterior, bayes
    from pybsr._files import read
    from pybsr._fit_many import fit_many
    from pybsr._load import load
    from pybsr._lr_test import LRTest, lr_test
    from pybsr._matrix import (
        MatrixDistribution,
        MatrixFit,
        MatrixTest,
        compare_matrix,
        fit_matrix,
        matrix_distribution,
        matrix_test,
    )
    from pybsr._report import report
    from pybsr._reproduce import Reproduction, reproduce
    from pybsr._simulate import simulate

__all__ = [
    "Anova",
    "Average",
    "DataError",
    "DataWarning",
    "DatasetUnavailableError",
    "Distribution",
    "EngineError",
    "EngineWarning",
    "Fit",
    "FitWarning",
    "LRTest",
    "MatrixDistribution",
    "MatrixFit",
    "MatrixTest",
    "MissingPackageError",
    "Posterior",
    "PybsrWarning",
    "RError",
    "Reproduction",
    "add_family",
    "anova",
    "anova_many",
    "anova_power",
    "anova_sample_size",
    "average",
    "bayes",
    "compare",
    "compare_matrix",
    "convert_skew",
    "datasets",
    "distribution",
    "families",
    "fit",
    "fit_many",
    "fit_matrix",
    "load",
    "lr_test",
    "matrix_distribution",
    "matrix_test",
    "plots",
    "priors",
    "read",
    "reference",
    "report",
    "reproduce",
    "simulate",
]

# Imported on first use, so that a first fit does not wait for SciPy or matplotlib.
_LAZY = {
    "_add_family": ["add_family"],
    "_anova": ["Anova", "anova", "anova_many", "anova_power", "anova_sample_size"],
    "_average": ["Average", "average"],
    "_bayes": ["Posterior", "bayes"],
    "_files": ["read"],
    "_fit_many": ["fit_many"],
    "_load": ["load"],
    "_lr_test": ["LRTest", "lr_test"],
    "_matrix": [
        "MatrixDistribution",
        "MatrixFit",
        "MatrixTest",
        "compare_matrix",
        "fit_matrix",
        "matrix_distribution",
        "matrix_test",
    ],
    "_report": ["report"],
    "_reproduce": ["Reproduction", "reproduce"],
    "_simulate": ["simulate"],
}


def __getattr__(name: str) -> _typing.Any:
    if name in ("plots", "priors", "reference"):
        return _importlib.import_module(f"pybsr.{name}")
    if name == "__version__":
        return _importlib.import_module("importlib.metadata").version("pybsr")
    for module, names in _LAZY.items():
        if name in names:
            return getattr(_importlib.import_module(f"pybsr.{module}"), name)
    raise AttributeError(f"module 'pybsr' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
