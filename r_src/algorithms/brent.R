# The Birnbaum-Saunders estimate: beta is the one root, between the harmonic and the arithmetic
# mean, of the profile score (Birnbaum and Saunders, 1969).

# The whole fit in a few passes over the data. Everything is in terms of d = t / centre - 1, so
# nothing cancels when the data barely vary. Gives NULL for data that span so many orders of
# magnitude that d loses the small values; the general search takes those.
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
  centre <- sqrt(lowest) * sqrt(highest)
  ratio <- t / centre
  d <- (t - centre) / centre
  arithmetic <- average(d)
  inverse <- average(1 / ratio)
  harmonic <- average(d / ratio) / inverse

  # b^2 - b(2r + K) + r(s + K) = (b - r)(b - r - K) + r(s - r), with b - r as the unknown.
  width <- average((d - arithmetic)^2 / ratio) / (inverse * (1 + arithmetic))
  r <- 1 / inverse
  equation <- function(gap) gap * (gap - 1 / average(1 / (ratio + (r + gap)))) + r * width
  root <- uniroot(equation, c(0, width), f.lower = r * width, tol = 1e-13 * min(width, r))
  b <- r + root$root
  square <- average((d - (harmonic + root$root))^2 / ratio) / b
  beta <- centre * b

  # The observed information in (log alpha, log beta), per observation.
  share <- b / (ratio + b)
  cross <- ((1 + arithmetic) / b - b * inverse) / square
  own <- (square + 2) / (2 * square) - average(share * (1 - share))
  covariance <- matrix(c(own, -cross, -cross, 2) / (n * (2 * own - cross^2)), 2L)
  params <- c(alpha = sqrt(square), beta = beta)
  per_value <- -average(log(share * ratio * sqrt(ratio))) + log(b) / 2 - log(centre)
  loglik <- n * (per_value - log(2) - log(square) / 2 - 0.5 - log_root_2pi)
  direct_estimate(params, covariance, loglik, root$iter)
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
  variance <- function(g) if (model$spread$size > 0L) sum(weights * g * g) else point$sigma^2
  score <- function(mu) {
    g <- link$bend(data$y - mu)
    slope <- sqrt(1 + link$curvature * g * g)
    sum(weights * g * slope) / variance(g) - link$curvature * sum(data$share * g / slope)
  }
  if (model$location$size > 0L) {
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
