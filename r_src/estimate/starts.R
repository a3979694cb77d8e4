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
  data <- start_data(model)
  starts <- kernel_starts(model)
  if (length(model$free_extras) < length(model$par) || holds_spread(model)) {
    # What the kernel knows of its own modes assumes that nothing is held fixed.
    starts <- c(unique(starts), anchored_spread(starts[[1L]]$par, data))
  }
  points <- lapply(starts, function(start) {
    find <- if (is.null(start$anchor)) matched_start else anchored_start
    list(theta = find(model, data, start), long_shot = !is.null(start$anchor))
  })
  c(points, distant_starts(model, points[[1L]]$theta))
}

kernel_starts <- function(model) {
  n <- model$sample$nobs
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
  blocks <- Filter(function(block) block$sign > 0, model$blocks)
  y <- unlist(lapply(blocks, function(block) typical_values(block$y, block$y2)))
  weights <- unlist(lapply(blocks, function(block) block$weights %||% rep(1, length(block$y))))
  sorted <- order(y)
  last <- c(diff(y[sorted]) != 0, TRUE)
  list(y = y[sorted][last], share = cumsum(weights[sorted])[last] / sum(weights), n = sum(weights))
}

data_quantile <- function(data, p) {
  data$y[pmin.int(findInterval(p, data$share, left.open = TRUE) + 1L, length(data$y))]
}

start_theta <- function(model, mu, sigma, par) {
  extras <- vapply(model$free_extras, function(one) one$scale$to(par[[one$name]]), 0)
  within_limits(model, unname(c(
    model$location$level * mu / model$unit, model$spread$level * log(sigma / model$unit), extras
  )))
}

tail_levels <- c(0.25, 0.1, 0.03, 0.01, 1e-3, 1e-4, 1e-5, 1e-6)

# The kernel's quantiles at `tail_levels`: lower tail in the first column, upper in the second.
tail_quantiles <- function(kernel, par) {
  if (length(kernel$cache) > 500L) {
    rm(list = ls(kernel$cache), envir = kernel$cache)
  }
  remembered(kernel$cache, paste(c("q", unlist(par)), collapse = " "), {
    lower <- kernel$quantile(log(tail_levels), par, TRUE)
    cbind(lower, if (kernel$symmetric) -lower else kernel$quantile(log(tail_levels), par, FALSE))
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
    mu <- if (model$location$size > 0L) matching_location(model$link, y, pair$z) else 0
    start_theta(model, mu, diff(model$link$bend(y - mu)) / diff(pair$z), start$par)
  })
  values <- vapply(candidates, function(theta) model_loglik(model, theta)$value, 0)
  candidates[[which.max(values)]]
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
  root <- exp((y - mean(y)) / 2)
  beta <- (root[1L] * z[2L] - root[2L] * z[1L]) / (z[2L] / root[1L] - z[1L] / root[2L])
  if (is.finite(beta) && beta > 0) mean(y) + log(beta) else straight
}

anchored_start <- function(model, data, start) {
  if (identical(start$anchor, "range")) {
    ends <- range(data$y)
    return(start_theta(model, mean(ends), diff(ends) / (2 * start$z), start$par))
  }
  y <- anchor_value(data, start$anchor)
  at <- function(log_sigma) {
    sigma <- exp(log_sigma)
    start_theta(model, y - model$link$unbend(sigma * start$z), sigma, start$par)
  }
  if (model$spread$size == 0L) {
    return(at(mean(model$spread$base)))
  }
  widest <- log(max(abs(model$link$bend(range(data$y) - y)), model$unit))
  at(optimize(
    function(log_sigma) max(model_loglik(model, at(log_sigma))$value, -1e300),
    c(log(model$unit) - 5, widest + 0.5),
    maximum = TRUE, tol = 0.02
  )$maximum)
}

cluster_anchors <- c("cluster 0.35", "cluster 0.2")
gap_anchors <- paste("gap", 1:3)

anchor_value <- function(data, anchor) {
  count <- length(data$y)
  if (is.numeric(anchor)) {
    return(data$y[if (anchor > 0) min(anchor, count) else max(count + 1L + anchor, 1L)])
  }
  words <- strsplit(anchor, " ", fixed = TRUE)[[1L]]
  size <- as.double(words[2L])
  if (words[1L] == "gap" && count > 1L) {
    # Gaps in the tails are wide for want of data, so each is weighed by how central it is.
    below <- data$share[-count]
    widest <- order(-diff(data$y) * (below * (1 - below))^2)[min(size, count - 1L)]
    return(mean(data$y[widest + 0:1]))
  }
  from <- c(0, data$share[-count])
  open <- which(from <= max(1 - size, 0))
  tightest <- open[which.min(data_quantile(data, from[open] + size) - data$y[open])]
  data_quantile(data, from[tightest] + size / 2)
}

# With censoring, a Birnbaum-Saunders likelihood tends to a finite limit as beta runs off in
# either direction, and that limit can top a local maximum.
distant_starts <- function(model, theta) {
  if (!model$link$curved || is_uncensored(model$sample) || model$location$size == 0L) {
    return(list())
  }
  lapply(c(-6, 6), function(shift) {
    index <- model$index
    theta[index$location] <- theta[index$location] + model$location$level * shift / model$unit
    theta[index$spread] <- model$spread$level * (abs(shift) / 2 - log(model$unit))
    list(theta = theta, long_shot = FALSE)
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
