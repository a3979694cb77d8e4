# 2 phi(z) T(lambda z), where T is Student's cdf on nu degrees of freedom.
kernel_skew_normal_t <- function() {
  new_kernel(
    "skew_normal_t",
    function(z, par) {
      log(2) - log_root_2pi - 0.5 * z * z + pt(par$lambda * z, par$nu, log.p = TRUE)
    },
    list(parameter_slant(), parameter_degrees("nu")),
    score = function(z, par) {
      x <- par$lambda * z
      log_cdf <- pt(x, par$nu, log.p = TRUE)
      ratio <- exp(student_logpdf(x, par$nu) - log_cdf)
      list(
        value = log(2) - log_root_2pi - 0.5 * z * z + log_cdf, dz = par$lambda * ratio - z,
        ratio = ratio, dpar = list(lambda = z * ratio, nu = student_logcdf_slope(x, par$nu))
      )
    },
    curvature = function(z, par, at) {
      x <- par$lambda * z
      -1 - par$lambda^2 * at$ratio * (at$ratio + (par$nu + 1) * x / (par$nu + x * x))
    },
    random = function(n, par) {
      z <- rnorm(n)
      ifelse(rt(n, par$nu) < par$lambda * z, z, -z)
    },
    starts = skew_normal_t_starts
  )
}

# Student's cdf has no closed derivative in nu. The difference is taken in 1 / nu, in which the
# cdf stays smooth up to the normal limit.
student_logcdf_slope <- function(x, nu) {
  step <- pmin(0.5, pmax(1e-5, 1e-8 * nu))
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
