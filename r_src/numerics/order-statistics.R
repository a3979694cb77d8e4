# Expected order statistics of a standard normal sample.

last_scores <- new.env(parent = emptyenv())

# For every rank in a sample of n.
normal_scores <- function(n) {
  if (length(last_scores$values) != n) {
    half <- normal_order_mean(seq_len(n %/% 2), n)
    last_scores$values <- c(half, if (n %% 2 == 1) 0, -rev(half))
  }
  last_scores$values
}

# A rank may be fractional. Far from the ends, the first terms of the series of David and Johnson
# (1954) are good to 1e-7; the others are integrated by the trapezoid rule.
normal_order_mean <- function(rank, n) {
  p <- rank / (n + 1)
  z <- qnorm(p)
  sd <- sqrt(p * (1 - p) / (n + 2)) / dnorm(z)
  value <- z * (1 + sd^2 / 2)
  near <- which(pmin(rank, n + 1 - rank) < 1000)
  if (length(near)) {
    x <- z[near] + outer(sd[near], seq(-14, 14, by = 0.4))
    log_weight <- (rank[near] - 1) * pnorm(x, log.p = TRUE) +
      (n - rank[near]) * pnorm(-x, log.p = TRUE) - x * x / 2
    weight <- exp(log_weight - log_weight[, (ncol(x) + 1L) / 2L])
    value[near] <- rowSums(weight * x) / rowSums(weight)
  }
  value
}
