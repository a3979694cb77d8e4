"""Bayesian inference."""

from pybsr._bayes.posterior import Posterior
from pybsr._bayes.sampling import bayes

__all__ = ["Posterior", "bayes"]
