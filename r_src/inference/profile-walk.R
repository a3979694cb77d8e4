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
  walk <- list(inner = inner, outer = NULL, last = inner, stalls = 0L, finished = FALSE)
  for (step in 1:80) {
    if (walk$finished || walk$inner$at == limit) break
    goal <- next_goal(region, line, walk$last, walk$inner, walk$outer, side)
    goal <- side * min(side * goal, side * limit)
    slack <- all(walk$stalls == 0L, step <= 6L)
    point <- step_profile(region, line, nearer_point(region, walk), goal, goal == limit, slack)
    if (abs(point$root - region$radius) < 1e-4) {
      return(c(polished_end(region, line, point), list(inside = walk$inner$theta)))
    }
    walk <- advance_walk(region, walk, point, goal, side * line$scale)
    if (!is.null(walk$outer) && side * (walk$outer$at - walk$inner$at) < 1e-6 * line$scale) {
      # Either the profile jumps here, or the point outside was a lesser peak.
      if (walk$inner$root > region$radius - 0.01 || step > 60L) break
      walk$outer <- NULL
    }
  }
  c(outer_end(line, walk$outer, side), list(inside = walk$inner$theta))
}

nearer_point <- function(region, walk) {
  misses <- abs(c(walk$inner$root, walk$outer$root) - region$radius)
  if (which.min(misses) == 1L || isTRUE(walk$outer$stuck)) walk$inner else walk$outer
}

# A climb that strayed to the other side of the estimate bounds nothing.
outer_end <- function(line, outer, side) {
  open <- is.null(outer) || side * (outer$at - line$estimate) < -0.1 * line$scale
  if (open) list(at = side * Inf) else outer
}

# One more Newton step, which needs no climb.
polished_end <- function(region, line, point) {
  goal <- newton_goal(region, point)
  if (isTRUE(abs(goal - point$at) < 1e-3 * line$scale)) replace(point, "at", goal) else point
}

# `inner` is the last point inside the interval, and `outer` the last outside it, if any. That one
# is `stuck` if a step back from it got nowhere, as from a wall, or fell past the inner one.
advance_walk <- function(region, walk, point, goal, outward) {
  if (point$root > region$radius && !is.null(walk$outer)) {
    progress <- (point$at - walk$outer$at) / (goal - walk$outer$at)
    astray <- (walk$inner$at - point$at) / outward > 0.01
    if (!isTRUE(walk$outer$stuck) && (astray || !isTRUE(progress > 0.01))) {
      walk$outer$stuck <- TRUE
      return(replace(walk, "last", walk["inner"]))
    }
  }
  walk$last <- point
  if (point$root > region$radius) {
    walk$outer <- point
    return(walk)
  }
  progress <- (point$at - walk$inner$at) / (goal - walk$inner$at)
  walk$stalls <- walk$stalls + !isTRUE(progress > 0.01)
  walk$finished <- is.null(walk$outer) &&
    (walk$stalls > 3L || has_levelled(region, walk$inner, point))
  walk$inner <- point
  walk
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

# A stiff tether makes a narrow curved valley, which is slow to follow. So it is `slack` where the
# profile is gentle, and as long as that serves.
tether_stiffness <- function(line, point, move = 0, slack = TRUE) {
  gentle <- if (slack) min(abs(point$at - line$estimate), 4 / abs(point$slope))
  200 / max(abs(move), 0.1 * line$scale, gentle)^2
}

tethered_model <- function(model, line, centre, stiffness) {
  model$penalties$tether <- tether_penalty(line$working, centre, stiffness)
  model$pull <- function(theta) stiffness * (line$working(theta)$value - centre)
  model
}

step_profile <- function(region, line, from, goal, to_limit, slack) {
  move <- goal - from$at
  stiffness <- tether_stiffness(line, from, move, slack && !to_limit)
  # The likelihood will pull the tether back by about its slope.
  centre <- if (to_limit) goal + 0.2 * move else goal - from$slope / stiffness
  model <- tethered_model(region$model, line, centre, stiffness)
  guess <- within_limits(model, from$theta + from$trend * move)
  guesses <- list(as_rows(from$theta), as_rows(guess), onto_goal(model, line, guess, goal))
  state <- climb_from(model, highest_guess(model, guesses), blunting = from$blunting %||% 0)
  theta <- state$theta[1L, ]
  point <- ridge_point(region, line, theta, model$pull(theta), 0)
  point$trend <- if (isTRUE(point$at != from$at)) (theta - from$theta) / (point$at - from$at) else 0
  c(point, list(blunting = if (!is.null(state$blunt)) c(state$blunt) - theta))
}

# Each row of theta, moved straight towards where the target is at `goal`.
onto_goal <- function(model, line, theta, goal, held = integer()) {
  theta <- as_rows(theta)
  at <- line$working(theta, 1L)
  direction <- at$gradient
  direction[, held] <- 0
  move <- direction * (goal - at$value) / row_totals(direction^2)
  move[!is.finite(row_totals(move)), ] <- 0
  within_limits(model, theta + move)
}
