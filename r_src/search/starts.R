# Starting points. A kernel lists values of its extra parameters (see `new_start`); the location and
# spread that go with them come from each sample's data.

# `usual` is a batch of theta and member. `long_shots(best)` gives more, which cost more to place
# and so are chosen in the light of each sample's best peak so far, if any.
search_plan <- function(model) {
  if (!is.null(model$nodes)) {
    return(grouped_plan(model))
  }
  if (is_compound(model$family)) {
    return(compound_plan(model))
  }
  data <- start_data(model)
  starts <- kernel_starts(model)
  holds_spread <- !is.null(model$link$spread) && length(model$index$spread) == 0L
  if (holds_spread || any(lengths(model$law$par) > 0L)) {
    # What the kernel knows of its own modes assumes that nothing is held fixed.
    ranks <- unique(ceiling(max(data$size) * c(1e-9, 0.15, 0.35)))
    starts <- c(unique(starts), lapply(c(ranks, -ranks), new_start, par = starts[[1L]]$par))
  }
  anchored <- lengths(lapply(starts, `[[`, "anchor")) > 0L
  rows <- start_rows(model, starts[!anchored])
  theta <- matched_starts(model, data, rows)
  theta <- rbind(theta, distant_starts(model, theta[seq_along(model$nobs), , drop = FALSE]))
  usual <- list(theta = theta, member = rep_len(seq_along(model$nobs), nrow(theta)))
  long_shots <- function(best = NULL) {
    # An anchor is placed less well among censored values, and with covariates hardly at all.
    slack <- if (model$plain) 1 else if (is.null(model$design)) 3 else Inf
    room <- if (model$plain && on_walls(model, starts[anchored])) 2 else 6 + 0.5 * sqrt(model$nobs)
    floor <- (best$value %||% -Inf) - slack * room
    anchored_starts(model, data, starts[anchored], floor)
  }
  list(data = data, usual = usual, long_shots = if (any(anchored)) long_shots)
}

# Whether every start has all its free shapes on walls. On a complete sample such a start is all but
# a peak already.
on_walls <- function(model, starts) {
  walled <- function(shape) {
    shape$wall && all(vapply(starts, function(start) start$par[[shape$name]] %in% shape$search, NA))
  }
  length(model$free_extras) > 0L && all(vapply(model$free_extras, walled, NA))
}

# Every start of one sample, as a batch of theta and `long_shot`. A compound family has too many,
# and gives the peaks that they lead to.
starting_points <- function(model) {
  plan <- search_plan(relaxed_model(model))
  if (is_compound(model$family)) {
    smooth <- relaxed_model(if (is_kinked(model)) rounded_model(model, 0.05) else model)
    peaks <- distinct_peaks(smooth, rough_peaks(smooth, plan), 8)
    theta <- in_order(model, utils::head(peaks$theta, 8L))
    return(list(theta = theta, long_shot = seq_len(nrow(theta)) > 1L))
  }
  theta <- rbind(plan$usual$theta, if (!is.null(plan$long_shots)) plan$long_shots()$theta)
  list(theta = theta, long_shot = seq_len(nrow(theta)) > nrow(plan$usual$theta))
}

kernel_starts <- function(model, width = model$unit) {
  starts <- model$kernel$starts
  n <- max(model$nobs)
  held <- model$law$par[lengths(model$law$par) > 0L]
  lapply(if (is.null(model$link$spread)) starts(n, width) else starts(n), function(start) {
    start$par[names(held)] <- held
    start
  })
}

# One row for each start and sample: its `member`, the `shapes`' working values, and the kernel's
# `quantiles` there.
start_rows <- function(model, starts, members = seq_along(model$nobs)) {
  count <- length(members)
  quantiles <- lapply(starts, function(start) {
    found <- tail_quantiles(model$kernel, start$par)
    if (nrow(found) == count) found else found[rep.int(1L, count), , drop = FALSE]
  })
  shapes <- lapply(model$law$shapes, function(one) {
    one$scale$to(unlist(lapply(starts, function(start) rep_len(start$par[[one$name]], count))))
  })
  quantiles <- do.call(rbind, quantiles)
  list(member = rep.int(members, length(starts)), shapes = shapes, quantiles = quantiles)
}

