# The gamma estimate: the shape k solves log(k) - digamma(k) = log(mean) - mean(log).
fit_gamma_direct <- function(sample) {
  n <- sample$nobs
  highest <- max(sample$lower)
  mean <- weighted_sum(sample$lower / highest, sample$weights) / n * highest
  u <- deviation(link_log(), sample$lower, mean)
  gap <- weighted_sum(exp_excess(u), sample$weights) / n
  # In terms of r = 1 / k the left side is r / 2 + r^2 s'(r), which does not cancel.
  equation <- function(r) r / 2 + r^2 * stirling_error_slope(r) - gap
  root <- uniroot(equation, c(0.99, 2.01) * gap, tol = 1e-14 * gap)
  r <- root$root
  k <- 1 / r
  # The information in log(k) at a given mean, which is k^2 trigamma(k) - k.
  own <- if (k > 1e4) 0.5 + r / 6 else k * (k * trigamma(k) - 1)
  params <- c(scale = mean * r, shape = k)
  covariance <- matrix(c(1 / own + r, -1 / own, -1 / own, 1 / own), 2L) / n
  per_value <- log(k) / 2 - log_root_2pi - stirling_error(r) - k * gap - log(mean)
  direct_estimate(
    params, covariance, n * per_value - weighted_sum(u, sample$weights), root$iter
  )
}
