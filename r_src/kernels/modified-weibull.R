# The generalised modified Weibull law of Carrasco, Ortega and Cordeiro (2008), for z the log of t
# over its median: the cdf is (1 - exp(-H))^b, with log H = log H(0) + g z + k (exp(z) - 1).
#
# Their a t^g exp(l t) is the same H. In those terms a changes with the unit as a power g, and
# overflows; and the limit of large b, which real data often prefer, is a curved ridge.
kernel_modified_weibull <- function() {
  new_kernel(
    "modified_weibull", function(z, par) modified_weibull_parts(z, par)$value,
    list(
      new_parameter("g", 0, search = c(1e-6, 1e8), widens = TRUE),
      new_parameter("k", 0, search = c(0, 1e8), scale = scale_asinh(1e-3), closed = c(TRUE, FALSE)),
      new_parameter("b", 0, search = c(0.01, 1e12))
    ),
    score = modified_weibull_score, slope = modified_weibull_slope,
    curvature = function(z, par, at) {
      bend <- (par$b - 1) * at$pull * (1 - at$h - at$pull) - at$h
      bend * at$rate^2 + at$growth * (at$by_x + par$g / at$rate^2)
    },
    logtail = function(z, par, lower) {
      x <- modified_weibull_log_h(z, par)
      below <- par$b * exponential_logcdf(x)
      far <- which(x > log(80))
      if (lower) below else replace(log1mexp(below), far, (log(par$b) - exp(x))[far])
    },
    tails = function(par) kernel_tails(rate = c(par$g * par$b, Inf)),
    starts = function(n, width = 1) {
      at <- function(b, slope, share) {
        new_start(list(g = slope * (1 - share) / width, k = slope * share / width, b = b))
      }
      tilt <- pmin(0.5, exp(-width))
      list(
        at(1, 1.2, 0.1 * tilt), at(0.2, 4, tilt), at(20, 0.3, tilt), at(1e6, 0.08, tilt),
        at(0.01, 40, 0.01 * tilt), at(1, 0.3, 0)
      )
    }
  )
}

# k times a value that may have overflowed, where k may be 0.
growing <- function(k, value) {
  k * pmin.int(value, .Machine$double.xmax)
}

# log H at the median.
modified_weibull_level <- function(b) {
  exponential_log_quantile(-log(2) / b)
}

modified_weibull_log_h <- function(z, par, level = modified_weibull_level(par$b)) {
  level + par$g * z + growing(par$k, expm1(z))
}

# With x = log H, whose slope in z is `rate`.
modified_weibull_parts <- function(z, par) {
  level <- modified_weibull_level(par$b)
  x <- modified_weibull_log_h(z, par, level)
  h <- exp(x)
  log_cdf <- exponential_logcdf(x)
  growth <- growing(par$k, exp(z))
  rate <- par$g + growth
  value <- log(par$b) + (par$b - 1) * log_cdf + x - h + log(rate)
  list(
    value = replace(value, x == Inf, -Inf), level = level, x = x, h = h, log_cdf = log_cdf,
    growth = growth, rate = rate
  )
}

# `pull` is the derivative in x of log(1 - exp(-H)).
modified_weibull_slope <- function(z, par) {
  at <- modified_weibull_parts(z, par)
  pull <- exp(at$x - at$h - at$log_cdf)
  by_x <- (par$b - 1) * pull + 1 - at$h
  c(at, list(dz = by_x * at$rate + at$growth / at$rate, pull = pull, by_x = by_x))
}

modified_weibull_score <- function(z, par) {
  at <- modified_weibull_slope(z, par)
  level_slope <- log(2) / (par$b^2 * exp(at$level - exp(at$level) + log(2) / par$b))
  c(at, list(dpar = list(
    g = at$by_x * z + 1 / at$rate, k = at$by_x * expm1(z) + exp(z) / at$rate,
    b = 1 / par$b + at$log_cdf + at$by_x * level_slope
  )))
}

modified_weibull_from_paper <- function(params) {
  if (!all(c(params$a, params$g, params$b) > 0, params$l >= 0)) {
    stop_argument("'gmw' needs positive 'a', 'g' and 'b', and 'l' at least 0.")
  }
  excess <- function(y) {
    log(params$a) + params$g * y + growing(params$l, exp(y)) - modified_weibull_level(params$b)
  }
  median <- exp(uniroot(excess, c(-1, 1), extendInt = "upX", tol = 1e-15)$root)
  list(median = median, g = params$g, k = params$l * median, b = params$b)
}
