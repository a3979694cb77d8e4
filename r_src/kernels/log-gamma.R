# The logs of Weibull, gamma and generalised gamma variables.

# The smallest extreme value law.
kernel_extreme_value <- function() {
  new_kernel(
    "extreme_value", function(z, par) z - exp(z),
    score = function(z, par) {
      rate <- exp(z)
      list(value = z - rate, dz = 1 - rate)
    },
    curvature = function(z, par, at) at$dz - 1,
    logtail = function(z, par, lower) if (lower) exponential_logcdf(z) else -exp(z),
    quantile = function(logp, par, lower) {
      if (lower) exponential_log_quantile(logp) else log(-logp)
    },
    random = function(n, par) log(rexp(n)),
    tails = function(par) kernel_tails(rate = c(1, Inf))
  )
}

# Its mirror image, the largest extreme value law.
kernel_gumbel <- function() {
  mirror <- kernel_extreme_value()
  new_kernel(
    "gumbel", function(z, par) -z - exp(-z),
    score = function(z, par) {
      rate <- exp(-z)
      list(value = -z - rate, dz = rate - 1)
    },
    curvature = function(z, par, at) -at$dz - 1,
    logtail = function(z, par, lower) mirror$logtail(-z, par, !lower),
    quantile = function(logp, par, lower) -mirror$quantile(logp, par, !lower),
    random = function(n, par) -log(rexp(n)),
    tails = function(par) kernel_tails(rate = c(Inf, 1))
  )
}

# log(1 - exp(-exp(z))), and its inverse, also where exp(z) underflows.
exponential_logcdf <- function(z) {
  value <- log1mexp(-exp(z))
  far <- which(z < -40)
  replace(value, far, z[far])
}

exponential_log_quantile <- function(logp) {
  far <- which(logp < -40)
  replace(log(-log1mexp(logp)), far, logp[far])
}

kernel_log_gamma <- function() {
  logpdf <- function(z, par) {
    k <- par$shape
    log(k) / 2 - log_root_2pi - stirling_error(1 / k) - k * exp_excess(z - log(k))
  }
  new_kernel(
    "log_gamma", logpdf, list(new_parameter("shape", 0, search = c(1e-4, 1e12), widens = TRUE)),
    score = function(z, par) {
      k <- par$shape
      list(value = logpdf(z, par), dz = k - exp(z), dpar = list(shape = z - digamma(k)))
    },
    curvature = function(z, par, at) -exp(z),
    logtail = function(z, par, lower) gamma_logtail(z, par$shape, lower),
    random = function(n, par) log_gamma_random(n, par$shape),
    tails = function(par) kernel_tails(rate = c(par$shape, Inf)),
    centre = function(par) log(par$shape),
    starts = function(n, width = 1) list(new_start(list(shape = 1 / width^2 + 0.5 / width)))
  )
}

# Prentice (1974): exp(q z) / q^2 is gamma with shape 1 / q^2. Normal at q = 0, extreme value at 1.
kernel_prentice <- function() {
  logpdf <- function(z, par) {
    -log_root_2pi - stirling_error(par$q^2) - z * z * exp_excess(par$q * z, scaled = TRUE)
  }
  # The edge is as sharp here as the skew-normal's at its own limit.
  steepest <- sqrt(largest_slant)
  new_kernel(
    "prentice", logpdf,
    list(new_parameter(
      "q",
      search = c(-1, 1) * steepest, scale = scale_asinh(), wall = TRUE,
      plausible = function(score) 0.3 + sinh(0.8 * score)
    )),
    score = function(z, par) {
      x <- par$q * z
      excess <- exp_excess(x, scaled = TRUE)
      # The derivative of `excess`, which cancels near 0.
      growth <- ifelse(abs(x) < 1e-3, 1 / 6 + x / 12 + x * x / 40, (1 + (x - 2) * excess) / x)
      list(
        value = -log_root_2pi - stirling_error(par$q^2) - z * z * excess,
        dz = -z * (1 + x * excess),
        dpar = list(q = -2 * par$q * stirling_error_slope(par$q^2) - z^3 * growth)
      )
    },
    curvature = function(z, par, at) -exp(par$q * z),
    logtail = prentice_logtail,
    random = function(n, par) {
      q <- par$q
      if (abs(q) < 1e-8) rnorm(n) else (log_gamma_random(n, q^-2) + 2 * log(abs(q))) / q
    },
    tails = function(par) kernel_tails(rate = 1 / pmax(c(1, -1) * par$q, 1e-300)),
    starts = function(n) {
      edge <- function(q) new_start(list(q = q), anchor = -sign(q), z = 2 / q)
      c(
        lapply(c(0.7, -0.7), function(q) new_start(list(q = q))),
        lapply(c(1, -1) * steepest, edge)
      )
    }
  )
}

prentice_logtail <- function(z, par, lower) {
  q <- rep_len(par$q, length(z))
  # Near q = 0 the gamma variable's digits all go on its mean; one term of its skew is exact there.
  value <- pnorm(z + q * (z * z + 2) / 6 * (abs(q * z) < 1), lower.tail = lower, log.p = TRUE)
  for (side in c(1, -1)) {
    cells <- which(side * q > 1e-6)
    shape <- q[cells]^-2
    value[cells] <- gamma_logtail(q[cells] * z[cells] + log(shape), shape, lower == (side > 0))
  }
  value
}
