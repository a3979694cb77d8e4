"""Answers averaged over families."""

from pybsr._average.averaging import average
from pybsr._average.result import Average

__all__ = ["Average", "average"]
