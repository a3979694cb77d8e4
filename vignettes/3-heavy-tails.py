# %% [markdown]
# # Heavy tails, two modes and robust fits
#
# Vanegas and Paula (2016) model the GDP per head of 190 economies in 2010, from the World Bank.
# Does the world split into a poor group and a rich one? And would one mistyped figure change the
# answer?
#
# The data are not included. To get them, run `install.packages("ssym")` in R, or put `gdp.csv` in
# the folder that `PYBSR_DATA` names.
#
# ## The shape of the data

# %%
import matplotlib.pyplot as plt
import pandas as pd

import pybsr

gdp = pybsr.datasets.load("gdp")["gdp2010"].rename("GDP per head")
ranking = pybsr.compare(gdp, ["lognormal", "log_t", "bs", "ebs", "gamma", "weibull"])
print(ranking[["aic", "delta_aic", "upsilon", "status"]].round(3))

# %% [markdown]
# Incomes have a heavy tail, but their logarithms do not: `log_t` runs to its `boundary`, the
# lognormal. The two leaders have lighter tails than that. They are the Birnbaum-Saunders and its
# extension `ebs`, under which the log of the data has two modes when `zeta` is over 2.

# %% alt="The density of log GDP per head with two fits, and the profile likelihood of zeta"
ebs = pybsr.fit(gdp, "ebs")
print(pd.concat([ebs.params, ebs.confint()], axis=1).round(2))
print("modes in dollars:", ebs.distribution.modes().round())

_, (left, right) = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained")
ebs.plot("density", others=[pybsr.fit(gdp, "lognormal")], ax=left)
ebs.plot("profile", name="zeta", ax=right)
plt.show()

# %% [markdown]
# The estimate of `zeta` is 2.2, so on a log scale the fit has two modes, but the dip between them
# is barely visible and the interval reaches well below 2. Modes also depend on the scale: in
# dollars the same fit has one, at 500.
#
# ## One wrong figure
#
# Multiply one middling value by 1,000, as a slip of units would. Then refit the leader, `bs`, and
# `bs_t`, which has Student's t in place of the normal kernel, here on 4 degrees of freedom.

# %%
slip = gdp.sort_values().index[len(gdp) // 2]
spoilt = gdp.copy()
spoilt[slip] *= 1000

samples = {"clean": gdp, "spoilt": spoilt}
fits = {
    (family, name): pybsr.fit(x, family, fixed=fixed)
    for family, fixed in [("bs", None), ("bs_t", {"nu": 4})]
    for name, x in samples.items()
}
shares = [0.05, 0.5, 0.95]
print(
    pd.DataFrame({key: fit.distribution.ppf(shares) for key, fit in fits.items()}, shares).round()
)

# %% [markdown]
# The table holds each fit's quantiles. One value in 190 doubles the median of `bs`, and nearly
# quadruples its 95% point. Those of `bs_t` move by 3% and 6%. Its weights show why, and point to
# the culprit.

# %% alt="Robustness weights against GDP per head, with the wrong value near zero"
weights = pd.Series(fits["bs_t", "spoilt"].robustness_weights(), spoilt.index)
print("the lowest weight is the slip's:", weights.idxmin() == slip)

_, ax = plt.subplots(figsize=(6, 3), layout="constrained")
ax.semilogx(spoilt, weights, ".")
ax.semilogx(spoilt[slip], weights[slip], "o", label="the wrong figure")
ax.set(xlabel="GDP per head", ylabel="weight")
ax.legend()
plt.show()

# %% [markdown]
# ## Conclusion
#
# Log GDP per head is clearly flatter than a normal law, by 15 in AIC, but these data do not show
# two separate groups. Light tails make a fit fragile. Where a figure may be
# wrong, fit a t kernel too, and look at the rows with the lowest weights. [Fitting and
# ranking](../docs/fitting.md#υ-and-robust-fits) defines the weights and `upsilon`.
#
# ## In R
#
# ```r
# gdp <- load_dataset("gdp")$gdp2010
# compare(gdp, c("lognormal", "log_t", "bs", "ebs", "gamma", "weibull"))
#
# ebs <- fit(gdp, "ebs")
# confint(ebs)
# plot(ebs, others = list(fit(gdp, "lognormal")))
# plot(ebs, "profile", name = "zeta")
#
# slip <- order(gdp)[96]
# spoilt <- replace(gdp, slip, 1000 * gdp[slip])
# robust <- fit(spoilt, "bs_t", fixed = c(nu = 4))
# quantile(robust, c(0.05, 0.5, 0.95), method = "wald")
# plot(spoilt, robustness_weights(robust), log = "x")
# ```
