# Runs an EM-like `update(theta)` to its fixed point and keeps the log-likelihood's trace.
#
# Each cycle takes two updates and then tries the squared extrapolation of Varadhan and Roland
# (2008), kept only if it is no worse. So the trace never falls, and a crawl of many thousand
# plain steps takes a few hundred. `escape(theta)` may offer a better point when progress stops.
iterate_updates <- function(model, theta, update, escape = NULL, most = 1500L) {
  height <- function(theta) model_loglik(model, theta)$value
  advance <- function(theta) within_limits(model, update(theta))
  trace <- value <- height(theta)
  boldness <- 4
  idle <- 0L
  while (idle < 3L && length(trace) <= most && length(theta) > 0L) {
    cycle <- extrapolated_cycle(model, theta, advance, height, boldness)
    boldness <- cycle$boldness
    if (cycle$value - value < 1e-11 && !is.null(escape)) {
      cycle$theta <- escape(if (cycle$value >= value) cycle$theta else theta)
      cycle$value <- height(cycle$theta)
    }
    idle <- if (cycle$value - value < 1e-11) idle + 1L else 0L
    if (cycle$value < value) break
    theta <- cycle$theta
    value <- cycle$value
    trace <- c(trace, value)
  }
  list(theta = theta, iterations = length(trace) - 1L, trace = trace + model$constant)
}

extrapolated_cycle <- function(model, theta, advance, height, boldness) {
  first <- advance(theta)
  second <- advance(first)
  plain <- list(theta = second, value = height(second), boldness = boldness)
  change <- first - theta
  turn <- second - first - change
  stride <- min(sqrt(sum(change^2) / sum(turn^2)), boldness)
  if (!is.finite(stride) || stride <= 1) {
    return(plain)
  }
  leap <- within_limits(model, theta + 2 * stride * change + stride^2 * turn)
  if (height(leap) > plain$value - model$sample$nobs) {
    leap <- advance(leap)
    value <- height(leap)
    if (value >= plain$value) {
      return(list(theta = leap, value = value, boldness = max(boldness, 4 * stride)))
    }
  }
  replace(plain, "boldness", max(2, stride / 4))
}

# The algorithms work on uncensored data with no covariates, in terms of mu, sigma and `par`.
plain_data <- function(model) {
  block <- model$blocks[[1L]]
  weights <- block$weights %||% rep(1, length(block$y))
  list(y = block$y, share = weights / sum(weights))
}

plain_point <- function(model, theta) {
  list(
    mu = model$unit * sum(theta[model$index$location]),
    sigma = exp(model$spread$base + sum(theta[model$index$spread])),
    par = extra_values(model, theta)
  )
}

plain_theta <- function(model, point) {
  start_theta(model, point$mu, point$sigma, point$par)
}

# The ECME step: each free extra parameter in turn maximises the likelihood itself.
maximise_extras <- function(model, theta) {
  for (j in model$index$extra) {
    height <- function(value) max(model_loglik(model, replace(theta, j, value))$value, -1e300)
    window <- c(max(theta[j] - 2, model$lower[j]), min(theta[j] + 2, model$upper[j]))
    candidates <- c(window, theta[j], optimize(height, window, maximum = TRUE, tol = 1e-9)$maximum)
    theta[j] <- candidates[which.max(vapply(candidates, height, 0))]
  }
  theta
}