tail_levels <- c(0.25, 0.1, 0.03, 0.01, 1e-3, 1e-4, 1e-5, 1e-6)

# The kernel's quantiles at `tail_levels` in its lower tail and then in its upper, with a row for
# each value of `par`.
tail_quantiles <- function(kernel, par) {
  count <- max(1L, lengths(par))
  find <- function() {
    logp <- across(log(tail_levels), count)
    lower <- kernel$quantile(logp, par, TRUE)
    matrix(c(lower, if (kernel$symmetric) -lower else kernel$quantile(logp, par, FALSE)), count)
  }
  if (count == 1L) remembered_for(kernel$cache, par, find()) else find()
}

# The distinct values `y` that stand for the observations, sorted, one sample after another. `share`
# is their cumulative share plus twice the sample's number, so that one search serves all samples.
start_data <- function(model) {
  count <- length(model$nobs)
  seen <- bind_batches(lapply(model$blocks, function(block) {
    if (block$sign < 0 || block$kind == "zero") {
      return(NULL)
    }
    y <- typical_values(block$y, block$y2)
    long <- function(values) if (count > 1L) as.vector(t(values)) else values
    weights <- if (is.null(block$weights)) rep.int(1, length(y)) else long(block$weights)
    list(y = long(y), weights = weights, member = across(seq_len(count), block$size))
  }))
  if (min(seen$weights) == 0) seen <- batch_rows(seen, seen$weights > 0)
  if (length(model$blocks) > 1L || has_predictors(model$blocks[[1L]]) || !isTRUE(model$collapsed)) {
    seen <- merged_block(c(seen, size = length(seen$y)))
  }
  size <- tabulate(seen$member, count)
  last <- cumsum(size)
  totals <- cumsum(seen$weights)
  before <- c(0, totals[last])
  share <- (totals - before[seen$member]) / diff(before)[seen$member]
  list(
    y = seen$y, weights = seen$weights, member = seen$member, share = share + 2 * seen$member,
    size = size, first = last - size + 1L, last = last
  )
}

# By sample, the share that is `zero`, and the shares of the rest that are `left`- and
# `right`-censored.
observed_shares <- function(model) {
  sample <- model$sample
  upper <- sample$upper %||% sample$lower
  member <- row_members(sample)
  share <- function(chosen) member_sums(chosen * (sample$weights %||% 1), member) / model$nobs
  zero <- share(model$link$logged & upper == 0)
  list(
    zero = zero, left = share(sample$lower == -Inf) / (1 - zero),
    right = share(upper == Inf) / (1 - zero)
  )
}

data_quantile <- function(data, p, members) {
  data$y[pmin.int(findInterval(p - 1e-9 + 2 * members, data$share) + 1L, data$last[members])]
}

# A row for each of `members`, along which the rest are recycled. `shapes` are working values.
start_theta <- function(model, mu, sigma, shapes, members = 1L) {
  unit <- of_members(model$unit, members)
  slots <- c(list(mu / unit, log(sigma / unit)), shapes)
  slots[seq_along(model$predictors)[-seq_along(slots)]] <- list(0)
  count <- length(members)
  theta <- as.double(unlist(lapply(slots[model$slot], rep_len, count), use.names = FALSE))
  dim(theta) <- c(count, length(model$slot))
  if (!is.null(model$design)) {
    regressed <- model$index$regressed
    theta[, regressed][theta[, regressed] == -Inf] <- -10
    theta <- theta * across(unlist(lapply(model$predictors, `[[`, "level")), count)
  }
  within_limits(model, theta)
}

