# How well the matrix-variate tests hold their level, and the standard errors their coverage.
# Run from the repository's root: Rscript benchmarks/matrix_calibration.R [replicates]

source("r_src/load.R")
replicates <- as.integer(c(commandArgs(trailingOnly = TRUE), 200)[1L])
beta <- matrix(c(1, 2, 5, 10, 20, 50), 3L)

two_groups <- function(scenario) {
  law <- matrix_distribution("bs_t", alpha = 0.3, beta = beta, nu = scenario$nu)
  list(x = law$rvs(scenario$m), y = law$rvs(scenario$m))
}
pvalue <- function(method) {
  function(data, scenario) {
    matrix_test(data$x, data$y, "bs", method = method, replicates = 19, workers = 1)$pvalue
  }
}
level <- simulate_study(
  list(nu = c(1e8, 4), m = c(10, 100)), two_groups,
  tests = list(permutation = pvalue("permutation"), asymptotic = pvalue("asymptotic")),
  replicates = replicates, seed = 1
)
print(level[c("nu", "m", "method", "rejection_rate", "rejection_rate_mcse")], digits = 2)

one_group <- function(scenario) {
  law <- matrix_distribution("bs_t", alpha = scenario$alpha, beta = beta, nu = scenario$nu)
  law$rvs(scenario$m)
}
first_entry <- function(method) {
  function(data, scenario) {
    fit <- fit_matrix(data, "bs_t", method = method)
    estimate <- vapply(fit$params, `[`, 0, 1L)
    reach <- exp(qnorm(0.975) * vapply(fit$se, `[`, 0, 1L) / estimate)
    list(
      estimate = estimate, lower = estimate / reach, upper = estimate * reach, status = fit$status
    )
  }
}
coverage <- simulate_study(
  list(alpha = 0.3, beta = 1, nu = 4, m = 60), one_group,
  estimators = list(joint = first_entry("joint"), elementwise = first_entry("elementwise")),
  replicates = replicates, seed = 1
)
print(coverage[c("method", "target", "sd", "coverage", "coverage_mcse")], digits = 2)
