kernel_logistic <- function() {
  logpdf <- function(z, par) dlogis(z, log = TRUE)
  new_kernel(
    "logistic", logpdf,
    symmetric = TRUE,
    score = function(z, par) list(value = logpdf(z, par), dz = -tanh(z / 2)),
    curvature = function(z, par, at) (at$dz^2 - 1) / 2,
    logtail = function(z, par, lower) plogis(z, lower.tail = lower, log.p = TRUE),
    quantile = function(logp, par, lower) qlogis(logp, lower.tail = lower, log.p = TRUE),
    random = function(n, par) rlogis(n),
    tails = function(par) kernel_tails(rate = 1)
  )
}

# The type I logistic law: the type II density at z^2, renormalised.
kernel_logistic1 <- function() {
  constant <- -log_integral(function(z) dlogis(z * z, log = TRUE))
  logpdf <- function(z, par) constant + dlogis(z * z, log = TRUE)
  new_kernel(
    "logistic1", logpdf,
    symmetric = TRUE,
    score = function(z, par) list(value = logpdf(z, par), dz = -2 * z * tanh(z * z / 2)),
    curvature = function(z, par, at) -2 * tanh(z * z / 2) - 2 * (z / cosh(z * z / 2))^2
  )
}
