# Azzalini and Capitanio (2003): 2 t(z) T(lambda z sqrt((nu + 1) / (nu + z^2))), where T has
# nu + 1 degrees of freedom.
kernel_skew_t <- function() {
  student <- kernel_student()
  # z sqrt((nu + 1) / (nu + z^2)), in a form that stays finite for any z.
  squashed <- function(z, nu) sign(z) * sqrt((nu + 1) / (nu / (z * z) + 1))
  new_kernel(
    "skew_t",
    function(z, par) {
      x <- par$lambda * squashed(z, par$nu)
      log(2) + student$logpdf(z, par) + pt(x, par$nu + 1, log.p = TRUE)
    },
    list(parameter_slant(), parameter_degrees("nu")),
    score = function(z, par) {
      nu <- par$nu
      w <- squashed(z, nu)
      x <- par$lambda * w
      log_cdf <- pt(x, nu + 1, log.p = TRUE)
      ratio <- exp(student_logpdf(x, nu + 1) - log_cdf)
      at <- student$score(z, par)
      slope <- par$lambda * nu * sqrt(nu + 1) / (nu + z * z)^1.5
      by_nu <- ratio * x * (z * z - 1) / (2 * (nu + 1) * (nu + z * z))
      list(
        value = log(2) + at$value + log_cdf, dz = at$dz + ratio * slope,
        ratio = ratio, slope = slope, x = x, student = at,
        dpar = list(lambda = ratio * w, nu = at$dpar$nu + by_nu + student_logcdf_slope(x, nu + 1))
      )
    },
    curvature = function(z, par, at) {
      nu <- par$nu
      bend <- at$ratio + (nu + 2) * at$x / (nu + 1 + at$x^2)
      student$curvature(z, par, at$student) -
        at$ratio * at$slope * (bend * at$slope + 3 * z / (nu + z * z))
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
