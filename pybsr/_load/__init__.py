"""Saved results."""

from pybsr._load.loading import load

__all__ = ["load"]
