# %% [markdown]
# # Adding a family
#
# The family that best fits the carbon fibres of Nichols and Padgett (2006), `slap_bs`, has a sharp
# peak. Do the data call for that peak, or only for its skew and its exponential tails? A kernel
# with the same tails and a smooth top would tell. The generalised logistic is one, and pybsr lacks
# it:
#
# `f(z) = a exp(-z) / (1 + exp(-z))^(a + 1)`, for a > 0.
#
# ## Declare it
#
# Give the log-density in R, the link, and each extra parameter's start and domain. The cdf,
# quantiles, draws, moments and scores are derived from it.

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import stats

import pybsr

family = pybsr.add_family(
    "bs_genlogistic",
    "function(z, a) log(a) - z + (a + 1) * plogis(z, log.p = TRUE)",
    link="bs",
    parameters={"a": {"start": 1, "lower": 0}},
)

# %% [markdown]
# `plogis(z, log.p = TRUE)` stays finite far into the tails, where `log(1 + exp(-z))` overflows.
#
# ## Check it
#
# pybsr checks the kernel when it is declared. Leave out the constant `log(a)`, and it says so:

# %%
try:
    pybsr.add_family(
        "careless",
        "function(z, a) -z + (a + 1) * plogis(z, log.p = TRUE)",
        link="bs",
        parameters={"a": {"start": 1, "lower": 0}},
    )
except ValueError as error:
    print(error)

# %% [markdown]
# It cannot know that you wrote the kernel you meant, so compare with something independent. SciPy
# has this kernel, and at a = 1 the family should be `bs_logistic`.

# %%
t = np.array([0.01, 0.5, 1, 2, 10])
law = pybsr.distribution(family, alpha=0.5, beta=1, a=0.3)
z = (np.sqrt(t) - 1 / np.sqrt(t)) / 0.5
print("the cdf is SciPy's:", np.allclose(law.logcdf(t), stats.genlogistic(0.3).logcdf(z)))

stress = pybsr.datasets.load("carbon_fibres")["stress"]
symmetric = pybsr.fit(stress, family, fixed={"a": 1})
print(
    "it nests bs_logistic:", np.isclose(symmetric.loglik, pybsr.fit(stress, "bs_logistic").loglik)
)

# %% [markdown]
# ## Use it like any other

# %%
families = [family, "slap_bs", "weibull", "bs_logistic"]
print(pybsr.compare(stress, families)[["loglik", "aic", "delta_aic", "status"]].round(2))

smooth, sharp = pybsr.fit(stress, family), pybsr.fit(stress, "slap_bs")
print(f"\nno skew (a = 1): p = {pybsr.lr_test(symmetric, smooth).pvalue:.4f}\n")
print(pd.concat({fit.family: fit.quantile([0.01, 0.1]) for fit in [smooth, sharp]}).round(2))

# %% alt="The new family's density beside that of slap_bs, and the profile likelihood of a"
_, (left, right) = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained")
smooth.plot("density", others=[sharp], ax=left)
smooth.plot("profile", name="a", ax=right)
plt.show()

# %% [markdown]
# ## Conclusion
#
# The skew is needed, and the sharp peak is not. The smooth kernel is only 2 behind in AIC, and
# gives nearly the same lower quantiles.
#
# An added family lasts until the process ends, so keep the call with your analysis.
# [Families](../docs/families.md#a-family-of-your-own) has the rules for a kernel. To build one into
# pybsr, with closed forms for speed, write a function `family_<name>` in `r_src/laws/`, as
# [the architecture](../docs/architecture.md) describes.
#
# ## In R
#
# ```r
# add_family(
#   "bs_genlogistic",
#   function(z, a) log(a) - z + (a + 1) * plogis(z, log.p = TRUE),
#   link = "bs",
#   parameters = list(a = list(start = 1, lower = 0))
# )
# stress <- load_dataset("carbon_fibres")$stress
# compare(stress, c("bs_genlogistic", "slap_bs", "weibull", "bs_logistic"))
#
# smooth <- fit(stress, "bs_genlogistic")
# lr_test(fit(stress, "bs_genlogistic", fixed = c(a = 1)), smooth)
# quantile(smooth, c(0.01, 0.1))
# plot(smooth, others = list(fit(stress, "slap_bs")))
# ```
