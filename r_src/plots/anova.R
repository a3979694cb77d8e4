#' Plot a skew-normal ANOVA
#'
#' @param x A result of [skew_anova()].
#' @param kind `"means"` for each group's data with its mean and standard error, `"residuals"` for
#'   their departures from it, `"qq"` for [anova_qq()], `"profile"` for [skew_profile()], or
#'   `"contrasts"` for [anova_contrasts()].
#' @param values The skews for `"qq"` or `"profile"`.
#' @param level The confidence level for `"profile"` and `"contrasts"`.
#' @inheritParams plot.pybsr_fit
#' @return `x`, invisibly.
#' @examples
#' etch <- skew_anova(etch_rate ~ power, load_dataset("etch_rate"), skew = 1)
#' plot(etch)
#' plot(etch, "qq", values = c(0, 1, 3))
#' @export
plot.pybsr_anova <- function(x, kind = "means", ..., values = NULL, level = 0.95) {
  settings <- list(...)
  switch(check_choice(kind, c("means", "residuals", "qq", "profile", "contrasts"), "kind"),
    means = draw_group_means(x, settings),
    residuals = draw_group_residuals(x, settings),
    qq = draw_anova_qq(anova_qq(x, values), settings),
    profile = draw_skew_profile(x, skew_profile(x, values), level, settings),
    contrasts = draw_contrasts(x, anova_contrasts(x, level = level), settings)
  )
  invisible(x)
}

draw_anova_qq <- function(table, settings) {
  new_panel(
    table$theoretical, table$residual, settings,
    xlab = "Skew-normal quantile", ylab = "Standardised residual"
  )
  graphics::abline(0, 1, lty = 3, col = "grey40")
  skews <- unique(table$skew)
  which <- match(table$skew, skews)
  colours <- line_colours(length(skews))
  marks <- rep_len(c(16, 17, 15, 18), length(skews))
  graphics::points(table$theoretical, table$residual, col = colours[which], pch = marks[which])
  draw_legend("topleft", paste("skew", signif(skews, 3)), col = colours, pch = marks)
}

group_panel <- function(fit, y, ylab, settings) {
  at <- seq_along(fit$groups$level)
  new_panel(c(0.5, length(at) + 0.5), y, settings, xlab = fit$group_name, ylab = ylab, xaxt = "n")
  graphics::axis(1L, at, fit$groups$level)
}

draw_group_residuals <- function(fit, settings) {
  departures <- fit$data$response - fitted.pybsr_anova(fit)
  group_panel(fit, departures, paste(fit$response_name, "less its fitted mean"), settings)
  graphics::abline(h = 0, col = line_colours(1L), lwd = 2)
  graphics::points(fit$data$group, departures, col = "grey45")
}

draw_group_means <- function(fit, settings) {
  groups <- fit$groups
  at <- seq_along(groups$level)
  ends <- list(groups$mean - groups$mean_se, groups$mean + groups$mean_se)
  group_panel(fit, c(fit$data$response, unlist(ends)), fit$response_name, settings)
  graphics::points(fit$data$group - 0.08, fit$data$response, col = "grey45")
  graphics::segments(at + 0.08, ends[[1L]], y1 = ends[[2L]], col = line_colours(1L), lwd = 2)
  graphics::points(at + 0.08, groups$mean, col = line_colours(1L), pch = 19)
}

draw_skew_profile <- function(fit, table, level, settings) {
  curves <- list(likelihood = table$loglik, penalised = table$penalised)
  relative <- lapply(curves, function(curve) curve - max(curve, na.rm = TRUE))
  draw_relative(table$skew, relative, fit$skew, "skew", level, settings)
}

draw_contrasts <- function(fit, table, settings) {
  draw_rows(
    paste(table$second, "-", table$first), table$estimate, table$lower, table$upper, 0,
    paste("Difference in", fit$response_name), settings
  )
}
