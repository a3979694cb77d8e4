"""Multivariate and matrix-variate models."""

from pybsr._matrix.distribution import MatrixDistribution, matrix_distribution
from pybsr._matrix.result import MatrixFit, MatrixTest
from pybsr._matrix.verbs import compare_matrix, fit_matrix, matrix_test

__all__ = [
    "MatrixDistribution",
    "MatrixFit",
    "MatrixTest",
    "compare_matrix",
    "fit_matrix",
    "matrix_distribution",
    "matrix_test",
]
