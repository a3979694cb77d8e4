# The generalised modified Weibull law of Carrasco, Ortega and Cordeiro (2008), for z the log of t
# over its median: the cdf is (1 - exp(-H))^b, with log H = log H(0) + g z + k (exp(z) - 1).
#
# Their a t^g exp(l t) is the same H. In those terms a changes with the unit as a power g, and
# overflows; and the limit of large b, which real data often prefer, is a curved ridge.
kernel_modified_weibull <- function() {
  log_h <- function(z, par) modified_weibull_level(par$b) + par$g * z + growing(par$k, expm1(z))
  logpdf <- function(z, par) {
    x <- log_h(z, par)
    value <- log(par$b) + (par$b - 1) * exponential_logcdf(x) + x - exp(x) +
      log(par$g + growing(par$k, exp(z)))
    replace(value, x == Inf, -Inf)
  }
  new_kernel(
    "modified_weibull", logpdf,
    list(
      new_parameter("g", 0, search = c(1e-6, 1e8), widens = TRUE),
      new_parameter("k", 0, search = c(0, 1e8), scale = scale_asinh(1e-3), closed = c(TRUE, FALSE)),
      new_parameter("b", 0, search = c(0.01, 1e12))
    ),
    score = function(z, par) modified_weibull_score(z, par, log_h(z, par), logpdf(z, par)),
    logtail = function(z, par, lower) {
      x <- log_h(z, par)
      below <- par$b * exponential_logcdf(x)
      if (lower) below else ifelse(exp(x) > 80, log(par$b) - exp(x), log1mexp(below))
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
  k * pmin(value, .Machine$double.xmax)
}

# log H at the median.
modified_weibull_level <- function(b) {
  exponential_log_quantile(-log(2) / b)
}

modified_weibull_score <- function(z, par, x, value) {
  # The derivative in x of log(1 - exp(-exp(x))).
  pull <- function(x) exp(x - exp(x) - exponential_logcdf(x))
  by_x <- (par$b - 1) * pull(x) + 1 - exp(x)
  slope <- par$g + par$k * exp(z)
  level_slope <- log(2) / (par$b^2 * pull(modified_weibull_level(par$b)))
  list(
    value = value, dz = by_x * slope + par$k * exp(z) / slope,
    dpar = list(
      g = by_x * z + 1 / slope, k = by_x * expm1(z) + exp(z) / slope,
      b = 1 / par$b + exponential_logcdf(x) + by_x * level_slope
    )
  )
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
