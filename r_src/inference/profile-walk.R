# Following one ridge of a tethered likelihood outwards, to the end of an interval.

# `slope` is that of the profile log-likelihood, and `trend` that of theta, along the target.
ridge_point <- function(region, line, theta, slope, trend) {
  list(
    theta = theta, at = line$working(theta)$value, root = signed_root(region, theta),
    slope = slope, trend = trend
  )
}

# Newton's method on the signed root, in strides that grow until the end is bracketed.
walk_profile <- function(region, line, inner, side) {
  limit <- line$limits[(3 + side) / 2]
  open <- list(at = side * Inf)
  outer <- NULL
  last <- inner
  stalls <- 0L
  for (step in 1:80) {
    if (inner$at == limit) {
      return(open)
    }
    goal <- next_goal(region, line, last, inner, outer, side)
    goal <- if (side * (goal - limit) > 0) limit else goal
    nearer <- !is.null(outer) && abs(outer$root - region$radius) < region$radius - inner$root
    last <- step_profile(region, line, if (nearer) outer else inner, goal, goal == limit)
    if (abs(last$root - region$radius) < 1e-4) {
      polished <- newton_goal(region, last)
      return(if (isTRUE(abs(polished - last$at) < 1e-3 * line$scale)) {
        replace(last, "at", polished)
      } else {
        last
      })
    }
    if (last$root > region$radius) {
      outer <- last
    } else {
      stalls <- stalls + !isTRUE((last$at - inner$at) / (goal - inner$at) > 0.01)
      if (is.null(outer) && (stalls > 3L || has_levelled(region, inner, last))) {
        return(open)
      }
      inner <- last
    }
    if (!is.null(outer) && side * (outer$at - inner$at) < 1e-6 * line$scale) {
      # Either the profile jumps here, or the point outside was a lesser peak.
      if (inner$root > region$radius - 0.01 || step > 60L) break
      outer <- NULL
    }
  }
  if (is.null(outer)) open else outer
}

has_levelled <- function(region, from, to) {
  far <- max(abs(to$theta)) > max(10, max(abs(region$peak$theta)) + 4)
  far && abs(to$root^2 - from$root^2) < 1e-6
}

newton_goal <- function(region, point) {
  point$at - (region$radius - point$root) * point$root / point$slope
}

next_goal <- function(region, line, last, inner, outer, side) {
  goal <- newton_goal(region, last)
  stride <- side * (goal - inner$at)
  if (is.null(outer)) {
    longest <- max(1.5 * abs(inner$at - line$estimate), region$radius * line$scale)
    return(inner$at + side * if (isTRUE(stride > 0)) min(stride, longest) else longest)
  }
  if (isTRUE(stride > 0 && side * (outer$at - goal) > 0)) goal else (inner$at + outer$at) / 2
}

step_profile <- function(region, line, from, goal, to_limit) {
  move <- goal - from$at
  stiffness <- 200 / max(abs(move), 0.1 * line$scale)^2
  # The likelihood will pull the tether back by about its slope.
  centre <- if (to_limit) goal + 0.2 * move else goal - from$slope / stiffness
  model <- tethered_model(region$model, line, centre, stiffness)
  model$pull <- function(theta) stiffness * (line$working(theta)$value - centre)
  guess <- within_limits(model, from$theta + from$trend * move)
  guesses <- list(from$theta, guess, onto_goal(model, line, guess, goal))
  values <- vapply(guesses, function(theta) model_loglik(model, theta)$value, 0)
  theta <- climb_from(model, guesses[[which.max(values)]])$theta
  point <- ridge_point(region, line, theta, model$pull(theta), 0)
  point$trend <- if (isTRUE(point$at != from$at)) (theta - from$theta) / (point$at - from$at) else 0
  c(point, list(model = model))
}

onto_goal <- function(model, line, theta, goal, held = integer()) {
  at <- line$working(theta, 1L)
  direction <- replace(drop(at$gradient), held, 0)
  moved <- theta + direction * (goal - at$value) / sum(direction^2)
  if (all(is.finite(moved))) within_limits(model, moved) else theta
}
