# %% [markdown]
# # A Bayesian analysis
#
# Suppose that a batch of carbon fibre is acceptable if under 5% of it breaks below 1 GPa. Given the
# 66 strengths of Nichols and Padgett (2006), how probable is it that this batch is acceptable? A
# posterior answers that directly.
#
# ## Sample the posterior

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import pybsr
from pybsr import priors

stress = pybsr.datasets.load("carbon_fibres")["stress"]
post = pybsr.bayes(stress, "slap_bs", seed=1)
print(post)

# %% alt="Traces and histograms of alpha, beta and lambda"
post.plot()
plt.show()

# %% [markdown]
# The chains overlap, R-hat is 1.00 and there are about 3,000 effective draws. Had they not mixed,
# `bayes` would have warned. The default priors are proper and wide.
#
# ## Check the model
#
# `check` compares the data with samples drawn from the posterior. A p-value near 0 or 1 marks a
# feature that the model misses.

# %%
posts = {"slap_bs": post} | {name: pybsr.bayes(stress, name, seed=1) for name in ["weibull", "bs"]}
print(pd.DataFrame({name: one.check(500, seed=1)["pvalue"] for name, one in posts.items()}))

# %% [markdown]
# `bs` cannot produce a fibre as weak as the weakest seen, which is the very tail in question, so
# drop it. The other two pass, and predict left-out fibres about equally well:

# %%
del posts["bs"]
print(pd.DataFrame({name: one.criteria for name, one in posts.items()}).round(1))

# %% [markdown]
# ## The answer, and whether the prior decides it
#
# Each draw is a distribution, and so gives a share of weak fibres. For contrast, add the posterior
# of a sceptic who expects little skew. Every eighth draw is enough for a probability to within
# 0.03.

# %% alt="The posterior of the share of fibres that break below 1 GPa, under three models"
sceptic = {"lambda": priors.normal(0, 0.2)}
posts["slap_bs, sceptic"] = pybsr.bayes(stress, "slap_bs", priors=sceptic, seed=1)

_, ax = plt.subplots(figsize=(6, 3.2), layout="constrained")
for name, one in posts.items():
    draws = one.draws.drop(columns=["chain", "draw"]).iloc[::8].to_dict("records")
    weak = np.array([pybsr.distribution(one.family, **draw).cdf(1) for draw in draws])
    print(f"{name:17} P(acceptable) = {np.mean(weak < 0.05):.2f}")
    ax.hist(100 * weak, np.arange(0, 10.1, 0.5), density=True, histtype="step", label=name)
ax.axvline(5, color="black", linestyle=":")
ax.set(xlabel="% of fibres that break below 1 GPa", ylabel="posterior density")
ax.legend()
plt.show()

# %% [markdown]
# For the share itself and its interval, `predict` uses every draw in one call.

# %%
print(post.predict(kind="cdf", times=[1]).round(3))

# %% [markdown]
# ## Conclusion
#
# About 3% of the fibres break below 1 GPa (95% interval 1% to 7%). The batch is probably
# acceptable: the probability is about 0.85 under `slap_bs`, and over 0.95 under the Weibull or the
# sceptic's prior. Whether it passes at 95% depends on that choice, so a buyer who needs 95% should
# test more fibres.
#
# [Bayesian inference](../docs/bayes.md) lists the priors, the samplers and the warnings.
#
# ## In R
#
# ```r
# stress <- load_dataset("carbon_fibres")$stress
# post <- bayes(stress, "slap_bs", seed = 1)
# post
# plot(post)
# bayes_check(post, 500, seed = 1)
# bayes_criteria(post)
#
# sceptic <- bayes(stress, "slap_bs", priors = list(lambda = prior_normal(0, 0.2)), seed = 1)
# draws <- post$draws[seq(1, 4000, 8), c("alpha", "beta", "lambda")]
# weak <- apply(draws, 1, function(draw) do.call(distribution, c("slap_bs", as.list(draw)))$cdf(1))
# mean(weak < 0.05)
# predict(post, kind = "cdf", times = 1)
# ```
