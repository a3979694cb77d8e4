"""A second opinion in NumPy and SciPy alone, written from the mathematics by other routes.

It checks the R estimators and never stands in for them.
"""

from pybsr.reference import matrix
from pybsr.reference.anova import anova
from pybsr.reference.average import average
from pybsr.reference.built import distribution
from pybsr.reference.fitting import Fit, fit
from pybsr.reference.laws import Distribution
from pybsr.reference.lifetimes import Predictor
from pybsr.reference.posterior import posterior
from pybsr.reference.regression import regression

__all__ = [
    "Distribution",
    "Fit",
    "Predictor",
    "anova",
    "average",
    "distribution",
    "fit",
    "matrix",
    "posterior",
    "regression",
]
