# Predictions under weighted draws. They come in `parts`, each list(family, draws, weights): a
# posterior has one part, and an average has one for each family. `draws` is a data frame of the
# parameters, and the weights of all the parts sum to 1.

posterior_parts <- function(posterior) {
  draws <- as.data.frame(draws_matrix(posterior))
  list(list(family = posterior$family, draws = draws, weights = rep(1 / nrow(draws), nrow(draws))))
}

pooled_weights <- function(parts) {
  unlist(lapply(parts, `[[`, "weights"), use.names = FALSE)
}

# As `predicted_quantity`, with the density as one more kind.
drawn_quantity <- function(kind, age, link) {
  if (check_choice(kind, c(names(predicted_quantities()), "pdf"), "kind") != "pdf") {
    return(predicted_quantity(kind, age, link))
  }
  hazard <- predicted_quantity("hazard", age, link)
  replace(hazard, "value", list(function(family, params, points) {
    survived <- if (length(hazard$age)) law_logtail(family, params, 0 * points + age, FALSE) else 0
    exp(law_logpdf(family, params, points) - survived)
  }))
}

quantity_range <- function(quantity, link) {
  range(quantity$natural(link, c(-Inf, Inf), 1, 1))
}

# A data frame with the labels of `cells` and the `figures` that `describe` makes of the pooled
# values in each.
predicted_table <- function(parts, quantity, cells, figures, describe) {
  evaluators <- lapply(parts, part_evaluator, quantity, cells)
  found <- vapply(seq_along(cells$rows), function(cell) {
    if (cell %% 50L == 0L) report_progress("Predicting", cell, 50L * (length(cells$rows) %/% 50L))
    describe(unlist(lapply(evaluators, function(at) at(cell)), use.names = FALSE))
  }, figures)
  found <- matrix(found, ncol = length(figures), byrow = TRUE)
  colnames(found) <- names(figures)
  lines <- found[cells$shared, , drop = FALSE]
  data.frame(cells$labels, replace(lines, is.na(lines), NaN))
}

# function(cell) -> the quantity under each draw.
part_evaluator <- function(part, quantity, cells) {
  family <- get_family(part$family)
  design <- design_for_link(cells$design, family$link)
  count <- length(part$weights)
  params <- function(cell) row_params(family, part$draws, design_rows(design, cells$rows[cell]))
  if (!identical(quantity$point, "p") || length(quantity$age) || length(cells$rows) == 0L) {
    return(function(cell) quantity$value(family, params(cell), rep(cells$points[cell], count)))
  }
  # A new unit's kernel quantiles are the same at every row.
  p <- unique(cells$points)
  z <- interpolated_quantiles(family$kernel, kernel_par(family, part$draws), p, count)
  function(cell) from_kernel(family$link, z[, match(cells$points[cell], p)], params(cell))
}

# Each value stands at the middle of its weight, with straight lines between.
weighted_quantile <- function(values, weights, levels) {
  sorted <- order(values, na.last = NA)
  if (sum(weights[sorted]) < 0.999 * sum(weights)) {
    return(levels * NaN)
  }
  values <- values[sorted]
  totals <- c(0, cumsum(weights[sorted]))
  places <- (totals[-1L] + totals[-length(totals)]) / (2 * totals[length(totals)])
  below <- findInterval(levels, places, all.inside = TRUE)
  share <- pmin(pmax((levels - places[below]) / (places[below + 1L] - places[below]), 0), 1)
  gap <- values[below + 1L] - values[below]
  ifelse(is.finite(gap), values[below] + share * gap, values[below + (share > 0.5)])
}
