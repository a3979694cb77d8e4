"""Tests of nested fits."""

from pybsr._lr_test.testing import LRTest, lr_test, score_test, wald_test

__all__ = ["LRTest", "lr_test", "score_test", "wald_test"]
