# exp(-|z| / width) / (2 width)
kernel_laplace <- function(width = 1) {
  logpdf <- function(z, par) -abs(z) / width - log(2 * width)
  kernel <- new_kernel(
    "laplace", logpdf,
    symmetric = TRUE,
    score = function(z, par) list(value = logpdf(z, par), dz = -sign(z) / width),
    curvature = function(z, par, at) 0,
    logtail = symmetric_logtail(function(h, par) -h / width - log(2)),
    quantile = symmetric_quantile(function(logp, par) -width * (logp + log(2))),
    random = function(n, par) width * (rexp(n) - rexp(n)),
    tails = function(par) kernel_tails(rate = 1 / width),
    smooth = function(rounding) {
      list(
        score = function(z, par) {
          size <- sqrt(z * z + rounding^2)
          list(value = logpdf(size, par), dz = -z / (size * width))
        },
        curvature = function(z, par, at) -rounding^2 / (width * (z * z + rounding^2)^1.5)
      )
    }
  )
  c(kernel, list(width = width))
}

# exp(lambda z - tau |z|) / (2 tau). With kappa = tau + lambda it falls at the rate 1 / kappa to
# the right and kappa to the left; in that form nothing cancels for large lambda.
kernel_skew_laplace <- function() {
  new_kernel(
    "skew_laplace", skew_laplace_logpdf, list(parameter_slant(typical = 0.4)),
    score = skew_laplace_score,
    curvature = function(z, par, at) 0,
    logtail = function(z, par, lower) {
      if (lower) skew_laplace_logcdf(z, par$lambda) else skew_laplace_logcdf(-z, -par$lambda)
    },
    quantile = function(logp, par, lower) {
      side <- if (lower) 1 else -1
      side * skew_laplace_quantile(logp, side * par$lambda)
    },
    random = function(n, par) {
      kappa <- exp(asinh(par$lambda))
      rexp(n) * kappa - rexp(n) / kappa
    },
    tails = function(par) kernel_tails(rate = exp(c(1, -1) * asinh(par$lambda))),
    starts = function(n) {
      lapply(c(0, -0.5, 0.5, -1.2, 1.2, -4, 4), function(lambda) new_start(list(lambda = lambda)))
    },
    smooth = rounded_skew_laplace
  )
}

skew_laplace_logpdf <- function(z, par) {
  kappa <- exp(asinh(par$lambda))
  pmin(-z / kappa, z * kappa) - log(kappa + 1 / kappa)
}

skew_laplace_score <- function(z, par) {
  lambda <- par$lambda
  tau <- sqrt(1 + lambda^2)
  kappa <- exp(asinh(lambda))
  dz <- (z < 0) * kappa - (z > 0) / kappa + (z == 0) * lambda
  list(
    value = skew_laplace_logpdf(z, par), dz = dz,
    dpar = list(lambda = -abs(z) * dz / tau - lambda / tau^2)
  )
}

rounded_skew_laplace <- function(rounding) {
  list(
    score = function(z, par) {
      tau <- sqrt(1 + par$lambda^2)
      size <- sqrt(z * z + rounding^2)
      excess <- rounding^2 / (size + abs(z))
      score <- skew_laplace_score(z, par)
      score$value <- score$value - tau * excess
      score$dz <- score$dz + tau * sign(z) * excess / size
      score$dpar$lambda <- score$dpar$lambda - par$lambda / tau * excess
      score
    },
    curvature = function(z, par, at) {
      -sqrt(1 + par$lambda^2) * rounding^2 / (z * z + rounding^2)^1.5
    }
  )
}

skew_laplace_logcdf <- function(z, lambda) {
  slant <- asinh(lambda)
  left <- plogis(-2 * slant, log.p = TRUE) + z * exp(slant)
  right <- log1mexp(plogis(2 * slant, log.p = TRUE) - z / exp(slant))
  ifelse(z <= 0, left, right)
}

skew_laplace_quantile <- function(logp, lambda) {
  slant <- asinh(lambda)
  left <- (logp - plogis(-2 * slant, log.p = TRUE)) / exp(slant)
  right <- (plogis(2 * slant, log.p = TRUE) - log1mexp(logp)) * exp(slant)
  ifelse(left <= 0, left, right)
}
