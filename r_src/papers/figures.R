# Panels that several papers' figures share.

draw_fitted_densities <- function(x, families, label) {
  fits <- lapply(families, function(family) fit(x, family))
  plot.pybsr_fit(fits[[1L]], "density", others = fits[-1L], xlab = label)
}

settings_label <- function(values) {
  toString(paste(names(values), "=", values))
}

# A curve for each value of the one parameter in `varied`, with the others at `held`.
draw_laws <- function(family, held, varied, to, kind = "pdf") {
  x <- seq(0, to, length.out = 401L)[-1L]
  curves <- lapply(varied[[1L]], function(value) {
    do.call(distribution, c(family, held, setNames(value, names(varied))))[[kind]](x)
  })
  names(curves) <- paste(names(varied), "=", varied[[1L]])
  # A spike at zero must not flatten the rest.
  heights <- unlist(lapply(curves, `[`, x > to / 50))
  new_panel(
    x, c(0, 1.1 * heights), list(),
    xlab = "t", ylab = c(pdf = "Density", hazard = "Hazard")[[kind]],
    main = paste0(family, ": ", settings_label(held))
  )
  draw_curves(x, curves, if (kind == "hazard") "top" else "topright")
}

# The histogram of simulated estimates, with the truth and the normal density of the same moments.
draw_estimates <- function(estimates, name, truth, main) {
  estimates <- estimates[is.finite(estimates)]
  bars <- graphics::hist(estimates, "FD", plot = FALSE)
  x <- seq(min(bars$breaks), max(bars$breaks), length.out = 200L)
  normal <- dnorm(x, mean(estimates), sd(estimates))
  new_panel(
    c(x, truth), c(0, bars$density, normal), list(),
    xlab = name, ylab = "Density", main = main
  )
  graphics::plot(bars, freq = FALSE, add = TRUE, col = "grey88", border = "white")
  graphics::abline(v = truth, lty = 3, col = "grey40")
  draw_curves(x, list(normal))
}
