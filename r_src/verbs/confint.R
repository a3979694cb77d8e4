#' Confidence intervals for the parameters
#'
#' An end of a profile interval that never closes is the end of the parameter's domain, such as
#' `Inf`. An interval that does not exist, such as Wald's for a skew on its boundary, is `NaN`.
#'
#' @param object A fit from [fit()].
#' @param parm Names or positions of estimated parameters. The default is all of them.
#' @param level The confidence level.
#' @param method `"profile"` inverts the likelihood-ratio test. `"wald"` uses the standard error on
#'   a scale that has no bounds. `"bootstrap"` gives the bias-corrected and accelerated interval.
#' @param ... For the bootstrap: `replicates` (999), `seed`, `workers`, and `resample`, which is
#'   `"cases"` or `"parametric"`.
#' @param side `"both"`, or `"lower"` or `"upper"` for a one-sided bound at `level`. The other end
#'   is then the end of the quantity's range.
#' @return A matrix with columns `lower` and `upper`. A bootstrap adds the attributes `replicates`
#'   and `failed`.
#' @details
#' The profile interval is the range of the parameter over all \eqn{\theta} with
#' \deqn{2 (\ell(\hat\theta) - \ell(\theta)) \le q,}
#' where \eqn{q} is the `level` quantile of chi-squared on one degree of freedom.
#' @references
#' Efron, B. (1987). Better bootstrap confidence intervals. *Journal of the American Statistical
#' Association* 82, 171-185. \doi{10.1080/01621459.1987.10478410}
#' @seealso [profile.pybsr_fit()], and [predict.pybsr_fit()] for quantiles and probabilities.
#' @examples
#' confint(fit(load_dataset("carbon_fibres")$stress, "bs"))
#' @export
confint.pybsr_fit <- function(object, parm = NULL, level = 0.95, method = "profile", ...,
                              side = "both") {
  warn_idle_arguments(method, ...)
  found <- parameter_intervals(object, parm, level, method, side, ...)
  ends <- cbind(lower = found$table$lower, upper = found$table$upper)
  rownames(ends) <- found$table$name
  structure(ends, replicates = found$replicates, failed = found$failed)
}

# The `table`, beside the counts of a bootstrap, which attributes could not carry to Python.
parameter_intervals <- function(fit, names = NULL, level = 0.95, method = "profile", side = "both",
                                ...) {
  names <- estimated_names(fit, names)
  peak <- fit_peak(fit)
  target <- parameter_target(fit, peak, names)
  found <- target_intervals(fit, peak, target, level, method, side, ...)
  with_counts(c(list(name = names), found[c("lower", "upper")]), found)
}

with_counts <- function(columns, found) {
  list(table = list2DF(columns), replicates = found$replicates, failed = found$failed)
}

#' The profile log-likelihood of one parameter
#'
#' @param fitted A fit from [fit()].
#' @param name An estimated parameter.
#' @param values Where to hold it. The default spans its 99.9% interval.
#' @param ... Not used.
#' @return A data frame with `value`, `loglik`, and `relative`, which is `loglik` less its maximum.
#'   For a penalised fit both include the penalty.
#' @examples
#' head(profile(fit(load_dataset("carbon_fibres")$stress, "bs"), "alpha"))
#' @export
profile.pybsr_fit <- function(fitted, name, values = NULL, ...) {
  check_no_more("profile", ...)
  name <- estimated_names(fitted, check_choice(name, names(fitted$params), "name"))
  peak <- fit_peak(fitted)
  warn_unless_maximum(fitted, "'relative' is measured from where the search stopped")
  values <- values %||% profile_grid(fitted, peak, name)
  model <- peak$model
  loglik <- vapply(seq_along(values), function(i) {
    fixed <- c(as.list(model$fixed), setNames(list(values[[i]]), name))
    penalty <- skew_penalty(model$family, fitted$penalty)
    held <- new_model(model$family, model$sample, model$design, fixed, penalty)
    on.exit(report_progress("Profiling", i, length(values)))
    start <- within_limits(held, working_params(held, fitted$params))
    maximise(held, start)$state$value + held$constant
  }, 0)
  top <- loglik(model, peak$theta)$value + model$constant
  data.frame(value = as.double(values), loglik = loglik, relative = loglik - top)
}

# Evenly spaced on the working scale, or on the parameter's own if that is bounded.
profile_grid <- function(fit, peak, name, size = 41L) {
  target <- parameter_target(fit, peak, name)
  centre <- target$working(peak$theta, 0L, 1L)$value
  ends <- c(-Inf, Inf)
  if (has_finite_top(fit, peak)) {
    ends <- profile_ends(profile_region(peak, qnorm(0.9995)), target, 1L)
  }
  reach <- 2 * max(abs(ends - centre)[is.finite(ends)], if (!any(is.finite(ends))) 1)
  limits <- target$limits(1L)
  farthest <- ifelse(is.finite(limits), limits, centre + c(-1, 1) * reach)
  ends <- ifelse(is.finite(ends), ends, farthest)
  parameter <- peak$model$parameters[[name]]
  grid <- target$natural(seq(ends[1L], ends[2L], length.out = size), rep(1L, size))
  if (is.finite(parameter$upper - parameter$lower)) {
    grid <- seq(grid[1L], grid[size], length.out = size)
  }
  grid[which.min(abs(grid - fit$params[[name]]))] <- fit$params[[name]]
  grid[in_domain(parameter, grid)]
}
