# A fitted distribution over the data that it describes. `fits` is a named list; the data are the
# first one's.

observed_range <- function(sample) {
  range(sample$lower, sample$upper, finite = TRUE)
}

# Points across the panel, inside the support. Those even in the logarithm resolve a peak near 0.
plot_grid <- function(fit, settings, ends = observed_range(fit$sample)) {
  ends <- range(settings$xlim %||% (ends + c(-0.05, 0.05) * diff(ends)))
  if (!get_family(fit$family)$link$logged) {
    return(seq(ends[1L], ends[2L], length.out = 300L))
  }
  seen <- c(fit$sample$lower, fit$sample$upper)
  ends[1L] <- max(ends[1L], min(seen[seen > 0], ends[2L]) / 2)
  sort(c(
    seq(ends[1L], ends[2L], length.out = 200L),
    exp(seq(log(ends[1L]), log(ends[2L]), length.out = 100L))
  ))
}

law_curves <- function(fits, what, x) {
  lapply(fits, function(fit) evaluate_law(fit$family, fit$params, what, list(x)))
}

# NULL where no band is wanted, or the fit is too doubtful for one.
wald_band <- function(fit, kind, x, level) {
  if (!is.na(level) && fit$status == "converged" && length(fit$se)) {
    predictions(fit, kind = kind, times = x, level = level, method = "wald")$table
  }
}

draw_density <- function(fits, settings, densities = function(x) law_curves(fits, "pdf", x)) {
  sample <- fits[[1L]]$sample
  zeros <- isTRUE(get_family(fits[[1L]]$family)$link$zeros)
  bars <- if (is_uncensored(sample)) weighted_histogram(sample, zeros)
  x <- plot_grid(fits[[1L]], settings, range(observed_range(sample), bars$breaks))
  curves <- densities(x)
  # A spike in a density must not flatten the histogram.
  heights <- pmin(unlist(curves), 2 * max(bars$density %||% Inf))
  new_panel(
    c(x, bars$breaks), c(0, heights, bars$density), settings,
    xlab = sample$name, ylab = "Density"
  )
  if (!is.null(bars)) {
    graphics::rect(
      utils::head(bars$breaks, -1L), 0, bars$breaks[-1L], bars$density,
      col = "grey88", border = "white"
    )
  }
  peak <- x[which.max(curves[[1L]])]
  draw_curves(x, curves, if (isTRUE(peak > mean(range(x)))) "topleft" else "topright")
}

# A mass at zero is no part of the density, and gets no bar.
weighted_histogram <- function(sample, zeros) {
  kept <- sample$lower != 0 | !zeros
  x <- sample$lower[kept]
  count <- min(max(2 * sample$nobs^(1 / 3), diff(range(x)) / (2 * IQR(x)) * length(x)^(1 / 3)), 50)
  breaks <- pretty(range(x), min(count, length(unique(x))))
  bin <- factor(findInterval(x, breaks, TRUE, TRUE, TRUE), seq_along(breaks[-1L]))
  mass <- tapply(sample$weights[kept] %||% rep(1, length(x)), bin, sum, default = 0)
  list(breaks = breaks, density = as.vector(mass) / sample$nobs / diff(breaks))
}

# `kind` is "cdf" or "survival".
draw_tail <- function(fits, kind, level, settings) {
  fit <- fits[[1L]]
  is_cdf <- kind == "cdf"
  x <- plot_grid(fit, settings)
  curves <- law_curves(fits, if (is_cdf) "cdf" else "sf", x)
  band <- wald_band(fit, kind, x, level)
  steps <- fitted_steps(fit)$steps
  failed <- c(2 * steps$position[1L] - steps$cdf[1L], steps$cdf)
  heights <- if (is_cdf) failed else 1 - failed
  new_panel(
    x, c(1 - is_cdf, heights, unlist(curves), band$lower, band$upper), settings,
    xlab = fit$sample$name, ylab = paste("Probability of", if (is_cdf) "failure" else "survival")
  )
  if (!is.null(band)) draw_band(x, band$lower, band$upper)
  # Where a step's mass is known only to lie in an interval, the line crosses it at a slant.
  graphics::lines(
    c(x[1L], rbind(pmax(steps$lower, x[1L]), steps$upper), observed_range(fit$sample)[2L]),
    rep(heights, each = 2L)
  )
  draw_curves(x, curves, if (is_cdf) "topleft" else "topright")
}

draw_hazard <- function(fits, level, settings) {
  x <- plot_grid(fits[[1L]], settings)
  curves <- law_curves(fits, "hazard", x)
  band <- wald_band(fits[[1L]], "hazard", x, level)
  new_panel(
    x, c(0, 1.3 * unlist(curves)), settings,
    xlab = fits[[1L]]$sample$name, ylab = "Hazard"
  )
  if (!is.null(band)) draw_band(x, band$lower, band$upper)
  draw_curves(x, curves, "topleft")
}

# The vertical axis is the fitted quantile, labelled with its probability.
draw_probability <- function(fit, level, settings) {
  family <- get_family(fit$family)
  found <- fitted_steps(fit)
  paper <- function(p) law_quantile(family, found$params, p)
  steps <- found$steps
  at <- ifelse(steps$lower > -Inf, (steps$lower + steps$upper) / 2, steps$upper)
  height <- paper(steps$position)
  logged <- family$link$logged
  new_panel(
    at, c(at, height), settings,
    xlab = paste0(fit$sample$name, if (!is.null(fit$design)) ", moved to the median scale"),
    ylab = "Per cent failed", log = if (logged) "xy" else "", yaxt = "n"
  )
  ticks <- c(0.001, 0.01, 0.1, 0.5, 1, 5, 10, 25, 50, 75, 90, 95, 99, 99.9, 99.99)
  ticks <- ticks[is.finite(paper(ticks / 100)) & (paper(ticks / 100) > 0 | !logged)]
  graphics::axis(2L, paper(ticks / 100), as.character(ticks), las = 1L)
  x <- graphics::grconvertX(seq(0, 1, length.out = 100L), "npc")
  band <- if (is.null(fit$design)) wald_band(fit, "cdf", x, level)
  if (!is.null(band)) draw_band(x, paper(band$lower), paper(band$upper))
  draw_curves(x, list(x))
  graphics::points(at, height, pch = 20)
}

# Shares of the units that are neither zeros nor cured, as shares of all.
shares_in_reach <- function(law, shares) {
  zeros <- if ("zeros" %in% names(law$params)) law$cdf(0) else 0
  zeros + (law$cdf(Inf) - zeros) * shares
}

#' Plot a distribution
#'
#' @param x A result of [distribution()].
#' @param kind `"density"`, `"cdf"` or `"hazard"`.
#' @inheritParams plot.pybsr_fit
#' @return `x`, invisibly.
#' @examples
#' plot(distribution("bs", alpha = 0.5, beta = 1), "hazard")
#' @export
plot.pybsr_distribution <- function(x, kind = "density", ...) {
  labels <- c(density = "Density", cdf = "Probability of failure", hazard = "Hazard")
  check_choice(kind, names(labels), "kind")
  settings <- list(...)
  ends <- settings$xlim %||% x$ppf(shares_in_reach(x, c(0.001, 0.99)))
  at <- seq(ends[1L], ends[2L], length.out = 400L)
  curve <- x[[sub("density", "pdf", kind)]](at)
  new_panel(at, c(0, curve), settings, xlab = "x", ylab = labels[[kind]])
  draw_curves(at, list(curve))
  invisible(x)
}
