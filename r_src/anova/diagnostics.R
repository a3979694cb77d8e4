# Help in choosing the skew.

#' Profile likelihood of an ANOVA's skew
#'
#' @param fit A result of [skew_anova()].
#' @param values The skews to try. By default, a grid on both sides of zero with the fit's own.
#' @return A data frame: `skew`, the highest `loglik` there, and that less the penalty
#'   (`penalised`).
#' @examples
#' fit <- skew_anova(etch_rate ~ power, load_dataset("etch_rate"), skew = 1)
#' skew_profile(fit, -2:2)
#' @export
skew_profile <- function(fit, values = NULL) {
  sizes <- anova_model(fit)$sizes
  reach <- asinh(min(max(20, 2 * abs(fit$skew)), largest_slant - 1))
  grid <- sort(unique(c(fit$skew, sinh(reach * (-40:40) / 40))))
  values <- check_skews(values %||% grid, "values")
  data <- standardise_groups(anova_row(fit), sizes)
  loglik <- in_row_blocks(length(values), fit$nobs, function(rows) {
    oneway_solve(data$residuals[rep(1L, length(rows)), , drop = FALSE], sizes, values[rows])
  })$loglik - fit$nobs * log(data$unit)
  data.frame(skew = values, loglik = loglik, penalised = loglik - slant_penalty(values)$value)
}

#' Residuals of an ANOVA against skew-normal quantiles
#'
#' The model is fitted again at each skew. A skew that suits the data puts its points near the
#' line of equality.
#'
#' @param fit A result of [skew_anova()].
#' @param values The candidate skews. By default, the fit's own.
#' @return A data frame: `skew`, the `theoretical` quantile and the standardised `residual`.
#' @examples
#' fit <- skew_anova(etch_rate ~ power, load_dataset("etch_rate"), skew = 1)
#' head(anova_qq(fit, c(0, 1)))
#' @export
anova_qq <- function(fit, values = NULL) {
  sizes <- anova_model(fit)$sizes
  values <- check_skews(values %||% fit$skew, "values")
  r <- standardise_groups(anova_row(fit), sizes)$residuals[rep(1L, length(values)), , drop = FALSE]
  refit <- oneway_estimators()[[fit$method]](r, sizes, values)
  z <- (r - over_groups(refit$offset, sizes)) / refit$sigma
  data.frame(
    skew = rep(values, each = fit$nobs),
    theoretical = c(t(skew_normal_quantiles(ppoints(fit$nobs), values))),
    residual = c(apply(z, 1L, sort))
  )
}
