#' The Upsilon statistic
#'
#' The mean distance between a fit's sorted quantile residuals and the expected order statistics
#' of a normal sample (Vanegas and Paula, 2016). Smaller is better. With censoring or late entry
#' the mean is over the exact observations, each at its expected rank among all the units.
#'
#' @param fit A result of [fit()].
#' @return A number; `NaN` if no observation is exact.
#' @details
#' With \eqn{r_{(k)}} the sorted residuals and \eqn{m_k} the expected normal order statistics,
#' \deqn{\Upsilon = \frac{1}{n} \sum_k |r_{(k)} - m_k|.}
#' @references
#' Vanegas, L. H. and Paula, G. A. (2016). Log-symmetric distributions: statistical properties and
#' parameter estimation. *Brazilian Journal of Probability and Statistics* 30, 196-220.
#' @seealso [upsilon_curve()], [gof()]
#' @examples
#' upsilon(fit(load_dataset("carbon_fibres")$stress, "log_t"))
#' @export
upsilon <- function(fit) {
  model <- model_of(fit, fit$sample)
  model_upsilon(model, working_params(model, fit$params))
}

#' Upsilon against an extra parameter
#'
#' Refits with one extra parameter held at each of several values, and any others held at their
#' fitted values.
#'
#' @param fit A result of [fit()].
#' @param values Values of the parameter. The default is a range around the fitted value.
#' @param name The parameter, if the family has several. The default is the first.
#' @return A data frame with the parameter's values, `upsilon` and `loglik`.
#' @examples
#' upsilon_curve(fit(load_dataset("carbon_fibres")$stress, "log_t"), values = 2:6)
#' @export
upsilon_curve <- function(fit, values = NULL, name = NULL) {
  family <- get_family(fit$family)
  extras <- intersect(names(shape_parameters(family)), names(fit$params))
  if (length(extras) == 0L) {
    stop_argument("'", family$name, "' has no extra parameter to vary.")
  }
  name <- check_choice(name %||% extras[1L], extras, "name")
  held <- fit$params[union(names(fixed_params(fit)), extras)]
  values <- values %||% values_around(family$parameters[[name]], fit$params[[name]])
  design <- design_of(fit)
  rows <- vapply(values, function(value) {
    refit <- fit_sample(family, fit$sample, design, replace(held, name, value))
    if (refit$status == "converged") c(upsilon(refit), refit$loglik) else c(NaN, NaN)
  }, numeric(2L))
  setNames(data.frame(as.double(values), rows[1L, ], rows[2L, ]), c(name, "upsilon", "loglik"))
}

values_around <- function(parameter, value) {
  limits <- parameter$limits
  reach <- min(1.2, diff(limits) / 3)
  at <- parameter$scale$to(value)
  working <- seq(max(at - reach, limits[1L]), min(at + reach, limits[2L]), length.out = 41L)
  pmin(pmax(parameter$scale$from(working), parameter$search[1L]), parameter$search[2L])
}
