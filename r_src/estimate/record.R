# The record of a fit, and the way back from it to a model.

# A fit of checked data, with no warning.
fit_sample <- function(family, sample, design = NULL, fixed = NULL, ...) {
  new_fit(family, sample, design, estimate_family(family, sample, design, fixed, ...))
}

# `n_params` counts every parameter that the data chose, and a smooth by its effective degrees of
# freedom.
new_fit <- function(family, sample, design, estimate) {
  design <- estimate$design %||% design
  estimate$design <- NULL
  n_params <- length(estimate$se) + length(estimate$chosen)
  for (smooth in design_smooths(design)) n_params <- n_params - length(smooth$columns) + smooth$edf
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

# The model whose maximum a fit is, or else that of another `sample`.
model_of <- function(fit, sample = NULL) {
  family <- get_family(fit$family)
  penalty <- skew_penalty(family, fit$penalty)
  sample <- sample %||%
    if (identical(fit$method, "spacings")) spaced_sample(fit$sample) else fit$sample
  new_model(family, sample, design_of(fit), fixed_params(fit), penalty)
}

# `row_params` of a fit, for its own rows or for those of `newdata`.
fitted_params <- function(fit, newdata = NULL) {
  design <- if (is.null(newdata)) design_of(fit) else new_design(fit$design, newdata)
  row_params(get_family(fit$family), fit$params, design)
}

fit_loglik <- function(fit) {
  structure(fit$loglik, df = fit$n_params, nobs = fit$nobs, class = "logLik")
}

fit_heading <- function(fit) {
  family <- get_family(fit$family)
  paste0(
    family$title, " (", family$name, ") fitted to ", counted(fit$nobs, "observation"), " of ",
    fit$sample$name
  )
}

fit_footing <- function(fit) {
  c(
    sprintf(
      "Log-likelihood: %.4f on %.6g df,  AIC: %.3f,  BIC: %.3f",
      fit$loglik, round(fit$n_params, 2L), fit$aic, fit$bic
    ),
    paste("Status:", fit$status), if (nzchar(fit$message)) strwrap(fit$message, 80)
  )
}
