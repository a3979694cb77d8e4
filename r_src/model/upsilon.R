# Vanegas and Paula's Upsilon for one sample at one theta: see `upsilon`.
model_upsilon <- function(model, theta) {
  tail <- function(block, lower, end = "y") {
    block[c("kind", "y", "y2")] <- list(if (lower) "left" else "right", block[[end]], NULL)
    rep_len(block_terms(model, block, as_rows(theta), 0L)$value, block$size)
  }
  exact <- model$blocks[[1L]]
  if (exact$kind != "exact" || !is.null(model$nodes)) {
    return(NaN)
  }
  below <- tail(exact, TRUE)
  residual <- qnorm(below, log.p = TRUE)
  high <- which(below > -1e-3)
  if (length(high)) residual[high] <- -qnorm(tail(block_rows(exact, high), FALSE), log.p = TRUE)
  points <- single_points(residual, exact$weights)
  rank <- cumsum(points$weights) - (points$weights - 1) / 2
  total <- sum(points$weights)
  for (block in model$blocks[-1L]) {
    cdf <- function(end) exp(tail(block, TRUE, end))
    span <- switch(block$kind,
      right = list(cdf("y"), 1), left = list(0, cdf("y")), interval = list(cdf("y"), cdf("y2")),
      zero = list(0, exp(block_terms(model, block, as_rows(theta), 0L)$value))
    )
    span <- unseen_span(block, rep_len(span[[1L]], block$size), rep_len(span[[2L]], block$size))
    rank <- rank + expected_count(span, pnorm(points$z))
    total <- total + sum(span$count)
  }
  expected <- if (length(rank) == total) normal_scores(total) else normal_order_mean(rank, total)
  sum(points$weights * abs(points$z - expected)) / sum(points$weights)
}

# Sorted, with whole-number weights written out so that each unit has a rank of its own.
single_points <- function(z, weights) {
  if (!is.null(weights) && (any(weights != round(weights)) || sum(weights) > 1e6)) {
    return(list(z = sort(z), weights = weights[order(z)]))
  }
  z <- sort(if (is.null(weights)) z else rep(z, weights))
  list(z = z, weights = rep(1, length(z)))
}

# Where on the uniform scale a block's units lie, and how many there are. Under truncation each unit
# stands for others that failed, unseen, on either side of its window.
unseen_span <- function(block, from, to) {
  count <- rep_len(block$weights %||% 1, block$size)
  if (block$sign > 0) {
    return(list(from = from, to = to, count = count))
  }
  count <- count / pmax(to - from, 1e-9)
  list(from = c(0 * from, to), to = c(from, 1 + 0 * to), count = count * c(from, 1 - to))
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
