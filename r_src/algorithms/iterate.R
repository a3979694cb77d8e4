# Runs an EM-like `update(theta)` to its fixed point and keeps the log-likelihood's trace.
#
# Each cycle takes two updates and then tries the squared extrapolation of Varadhan and Roland
# (2008), kept only if it is no worse. So the trace does not fall, and a crawl of many thousand
# plain steps takes a few hundred. `escape(theta)` may offer a better point when progress stops.
iterate_updates <- function(model, theta, update, escape = NULL, most = 1500L) {
  height <- model_height(model)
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
    if (cycle$value < value) {
      # A fall beyond rounding means that the update is wrong, and the trace must show it.
      if (cycle$value < value - 1e-7 * (abs(value) + model$nobs)) trace <- c(trace, cycle$value)
      break
    }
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
  if (height(leap) > plain$value - model$nobs) {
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
  slots <- mean_slots(model, theta)
  list(mu = slots$location, sigma = exp(slots$spread), par = law_par(model$law, slots))
}

plain_theta <- function(model, point) {
  shapes <- lapply(model$law$shapes, function(one) one$scale$to(point$par[[one$name]]))
  as.vector(start_theta(model, point$mu, point$sigma, shapes))
}

model_height <- function(model) {
  function(theta) loglik(model, theta)$value
}

# The proposal, or the nearest of its successive halvings that is no lower than `theta`.
no_worse <- function(theta, proposal, height) {
  floor <- height(theta)
  for (halving in 1:30) {
    if (isTRUE(height(proposal) >= floor)) {
      return(proposal)
    }
    proposal <- (theta + proposal) / 2
  }
  theta
}

# The ECME step: free extra parameters climb the likelihood itself. The spread goes with them,
# since most of them also change the kernel's width.
maximise_extras <- function(model, theta) {
  if (length(model$free_extras) == 0L) {
    return(theta)
  }
  climb(model, theta, held = model$index$location, most = 4L)$theta[1L, ]
}
