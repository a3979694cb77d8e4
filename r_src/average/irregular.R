# The posterior under the flat prior for a compound family, or a shape with a formula. It may have
# several modes and long ridges, so it is integrated by the adaptive mixture that `bayes` uses, from
# a fixed seed.
#
# The first part has the prior of `flat_target`. In a mixture, each other part's median lies about 3
# interquartile ranges from the first's, and the log of its range about 0.8 from the first's. Shares
# and a threshold are uniform. x is theta, with each shape as its normal score.

irregular_posterior <- function(model) {
  model <- collapse_ties(model)
  shapes <- lapply(model$law$parts, function(part) {
    own <- part$law$shapes[names(part$shapes) %in% names(model$free_extras)]
    lapply(own, shape_from_score, part$law$kernel)
  })
  added <- model$free_extras[names(model$free_extras) %in% names(model$law$added)]
  target <- list(
    model = model, size = length(model$free), locate = irregular_points,
    shapes = c(unlist(shapes, recursive = FALSE), lapply(added, shape_from_score))
  )
  with_seed(1, {
    modes <- irregular_modes(target)
    target <- condensed_target(target, telling_points(mixture_draws(modes_mixture(modes), 100L)))
    pool <- adapt_proposal(target, start_pool(target, settled_modes(target, modes), list()), 5L)
    draws <- scored_draws(target, pool$proposal, final_count(list(target = target), 0.5))
  })
  with_draws(list(target = target, finished = TRUE), draws$x, draws$value - draws$log_proposal)
}

irregular_modes <- function(target) {
  target$model <- model <- thin_model(target$model)
  x <- as_rows(search_maximum(model)$theta)
  if (is_compound(model$family)) x <- rbind(x, utils::head(starting_points(model)$theta, 3L))
  scores <- seq(-4, 4, 0.1)
  for (i in which(!vapply(model$free_extras, `[[`, TRUE, "widens"))) {
    j <- model$index$extra[i]
    working <- model$free_extras[[i]]$scale$to(target$shapes[[i]](scores))
    x[, j] <- approx(working, scores, x[, j], rule = 2, ties = mean)$y
    # From a limit, the climb starts where the prior still has some mass.
    x[abs(x[, j]) == 4, j] <- 1.5 * sign(x[abs(x[, j]) == 4, j])
  }
  modes <- list()
  for (row in which(log_posterior(target, x) > -Inf)) {
    guess <- list(centre = x[row, ], root = diag(1 / sqrt(min(model$nobs, 1e4)), target$size))
    modes <- c(modes, climb_posterior(target, guess, modes))
  }
  if (length(modes) == 0L) {
    stop_data("Its likelihood is zero, to machine precision, near the data.")
  }
  modes
}

irregular_points <- function(target, x) {
  model <- target$model
  theta <- x
  log_prior <- row_totals(
    array(dnorm(x, 0, 2.5, TRUE), dim(x))[, model$index$regressed, drop = FALSE]
  )
  for (i in seq_along(target$shapes)) {
    j <- model$index$extra[i]
    theta[, j] <- model$free_extras[[i]]$scale$to(target$shapes[[i]](x[, j]))
    if (!model$free_extras[[i]]$widens) log_prior <- log_prior + dnorm(x[, j], log = TRUE)
  }
  eta <- mean_slots(model, theta)
  parts <- lapply(model$law$parts, placed_part, model, theta, eta)
  first <- parts[[1L]]
  cutoff <- flat_cutoff(model, first$iqr, first$median / first$iqr)
  for (part in parts[-1L]) {
    reach <- 3 * sqrt(first$iqr * part$iqr)
    if (ncol(part$median) == ncol(first$median)) {
      apart <- dnorm((part$median - first$median) / reach, log = TRUE) + log(model$unit / reach)
      log_prior <- log_prior + row_totals(array(apart, dim(part$median)))
    }
    if (part$widens) log_prior <- log_prior + dnorm(log(part$iqr / first$iqr), 0, 0.8, TRUE)
  }
  # What the order of like parts, and the limit on the sum of the shares, cut off the prior.
  pairs <- if (length(parts) > 1L) length(like_parts(model)) else 0
  kept <- log(c(1, 2, 2, 6)[pairs + 1L]) + lfactorial(length(parts) - 1L)
  growth <- Reduce(`+`, lapply(parts, `[[`, "log_growth"))
  list(theta = theta, log_prior = log_prior + growth + kept + cutoff, cutoff = cutoff)
}

# A part's `iqr`; its `median`, on the location's coordinates but in units of y; and the log of how
# fast log(iqr) grows with the slot that sets it, if one `widens`.
placed_part <- function(part, model, theta, eta) {
  predictors <- model$predictors[part$slots]
  eta <- eta[part$slots]
  y <- law_quartiles(part$law, eta)
  iqr <- y[, 3L] - y[, 1L]
  j <- which(vapply(predictors, function(one) {
    one$size > 0L && (one$role == "spread" || isTRUE(one$shape$widens))
  }, TRUE))[1L]
  moved <- if (!is.na(j)) law_quartiles(part$law, replace(eta, j, list(eta[[j]] + 1e-4)))
  location <- predictors[[1L]]
  list(
    iqr = iqr, widens = !is.na(j),
    median = model$unit * theta[, location$index, drop = FALSE] +
      outer(y[, 2L] - eta[[1L]], location$level),
    log_growth = if (is.na(j)) 0 else log(abs(log((moved[, 3L] - moved[, 1L]) / iqr)) / 1e-4)
  )
}
