# Profile-likelihood intervals for any target.
#
# The target is tied to a value by a stiff quadratic tether, and the tethered likelihood is
# maximised. Wherever that ends is exactly a point of the profile, and the tether's pull there is
# the profile's slope. So no model has to be rewritten in terms of a quantile or a hazard.

# `line` is one cell of a target: list(working, limits).
tethered_model <- function(model, line, centre, stiffness) {
  model$tether <- function(theta, order) {
    at <- line$working(theta, order)
    pull <- stiffness * (at$value - centre)
    list(
      value = pull * (at$value - centre) / 2,
      gradient = if (order >= 1L) pull * drop(at$gradient) else 0,
      hessian = if (order == 2L) stiffness * crossprod(at$gradient) + pull * at$hessian else 0
    )
  }
  # The exact routes and the shortcuts of the search know nothing of a tether.
  model$plain <- FALSE
  model
}

# What the intervals of one fit share. `radius` is the root of the likelihood-ratio statistic at
# their ends, and `anchors` are the peaks of the likelihood that lie within it.
profile_region <- function(peak, radius) {
  model <- collapse_ties(peak$model)
  region <- list(
    model = model, peak = peak, radius = radius, top = model_loglik(model, peak$theta)$value,
    anchors = list(peak$theta), rugged = may_have_several_peaks(model)
  )
  if (region$rugged) {
    small <- thin_model(model, thinned_size(model))
    small <- if (is.null(model$kernel$smooth)) small else rounded_model(small, 0.05)
    peaks <- lapply(starting_points(small), function(start) {
      climb_lbfgsb(small, climb_newton(small, start$theta, model$index$extra, 10L)$theta)
    })
    thetas <- lapply(distinct_peaks(peaks, radius^2 / 2), `[[`, "theta")
    within <- vapply(thetas, function(theta) signed_root(region, theta) < radius, TRUE)
    region$anchors <- c(region$anchors, thetas[within])
  }
  region
}

may_have_several_peaks <- function(model) {
  length(model$par) > 0L || !is.null(model$kernel$smooth) ||
    (model$link$curved && !is_uncensored(model$sample))
}

signed_root <- function(region, theta) {
  sqrt(2 * max(region$top - model_loglik(region$model, theta)$value, 0))
}

# The two ends for one cell, on its working scale. An end that never closes is infinite.
profile_ends <- function(region, target, cell) {
  line <- list(
    working = function(theta, order = 0L) target$working(theta, order, cell),
    limits = target$limits(cell)
  )
  at <- line$working(region$peak$theta, 1L)
  reach <- sqrt(sum(at$gradient^2))
  if (!is.finite(reach) || reach == 0) {
    return(rep(if (is.finite(reach)) at$value else NaN, 2L))
  }
  se <- delta_errors(region$peak, at$gradient)
  usable <- isTRUE(se > 0)
  line$scale <- if (usable) min(se, reach) else reach / sqrt(min(region$model$sample$nobs, 100))
  line$trend <- if (usable) drop(at$gradient %*% region$peak$covariance) / se^2 else 0
  line$estimate <- at$value
  c(profile_end(region, line, -1), profile_end(region, line, 1))
}

profile_end <- function(region, line, side) {
  places <- vapply(region$anchors, function(theta) line$working(theta)$value, 0)
  theta <- region$anchors[[which.max(side * places)]]
  inner <- ridge_point(region, line, theta, 0, line$trend)
  for (attempt in 1:4) {
    end <- walk_profile(region, line, inner, side)
    if (!region$rugged || !is.finite(end$at)) break
    # The walk follows one ridge, and another may be higher where it ends.
    other <- search_maximum(end$model, end$theta)$theta
    inner <- ridge_point(region, line, other, end$model$pull(other), 0)
    if (inner$root > region$radius - 2e-3 || side * (inner$at - end$at) < -0.1 * line$scale) break
  }
  end$at
}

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

onto_goal <- function(model, line, theta, goal) {
  at <- line$working(theta, 1L)
  moved <- theta + drop(at$gradient) * (goal - at$value) / sum(at$gradient^2)
  if (all(is.finite(moved))) within_limits(model, moved) else theta
}
