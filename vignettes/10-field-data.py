# %% [markdown]
# # Field data, from a file to a forecast
#
# A maker has sold 3,000 pumps over two years, and some have come back. How many more will fail in
# the next year?
#
# The file is simulated, so that the forecast can be checked: 8% of the pumps have a faulty seal
# that wears out, and the others do not fail. Each row is a pump, with its days in service so far.

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import pybsr

generator = np.random.default_rng(1)
watched = generator.integers(1, 731, 3000)
faulty = generator.random(3000) < 0.08
life = np.where(faulty, np.ceil(200 * generator.weibull(2, 3000)), np.inf)
status = np.where(life <= watched, "failed", "running")
pd.DataFrame({"days": np.minimum(life, watched), "status": status}).to_csv("pumps.csv", index=False)

pumps = pybsr.read("pumps.csv")
print(pd.DataFrame(pumps.attrs["roles"]))

# %% [markdown]
# ## Do all the pumps fail in the end?
#
# A plain family says that they do. `+cure` adds a share that never fail, and a mixture adds a
# second population that fails later.

# %%
families = ["weibull", "lognormal", "weibull+cure", "lognormal+cure", "weibull+weibull"]
print(pybsr.compare(pumps, families)[["n_params", "delta_aic", "status"]].round(1))

plain, cure = pybsr.fit(pumps, "lognormal"), pybsr.fit(pumps, "weibull+cure")
print(pybsr.lr_test(pybsr.fit(pumps, "weibull"), cure))
print(cure.confint().round(3))

# %% alt="The share failed levels off near 8%, as the cure model does and the lognormal does not"
cure.plot("cdf", others=plain)
plt.show()

# %% [markdown]
# The failures level off, and only the cure models follow them. The follow-up is long enough to see
# the plateau; if it were not, the status would be `boundary`.
#
# ## Which pumps are still at risk?
#
# The longer a pump has run, the less likely it is to have the faulty seal.

# %%
running = pumps["status"] == "running"
at_risk = cure.membership()["component_1"][running]
print(at_risk.groupby(pd.cut(pumps["days"][running], [0, 100, 200, 400, 730])).mean().round(3))

# %% [markdown]
# ## The forecast
#
# Each survivor is taken at its own age. Averaging over the cure models adds the doubt about which
# law the faulty seals follow.

# %%
average = pybsr.average(pumps, ["weibull+cure", "lognormal+cure", "gamma+cure"])
models = {"lognormal": plain, "weibull+cure": cure, "average of cures": average}
print(pd.DataFrame({name: one.forecast(365).iloc[0] for name, one in models.items()}).T.round())
print("In the simulation:", np.sum((life > watched) & (life <= watched + 365)))

# %% [markdown]
# ## Conclusion
#
# The cure models' intervals hold the number that do fail. The plain lognormal forecasts more than
# twice as many, since it takes every old pump to be still at risk. No data can show that the sound
# pumps will outlast the two years for which they were watched, so a forecast far beyond that
# rests on what is known of their design.
#
# `pybsr compare pumps.csv --forecast 365 --report pumps.html` finds the cure by itself.
# [Field data](../docs/field-data.md) has its rules, and covers thresholds, zeros and truncation.
#
# ## In R
#
# ```r
# set.seed(1)
# watched <- sample(730, 3000, replace = TRUE)
# life <- ifelse(runif(3000) < 0.08, ceiling(rweibull(3000, 2, 200)), Inf)
# pumps <- data.frame(days = pmin(life, watched), failed = life <= watched)
#
# compare("days", c("lognormal", "weibull+cure"), data = pumps, event = "failed")
# cure <- fit("days", "weibull+cure", data = pumps, event = "failed")
# plot(cure, "cdf")
# head(membership(cure))
# forecast(cure, 365)
# ```
