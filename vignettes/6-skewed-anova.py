# %% [markdown]
# # ANOVA with skewed errors
#
# Four resellers list prices for Barolo wine (Azzalini). Do some charge more than others for a
# standard bottle? Each list has a floor and a few famous labels far above it, so even the log
# prices are skewed. The ANOVA of Celik et al. (2015) allows for that with skew-normal errors.
#
# The data are not included. To get them, run `install.packages("sn")` in R, or put `barolo.csv` in
# the folder that `PYBSR_DATA` names.
#
# ## Are the errors skewed?

# %%
import matplotlib.pyplot as plt
import numpy as np

import pybsr

bottles = pybsr.datasets.load("barolo").query("volume == 75")
normal = pybsr.anova("log(price) ~ reseller", bottles, skew=0)
skewed = pybsr.anova("log(price) ~ reseller", bottles)
print(skewed.summary())

# %% alt="Residual QQ plots under normal and skew-normal errors, and the profile of the skew"
_, (left, right) = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained")
skewed.plot("qq", values=[0, round(skewed.skew, 1)], ax=left)
skewed.plot("profile", values=np.linspace(-1, 6, 36), ax=right)
plt.show()

# %% [markdown]
# With `skew=0` this is the classical ANOVA, and its residuals bend away from the line. Left free,
# the skew is 2.4, and its likelihood rules out 0. `mu` and the locations are not means when the
# errors are skewed, but a difference between two groups is the same for both.
#
# ## Who differs from whom?
#
# A contrast is the second group less the first, so its exponential is a ratio of prices. The
# intervals are Tukey's, and hold for all six pairs at once.

# %% alt="Log prices by reseller, with the fitted means"
pairs = skewed.contrasts().set_index(["first", "second"])
ratios = np.exp(pairs[["estimate", "lower", "upper"]]).round(2)
print(ratios.assign(pvalue=pairs["pvalue"].round(3)))

skewed.plot("means")
plt.show()

# %% [markdown]
# ## What did the skew buy?
#
# It gives less weight to the long upper tail, where prices say little about a list's level.

# %%
shrinkage = (skewed.contrasts()["se"] / normal.contrasts()["se"]).mean()
print(f"standard errors, skewed over normal: {shrinkage:.2f}")

plan = {"effects": [0, 0, 0, np.log(1.25)], "sigma": skewed.sigma, "skew": 2.4, "replicates": 2000}
for method in ["ls", "ml"]:
    print(f"power of {method}: {pybsr.anova_power(n=40, method=method, **plan):.2f}")

# %% [markdown]
# The last two figures are the power to find one reseller who is 25% dearer than three others, from
# 40 bottles each, by least squares and by maximum likelihood.
#
# ## Conclusion
#
# The resellers differ. B lists prices about 1.8 times those of A and D, which cannot be told apart,
# and C lies between. Allowing for the skew cuts the standard errors by 8%, as nearly a fifth more
# bottles would. The lists hold different wines and vintages, so this compares the lists, and not
# the price of one wine.
#
# With a few observations in each group, the skew is poorly known and is better given than
# estimated. [The ANOVA page](../docs/anova.md) shows that case.
#
# ## In R
#
# ```r
# bottles <- subset(load_dataset("barolo"), volume == 75)
# skewed <- skew_anova(log(price) ~ reseller, bottles)
# summary(skewed)
# plot(skewed, "qq", values = c(0, 2.4))
# plot(skewed, "profile")
# anova_contrasts(skewed)
# plot(skewed, "means")
# anova_power(c(0, 0, 0, log(1.25)), n = 40, sigma = skewed$sigma, skew = 2.4, replicates = 2000)
# ```
