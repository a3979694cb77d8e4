# The kernels normalised by a Bessel function. Each is written relative to its height at the mode,
# with the function scaled to match, so that it stays exact on the way to its normal limit.

# Proportional to exp(-zeta sqrt(1 + z^2)); Laplace as zeta falls to 0.
kernel_hyperbolic <- function() {
  rise <- function(z) abs(z) / (1 / abs(z) + sqrt(1 + 1 / (z * z)))
  logpdf <- function(z, par) -par$zeta * rise(z) - log(2 * besselK(par$zeta, 1, TRUE))
  new_kernel(
    "hyperbolic", logpdf, list(new_parameter("zeta", 0, search = c(1e-6, 1e8))),
    symmetric = TRUE,
    score = function(z, par) {
      zeta <- par$zeta
      excess <- bessel_ratio_excess(zeta)
      list(
        value = logpdf(z, par), dz = -zeta * z / sqrt(1 + z * z),
        dpar = list(zeta = 1 / zeta - excess / (1 + excess) - rise(z))
      )
    },
    curvature = function(z, par, at) -par$zeta / (1 + z * z)^1.5,
    tails = function(par) kernel_tails(rate = par$zeta),
    starts = function(n) lapply(c(1, 20, 0.03), function(zeta) new_start(list(zeta = zeta)))
  )
}

# Proportional to exp(-zeta cosh(z)); uniform as zeta falls to 0.
kernel_harmonic <- function() {
  logpdf <- function(z, par) -2 * par$zeta * sinh(z / 2)^2 - log(2 * besselK(par$zeta, 0, TRUE))
  new_kernel(
    "harmonic", logpdf, list(new_parameter("zeta", 0, search = c(1e-12, 1e8))),
    symmetric = TRUE,
    score = function(z, par) {
      list(
        value = logpdf(z, par), dz = -par$zeta * sinh(z),
        dpar = list(zeta = bessel_ratio_excess(par$zeta) - 2 * sinh(z / 2)^2)
      )
    },
    curvature = function(z, par, at) -par$zeta * cosh(z),
    starts = function(n) {
      list(
        new_start(list(zeta = 1)), new_start(list(zeta = 0.003)),
        new_start(list(zeta = 1e-12), anchor = "range", z = 26)
      )
    }
  )
}

# K1(x) / K0(x) - 1, by its asymptotic series where the subtraction would cancel.
bessel_ratio_excess <- function(x) {
  ifelse(
    x > 1e4,
    1 / (2 * x) - 1 / (8 * x^2) + 1 / (8 * x^3), besselK(x, 1, TRUE) / besselK(x, 0, TRUE) - 1
  )
}
