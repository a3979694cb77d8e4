# %% [markdown]
# # Which distribution fits?
#
# Nichols and Padgett (2006) report the breaking stress of 66 carbon fibres. A designer wants the
# stress that nine fibres in ten survive, and the one that 99 in 100 do. Both lie in the lower tail,
# where the data are thin and the choice of distribution matters most.
#
# ## Rank the families

# %%
import matplotlib.pyplot as plt
import pandas as pd

import pybsr

stress = pybsr.datasets.load("carbon_fibres")["stress"]
ranking = pybsr.compare(stress)
print(ranking[["n_params", "aic", "delta_aic", "weight", "bic", "status"]].round(2))

# %% [markdown]
# A family within about 4 of the best AIC is plausible. Three are: the skew-Laplace
# Birnbaum-Saunders (`slap_bs`), the Weibull, and the generalised gamma, which contains the Weibull.
# BIC charges more for a parameter, and puts the Weibull first by a small margin. The plain
# Birnbaum-Saunders (`bs`) is last. `ebs` ends on a `boundary`, where it has become the lognormal.

# %% alt="Carbon-fibre strengths with three fitted densities, and on probability paper"
fits = {family: pybsr.fit(stress, family) for family in ["slap_bs", "weibull", "bs"]}
best = fits["slap_bs"]

_, (left, right) = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained")
best.plot("density", others=[fits["weibull"], fits["bs"]], ax=left).set_xlabel("stress, GPa")
best.plot("probability", ax=right).set_xlabel("stress, GPa")
plt.show()

# %% [markdown]
# The data have a long lower tail, which `bs` cannot follow. On the probability paper of `slap_bs`
# they lie along the line, although the weakest fibre is weaker than the line expects.
#
# ## Is the best any good?
#
# A ranking only compares. `gof` tests each family against the data, by refitting it to samples
# drawn from the fit.

# %%
pvalues = {family: fit.gof(replicates=99, seed=1)["pvalue"] for family, fit in fits.items()}
print(pd.DataFrame(pvalues))

# %% [markdown]
# `bs` is rejected with the smallest p-value that 99 replicates allow. The other two pass.
#
# ## Read off the quantiles
#
# One family's interval takes that family as given, although the same data chose it. `average`
# weighs the families by the evidence for each, and its interval includes the doubt between them.

# %%
answer = pybsr.average(stress)
print(answer.weights.head(4).round(2), end="\n\n")
models = {"average": answer, **fits}
print(pd.concat({name: one.quantile([0.01, 0.1]) for name, one in models.items()}).round(2))

# %% [markdown]
# ## Conclusion
#
# Nine fibres in ten survive 1.6 GPa (95% interval 1.3 to 1.8), and 99 in 100 survive 0.8 GPa (0.5
# to 1.0). The data cannot choose between `slap_bs` and the Weibull, and the average draws on both.
# Fitting `bs` unchecked would have put the 1% point higher, on the unsafe side, and with a narrower
# interval.
#
# For data of your own, `pybsr compare FILE --report FILE.html` takes these steps from the
# [command line](../docs/command-line.md). [Fitting and ranking](../docs/fitting.md) explains each
# column and status.
#
# ## In R
#
# ```r
# stress <- load_dataset("carbon_fibres")$stress
# compare(stress)
#
# best <- fit(stress, "slap_bs")
# plot(best, others = list(fit(stress, "weibull"), fit(stress, "bs")))
# plot(best, "probability")
# gof(best, replicates = 99, seed = 1)
# quantile(average(stress), c(0.01, 0.1))
# ```
