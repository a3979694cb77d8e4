#' Plot a fit
#'
#' @param x A fit from [fit()].
#' @param kind One of these. The default is `"probability"` for a regression, `"cdf"` for censored
#'   data and otherwise `"density"`.
#'   * `"density"`: a histogram under the fitted density.
#'   * `"cdf"`, `"survival"`: the Kaplan-Meier or Turnbull estimate, the fit and its Wald band.
#'   * `"probability"`: the same on the family's probability paper, where the fit is straight.
#'   * `"hazard"`: the fitted hazard, with its Wald band.
#'   * `"qq"`: the quantile residuals, in their simulated [envelope()].
#'   * `"profile"`: the profile log-likelihood of one parameter.
#'   * `"upsilon"`: the [upsilon_curve()] of one extra parameter.
#'   * `"life_stress"`: a regression's data and its 10%, 50% and 90% quantiles, against the
#'     covariate if there is one, or else against the fitted median. An unknown that is subtracted
#'     from the covariate, such as a fatigue limit, is marked.
#'   * `"smooth"`: each smooth term, with its band.
#' @param ... Passed to [plot.default()], such as `main` or `xlim`.
#' @param others A list of more fits to draw on `"density"`, `"cdf"`, `"survival"` or `"hazard"`.
#' @param name,values The parameter for `"profile"` or `"upsilon"`, and where to hold it.
#' @param level The level of a band or an envelope, or `NA` for no band.
#' @param replicates,seed For the envelope.
#' @return `x`, invisibly.
#' @examples
#' stress <- load_dataset("carbon_fibres")$stress
#' plot(fit(stress, "slap_bs"), others = list(fit(stress, "bs")))
#' plot(fit(stress, "bs"), "probability")
#' @export
plot.pybsr_fit <- function(x, kind = NULL, ..., others = list(), name = NULL, values = NULL,
                           level = 0.95, replicates = 199, seed = NULL) {
  is_regression <- !is.null(x$design)
  usual <- if (is_regression) "probability" else if (is_uncensored(x$sample)) "density" else "cdf"
  curves <- c("density", "cdf", "survival", "hazard")
  own <- if (is_regression) c("life_stress", "smooth") else curves
  kind <- check_choice(kind %||% usual, c(own, "probability", "qq", "profile", "upsilon"), "kind")
  fits <- overlaid(x, others, function(one) one$family)
  if (length(fits) > 1L && !kind %in% curves) {
    stop_argument("kind = \"", kind, "\" draws one fit, so it takes no 'others'.")
  }
  if (!all(vapply(fits[-1L], function(one) is.null(one$design), TRUE))) {
    stop_argument("A regression has no single distribution, so it cannot be in 'others'.")
  }
  settings <- list(...)
  switch(kind,
    density = draw_density(fits, settings),
    cdf = ,
    survival = draw_tail(fits, kind, level, settings),
    probability = draw_probability(x, level, settings),
    hazard = draw_hazard(fits, level, settings),
    qq = draw_envelope(envelope(x, level, replicates, seed), settings),
    profile = draw_profile(x, name %||% rev(names(x$se))[1L], values, level, settings),
    upsilon = draw_upsilon(x, upsilon_curve(x, values, name), settings),
    life_stress = if (has_one_stress(x)) draw_limit(x, settings) else draw_life(x, settings),
    smooth = draw_smooths(smooth_curves(x, if (is.na(level)) 1e-9 else level), settings)
  )
  invisible(x)
}

draw_envelope <- function(table, settings) {
  new_panel(
    table$theoretical, c(table$residual, table$lower, table$upper), settings,
    xlab = "Normal quantile", ylab = "Quantile residual"
  )
  draw_band(table$theoretical, table$lower, table$upper)
  graphics::lines(table$theoretical, table$median, col = line_colours(1L), lwd = 2)
  graphics::points(table$theoretical, table$residual, pch = ifelse(table$censored, 1, 20))
  if (any(table$censored)) {
    draw_legend("topleft", c("observed", "censored (drawn)"), pch = c(20, 1))
  }
}

draw_profile <- function(fit, name, values, level, settings) {
  table <- profile.pybsr_fit(fit, name, values)
  draw_relative(table$value, list(table$relative), fit$params[[name]], name, level, settings)
}

# Log-likelihoods less their maxima, with the height at which they give an interval.
draw_relative <- function(values, curves, estimate, name, level, settings) {
  cutoff <- -qchisq(level, 1) / 2
  new_panel(
    values, pmax(c(unlist(curves), cutoff, 0), -15), settings,
    xlab = name, ylab = "Relative log-likelihood"
  )
  graphics::abline(h = cutoff, v = estimate, lty = 3, col = "grey40")
  draw_curves(values, curves, "bottom")
}

draw_upsilon <- function(fit, table, settings) {
  name <- names(table)[1L]
  new_panel(table[[1L]], table$upsilon, settings, xlab = name, ylab = "Upsilon")
  graphics::abline(v = fit$params[[name]], lty = 3, col = "grey40")
  draw_curves(table[[1L]], list(table$upsilon))
}

draw_life <- function(fit, settings) {
  family <- get_family(fit$family)
  design <- design_of(fit)
  params <- fitted_params(fit)
  sample <- fit$sample
  levels <- c("90%" = 0.9, "50%" = 0.5, "10%" = 0.1)
  lives <- lapply(levels, function(p) law_quantile(family, params, rep(p, length(sample$lower))))
  covariate <- setdiff(colnames(design$location), "(Intercept)")
  single <- length(covariate) == 1L && is.null(design$offset)
  # Of the units that fail after zero, since the median of all may be zero or infinite.
  failing <- replace(params, intersect(names(family$added), c("cure", "zeros")), 0)
  medians <- law_quantile(family, failing, rep(0.5, length(sample$lower)))
  x <- if (single) design$location[, covariate] else medians
  y <- ifelse(sample$lower > -Inf, sample$lower, sample$upper %||% sample$lower)
  new_panel(
    x, c(y, unlist(lives)), settings,
    xlab = if (single) covariate else "Fitted median", ylab = sample$name,
    log = if (!family$link$logged || any(y == 0)) "" else if (single) "y" else "xy"
  )
  sorted <- order(x)
  rising <- medians[sorted[1L]] <= medians[rev(sorted)[1L]]
  draw_curves(x[sorted], lapply(lives, `[`, sorted), if (rising) "topleft" else "topright")
  marks <- c(exact = 20, right = 2, left = 6, interval = 1)
  kinds <- censoring_kinds(sample)
  graphics::points(x, y, pch = marks[kinds])
  censored <- intersect(names(marks)[-1L], kinds)
  if (length(censored)) {
    corner <- if (rising) "bottomright" else "bottomleft"
    draw_legend(corner, paste0(censored, "-censored"), pch = marks[censored])
  }
}
