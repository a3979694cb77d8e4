# %% [markdown]
# # A censored, accelerated life test, down to a B10 life
#
# The insulation of an electric motor is to work at 130 °C. A test at that temperature would take
# years, so ten motors were run at each of four higher ones, and the test ended with most of them
# still running. What is the B10 life at 130 °C, the age by which 10% fail?
#
# The data are `imotor` in R's `survival` package, which comes with most installations of R. If
# yours lacks it, run `install.packages("survival")` in R.

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import pybsr

motors = pybsr.datasets.load("motor_insulation")
print(motors.groupby("celsius")["failed"].agg(tested="size", failed="sum"))

# %% [markdown]
# No motor failed at 150 °C. Those ten still count, since each is known to have outlived the test.
#
# ## Life against temperature
#
# By Arrhenius's law, log life is linear in 1/(kT), with T in kelvin and k Boltzmann's constant. The
# slope is the activation energy, in electronvolts. `event` marks the failures.

# %%
arrhenius = "hours ~ I(11605 / (celsius + 273.15))"
test = {"data": motors, "event": "failed"}
families = ["weibull", "log_logistic", "lognormal", "bs"]
print(pybsr.compare(arrhenius, families, **test)[["aic", "delta_aic", "status"]].round(1))

fits = {family: pybsr.fit(arrhenius, family, **test) for family in families}
weibull = fits["weibull"]
print("", weibull.summary(), sep="\n")

# %% alt="Life against temperature with the median and B10 lines, and a Weibull probability plot"
_, (left, right) = plt.subplots(1, 2, figsize=(9, 3.6), layout="constrained")
weibull.plot("life_stress", data=motors, ax=left)
weibull.plot("probability", ax=right)
plt.show()

# %% [markdown]
# The Weibull leads, with an activation energy of 0.84 eV. The probability plot moves every motor to
# one temperature. The earliest failures lie above its line, so do not trust it far below 10%.
#
# ## Check what the extrapolation rests on
#
# It assumes that the shape is the same at every temperature, and that the line is straight.

# %%
wider = {
    "the shape varies": pybsr.fit(arrhenius, "weibull", spread="~ celsius", **test),
    "the line bends": pybsr.fit(f"{arrhenius} + celsius", "weibull", **test),
}
for doubt, fit in wider.items():
    print(f"{doubt}: p = {pybsr.lr_test(weibull, fit).pvalue:.2f}")

# %% [markdown]
# Nothing suggests that the shape varies. There is a hint of a bend, as when the hottest test sets
# off another way of failing, so try leaving that test out too.
#
# ## The B10 life

# %%
fits["weibull, without 220 °C"] = pybsr.fit(
    arrhenius, "weibull", data=motors.query("celsius < 220"), event="failed"
)
models = {"average": pybsr.average(arrhenius, **test), **fits}
b10 = {name: one.quantile(0.1, newdata={"celsius": [130]}).iloc[0] for name, one in models.items()}
print(pd.DataFrame(b10).T.round(-2).astype(int))

# %% [markdown]
# Averaged over families, the B10 life at 130 °C is about 22,000 hours, with a 95% interval of
# 12,000 to 41,000. The choice of family hardly moves the estimate. The choice of data does: without
# the hottest test it is far longer and much less certain. The figure from all the data is the
# cautious one. No interval covers the risk that Arrhenius's law fails between 150 °C and 130 °C.
#
# ## A fatigue limit, and batches
#
# Under a cyclic load, life may grow without bound as the stress falls to a fatigue limit, and
# specimens from one batch of material tend to be alike. These data are simulated with a limit of
# 220 MPa and a batch SD of 0.3: twelve batches at five stresses, stopped at 6,000 kilocycles.

# %%
rng = np.random.default_rng(4)
coupons = pd.DataFrame({"mpa": [260, 280, 310, 350, 400] * 24, "batch": np.repeat(range(12), 10)})
median = np.exp(19.5 - 3 * np.log(coupons["mpa"] - 220) + rng.normal(0, 0.3, 12)[coupons["batch"]])
life = median * pybsr.distribution("bs", alpha=0.3, beta=1).rvs(120, random_state=4)
coupons = coupons.assign(kilocycles=life.clip(upper=6000), failed=life < 6000)

curve = "kilocycles ~ log(mpa - limit)"
fatigue = {"data": coupons, "event": "failed", "unknowns": {"limit": 150}}
pooled = pybsr.fit(curve, "bs", **fatigue)
batches = pybsr.fit(f"{curve} + (1 | batch)", "bs", **fatigue)
print(pybsr.lr_test(pooled, batches))
print(batches.confint(names=["limit", "sd:batch"]).join(batches.params).round(2))

# %% alt="The S–N curve with the median and B10 lives, and the fatigue limit with its interval"
batches.plot("life_stress")
plt.show()

# %% [markdown]
# The batches differ, and the profile intervals hold both true values. A prediction says whether it
# is for a batch that was tested or for a new one, whose B10 life allows for the scatter between
# batches.

# %%
best = batches.batch_effects()["effect"].idxmax()
print(batches.predict({"mpa": [270, 270], "batch": [best, "next"]}, p=0.1).round(0))

# %% [markdown]
# [Regression](../docs/regression.md) has the other terms, and [Censoring](../docs/lifetimes.md)
# covers inspections, late entry and counts.
#
# ## In R
#
# ```r
# motors <- load_dataset("motor_insulation")
# arrhenius <- hours ~ I(11605 / (celsius + 273.15))
# families <- c("weibull", "log_logistic", "lognormal", "bs")
# compare(arrhenius, families, data = motors, event = "failed")
#
# weibull <- fit(arrhenius, "weibull", data = motors, event = "failed")
# summary(weibull)
# plot(weibull, "life_stress")
# plot(weibull, "probability")
# lr_test(weibull, fit(arrhenius, "weibull", data = motors, event = "failed", spread = ~celsius))
# answer <- average(arrhenius, data = motors, event = "failed")
# quantile(answer, 0.1, newdata = data.frame(celsius = 130))
#
# set.seed(4)
# coupons <- data.frame(mpa = c(260, 280, 310, 350, 400), batch = rep(1:12, each = 10))
# scatter <- rnorm(12, sd = 0.3)[coupons$batch] + rnorm(120, sd = 0.3)
# coupons$life <- exp(19.5 - 3 * log(coupons$mpa - 220) + scatter)
# batches <- fit(life ~ log(mpa - limit) + (1 | batch), data = coupons, unknowns = c(limit = 150))
# plot(batches, "life_stress")
# predict(batches, data.frame(mpa = 270, batch = c(1, NA)), p = 0.1)
# ```
