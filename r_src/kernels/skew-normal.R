# 2 phi(z) Phi(lambda z)
kernel_skew_normal <- function() {
  new_kernel(
    "skew_normal", function(z, par) skew_normal_logpdf(z, par$lambda), list(parameter_slant()),
    score = function(z, par) {
      at <- skew_normal_score(z, par$lambda)
      c(at, list(dpar = list(lambda = z * at$mills)))
    },
    curvature = function(z, par, at) skew_normal_curvature(z, par$lambda, at$mills),
    twists = function(z, par, at) skew_normal_twists(z, par$lambda, at$mills),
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
    curvature = function(z, par, at) {
      at$to$stretch^2 * skew_normal_curvature(at$w, at$to$lambda, at$mills)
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

skew_normal_score <- function(z, lambda) {
  x <- lambda * z
  log_cdf <- pnorm(x, log.p = TRUE)
  mills <- inverse_mills(x, log_cdf)
  list(
    value = log(2) - log_root_2pi - 0.5 * z * z + log_cdf, dz = lambda * mills - z, mills = mills
  )
}

skew_normal_curvature <- function(z, lambda, mills) {
  -1 - lambda^2 * mills * mills_excess(lambda * z, mills)
}

skew_normal_twists <- function(z, lambda, mills) {
  fall <- mills * mills_excess(lambda * z, mills)
  list(dz_dv = mills - lambda * z * fall, dv_dv = -z * z * fall, dz_dz = -1 - lambda^2 * fall)
}

skew_normal_random <- function(n, lambda) {
  (lambda * abs(rnorm(n)) + rnorm(n)) / sqrt(1 + lambda^2)
}

centred_skew_normal_score <- function(z, par) {
  to <- centring(par$gamma)
  ratio <- to$ratio
  stretch <- to$stretch
  w <- to$shift + stretch * z
  at <- skew_normal_score(w, to$lambda)
  by_ratio <- stretch^3 * at$dz * (1 - ratio * z) - ratio * stretch^2 +
    w * at$mills / (half_normal_mean * to$room^1.5)
  dgamma <- by_ratio / (3 * skewness_factor * ratio^2)
  # At gamma = 0 that is 0 / 0. Its limit comes from the Edgeworth series of the density.
  if (any(abs(ratio) < 1e-4)) {
    series <- (z^3 - 3 * z) / 6 + (z^4 - 6 * z^2 + 3) * ratio * (pi - 3) / (9 * skewness_factor)
    small <- rep_len(abs(ratio) < 1e-4, length(z))
    dgamma[small] <- series[small]
  }
  list(
    value = log(stretch) + at$value, dz = stretch * at$dz, mills = at$mills,
    dpar = list(gamma = dgamma), to = to, w = w
  )
}

# By the chain rule through `ratio`, the cube root of gamma, which cancels near zero.
centred_skew_normal_twists <- function(z, par, at) {
  to <- at$to
  ratio <- to$ratio
  if (min(abs(ratio)) < 0.02) {
    return(NULL)
  }
  stretch <- to$stretch
  inner <- skew_normal_twists(at$w, to$lambda, at$mills)
  w_rate <- stretch^3 * (1 - ratio * z)
  slant_rate <- 1 / (half_normal_mean * to$room^1.5)
  pull <- inner$dz_dz * w_rate + inner$dz_dv * slant_rate
  bend <- stretch^2 * (2 * (ratio * stretch)^2 - 1) + pull * w_rate +
    (inner$dz_dv * w_rate + inner$dv_dv * slant_rate) * slant_rate -
    at$dz * (3 * ratio * stretch * w_rate + stretch^2 * z) +
    at$w * at$mills * (3 * slant_rate * (1 - to$room) / (ratio * to$room))
  rate <- 1 / (3 * skewness_factor * ratio^2)
  list(
    dz_dv = (pull - ratio * stretch * at$dz) * (stretch * rate),
    dv_dv = bend * rate^2 - at$dpar$gamma * (2 * rate / ratio)
  )
}
