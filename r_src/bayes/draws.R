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
  shared <- !is_compound(family) && all(names(family$kernel$parameters) %in% names(part$draws))
  new <- identical(quantity$point, "p") && length(quantity$age) == 0L
  if (!shared || !new || length(cells$rows) == 0L) {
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

# At most `most` draws in all, picked by their weights at even steps.
fewer_draws <- function(parts, most) {
  if (length(pooled_weights(parts)) <= most) {
    return(parts)
  }
  lapply(parts, function(part) {
    share <- sum(part$weights)
    rows <- pick_by_weight(part$weights, ppoints(ceiling(most * share), 0.5))
    list(
      family = part$family, draws = list2DF(lapply(part$draws, `[`, rows)),
      weights = rep(share / length(rows), length(rows))
    )
  })
}

# A table of medians or means, with the ends of the interval that holds a new unit's value.
with_prediction_interval <- function(table, object, parts, newdata, level, side, age) {
  if (!is.null(table$time) || any(table[["p"]] != 0.5)) {
    stop_argument(
      "interval = \"prediction\" is for a new unit's value, so it takes no 'p' or 'times'."
    )
  }
  link <- get_family(parts[[1L]]$family)$link
  cdf <- predicted_quantity("cdf", age, link)
  cells <- prediction_cells(object, newdata, list(), 0)
  parts <- fewer_draws(parts, max(500, 1e5 / length(cells$rows)))
  tails <- interval_tails(level, side)
  ends <- vapply(cells$rows, function(row) {
    laws <- lapply(parts, function(part) {
      family <- get_family(part$family)
      design <- design_rows(design_for_link(cells$design, family$link), row)
      c(part, list(law = family, params = row_params(family, part$draws, design)))
    })
    below <- function(t) {
      sum(vapply(laws, function(one) {
        sum(one$weights * cdf$value(one$law, one$params, rep(t, length(one$weights))))
      }, 0))
    }
    centre <- table$estimate[match(match(row, cells$rows), cells$shared)]
    centre <- if (is.finite(centre) && centre != 0) {
      centre
    } else {
      median(laws[[1L]]$params[[link$location]])
    }
    vapply(c(tails[1L], 1 - tails[2L]), pooled_quantile, 0, below, link, centre)
  }, numeric(2L))
  table[c("lower", "upper")] <- list(ends[1L, cells$shared], ends[2L, cells$shared])
  table[setdiff(names(table), c("mean", "sd"))]
}

pooled_quantile <- function(p, below, link, centre) {
  ends <- c(if (link$logged) 0 else -Inf, Inf)
  if (p == 0 || below(ends[1L]) >= p) {
    return(ends[1L])
  }
  if (p == 1 || below(Inf) <= p) {
    return(Inf)
  }
  at <- function(u) {
    from_deviation(link, u * if (link$logged) 1 else abs(centre) + (centre == 0), centre)
  }
  at(uniroot(function(u) below(at(u)) - p, c(-0.1, 0.1), extendInt = "upX", tol = 1e-10)$root)
}
