# Arithmetic on logarithms that neither overflows nor cancels.

# log(1 - exp(x)) for x <= 0.
log1mexp <- function(x) {
  x[which(x > 0)] <- 0
  value <- log1p(-exp(x))
  near <- which(x > -log(2))
  value[near] <- log(-expm1(x[near]))
  value
}

log_add <- function(a, b) {
  high <- pmax.int(a, b)
  value <- high + log1p(exp(-abs(a - b)))
  infinite <- which(is.infinite(high))
  value[infinite] <- high[infinite]
  value
}

# The log of each row's sum of exp(values).
log_row_totals <- function(values) {
  highest <- max.col(replace(values, is.na(values), -Inf), "first")
  top <- values[cbind(seq_along(highest), highest)]
  top[!is.finite(top)] <- 0
  top + log(row_totals(exp(values - top)))
}

# log(exp(a) - exp(b)) for a >= b.
log_subtract <- function(a, b) {
  value <- a + log1mexp(b - a)
  value[which(a == -Inf)] <- -Inf
  value
}

log_cosh <- function(x) {
  x <- abs(x)
  x + log1p(exp(-2 * x)) - log(2)
}

# log(1 + x^2), also where the square overflows.
log1p_square <- function(x) {
  value <- log1p(x * x)
  if (!is.finite(sum(value))) {
    overflow <- which(value == Inf)
    value[overflow] <- 2 * log(abs(x[overflow]))
  }
  value
}

log_root_2pi <- 0.5 * log(2 * pi)

# phi(x) / Phi(x). Far to the left the two logarithms cancel, so a continued fraction takes over.
inverse_mills <- function(x, log_cdf = pnorm(x, log.p = TRUE)) {
  value <- exp(-0.5 * x * x - log_root_2pi - log_cdf)
  if (min(x, 0, na.rm = TRUE) < -30) {
    far <- which(x < -30)
    value[far] <- mills_excess_far(-x[far]) - x[far]
  }
  value
}

# x + phi(x) / Phi(x): the mean of a unit normal centred on x and truncated to be positive.
mills_excess <- function(x, ratio = inverse_mills(x)) {
  value <- x + ratio
  if (min(x, 0, na.rm = TRUE) < -30) {
    far <- which(x < -30)
    value[far] <- mills_excess_far(-x[far])
  }
  value
}

mills_excess_far <- function(h) {
  1 / (h + 2 / (h + 3 / (h + 4 / (h + 5 / (h + 6 / (h + 7 / h))))))
}
