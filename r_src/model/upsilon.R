# Vanegas and Paula's Upsilon for one sample at one theta: see `upsilon`.
model_upsilon <- function(model, theta) {
  exact <- model$blocks[[1L]]
  if (exact$kind != "exact" || !is.null(model$nodes)) {
    return(NaN)
  }
  residual <- block_residuals(model, exact, as_rows(theta))
  points <- single_points(residual, exact$weights)
  rank <- cumsum(points$weights) - (points$weights - 1) / 2
  total <- sum(points$weights)
  for (block in model$blocks[-1L]) {
    cdf <- function(end) exp(block_logtail(model, block, as_rows(theta), TRUE, end = end))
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

# The same for each row of theta. Bare samples of one length go together, since a collapsed model
# has their residuals in order.
upsilon_rows <- function(model, theta, members) {
  rows <- seq_len(nrow(theta))
  if (!model$plain || !is.null(model$sample$weights)) {
    return(vapply(rows, function(row) model_upsilon(model, theta[row, ]), 0))
  }
  exact <- model$blocks[[1L]]
  n <- model$nobs[1L]
  as.double(unlist(lapply(in_batches(rows, n), function(rows) {
    residual <- block_residuals(model, exact, theta[rows, , drop = FALSE], members[rows])
    residual <- t(matrix(residual, length(rows)))
    ties <- exact$weights
    if (!is.null(ties)) {
      ties <- if (is.matrix(ties)) t(ties[members[rows], , drop = FALSE]) else ties
      residual <- rep.int(residual, rep_len(ties, length(residual)))
    }
    .colMeans(abs(residual - normal_scores(n)), n, length(rows))
  })))
}

block_logtail <- function(model, block, theta, lower, members = 1L, end = "y") {
  block[c("kind", "y", "y2")] <- list(if (lower) "left" else "right", block[[end]], NULL)
  rep_len(block_terms(model, block, theta, 0L, members)$value, nrow(theta) * block$size)
}

# Quantile residuals, from the upper tail where the lower has lost its digits.
block_residuals <- function(model, block, theta, members = 1L) {
  below <- block_logtail(model, block, theta, TRUE, members)
  residual <- matrix(qnorm(below, log.p = TRUE), nrow(theta))
  high <- which(.colSums(below > -1e-3, nrow(theta), block$size) > 0)
  if (length(high)) {
    above <- block_logtail(model, block_rows(block, high), theta, FALSE, members)
    residual[, high] <- ifelse(above < -1, -qnorm(above, log.p = TRUE), residual[, high])
  }
  c(residual)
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
