# Azzalini and Capitanio (2003): 2 t(z) T(lambda z sqrt((nu + 1) / (nu + z^2))), where T has
# nu + 1 degrees of freedom.
kernel_skew_t <- function() {
  student <- kernel_student()
  # z sqrt((nu + 1) / (nu + z^2)), in a form that stays finite for any z.
  squashed <- function(z, nu) sign(z) * sqrt((nu + 1) / (nu / (z * z) + 1))
  slope <- function(z, par) {
    nu <- par$nu
    w <- squashed(z, nu)
    x <- par$lambda * w
    log_cdf <- pt(x, nu + 1, log.p = TRUE)
    ratio <- exp(student_logpdf(x, nu + 1) - log_cdf)
    at <- student$score(z, par)
    rate <- par$lambda * nu * sqrt(nu + 1) / (nu + z * z)^1.5
    list(
      value = log(2) + at$value + log_cdf, dz = at$dz + ratio * rate,
      ratio = ratio, rate = rate, w = w, x = x, student = at
    )
  }
  new_kernel(
    "skew_t",
    function(z, par) {
      x <- par$lambda * squashed(z, par$nu)
      log(2) + student$logpdf(z, par) + pt(x, par$nu + 1, log.p = TRUE)
    },
    list(parameter_slant(), parameter_degrees("nu")),
    score = function(z, par) {
      nu <- par$nu
      at <- slope(z, par)
      by_nu <- at$ratio * at$x * (z * z - 1) / (2 * (nu + 1) * (nu + z * z)) +
        student_logcdf_slope(at$x, nu + 1)
      c(at, list(dpar = list(lambda = at$ratio * at$w, nu = at$student$dpar$nu + by_nu)))
    },
    slope = slope,
    curvature = function(z, par, at) {
      nu <- par$nu
      bend <- at$ratio + (nu + 2) * at$x / (nu + 1 + at$x^2)
      student$curvature(z, par, at$student) -
        at$ratio * at$rate * (bend * at$rate + 3 * z / (nu + z * z))
    },
    few_logtail = function(z, par, lower) {
      short <- function(h, lambda) skew_t_short_tail(h, lambda, rep_len(par$nu, length(h)))
      skewed_logtail(z, par$lambda, lower, short, par$nu)
    },
    random = function(n, par) skew_normal_random(n, par$lambda) / sqrt(rchisq(n, par$nu) / par$nu),
    tails = student$tails,
    starts = function(n) {
      with_degrees <- function(nu) {
        slant_starts(2, n, function(lambda) list(lambda = lambda, nu = nu), function(w, lambda) w)
      }
      clusters <- lapply(cluster_anchors, function(anchor) {
        new_start(list(lambda = 0, nu = 0.7), anchor)
      })
      c(with_degrees(30), with_degrees(2), clusters)
    }
  )
}

# The integral over x > lambda of (1 + h^2 (1 + x^2) / nu)^(-nu / 2) / (pi (1 + x^2)). It is taken
# in t = asinh(x) - asinh(lambda), along which 1 + x^2 grows by the share y.
skew_t_short_tail <- function(h, lambda, nu) {
  size <- sqrt(1 + lambda^2)
  delta <- lambda / size
  edge <- h * size / sqrt(nu)
  q <- 1 / (1 + 1 / edge^2)
  y <- pmin.int(exp(60), expm1(pmin.int(60 / (nu + 1), 60)) / q)
  reach <- log1p((y / (sqrt(1 + y) + 1) + y / (sqrt(y + delta^2) + delta)) / (1 + delta))
  integral <- ranged_integrals(function(t, cells) {
    grown <- expm1(t)
    rise <- grown * (grown + (grown + 2) * delta[cells]) / (2 + 2 * grown)
    exp(-nu[cells] / 2 * log1p(q[cells] * rise * (rise + 2))) / (1 + rise)
  }, reach, 5)
  log(integral / (pi * size)) - nu / 2 * log1p_square(edge)
}
