# Pieces of the gamma law that stay exact for very large shapes and very small arguments.

# exp(x) - 1 - x, divided by x^2 if `scaled`.
exp_excess <- function(x, scaled = FALSE) {
  value <- (expm1(x) - x) / if (scaled) x * x else 1
  value[which(x == Inf)] <- Inf
  near <- which(abs(x) < 0.1)
  if (length(near)) {
    x <- x[near]
    series <- 1
    for (k in 11:3) {
      series <- 1 + x * series / k
    }
    value[near] <- series / 2 * if (scaled) 1 else x * x
  }
  value
}

# What Stirling's formula leaves of lgamma(k), and its derivative, as functions of r = 1 / k.
stirling_error <- function(r) {
  k <- 1 / pmax(r, 0.04)
  ifelse(
    r < 0.04,
    r * (1 / 12 - r^2 * (1 / 360 - r^2 * (1 / 1260 - r^2 / 1680))),
    lgamma(k) - (k - 0.5) * log(k) + k - log_root_2pi
  )
}

stirling_error_slope <- function(r) {
  k <- 1 / pmax(r, 0.04)
  ifelse(
    r < 0.04,
    1 / 12 - r^2 * (1 / 120 - r^2 * (1 / 252 - r^2 / 240)),
    k^2 * (log(k) - digamma(k)) - k / 2
  )
}

# pgamma(exp(log_x), shape) on the log scale, also where exp(log_x) underflows.
gamma_logtail <- function(log_x, shape, lower) {
  value <- pgamma(exp(log_x), shape, lower.tail = lower, log.p = TRUE)
  tiny <- which(log_x < -600)
  if (length(tiny)) {
    shape <- recycled(shape, tiny)
    leading <- shape * log_x[tiny] - lgamma(shape + 1)
    value[tiny] <- if (lower) leading else log1mexp(leading)
  }
  value
}

# The log of a gamma draw, which for a small shape would itself underflow.
log_gamma_random <- function(n, shape) {
  log(rgamma(n, shape + 1)) - rexp(n) / shape
}
