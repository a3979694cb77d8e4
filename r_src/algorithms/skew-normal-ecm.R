# ECM for the two skew-normal families (Chaves et al., 2019). With xi = alpha z, the variable
# w = shift + stretch * xi / alpha is normal(delta h, 1 - delta^2) given a half-normal h. For
# `snbs` the shift is 0 and the stretch 1; for `csnbs` both follow from delta.
fit_skew_normal_ecm <- function(model, theta) {
  data <- plain_data(model)
  centred <- "gamma" %in% names(model$law$par)
  iterate_updates(model, theta, function(theta) {
    point <- plain_point(model, theta)
    lambda <- if (centred) centring(point$par$gamma)$lambda else point$par$lambda
    shape <- ecm_shape(asinh(lambda), centred)
    xi <- model$link$bend(data$y - point$mu)
    latent <- ecm_latent(shape, xi / point$sigma)

    if (length(model$index$spread) > 0L) {
      point$sigma <- ecm_spread(data, shape, latent, xi)
    }
    if (length(model$index$location) > 0L) {
      point$mu <- ecm_location(model, data, shape, latent, point)
    }
    if (length(model$free_extras)) {
      z <- model$link$bend(data$y - point$mu) / point$sigma
      lambda <- sinh(ecm_slant(data, latent, z, asinh(lambda), centred))
      point$par[[1L]] <- if (centred) slant_to_skewness(lambda) else lambda
    }
    plain_theta(model, point)
  })
}

# `slant` is atanh(delta), which equals asinh(lambda). `noise` is 1 - delta^2.
ecm_shape <- function(slant, centred) {
  delta <- tanh(slant)
  shift <- if (centred) half_normal_mean * delta else 0
  list(delta = delta, noise = 1 / cosh(slant)^2, shift = shift, stretch = sqrt(1 - shift^2))
}

# E-step: the mean and variance of h, a normal truncated to be positive.
ecm_latent <- function(shape, z) {
  x <- shape$delta * (shape$shift + shape$stretch * z) / sqrt(shape$noise)
  ratio <- inverse_mills(x)
  excess <- mills_excess(x, ratio)
  list(mean = sqrt(shape$noise) * excess, variance = shape$noise * (1 - ratio * excess))
}

# The positive root of alpha^2 + b alpha + k.
ecm_spread <- function(data, shape, latent, xi) {
  target <- shape$delta * latent$mean - shape$shift
  b <- shape$stretch * sum(data$share * xi * target) / shape$noise
  k <- -shape$stretch^2 * sum(data$share * xi^2) / shape$noise
  root <- sqrt(b^2 - 4 * k)
  if (b > 0) -2 * k / (b + root) else (root - b) / 2
}

ecm_location <- function(model, data, shape, latent, point) {
  link <- model$link
  target <- shape$delta * latent$mean - shape$shift
  factor <- shape$stretch / point$sigma
  loss <- function(mu) {
    u <- data$y - mu
    sum(data$share * ((factor * link$bend(u) - target)^2 / (2 * shape$noise) - link$log_slope(u)))
  }
  gradient <- function(mu) {
    g <- link$bend(data$y - mu)
    slope <- sqrt(1 + link$curvature * g * g)
    pull <- (factor * g - target) * factor * slope / shape$noise
    sum(data$share * (link$curvature * g / slope - pull))
  }
  control <- list(factr = 10, parscale = min(point$sigma, 1) * sqrt(shape$noise))
  optim(point$mu, loss, gradient, method = "L-BFGS-B", control = control)$par
}

ecm_slant <- function(data, latent, z, slant, centred) {
  variance <- sum(data$share * latent$variance)
  loss <- function(slant) {
    shape <- ecm_shape(slant, centred)
    miss <- shape$shift + shape$stretch * z - shape$delta * latent$mean
    (sum(data$share * miss^2) + shape$delta^2 * variance) / (2 * shape$noise) +
      log(shape$noise) / 2 - log(shape$stretch)
  }
  limit <- asinh(largest_slant)
  optim(
    slant, loss,
    method = "L-BFGS-B", lower = -limit, upper = limit, control = list(factr = 10, ndeps = 1e-5)
  )$par
}
