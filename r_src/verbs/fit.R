#' Fit a family by maximum likelihood
#'
#' @param x Positive numbers. Missing values are dropped with a warning.
#' @param family A family's name; see [families()].
#' @param fixed Named values of parameters that are not to be estimated.
#' @param start Named starting values. The default method tries them beside its own.
#' @param method `"auto"` finds the global maximum, by an exact route where there is one.
#'   [families()] lists each family's other algorithms.
#' @param information Where standard errors come from: `"observed"` or `"empirical"` (the outer
#'   product of the scores). `"auto"` takes the first unless the density has a kink.
#' @param name What to call the data in messages.
#' @return A `pybsr_fit`: a list with `params`, `se`, `vcov`, `loglik`, `aic`, `bic`, `nobs`,
#'   `status` and `message`. Any status but `"converged"` also gives a warning.
#' @examples
#' stress <- load_dataset("carbon_fibres")$stress
#' summary(fit(stress, "slap_bs"))
#' fit(stress, "bs_t", fixed = c(nu = 3), method = "em")
#' @export
fit <- function(x, family = "bs", fixed = NULL, start = NULL, method = "auto",
                information = "auto", name = "x") {
  family <- get_family(family)
  sample <- exact_sample(x, name, family$link$logged)
  result <- fit_sample(family, sample, NULL, fixed, start, method, information)
  if (result$status != "converged") {
    warn_fit("'", family$name, "' has status '", result$status, "'. ", result$message)
  }
  result
}

# A fit of checked data, with no warning.
fit_sample <- function(family, sample, design = NULL, fixed = NULL, ...) {
  new_fit(family, sample, design, estimate_family(family, sample, design, fixed, ...))
}

# `n_params` counts every parameter that the data chose.
new_fit <- function(family, sample, design, estimate, n_params = length(estimate$se)) {
  deviance <- -2 * estimate$loglik
  fit <- c(list(family = family$name), estimate, list(
    n_params = n_params, nobs = sample$nobs, aic = deviance + 2 * n_params,
    bic = deviance + n_params * log(sample$nobs), sample = sample, design = design
  ))
  class(fit) <- "pybsr_fit"
  fit
}

fixed_params <- function(fit) {
  fit$params[setdiff(names(fit$params), names(fit$se))]
}

# The model that a fit came from.
model_of <- function(fit) {
  new_model(get_family(fit$family), fit$sample, fit$design, fixed_params(fit))
}
