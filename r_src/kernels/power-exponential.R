# Proportional to exp(-|z|^p / 2) with p = 2 / (1 + zeta): normal at zeta = 0, Laplace at 1, and
# uniform in the limit at -1.
kernel_power_exponential <- function() {
  zeta <- new_parameter(
    "zeta", -1, 1,
    search = c(1 / largest_slant - 1, 1), scale = unbounded_scale(-1, Inf), closed = c(FALSE, TRUE),
    # At Laplace's law the top can be flat in the location, and a higher peak can hide just inside.
    retreat = function(working, limits) ifelse(working >= limits[2L], limits[2L] - 0.02, NA),
    plausible = function(score) 2 * pnorm(score) - 1
  )
  sharp <- rounded_power_exponential(0)
  new_kernel(
    "power_exponential",
    function(z, par) power_exponential_constant(par$zeta) - abs(z)^(2 / (1 + par$zeta)) / 2,
    list(zeta),
    symmetric = TRUE, score = sharp$score, curvature = sharp$curvature,
    logtail = symmetric_logtail(function(h, par) {
      shape <- (1 + par$zeta) / 2
      gamma_logtail(log(h) / shape - log(2), shape, FALSE) - log(2)
    }),
    random = function(n, par) {
      shape <- (1 + par$zeta) / 2
      runif(n, -1, 1) * (2 * rgamma(n, 1 + shape))^shape
    },
    tails = function(par) kernel_tails(rate = if (par$zeta == 1) 0.5 else Inf),
    starts = function(n) {
      list(
        new_start(list(zeta = 0.3)), new_start(list(zeta = -0.5)), new_start(list(zeta = 0.95)),
        new_start(list(zeta = zeta$search[1L]), anchor = "range", z = 1 - 3 / largest_slant)
      )
    },
    smooth = rounded_power_exponential,
    # From here on the observed information has infinite variance.
    kinked = function(par) par$zeta >= 1 / 3
  )
}

power_exponential_constant <- function(zeta) {
  -lgamma((3 + zeta) / 2) - (3 + zeta) / 2 * log(2)
}

rounded_power_exponential <- function(rounding) {
  square <- function(z) z * z + max(rounding^2, 1e-300)
  # The rounded size is still 1 at |z| = 1, where a large power puts the density's edge.
  log_edge <- log1p(rounding^2)
  list(
    score = function(z, par) {
      p <- 2 / (1 + par$zeta)
      log_size <- (log(square(z)) - log_edge) / 2
      power <- exp(p * log_size)
      list(
        value = power_exponential_constant(par$zeta) - power / 2,
        dz = -p / 2 * power * z / square(z), power = power,
        dpar = list(zeta = p^2 / 4 * power * log_size - (digamma(1 + 1 / p) + log(2)) / 2)
      )
    },
    curvature = function(z, par, at) {
      p <- 2 / (1 + par$zeta)
      -p / 2 * at$power / square(z) * (1 + (p - 2) * z * z / square(z))
    }
  )
}
