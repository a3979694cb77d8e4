kernel_normal <- function() {
  logpdf <- function(z, par) -0.5 * z * z - log_root_2pi
  new_kernel(
    "normal", logpdf,
    symmetric = TRUE,
    score = function(z, par) list(value = logpdf(z, par), dz = -z),
    curvature = function(z, par, at) -1,
    logtail = function(z, par, lower) pnorm(z, lower.tail = lower, log.p = TRUE),
    quantile = symmetric_quantile(normal_outer_quantile),
    random = function(n, par) rnorm(n)
  )
}

# Before R 4.3, qnorm() has as few as five digits far out on the log scale; Newton restores them.
normal_outer_quantile <- function(logp, par) {
  h <- qnorm(logp, lower.tail = FALSE, log.p = TRUE)
  far <- which(h > 25 & h < Inf)
  for (step in 1:3) {
    at <- pnorm(-h[far], log.p = TRUE)
    h[far] <- h[far] + (at - logp[far]) / inverse_mills(-h[far], at)
  }
  h
}
