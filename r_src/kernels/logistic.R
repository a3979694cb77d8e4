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
