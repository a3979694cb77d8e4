"""The ranking of families."""

from pybsr._compare.ranking import compare

__all__ = ["compare"]
