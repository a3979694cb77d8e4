"""Maximum-likelihood fits of one family."""

from pybsr._fit.fitting import fit
from pybsr._fit.many import fit_many
from pybsr._fit.result import Fit

__all__ = ["Fit", "fit", "fit_many"]
