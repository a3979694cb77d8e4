"""The families, and their members."""

from pybsr._distribution.adding import add_family
from pybsr._distribution.law import Distribution, convert_skew, distribution, families

__all__ = ["Distribution", "add_family", "convert_skew", "distribution", "families"]
