# Smooth terms, and the S-N curve of a model with unknowns.

draw_smooths <- function(curves, settings) {
  terms <- split(curves, factor(curves$term, unique(curves$term)))
  if (length(terms) > 1L) {
    saved <- graphics::par(mfrow = grDevices::n2mfrow(length(terms)))
    on.exit(graphics::par(saved))
  }
  for (one in terms) {
    new_panel(
      one$x, c(one$lower, one$upper), settings,
      xlab = one$variable[1L], ylab = sprintf("%s, %.1f df", one$term[1L], one$edf[1L])
    )
    draw_band(one$x, one$lower, one$upper)
    draw_curves(one$x, list(one$estimate))
  }
}

has_one_stress <- function(fit) {
  inputs <- unique(
    unlist(lapply(fit$design$recipes, function(one) lapply(one$inputs, `[[`, "name")))
  )
  length(design_unknowns(fit$design)) > 0L && length(inputs) == 1L
}

draw_limit <- function(fit, settings) {
  name <- fit$design$recipes$location$inputs[[1L]]$name
  stress <- as.vector(fit$design$inputs)
  limits <- stress_limits(fit, name)
  limits <- limits[limits > min(stress) - 2 * diff(range(stress))]
  least <- if (length(limits)) max(limits) + (min(stress) - max(limits)) / 3 else min(stress)
  grid <- seq(least, max(stress), length.out = 100L)
  shares <- c("90%" = 0.9, "50%" = 0.5, "10%" = 0.1)
  lives <- lapply(shares, function(p) {
    predictions(fit, setNames(data.frame(grid), name), p = p, level = NA)$table$estimate
  })
  sample <- fit$sample
  y <- ifelse(sample$lower > -Inf, sample$lower, sample$upper %||% sample$lower)
  new_panel(
    c(grid, limits), c(y, lives[["50%"]]), settings,
    xlab = name, ylab = sample$name, log = if (get_family(fit$family)$link$logged) "y" else ""
  )
  draw_curves(grid, lives, "topright")
  graphics::points(stress, y, pch = ifelse(censoring_kinds(sample) == "exact", 20, 2))
  graphics::abline(v = limits, lty = 3, col = "grey40")
  if (length(limits)) graphics::mtext(names(limits), at = limits, cex = 0.8)
}
