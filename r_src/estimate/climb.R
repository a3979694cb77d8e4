# Local ascent. L-BFGS-B gets near a maximum from a rough start; Newton's method settles on it,
# and shows on the way whether there is one.

# A climb that comes right up to one of the `known` peaks, from below, ends there.
climb_lbfgsb <- function(model, theta, known = list()) {
  size <- model$sample$nobs
  best <- list(theta = theta, value = -Inf)
  origin <- slope <- NULL
  calls <- 0L
  # The loss per observation since the start. Beyond 1 it is compressed by a logarithm, so that a
  # trial step over a density's edge does not wreck the line search.
  loss <- function(theta) {
    calls <<- calls + 1L
    at <- model_loglik(model, theta, 1L)
    origin <<- origin %||% at$value
    # A nil gradient at an accepted point is also what tells optim() to stop.
    slope <<- 0 * theta
    if (at$value == -Inf || !isTRUE(all(abs(at$gradient) < 1e100))) {
      return(1e3)
    }
    lost <- (origin - at$value) / size
    if (at$value > best$value) {
      best <<- list(theta = theta, value = at$value)
      for (peak in known) {
        if (at$value <= peak$value && is_beside(theta, peak)) return(lost)
      }
    }
    slope <<- -at$gradient / (size * max(lost, 1))
    if (lost > 1) 1 + log(lost) else lost
  }
  # optim() asks for the gradient right after the value, at the same point. It raises an error if
  # its own arithmetic overflows, and the best point so far then stands.
  tryCatch(
    optim(
      theta, loss, function(theta) slope,
      method = "L-BFGS-B", lower = model$lower, upper = model$upper,
      control = list(factr = 1e-7 / .Machine$double.eps, maxit = 200L)
    ),
    simpleError = function(error) {
      if (!identical(conditionCall(error)[[1L]], quote(optim))) stop(error)
    }
  )
  c(best, list(iterations = calls))
}

# Returns theta, value and hessian, the `active` coordinates (those neither held nor pressed
# against a limit), the last `step` and the `gain` it promised, and `settled`: whether that step
# was negligible at a point of negative curvature. On a ridge that rises for ever the gain
# vanishes but the step does not.
climb_newton <- function(model, theta, held = integer(), most = 150L) {
  movable <- !seq_along(theta) %in% held
  extras <- any(movable[model$index$extra])
  radius <- 1
  idle <- 0L
  for (iteration in seq_len(most)) {
    state <- newton_state(model, theta, movable, extras)
    state$iterations <- iteration
    idle <- if (state$gain < 1e-9) idle + 1L else 0L
    finished <- state$gain < 1e-14 || idle >= 3L || (state$settled && idle >= 2L)
    moved <- if (!finished) line_search(model, state, radius)
    if (is.null(moved)) break
    theta <- moved$theta
    radius <- moved$radius
  }
  state
}

newton_state <- function(model, theta, movable, extras) {
  at <- model_loglik(model, theta, 2L, extras)
  state <- list(
    theta = theta, value = at$value, hessian = at$hessian, active = movable,
    step = numeric(length(theta)), gain = 0, settled = FALSE, usable = FALSE
  )
  if (at$value == -Inf || !all(is.finite(c(at$gradient, at$hessian)))) {
    return(state)
  }
  outward <- function(direction) {
    (theta <= model$lower & direction <= 0) | (theta >= model$upper & direction >= 0)
  }
  active <- movable & !outward(at$gradient)
  repeat {
    solved <- ascent_direction(-at$hessian[active, active, drop = FALSE], at$gradient[active])
    state$step <- replace(numeric(length(theta)), active, solved$step)
    blocked <- active & outward(state$step)
    if (!any(blocked)) break
    active <- active & !blocked
  }
  state$active <- active
  state$usable <- TRUE
  state$gain <- sum(state$step * at$gradient) / 2
  state$settled <- solved$concave && state$gain < 1e-7 && all(abs(state$step) < 1e-3)
  state
}

# Newton's step, with the sign of any upward curvature reversed.
ascent_direction <- function(information, gradient) {
  if (length(gradient) == 0L) {
    return(list(step = numeric(), concave = TRUE))
  }
  scale <- 1 / sqrt(pmax.int(abs(diag(information)), 1e-12))
  parts <- eigen(information * tcrossprod(scale), symmetric = TRUE)
  along <- crossprod(parts$vectors, gradient * scale) / pmax.int(abs(parts$values), 1e-13)
  list(step = scale * drop(parts$vectors %*% along), concave = min(parts$values) > 1e-12)
}

line_search <- function(model, state, radius) {
  longest <- max(abs(state$step))
  length <- min(1, radius / longest)
  # So near the top, rounding in the sum hides the gain, and the quadratic is the better guide.
  slack <- if (state$settled) 1e-13 * (abs(state$value) + model$sample$nobs) else 0
  for (attempt in 1:30) {
    theta <- within_limits(model, state$theta + length * state$step)
    if (model_loglik(model, theta)$value > state$value - slack) {
      return(list(theta = theta, radius = max(1, 2 * length * longest)))
    }
    if (length * state$gain < 1e-15) break
    length <- length / 3
  }
  NULL
}
