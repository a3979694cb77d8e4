# The Birnbaum-Saunders estimate: beta is the one root, between the harmonic and the arithmetic
# mean, of the profile score (Birnbaum and Saunders, 1969).

# The whole fit in a few passes over the data. With s and r those two means, everything is in
# terms of s - r and beta - r, so nothing cancels when the data barely vary. Gives NULL for data
# that span more than twelve orders of magnitude; the general search takes those.
fit_bs_direct <- function(sample) {
  t <- sample$lower
  n <- sample$nobs
  weights <- sample$weights
  average <- function(values) weighted_sum(values, weights) / n
  lowest <- min(t)
  highest <- max(t)
  if (highest > lowest * 1e12) {
    return(NULL)
  }
  # Only an extreme unit needs rescaling, and a power of two loses nothing.
  centre <- if (abs(log2(lowest)) > 200) 2^floor(log2(lowest)) else 1
  if (centre != 1) {
    t <- t / centre
  }
  s <- average(t)
  r <- 1 / average(1 / t)
  width <- if (s > 1.01 * r) s - r else average((t - s)^2 / t) * r / s

  # b^2 - b(2r + K) + r(s + K) = (b - r)(b - r - K) + r(s - r), with b - r as the unknown. As
  # K - b lies between r and s, the root is bracketed closely without a pass over the data.
  inverse_moments <- shifted_inverse_moments(t, weights, n)
  equation <- function(gap) gap * (gap - 1 / inverse_moments(r + gap)[1L]) + r * width
  ends <- r * width / c(s + r, 2 * r) * c(1 - 1e-9, 1 + 1e-9)
  # Only the signs at the ends matter. These values send the first step to sqrt(s r).
  first <- r * width / (sqrt(s * r) + r)
  root <- uniroot(
    equation, ends,
    f.lower = (first - ends[1L]) * (s + r), f.upper = (first - ends[2L]) * (s + r),
    tol = 1e-12 * min(width, r)
  )
  b <- r + root$root
  square <- (width + root$root^2 / r) / b

  # The observed information in (log alpha, log beta), per observation.
  cross <- (s / b - b / r) / square
  own <- (square + 2) / (2 * square) - sum(c(b, -b^2) * inverse_moments(b))
  covariance <- matrix(c(own, -cross, -cross, 2) / (n * (2 * own - cross^2)), 2L)
  per_value <- (average(log((1 + b / t)^2 / t)) - log(b)) / 2 - log(centre)
  loglik <- n * (per_value - log(2) - log(square) / 2 - 0.5 - log_root_2pi)
  direct_estimate(c(alpha = sqrt(square), beta = centre * b), covariance, loglik, root$iter)
}

# function(b) -> the means of 1 / (t + b) and of its square. A b very near the last one needs no
# pass over the data, since the second mean is the slope of the first.
shifted_inverse_moments <- function(t, weights, n) {
  at <- Inf
  moments <- NULL
  function(b) {
    if (abs(b - at) > 1e-7 * b) {
      at <<- b
      inverse <- 1 / (t + b)
      weighted <- if (is.null(weights)) inverse else weights * inverse
      moments <<- c(sum(weighted), crossprod(weighted, inverse)) / n
    }
    c(moments[1L] - moments[2L] * (b - at), moments[2L])
  }
}

fit_bs_brent <- function(model, theta) {
  point <- weighted_normal_step(model, plain_point(model, theta), 1)
  list(theta = plain_theta(model, point), iterations = 1L)
}

# Maximises the normal-kernel likelihood in which observation i has precision `precision[i]`.
weighted_normal_step <- function(model, point, precision) {
  data <- plain_data(model)
  link <- model$link
  weights <- data$share * precision
  variance <- function(g) if (length(model$index$spread)) sum(weights * g * g) else point$sigma^2
  score <- function(mu) {
    g <- link$bend(data$y - mu)
    slope <- sqrt(1 + link$curvature * g * g)
    sum(weights * g * slope) / variance(g) - link$curvature * sum(data$share * g / slope)
  }
  if (length(model$index$location) > 0L) {
    point$mu <- if (link$curved) {
      near <- point$mu + c(-0.05, 0.05) * model$unit
      uniroot(score, near, extendInt = "downX", tol = 1e-13 * model$unit)$root
    } else {
      sum(weights * data$y) / sum(weights)
    }
  }
  point$sigma <- sqrt(variance(link$bend(data$y - point$mu)))
  point
}
