# Alzaatreh, Famoye and Lee (2014): the normal's cumulative hazard at z is gamma with shape alpha
# and scale beta.
kernel_gamma_normal <- function() {
  log_cumulative <- function(z, above = pnorm(z, lower.tail = FALSE, log.p = TRUE)) {
    left <- which(z < -8)
    replace(log(-above), left, pnorm(z[left], log.p = TRUE))
  }
  parts <- function(z, par) {
    above <- pnorm(z, lower.tail = FALSE, log.p = TRUE)
    log_h <- log_cumulative(z, above)
    log_hazard <- -above - z * z / 2 - log_root_2pi
    far <- which(z > 30)
    log_hazard[far] <- log(inverse_mills(-z[far]))
    value <- log_hazard + (par$alpha - 1) * log_h + above / par$beta -
      (lgamma(par$alpha) + par$alpha * log(par$beta))
    list(value = replace(value, z * z == Inf, -Inf), log_h = log_h, log_hazard = log_hazard)
  }
  new_kernel(
    "gamma_normal", function(z, par) parts(z, par)$value,
    list(
      new_parameter("alpha", 0, search = c(0.01, 100)),
      new_parameter("beta", 0, search = c(1e-4, 1e4))
    ),
    score = function(z, par) {
      at <- parts(z, par)
      hazard <- exp(at$log_hazard)
      excess <- mills_excess(-z, hazard)
      rate <- exp(at$log_hazard - at$log_h)
      list(
        value = at$value, dz = excess + (par$alpha - 1) * rate - hazard / par$beta,
        hazard = hazard, excess = excess, rate = rate,
        dpar = list(
          alpha = at$log_h - digamma(par$alpha) - log(par$beta),
          beta = (exp(at$log_h) / par$beta - par$alpha) / par$beta
        )
      )
    },
    curvature = function(z, par, at) {
      # Far to the left, excess - rate cancels to minus the excess on that side.
      gap <- at$excess - at$rate
      left <- which(z < -8)
      gap[left] <- -mills_excess(z[left])
      at$hazard * at$excess * (1 - 1 / par$beta) - 1 + (par$alpha - 1) * at$rate * gap
    },
    logtail = function(z, par, lower) {
      gamma_logtail(log_cumulative(z) - log(par$beta), par$alpha, lower)
    },
    starts = function(n) {
      at <- function(alpha, beta) new_start(list(alpha = alpha, beta = beta))
      list(
        at(1, 1), at(0.2, 0.1), at(0.2, 5), at(4, 0.1), at(2, 10), at(0.05, 0.003), at(0.5, 100),
        at(0.012, 2e-4), at(0.015, 5000)
      )
    }
  )
}