# For each of `start_rows`, matches the quartiles, and the extremes, and takes the likelier.
matched_starts <- function(model, data, rows) {
  members <- rows$member
  own <- seq_along(members)
  between <- -log(tail_levels[-1L] * tail_levels[-8L]) / 2
  extreme <- own + findInterval(log(model$nobs[members] + 1), between) * length(own)
  z <- list(rows$quantiles[c(own, extreme)], rows$quantiles[c(own, extreme) + 8L * length(own)])
  low <- c(data_quantile(data, 0.25, members), data$y[data$first[members]])
  high <- c(data_quantile(data, 0.75, members), data$y[data$last[members]])
  widening <- of_members(model$unit, members) * (high <= low)
  y <- list(low - widening, high + widening)
  mu <- if (length(model$index$location)) matching_location(model$link, y, z) else 0
  sigma <- (model$link$bend(y[[2L]] - mu) - model$link$bend(y[[1L]] - mu)) / (z[[2L]] - z[[1L]])
  theta <- start_theta(model, mu, sigma, rows$shapes, c(members, members))
  chosen <- theta[-own, , drop = FALSE]
  apart <- largest_in_rows(abs(theta[own, , drop = FALSE] - chosen))
  open <- which(!apart < 0.15 | is.na(apart))
  if (length(open) == 0L) {
    return(chosen)
  }
  guesses <- list(theta[open, , drop = FALSE], chosen[open, , drop = FALSE])
  far <- which(apart[open] > 1)
  if (length(far)) {
    guesses[[3L]] <- guesses[[1L]]
    guesses[[3L]][far, ] <- resistant_starts(model, data, rows)[open[far], ]
  }
  chosen[open, ] <- highest_guess(model, guesses, members[open])
  chosen
}

# A gross outlier spoils both of those. The median, with the mean distance from it, survives one.
resistant_starts <- function(model, data, rows) {
  mu <- data_quantile(data, 0.5, seq_along(data$size)) * (length(model$index$location) > 0L)
  away <- abs(model$link$bend(data$y - mu[data$member]))
  distance <- member_sums(data$weights * away, data$member) / model$nobs
  sigma <- 1.5 * distance[rows$member] / (rows$quantiles[, 9L] - rows$quantiles[, 1L])
  start_theta(model, mu[rows$member], sigma, rows$shapes, rows$member)
}

# The mu for which bend(y - mu) is proportional to z at both points.
matching_location <- function(link, y, z) {
  middle <- (y[[1L]] + y[[2L]]) / 2
  if (is.null(link$spread)) {
    return(middle - (z[[1L]] + z[[2L]]) / 2)
  }
  straight <- (y[[1L]] * z[[2L]] - y[[2L]] * z[[1L]]) / (z[[2L]] - z[[1L]])
  if (!link$curved) {
    return(straight)
  }
  root <- exp((y[[2L]] - middle) / 2)
  beta <- (z[[2L]] / root - root * z[[1L]]) / (z[[2L]] * root - z[[1L]] / root)
  found <- which(is.finite(beta) & beta > 0)
  replace(straight, found, middle[found] + log(beta[found]))
}

# As beta runs off, a Birnbaum-Saunders law sends half its mass to infinity, or to zero. Only
# units censored on that side, or unseen there, can make such a limit top a local maximum.
distant_starts <- function(model, theta) {
  location <- model$predictors$location
  if (!model$link$curved || is_uncensored(model$sample) || location$size == 0L) {
    return(NULL)
  }
  spread <- model$predictors$spread
  unit <- rep_len(model$unit, nrow(theta))
  kinds <- vapply(model$blocks, `[[`, "", "kind")[vapply(model$blocks, `[[`, 0, "sign") > 0]
  shifts <- c(-6, 6)[c(
    "left" %in% kinds || !is.null(model$sample$entry),
    "right" %in% kinds || !is.null(model$sample$cutoff)
  )]
  do.call(rbind, lapply(shifts, function(shift) {
    theta[, location$index] <- theta[, location$index] + outer(shift / unit, location$level)
    theta[, spread$index] <- outer(abs(shift) / 2 - log(unit), spread$level)
    theta
  }))
}

# The user's values, completed from the first default start.
user_start <- function(model, start) {
  start <- check_values(start, model$parameters, "'start'")
  if (is.null(start)) {
    return(NULL)
  }
  small <- thin_model(model)
  if (is_compound(model$family) || !is.null(model$nodes)) {
    theta <- search_plan(small)$usual$theta[1L, ]
  } else {
    first <- kernel_starts(model)[[1L]]
    given <- intersect(names(start), names(model$free_extras))
    first$par[given] <- start[given]
    theta <- matched_starts(small, start_data(small), start_rows(small, list(first)))
  }
  params <- replace(natural_params(model, theta)[1L, ], names(start), start)
  within_limits(model, working_params(model, params))
}
