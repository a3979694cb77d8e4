#' Plot a posterior
#'
#' @param x A result of [bayes()].
#' @param kind `"trace"` for each parameter's chains, `"posterior"` for its histogram, `"overview"`
#'   for the two side by side, or `"pairs"` for the draws of each two parameters. Three more set
#'   the model beside its data: `"density"`, a histogram under the posterior predictive density;
#'   `"predictive"`, the histograms of the data and of predictive samples; and `"qq"`, the quantile
#'   residuals in their [envelope()]. Only the last serves a regression.
#' @param others A list of more posteriors to draw on `"density"`.
#' @param level The level of the envelope.
#' @param replicates,seed For the envelope and the predictive samples.
#' @param names The parameters to show. The default is the first six.
#' @inheritParams plot.pybsr_fit
#' @return `x`, invisibly.
#' @examples
#' plot(bayes(load_dataset("carbon_fibres")$stress, "bs", seed = 1))
#' @export
plot.pybsr_posterior <- function(x, kind = "overview", ..., names = NULL, others = list(),
                                 level = 0.95, replicates = 199, seed = NULL) {
  checks <- c(if (is.null(x$design)) c("density", "predictive"), "qq")
  check_choice(kind, c("overview", "trace", "posterior", "pairs", checks), "kind")
  posteriors <- overlaid(x, others, function(one) one$family)
  if (length(posteriors) > 1L && kind != "density") {
    stop_argument("kind = \"", kind, "\" draws one posterior, so it takes no 'others'.")
  }
  switch(kind,
    density = draw_predictive_densities(posteriors, list(...)),
    predictive = draw_predictive_samples(x, replicates, seed, list(...)),
    qq = draw_envelope(envelope(x, level, replicates, seed), list(...)),
    draw_parameters(x, kind, names, ...)
  )
  invisible(x)
}

draw_parameters <- function(x, kind, names, ...) {
  sampled <- colnames(x$draws)[-(1:2)]
  names <- vapply(names %||% utils::head(sampled, 6L), check_choice, "", sampled, "names")
  if (kind == "pairs") {
    if (length(names) < 2L) stop_argument("kind = \"pairs\" needs two parameters or more.")
    return(graphics::pairs(x$draws[names], pch = 20, cex = 0.3, col = line_colours(1L), ...))
  }
  shape <- if (kind == "overview") c(length(names), 2L) else grDevices::n2mfrow(length(names))
  if (prod(shape) > 1L) {
    saved <- graphics::par(c("mfrow", "cex", "mar", "mgp"))
    on.exit(graphics::par(saved))
    graphics::par(mfrow = shape, mar = c(3.2, 3.5, 1, 1), mgp = c(2, 0.7, 0))
  }
  for (name in names) {
    chains <- split(x$draws[[name]], x$draws$chain)
    if (kind != "posterior") draw_trace(chains, name, list(...))
    if (kind != "trace") draw_marginal(chains, name, list(...))
  }
}

draw_predictive_densities <- function(posteriors, settings) {
  if (!all(vapply(posteriors, function(one) is.null(one$design), TRUE))) {
    stop_argument("A regression has no single distribution, so it cannot be in 'others'.")
  }
  draw_density(posteriors, settings, function(x) {
    lapply(posteriors, function(one) predict.pybsr_posterior(one, kind = "pdf", times = x)$mean)
  })
}

# Predicted values beyond the data's range have no bar, but count in the total.
draw_predictive_samples <- function(posterior, replicates, seed, settings) {
  sample <- posterior$sample
  if (!is_uncensored(sample)) {
    stop_argument("kind = \"predictive\" needs uncensored data. Use kind = \"qq\".")
  }
  bars <- weighted_histogram(sample, FALSE)
  breaks <- bars$breaks
  lifetimes <- predictive_lifetimes(posterior, replicates, seed)
  counts <- tabulate(findInterval(lifetimes, breaks, TRUE, left.open = TRUE), length(breaks) - 1L)
  predicted <- counts / length(lifetimes) / diff(breaks)
  new_panel(breaks, c(0, bars$density, predicted), settings, xlab = sample$name, ylab = "Density")
  left <- utils::head(breaks, -1L)
  graphics::rect(left, 0, breaks[-1L], bars$density, col = "grey88", border = "white")
  graphics::rect(left, 0, breaks[-1L], predicted, border = line_colours(1L), lwd = 2)
  draw_legend(
    if (which.max(predicted) > length(predicted) / 2) "topleft" else "topright",
    c("observed", "predicted"),
    fill = c("grey88", NA), border = c(NA, line_colours(1L))
  )
}

draw_trace <- function(chains, name, settings) {
  new_panel(c(1, lengths(chains)), unlist(chains), settings, xlab = "Draw", ylab = name)
  Map(graphics::lines, chains, col = line_colours(length(chains)), lwd = 0.5)
}

# A histogram, which unlike a smoothed density puts no mass beyond a parameter's bounds.
draw_marginal <- function(chains, name, settings) {
  ends <- quantile(unlist(chains), c(0.002, 0.998), names = FALSE)
  # Chains that never moved have no width.
  ends <- ends + (ends[1L] == ends[2L]) * c(-1e-3, 1e-3) * max(abs(ends[1L]), 1e-300)
  breaks <- seq(ends[1L], ends[2L], length.out = 31L)
  height <- function(draws) {
    tabulate(findInterval(draws, breaks, TRUE), 30L) / length(draws) / diff(breaks)
  }
  heights <- lapply(chains, height)
  new_panel(breaks, c(0, unlist(heights)), settings, xlab = name, ylab = "Density")
  graphics::rect(
    breaks[-31L], 0, breaks[-1L], height(unlist(chains)),
    col = "grey88", border = "white"
  )
  middles <- (breaks[-1L] + breaks[-31L]) / 2
  Map(graphics::lines, list(middles), heights, col = line_colours(length(chains)))
}
