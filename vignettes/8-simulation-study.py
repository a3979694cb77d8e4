# %% [markdown]
# # A simulation study of your own, on one core or a cluster
#
# The carbon fibres of Nichols and Padgett (2006) fit a Weibull law well. How many fibres must the
# next test break to find their 1% point with a root mean squared error (RMSE) of 0.1 GPa? And what
# would it cost to fit the wrong family, or none? Take the fit as the truth, and simulate.
#
# ## Describe the study
#
# Scenarios are crossed from their values. An estimator is a family's name, or an R function that
# returns named numbers. `q0.01` is the name of the 1% point.

# %%
import tempfile

import matplotlib.pyplot as plt

import pybsr

truth = pybsr.fit(pybsr.datasets.load("carbon_fibres")["stress"], "weibull")
design = {
    "scenarios": {"n": [25, 50, 100, 200, 400], **truth.params},
    "generator": "weibull",
    "estimators": {
        "weibull": "weibull",
        "bs": "bs",
        "no model": "function(data, scenario) c(q0.01 = quantile(data, 0.01, names = FALSE))",
    },
    "quantiles": [0.01],
    "seed": 1,
}
study = pybsr.simulate(**design, replicates=300)
errors = study.query("target == 'q0.01'")
print(
    errors.set_index(["method", "n"])[["bias", "bias_mcse", "rmse", "rmse_mcse"]]
    .sort_index()
    .round(3)
)

# %% [markdown]
# Each `_mcse` is a Monte Carlo standard error. It says whether a difference is real, or needs more
# replicates.

# %% alt="Root mean squared error against sample size for three estimators"
_, ax = plt.subplots(figsize=(6, 3.4), layout="constrained")
for method, rows in errors.groupby("method"):
    ax.errorbar(rows["n"], rows["rmse"], 2 * rows["rmse_mcse"], marker="o", label=method)
ax.axhline(0.1, color="black", linestyle=":")
ax.set(xscale="log", xlabel="fibres tested", ylabel="RMSE of the 1% point, GPa", ylim=0)
ax.set_xticks(design["scenarios"]["n"], design["scenarios"]["n"])
ax.minorticks_off()
ax.legend()
plt.show()

# %% [markdown]
# ## Scale it out
#
# A seed gives the same table on any number of workers. With a `checkpoint`, finished blocks are
# kept, so a study that was stopped resumes, and a finished one can be extended. Here two workers
# run 100 replicates, and one process adds the rest. Workers need R's `future.apply` package.

# %%
with tempfile.TemporaryDirectory() as folder:
    pybsr.simulate(**design, replicates=100, workers=2, checkpoint=folder)
    extended = pybsr.simulate(**design, replicates=300, checkpoint=folder)
print("the same table:", extended.equals(study))

# %% [markdown]
# For a cluster, replace `workers` with a `plan` of R's `future` package. These two are not run
# here.
#
# | Where | `plan=` |
# |---|---|
# | Machines over SSH | `"future::tweak(future::cluster, workers = c('n1', 'n2'))"` |
# | Slurm | `"future::tweak(future.batchtools::batchtools_slurm, template = 'slurm.tmpl')"` |
#
# ## Conclusion
#
# If the strengths are Weibull, about 100 fibres are enough. With no model, 400 still fall short.
# The wrong family never gets there: `bs` puts the 1% point about 0.3 GPa too high, and more fibres
# barely reduce that bias.
#
# [Simulation studies](../docs/simulation.md) covers censoring, outliers, tests and your own
# generators.
#
# ## In R
#
# ```r
# truth <- coef(fit(load_dataset("carbon_fibres")$stress, "weibull"))
# study <- simulate_study(
#   expand.grid(n = c(25, 50, 100, 200, 400), shape = truth[["shape"]], scale = truth[["scale"]]),
#   "weibull",
#   list(
#     weibull = "weibull",
#     bs = "bs",
#     "no model" = function(data, scenario) c(q0.01 = quantile(data, 0.01, names = FALSE))
#   ),
#   quantiles = 0.01, replicates = 300, seed = 1
# )
# subset(study, target == "q0.01", c(n, method, bias, bias_mcse, rmse, rmse_mcse))
# ```
