# %% [markdown]
# # The mean shape of a handwritten digit
#
# Dryden and Mardia (1998) give 13 landmarks on each of 30 handwritten 3s, so each specimen is a
# 13 × 2 matrix. What does the typical 3 look like, and which model should estimate it? Sánchez et
# al. (2015) propose matrix-variate Birnbaum-Saunders models, since the coordinates are positive.
#
# ## Rank the models

# %%
import matplotlib.pyplot as plt
import numpy as np

import pybsr

threes = pybsr.datasets.load("digit3")
ranking = pybsr.compare_matrix(threes, nu=[3, 8, 50])
print(ranking[["loglik", "n_params", "aic", "delta_aic", "bic"]].round(1))

# %% [markdown]
# The tails matter most: a t kernel on 3 degrees of freedom gains over 100 in AIC on the normal one,
# with either link. `bs_t(3)` has the highest likelihood, but spends 25 more parameters on a spread
# for each coordinate, so the elliptical `t(3)` comes first. The paper prefers `bs_t(3)`, because
# its criteria for that model use the exponent of a one-dimensional t.
#
# ## The mean shape

# %% alt="The 30 digits, with their mean shape under two models"
best = pybsr.fit_matrix(threes, "t", fixed={"nu": 3})
rival = pybsr.fit_matrix(threes, "bs_t", fixed={"nu": 3})

_, axes = plt.subplots(1, 2, figsize=(9, 4.2), layout="constrained")
best.plot(ax=axes[0])
rival.plot(ax=axes[1])
plt.show()

for name, shape in {"plain average": best.data.mean(axis=0), "bs_t(3)": rival.mean()}.items():
    gap = np.linalg.norm(shape - best.mean(), axis=1).mean()
    print(f"{name}: a landmark lies {gap:.1f} from that of t(3), on average")
print(f"standard error of a coordinate under t(3): {best.se['mu'].mean():.1f}")

# %% [markdown]
# The outlines agree. The mean under `bs_t(3)` lies further right, because that law is skewed to the
# right and its heavy tail pulls the mean with it.
#
# ## Position is not shape
#
# The models take the coordinates as they come, and these digits sit at different places on the
# page. Centre each one, and see how much of the variation was only position. Centred coordinates
# can be negative, which leaves the elliptical models.

# %% alt="The centred digits with their mean shape, and the one furthest from it"
centred = threes.copy()
centred[["x", "y"]] -= threes.groupby("specimen")[["x", "y"]].transform("mean")
shape = pybsr.fit_matrix(centred, "t", fixed={"nu": 3})
position = 1 - shape.data.var(axis=0).sum() / best.data.var(axis=0).sum()
print(f"variance due to position: {position:.0%}")

distances = np.linalg.norm(shape.data - shape.mean(), axis=(1, 2))
oddest = distances.argmax()
ratio = distances[oddest] / np.median(distances)
print(f"specimen {oddest + 1} is {ratio:.1f} times the median distance from the mean shape")

ax = shape.plot()
ax.plot(*shape.data[oddest].T, "--", color="#d55e00", label=f"specimen {oddest + 1}")
ax.legend()
plt.show()

# %% [markdown]
# ## Conclusion
#
# Estimate the typical 3 with a t kernel, which discounts the few unusual specimens. The
# Birnbaum-Saunders link does not repay its extra parameters here. Three fifths of the variation is
# position, so centre the specimens before asking about shape. Centring makes the coordinates
# dependent, and the models assume that they are uncorrelated, so take the centred fit as a
# description and do not rely on its standard errors.
#
# [Matrix-variate models](../docs/matrix.md) has the definitions, and a test between two groups.
#
# ## In R
#
# ```r
# threes <- load_dataset("digit3")
# compare_matrix(threes, nu = c(3, 8, 50))
#
# best <- fit_matrix(threes, "t", fixed = c(nu = 3))
# plot(best, others = list(fit_matrix(threes, "bs_t", fixed = c(nu = 3))))
# mean(best)
#
# centred <- transform(threes, x = x - ave(x, specimen), y = y - ave(y, specimen))
# plot(fit_matrix(centred, "t", fixed = c(nu = 3)))
# ```
