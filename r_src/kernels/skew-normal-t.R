# 2 phi(z) T(lambda z), where T is Student's cdf on nu degrees of freedom.
kernel_skew_normal_t <- function() {
  slope <- function(z, par) {
    x <- par$lambda * z
    log_cdf <- pt(x, par$nu, log.p = TRUE)
    ratio <- exp(student_logpdf(x, par$nu) - log_cdf)
    list(
      value = log(2) - log_root_2pi - 0.5 * z * z + log_cdf, dz = par$lambda * ratio - z,
      ratio = ratio
    )
  }
  new_kernel(
    "skew_normal_t",
    function(z, par) {
      log(2) - log_root_2pi - 0.5 * z * z + pt(par$lambda * z, par$nu, log.p = TRUE)
    },
    list(parameter_slant(), parameter_degrees("nu")),
    score = function(z, par) {
      at <- slope(z, par)
      by_nu <- student_logcdf_slope(par$lambda * z, par$nu)
      c(at, list(dpar = list(lambda = z * at$ratio, nu = by_nu)))
    },
    slope = slope,
    curvature = function(z, par, at) {
      x <- par$lambda * z
      -1 - par$lambda^2 * at$ratio * (at$ratio + (par$nu + 1) * x / (par$nu + x * x))
    },
    few_logtail = function(z, par, lower) {
      skewed_logtail(z, par$lambda, lower, function(h, lambda) {
        skew_normal_t_short_tail(h, lambda, rep_len(par$nu, length(h)))
      })
    },
    random = function(n, par) {
      z <- rnorm(n)
      ifelse(rt(n, par$nu) < par$lambda * z, z, -z)
    },
    starts = skew_normal_t_starts
  )
}

# By parts, twice the integral over u > h of lambda t(lambda u) (Phi(-h) - Phi(-u)). It is taken in
# asinh(u * size), as far as either factor has anything left to change.
skew_normal_t_short_tail <- function(h, lambda, nu) {
  whole <- log(2) + pnorm(-h, log.p = TRUE)
  # Further out, the skew's factor is lost in the rounding of that.
  h <- pmin.int(h, 1e100)
  size <- sqrt(1 + lambda^2)
  normal <- pnorm(-h, log.p = TRUE)
  # A bound stands in where the two logarithms cancel.
  passed <- function(d, h, normal) {
    -expm1(pmin.int(pnorm(-h - d, log.p = TRUE) - normal, -d * (h + d / 2)))
  }
  spent <- lambda^2 / (nu + (lambda * h)^2)
  room <- pmin.int(60, expm1(70 / nu) / spent)
  far <- room / (sqrt(h * h + room) + h)
  w <- h * size
  root <- sqrt(1 + w * w)
  end <- w + far * size
  reach <- log1p(far * size * (1 + (end + w) / (sqrt(1 + end * end) + root)) / (w + root))
  integral <- ranged_integrals(function(t, cells) {
    grown <- expm1(t)
    odd <- grown * (grown + 2) / (2 + 2 * grown)
    even <- grown * grown / (2 + 2 * grown)
    d <- (w[cells] * even + root[cells] * odd) / size[cells]
    exp(-(nu[cells] + 1) / 2 * log1p(spent[cells] * d * (2 * h[cells] + d))) *
      passed(d, h[cells], normal[cells]) * (root[cells] * (1 + even) + w[cells] * odd)
  }, reach, 3.5)
  whole + log_add(
    log(integral * lambda / size) + student_logpdf(lambda * h, nu),
    log(passed(far, h, normal)) + pt(-lambda * (h + far), nu, log.p = TRUE)
  )
}

# Student's cdf has no closed derivative in nu. The difference is taken in 1 / nu, in which the
# cdf stays smooth up to the normal limit.
student_logcdf_slope <- function(x, nu) {
  step <- pmin.int(0.5, pmax.int(1e-5, 1e-8 * nu))
  (pt(x, nu / (1 - step), log.p = TRUE) - pt(x, nu / (1 + step), log.p = TRUE)) / (2 * step * nu)
}

# With few degrees of freedom the density's edge leaks, so a large slant can leave a few
# observations outside it. Each such count is a local maximum of its own.
skew_normal_t_starts <- function(n) {
  both_signs <- function(slant, nu, rank = NULL, margin = 0) {
    lapply(c(1, -1), function(side) {
      anchor <- if (!is.null(rank)) side * rank
      new_start(list(lambda = side * slant, nu = nu), anchor, z = side * margin / slant)
    })
  }
  ranks <- unique(c(1:6, round(n * c(0.03, 0.06, 0.1, 0.15, 0.2))))
  leaking <- lapply(ranks[ranks >= 1 & ranks < n / 2], function(rank) {
    both_signs(min(10 * n, 2000), 0.6, rank, margin = 3)
  })
  c(
    both_signs(1, 30), both_signs(5, 30), both_signs(1, 0.7), both_signs(10, 1),
    both_signs(largest_slant, 1e8, rank = 1, margin = 3.5), unlist(leaking, recursive = FALSE)
  )
}
