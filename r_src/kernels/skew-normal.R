# 2 phi(z) Phi(lambda z)
kernel_skew_normal <- function() {
  new_kernel(
    "skew_normal", function(z, par) skew_normal_logpdf(z, par$lambda), list(parameter_slant()),
    score = function(z, par) {
      at <- skew_normal_score(z, par$lambda)
      c(at, list(dpar = list(lambda = z * at$mills)))
    },
    slope = function(z, par) skew_normal_score(z, par$lambda),
    curvature = function(z, par, at) skew_normal_curvature(par$lambda, at),
    twists = function(z, par, at) skew_normal_twists(z, par$lambda, at),
    logtail = function(z, par, lower) skew_normal_logtail(z, par$lambda, lower),
    random = function(n, par) skew_normal_random(n, par$lambda),
    starts = function(n) {
      slant_starts(c(1, 5), n, function(lambda) list(lambda = lambda), function(w, lambda) w)
    }
  )
}

# The skew-normal law with mean 0, variance 1 and skewness gamma.
kernel_centred_skew_normal <- function() {
  gamma <- new_parameter(
    "gamma", -largest_skewness, largest_skewness,
    search = slant_to_skewness(c(-1, 1) * largest_slant), wall = TRUE,
    slant = function(gamma) centring(gamma)$lambda,
    plausible = function(score) largest_skewness * (2 * pnorm(score) - 1)
  )
  new_kernel(
    "centred_skew_normal",
    function(z, par) {
      to <- centring(par$gamma)
      log(to$stretch) + skew_normal_logpdf(to$shift + to$stretch * z, to$lambda)
    },
    list(gamma),
    score = centred_skew_normal_score,
    slope = centred_skew_normal_slope,
    curvature = function(z, par, at) {
      at$to$stretch^2 * skew_normal_curvature(at$to$lambda, at$inner)
    },
    twists = centred_skew_normal_twists,
    logtail = function(z, par, lower) {
      to <- centring(par$gamma)
      skew_normal_logtail(to$shift + to$stretch * z, to$lambda, lower)
    },
    random = function(n, par) {
      to <- centring(par$gamma)
      (skew_normal_random(n, to$lambda) - to$shift) / to$stretch
    },
    starts = function(n) {
      slant_starts(
        2.5, n, function(lambda) list(gamma = slant_to_skewness(lambda)),
        function(w, lambda) {
          to <- centring(slant_to_skewness(lambda))
          (w - to$shift) / to$stretch
        }
      )
    }
  )
}

# Each slant with both signs, and the two half-normal limits. A limit is a local maximum of its
# own, with the density's edge just outside the extreme observation.
slant_starts <- function(slants, n, as_par, as_z) {
  edge <- function(lambda) {
    new_start(as_par(lambda), anchor = sign(lambda), z = as_z(3.5 / lambda, lambda))
  }
  c(
    lapply(c(slants, -slants), function(lambda) new_start(as_par(lambda))),
    lapply(c(1, -1) * largest_slant, edge)
  )
}

skew_normal_logpdf <- function(z, lambda) {
  log(2) - log_root_2pi - 0.5 * z * z + pnorm(lambda * z, log.p = TRUE)
}

# `fall` is minus the derivative of the inverse Mills ratio.
skew_normal_score <- function(z, lambda) {
  x <- lambda * z
  log_cdf <- pnorm(x, log.p = TRUE)
  mills <- inverse_mills(x, log_cdf)
  list(
    value = log(2) - log_root_2pi - 0.5 * z * z + log_cdf, dz = lambda * mills - z, mills = mills,
    fall = mills * mills_excess(x, mills)
  )
}

skew_normal_curvature <- function(lambda, at) {
  -1 - lambda^2 * at$fall
}

skew_normal_twists <- function(z, lambda, at) {
  z_fall <- z * at$fall
  list(dz_dv = at$mills - lambda * z_fall, dv_dv = -z * z_fall)
}

skew_normal_random <- function(n, lambda) {
  (lambda * abs(rnorm(n)) + rnorm(n)) / sqrt(1 + lambda^2)
}

# `inner` is the skew-normal's own score, at `w`.
centred_skew_normal_slope <- function(z, par) {
  to <- centring(par$gamma)
  w <- to$shift + to$stretch * z
  at <- skew_normal_score(w, to$lambda)
  list(value = log(to$stretch) + at$value, dz = to$stretch * at$dz, to = to, w = w, inner = at)
}

# By the chain rule through `ratio`, the cube root of gamma.
centred_skew_normal_score <- function(z, par) {
  at <- centred_skew_normal_slope(z, par)
  ratio <- at$to$ratio
  stretch <- at$to$stretch
  at$w_rate <- stretch^3 - stretch^3 * ratio * z
  at$slant_rate <- 1 / (half_normal_mean * at$to$room^1.5)
  at$by_slant <- at$w * at$inner$mills * at$slant_rate
  dgamma <- (at$inner$dz * at$w_rate - ratio * stretch^2 + at$by_slant) /
    (3 * skewness_factor * ratio^2)
  # At gamma = 0 that is 0 / 0. Its limit comes from the Edgeworth series of the density.
  if (any(abs(ratio) < 1e-4)) {
    small <- which(rep_len(abs(ratio) < 1e-4, length(z)))
    z <- z[small]
    dgamma[small] <- (z^3 - 3 * z) / 6 +
      (z^4 - 6 * z^2 + 3) * recycled(ratio, small) * (pi - 3) / (9 * skewness_factor)
  }
  at$dpar <- list(gamma = dgamma)
  at
}

# These cancel near zero.
centred_skew_normal_twists <- function(z, par, at) {
  to <- at$to
  ratio <- to$ratio
  if (min(abs(ratio)) < 0.02) {
    return(NULL)
  }
  stretch <- to$stretch
  w_rate <- at$w_rate
  inner <- skew_normal_twists(at$w, to$lambda, at$inner)
  cross <- inner$dz_dv * at$slant_rate
  pull <- skew_normal_curvature(to$lambda, at$inner) * w_rate + cross
  bend <- stretch^2 * (2 * (ratio * stretch)^2 - 1) + (pull + cross) * w_rate +
    inner$dv_dv * at$slant_rate^2 - at$dz * (3 * ratio * stretch * w_rate + stretch^2 * z) +
    at$by_slant * (3 * (1 - to$room) / (ratio * to$room))
  rate <- 1 / (3 * skewness_factor * ratio^2)
  list(
    dz_dv = (pull - ratio * stretch * at$dz) * (stretch * rate),
    dv_dv = bend * rate^2 - at$dpar$gamma * (2 * rate / ratio)
  )
}
