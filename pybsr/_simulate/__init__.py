"""Simulation studies."""

from pybsr._simulate.simulating import simulate

__all__ = ["simulate"]
