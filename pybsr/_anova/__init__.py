"""One-way analysis of variance with skew-normal errors."""

from pybsr._anova.fitting import anova, anova_many
from pybsr._anova.planning import anova_power, anova_sample_size
from pybsr._anova.result import Anova

__all__ = ["Anova", "anova", "anova_many", "anova_power", "anova_sample_size"]
