# Vanegas and Paula's Upsilon for one sample at one theta: see `upsilon`.
model_upsilon <- function(model, theta) {
  par <- extra_values(model, theta)
  to_z <- function(block, y) {
    eta <- block_slots(model, block, as_rows(theta))
    model$link$bend(y - eta[[1L]]) * exp(-eta[[2L]])
  }
  is_exact <- vapply(model$blocks, function(block) block$kind == "exact", TRUE)
  if (!any(is_exact)) {
    return(NaN)
  }
  exact <- model$blocks[[which(is_exact)]]
  points <- single_points(to_z(exact, exact$y), exact$weights)
  residual <- normal_equivalent(model$kernel, points$z, par)
  rank <- cumsum(points$weights) - (points$weights - 1) / 2
  total <- sum(points$weights)
  for (block in model$blocks[!is_exact]) {
    cdf <- function(y) exp(kernel_logtail(model$kernel, to_z(block, y), par, TRUE))
    span <- unseen_span(block, cdf)
    rank <- rank + expected_count(span, pnorm(residual))
    total <- total + sum(span$count)
  }
  expected <- if (length(rank) == total) normal_scores(total) else normal_order_mean(rank, total)
  sum(points$weights * abs(residual - expected)) / sum(points$weights)
}

# Sorted, with whole-number weights written out so that each unit has a rank of its own.
single_points <- function(z, weights) {
  if (!is.null(weights) && (any(weights != round(weights)) || sum(weights) > 1e6)) {
    return(list(z = sort(z), weights = weights[order(z)]))
  }
  z <- sort(if (is.null(weights)) z else rep(z, weights))
  list(z = z, weights = rep(1, length(z)))
}

# qnorm(F(z)), from whichever tail is the smaller.
normal_equivalent <- function(kernel, z, par) {
  below <- kernel_logtail(kernel, z, par, TRUE)
  residual <- qnorm(below, log.p = TRUE)
  high <- which(below > -1e-3)
  residual[high] <- -qnorm(kernel_logtail(kernel, z[high], par, FALSE), log.p = TRUE)
  residual
}

# Where on the uniform scale a block's units lie, and how many there are. Each late entrant stands
# for others that failed, unseen, before it entered.
unseen_span <- function(block, cdf) {
  at <- cdf(block$y)
  count <- rep_len(block$weights %||% 1, length(at))
  if (block$sign < 0) {
    return(list(from = 0 * at, to = at, count = count * at / pmax(1 - at, 1e-9)))
  }
  to <- switch(block$kind, right = 1 + 0 * at, left = at, interval = cdf(block$y2))
  list(from = if (block$kind == "left") 0 * at else at, to = to, count = count)
}

# The expected number of those units below each of `u`.
expected_count <- function(span, u) {
  width <- pmax(span$to - span$from, 1e-9)
  slope <- span$count / width
  ramps <- function(start) {
    sorted <- order(start)
    begun <- findInterval(u, start[sorted]) + 1L
    u * c(0, cumsum(slope[sorted]))[begun] - c(0, cumsum((slope * start)[sorted]))[begun]
  }
  pmin(pmax(ramps(span$from) - ramps(span$from + width), 0), sum(span$count))
}
