#' The weight that a fit gives each observation
#'
#' The weight is `v(z) = -(log f)'(z) / z` for the kernel's density `f`. It is 1 everywhere for a
#' normal kernel. In a log-symmetric fit, `log(eta)` is the mean of the log data with these
#' weights, so a small one marks an observation that the fit discounts.
#'
#' @param fit A result of [fit()], for a family with a symmetric kernel.
#' @return One weight for each observation used; `NaN` for a censored one.
#' @examples
#' stress <- load_dataset("carbon_fibres")$stress
#' range(robustness_weights(fit(stress, "log_t")))
#' @export
robustness_weights <- function(fit) {
  family <- get_family(fit$family)
  if (is_compound(family)) {
    stop_argument("robustness_weights() cannot serve '", family$name, "', which has no one kernel.")
  }
  if (!family$kernel$symmetric) {
    stop_argument("Weights need a symmetric kernel, but that of '", family$name, "' is skewed.")
  }
  sample <- fit$sample
  params <- fitted_params(fit)
  z <- to_kernel(family$link, sample$lower, params)
  exact <- sample$lower == (sample$upper %||% sample$lower)
  weights <- rep(NaN, length(z))
  par <- lapply(kernel_par(family, params), recycled, which(exact))
  weights[exact] <- kernel_weight(family$kernel, z[exact], par)
  weights
}
