# Starting points. A kernel lists values of its extra parameters; the location and spread that go
# with them come from the data.

# anchor: NULL to match the kernel's quantiles to the data's. Otherwise the kernel's value `z` is
#   put on one place: the kth smallest distinct observation (k), the kth largest (-k), the middle
#   of the tightest share p of them ("cluster p"), or the kth widest gap ("gap k"). With "range",
#   -z and z go on the extremes. Anchored starts are long shots, followed only if they begin well.
new_start <- function(par = list(), anchor = NULL, z = 0) {
  list(par = par, anchor = anchor, z = z)
}

# A list of list(theta, long_shot).
starting_points <- function(model) {
  plan <- search_plan(model)
  c(
    lapply(plan$usual, function(theta) list(theta = theta, long_shot = FALSE)),
    lapply(plan$anchored, function(start) {
      list(theta = anchored_start(model, plan$data, start), long_shot = TRUE)
    })
  )
}

# The `usual` starts as values of theta. The `anchored` ones cost more to place, and are left as
# the kernel gave them.
search_plan <- function(model) {
  data <- start_data(model)
  starts <- kernel_starts(model)
  if (length(model$free_extras) < length(model$par) || holds_spread(model)) {
    # What the kernel knows of its own modes assumes that nothing is held fixed.
    starts <- c(unique(starts), anchored_spread(starts[[1L]]$par, data))
  }
  anchored <- lengths(lapply(starts, `[[`, "anchor")) > 0L
  usual <- lapply(starts[!anchored], matched_start, model = model, data = data)
  usual <- c(usual, distant_starts(model, usual[[1L]]))
  list(data = data, usual = usual, anchored = starts[anchored])
}

kernel_starts <- function(model, n = model$sample$nobs) {
  starts <- model$kernel$starts
  held <- model$par[lengths(model$par) > 0L]
  lapply(if (is.null(model$link$spread)) starts(n, model$unit) else starts(n), function(start) {
    start$par[names(held)] <- held
    start
  })
}

first_start <- function(model) {
  kernel_starts(model)[[1L]]
}

holds_spread <- function(model) {
  !is.null(model$link$spread) && model$spread$size == 0L
}

anchored_spread <- function(par, data) {
  ranks <- unique(ceiling(length(data$y) * c(1e-9, 0.15, 0.35)))
  lapply(c(ranks, -ranks), function(rank) new_start(par, anchor = rank))
}

# The distinct values that stand for the observations, with their cumulative shares.
start_data <- function(model) {
  blocks <- model$blocks[vapply(model$blocks, `[[`, 0, "sign") > 0]
  y <- unlist(lapply(blocks, function(block) typical_values(block$y, block$y2)))
  weights <- unlist(lapply(blocks, function(block) block$weights %||% rep(1, length(block$y))))
  if (is.unsorted(y)) {
    sorted <- order(y)
    y <- y[sorted]
    weights <- weights[sorted]
  }
  last <- c(y[-1L] != y[-length(y)], TRUE)
  list(y = y[last], share = cumsum(weights)[last] / sum(weights), n = sum(weights))
}

data_quantile <- function(data, p) {
  data$y[pmin.int(findInterval(p, data$share, left.open = TRUE) + 1L, length(data$y))]
}

start_theta <- function(model, mu, sigma, par) {
  theta <- c(model$location$level * mu / model$unit, model$spread$level * log(sigma / model$unit))
  for (one in model$free_extras) {
    theta <- c(theta, one$scale$to(par[[one$name]]))
  }
  within_limits(model, as.double(theta))
}

tail_levels <- c(0.25, 0.1, 0.03, 0.01, 1e-3, 1e-4, 1e-5, 1e-6)

# The kernel's quantiles at `tail_levels`: lower tail in the first column, upper in the second.
tail_quantiles <- function(kernel, par) {
  remembered_for(kernel$cache, par, most = 60L, value = {
    lower <- kernel$quantile(log(tail_levels), par, TRUE)
    upper <- if (kernel$symmetric) -lower else kernel$quantile(log(tail_levels), par, FALSE)
    matrix(c(lower, upper), ncol = 2L)
  })
}

# Matches the quartiles, and the extremes, and takes the likelier.
matched_start <- function(model, data, start) {
  quantiles <- tail_quantiles(model$kernel, start$par)
  extreme <- which.min(abs(log(tail_levels * (data$n + 1))))
  pairs <- list(
    list(y = data_quantile(data, c(0.25, 0.75)), z = quantiles[1L, ]),
    list(y = range(data$y), z = quantiles[extreme, ])
  )
  candidates <- lapply(pairs, function(pair) {
    y <- if (pair$y[2L] > pair$y[1L]) pair$y else pair$y + c(-1, 1) * model$unit
    start_theta_through(model, y, pair$z, start$par)
  })
  apart <- max(abs(candidates[[1L]] - candidates[[2L]]), 0)
  if (isTRUE(apart < 0.15)) {
    return(candidates[[2L]])
  }
  if (isTRUE(apart > 1)) {
    # A gross outlier spoils both. The median, with the mean distance from it, survives one.
    mu <- if (model$location$size > 0L) data_quantile(data, 0.5) else 0
    distance <- sum(diff(c(0, data$share)) * abs(model$link$bend(data$y - mu)))
    candidates[[3L]] <- start_theta(model, mu, 1.5 * distance / diff(quantiles[1L, ]), start$par)
  }
  highest_guess(model, candidates)
}

# The start that puts the kernel's two values `z` on the two values `y`.
start_theta_through <- function(model, y, z, par) {
  mu <- if (model$location$size > 0L) matching_location(model$link, y, z) else 0
  g <- model$link$bend(y - mu)
  start_theta(model, mu, (g[2L] - g[1L]) / (z[2L] - z[1L]), par)
}

# The mu for which bend(y - mu) is proportional to z at both points.
matching_location <- function(link, y, z) {
  if (is.null(link$spread)) {
    return(mean(y - z))
  }
  straight <- (y[1L] * z[2L] - y[2L] * z[1L]) / (z[2L] - z[1L])
  if (!link$curved) {
    return(straight)
  }
  root <- exp((y - sum(y) / 2) / 2)
  beta <- (root[1L] * z[2L] - root[2L] * z[1L]) / (z[2L] / root[1L] - z[1L] / root[2L])
  if (is.finite(beta) && beta > 0) sum(y) / 2 + log(beta) else straight
}

# As beta runs off, a Birnbaum-Saunders law sends half its mass to infinity, or to zero. Only
# units censored on that side, or unseen before entry, can make such a limit top a local maximum.
distant_starts <- function(model, theta) {
  if (!model$link$curved || is_uncensored(model$sample) || model$location$size == 0L) {
    return(list())
  }
  kinds <- vapply(model$blocks, function(block) if (block$sign < 0) "entry" else block$kind, "")
  lapply(c(-6, 6)[c(any(kinds %in% c("left", "entry")), "right" %in% kinds)], function(shift) {
    index <- model$index
    theta[index$location] <- theta[index$location] + model$location$level * shift / model$unit
    replace(theta, index$spread, model$spread$level * (abs(shift) / 2 - log(model$unit)))
  })
}

# The user's values, completed from the first default start.
user_start <- function(model, start) {
  start <- check_values(start, model$parameters, "'start'")
  if (is.null(start)) {
    return(NULL)
  }
  small <- thin_model(model, search_size)
  first <- first_start(model)
  given <- intersect(names(start), names(model$free_extras))
  first$par[given] <- start[given]
  params <- natural_params(model, matched_start(small, start_data(small), first))
  within_limits(model, working_params(model, replace(params, names(start), start)))
}
