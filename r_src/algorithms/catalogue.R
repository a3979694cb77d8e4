# The algorithms that a family can name. Each is for uncensored data with no covariates, and has
#
#   run(model, theta)  -> list(theta, iterations, trace), from the start theta
#
# and, if it needs them:
#
#   exact        TRUE if `run` finds the global maximum from any start, and so replaces the search
#   direct       function(sample) -> a whole estimate, where nothing is fixed and no model is needed
#   direct_rows  the same for many samples at once: see `fit_bs_rows`
#   information  the kind that its standard errors come from
algorithm_catalogue <- function() {
  list(
    bs_root = list(run = fit_bs_brent, direct = fit_bs_direct, direct_rows = fit_bs_rows),
    bs_newton = list(run = fit_bs_sanchez),
    gamma_root = list(direct = fit_gamma_direct),
    laplace_profile = list(run = fit_laplace_profile, exact = TRUE),
    mixture_em = list(run = fit_mixture_em),
    sinh_mixture_em = list(run = fit_sinh_mixture_em),
    fisher_scoring = list(run = fit_fisher_scoring, information = "expected"),
    skew_normal_ecm = list(run = fit_skew_normal_ecm),
    skew_laplace_ecm = list(run = fit_skew_laplace_ecm)
  )
}

# The algorithm that `method` names for this family. "auto" names its shortcut, if it has one.
algorithm_of <- function(family, method) {
  name <- if (method == "auto") family$shortcut else family$methods[method]
  if (length(name) && !is.na(name)) algorithm_catalogue()[[name]]
}

# What a `direct` route returns. `covariance` is that of the parameters' logarithms.
direct_estimate <- function(params, covariance, loglik, iterations) {
  list(
    params = params, se = params * sqrt(diag(covariance)), vcov = covariance * tcrossprod(params),
    loglik = loglik, status = "converged", message = "", method = "brent",
    information = "observed", iterations = iterations, trace = NULL
  )
}
