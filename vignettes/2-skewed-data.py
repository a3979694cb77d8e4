# %% [markdown]
# # Skewed data, and why the centred parametrisation helps
#
# Chaves et al. (2019) study two samples that are more skewed than a Birnbaum-Saunders law allows:
# 307 teachers' ratings of their own efficacy (Kan, 2009), which pile up near the top of the scale,
# and 307 prices of Barolo wine (Azzalini), which trail off to the right. Which skewed family
# describes them, and what do its parameters mean?
#
# Neither data set is included. To get them, run `install.packages(c("EstCRM", "sn"))` in R, or put
# `selfeff.csv` and `barolo.csv` in the folder that `PYBSR_DATA` names.
#
# ## Fit with and without skew
#
# `snbs` has the usual skew-normal kernel, with slant `lambda`. `csnbs` centres that kernel to mean
# 0 and variance 1, and its `gamma` is the kernel's skewness.

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import pybsr

samples = {
    "rating": pybsr.datasets.load("selfeff")["Item4"].rename("rating"),
    "price": pybsr.datasets.load("barolo")["price"],
}
families = ["bs", "snbs", "csnbs", "slap_bs"]
fits = {name: {family: pybsr.fit(x, family) for family in families} for name, x in samples.items()}
print(
    pd.DataFrame({name: pybsr.compare(x, families)["aic"] for name, x in samples.items()}).round(1)
)

# %% alt="Histograms of the ratings and the prices, with three fitted densities"
_, axes = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained")
for ax, fit, bins in zip(axes, fits.values(), [25, 70], strict=True):
    fit["csnbs"].plot("density", others=[fit["slap_bs"], fit["bs"]], bins=bins, ax=ax)
axes[0].set_xlim(4, 11.5)
axes[1].set_xlim(0, 400)
plt.show()

# %% [markdown]
# Every skewed family beats `bs` by more than 25 in AIC. `csnbs` also beats `snbs` on both samples.
# They are different families, since centring the kernel is not the same as moving `beta`.
#
# ## Centring keeps the meaning of the parameters

# %%
for name, fit in fits.items():
    table = pd.DataFrame({family: fit[family].params for family in ["bs", "snbs", "csnbs"]})
    print(name, table.round(3).to_string(na_rep=""), sep="\n", end="\n\n")

# %% [markdown]
# Under `csnbs`, `alpha` and `beta` still describe the spread and the middle of the data, as they do
# under `bs`. Under `snbs`, `beta` slides towards the steep edge of the density: for the prices it
# falls from 92 to 31, and `alpha` nearly doubles to make up for it. So its estimate is tied to the
# skew's, and that of the centred `beta` is not:

# %%
for name, fit in fits.items():
    for family, skew in [("snbs", "lambda"), ("csnbs", "gamma")]:
        vcov, se = fit[family].vcov, fit[family].se
        correlation = vcov.loc["beta", skew] / (se["beta"] * se[skew])
        print(f"{name:6} {family:5}  correlation of beta and {skew:6} {correlation:5.2f}")

# %% [markdown]
# ## Centring gives a better-shaped likelihood
#
# In `snbs` a change of slant also moves the kernel, and `beta` can move it back. On the prices that
# gives the likelihood a second peak, with a skew of the wrong sign. An optimiser that starts from
# no skew climbs that one, which is why `fit` tries several starts. The profile of `gamma` rises
# steadily through 0.

# %% alt="Profile log-likelihoods of lambda and of gamma for the prices"
_, (left, right) = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained")
fits["price"]["snbs"].plot("profile", name="lambda", values=np.linspace(-2, 9, 45), ax=left)
fits["price"]["csnbs"].plot("profile", name="gamma", values=np.linspace(-0.6, 0.95, 32), ax=right)
plt.show()

# %%
print(
    pd.DataFrame({name: fit["csnbs"].confint().loc["gamma"] for name, fit in fits.items()}).round(3)
)

# %% [markdown]
# ## Conclusion
#
# Both samples need a skewed kernel, and the centred one gives a scale and a skew that can be read
# apart. For the prices, the kernel's skewness is 0.71 (95% interval 0.55 to 0.82).
#
# For the ratings it is -0.992, against the limit of -0.995 that any skew-normal law can reach. That
# is a sign that the kernel is too mild. The skew-Laplace `slap_bs`, with as many parameters, is
# ahead by over 100 in AIC there, and by 6 on the prices. Use it to describe these data. See
# [Families](../docs/families.md) for each definition.
#
# ## In R
#
# ```r
# rating <- load_dataset("selfeff")$Item4
# price <- load_dataset("barolo")$price
# families <- c("bs", "snbs", "csnbs", "slap_bs")
# compare(rating, families)
# compare(price, families)
#
# direct <- fit(price, "snbs")
# centred <- fit(price, "csnbs")
# plot(centred, others = list(fit(price, "slap_bs"), fit(price, "bs")))
# lapply(list(direct, centred), coef)
# lapply(list(direct, centred), function(fit) cov2cor(vcov(fit)))
# plot(direct, "profile", name = "lambda", values = seq(-2, 9, 0.25))
# confint(centred, "gamma")
# ```
