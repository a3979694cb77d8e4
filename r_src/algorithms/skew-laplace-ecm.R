# ECM for the skew-Laplace kernel (Naderi et al.): z is normal(lambda W, W) given an exponential W.
#
# E[1 / W] is infinite when beta is an observation, so the iteration alone sticks at the first one
# it meets. When it stalls, it is offered the neighbouring observations.
fit_skew_laplace_ecm <- function(model, theta) {
  data <- plain_data(model)
  iterate_updates(
    model, theta,
    update = function(theta) {
      plain_theta(model, skew_laplace_cycle(model, data, plain_point(model, theta)))
    },
    escape = function(theta) {
      plain_theta(model, best_neighbour(model, data, plain_point(model, theta)$mu))
    }
  )
}

skew_laplace_cycle <- function(model, data, point) {
  link <- model$link
  lambda <- point$par$lambda
  tau <- sqrt(1 + lambda^2)
  xi <- link$bend(data$y - point$mu)
  size <- pmax(abs(xi) / point$sigma, 1e-12)
  mean_w <- sum(data$share * (size / tau + 1 / tau^2))
  precision <- data$share * tau / size

  mean_xi <- sum(data$share * xi)
  if (length(model$index$spread) > 0L) {
    b <- lambda * mean_xi
    point$sigma <- (sqrt(b^2 + 4 * sum(precision * xi^2)) - b) / 2
  }
  if (length(model$free_extras)) {
    lambda <- point$par$lambda <- mean_xi / (point$sigma * mean_w)
  }
  if (length(model$index$location) > 0L) {
    q <- function(mu) {
      z <- link$bend(data$y - mu) / point$sigma
      sum(data$share * lambda * z - precision * z^2 / 2) + mean_log_slope(link, data, mu)
    }
    moved <- optimize(q, range(data$y), maximum = TRUE, tol = 1e-10 * model$unit)$maximum
    if (q(moved) > q(point$mu)) point$mu <- moved
  }
  point
}

best_neighbour <- function(model, data, mu) {
  near <- if (length(model$index$location) > 0L) findInterval(mu, data$y) + (-3):4
  places <- c(mu, data$y[near[near >= 1L & near <= length(data$y)]])
  points <- lapply(places, function(mu) laplace_profile_at(model, data, mu))
  points[[which.max(vapply(points, `[[`, 0, "value"))]]
}
