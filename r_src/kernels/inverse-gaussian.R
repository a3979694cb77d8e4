# The log of an inverse Gaussian variable with mean 1 and coefficient of variation `cv`.
kernel_log_inverse_gaussian <- function() {
  root <- function(z, par) 2 * sinh(z / 2) / par$cv
  logpdf <- function(z, par) -z / 2 - log(par$cv) - log_root_2pi - root(z, par)^2 / 2
  new_kernel(
    "log_inverse_gaussian", logpdf,
    list(new_parameter("cv", 0, search = c(1e-9, 1e4), widens = TRUE)),
    score = function(z, par) {
      list(
        value = logpdf(z, par), dz = -0.5 - sinh(z) / par$cv^2,
        dpar = list(cv = (root(z, par)^2 - 1) / par$cv)
      )
    },
    curvature = function(z, par, at) -cosh(z) / par$cv^2,
    logtail = function(z, par, lower) {
      inverse_gaussian_logtail(root(z, par), 2 * exp(-z / 2) / par$cv, lower)
    },
    # Michael, Schucany and Haas (1976)
    random = function(n, par) {
      size <- 2 * asinh(par$cv * abs(rnorm(n)) / 2)
      ifelse(runif(n) < plogis(size), -size, size)
    },
    centre = function(par) -asinh(par$cv^2 / 2),
    starts = function(n, width = 1) list(new_start(list(cv = sqrt(expm1(pmin(width^2, 12))))))
  )
}

# With M the Mills ratio, the tails are Phi(a) + phi(a) M(a + gap) and phi(a) (M(a) - M(a + gap)).
inverse_gaussian_logtail <- function(a, gap, lower) {
  log_mills <- function(x) -log(inverse_mills(-x))
  height <- dnorm(a, log = TRUE)
  far <- log_mills(a + gap)
  below <- log_add(pnorm(a, log.p = TRUE), height + far)
  # Across a small gap the difference is the ratio's slope.
  middle <- pmax(a, -1) + gap / 2
  above <- height + ifelse(
    gap < 1e-4 * pmax(1, middle), log(gap * mills_excess(-middle)) + log_mills(middle),
    log_subtract(log_mills(pmax(a, -1)), far)
  )
  above[which(height == -Inf)] <- -Inf
  small <- below < -log(2)
  if (lower) ifelse(small, below, log1mexp(above)) else ifelse(small, log1mexp(below), above)
}
