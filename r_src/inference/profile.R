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
  model
}

# What the intervals of one fit share. `radius` is the root of the likelihood-ratio statistic at
# their ends. `anchors` are the peaks of the likelihood that lie within it, and `starts` are the
# search's own starts, from which other ridges are sought on `small`, a cheap copy of the model.
profile_region <- function(peak, radius) {
  model <- collapse_ties(peak$model)
  region <- list(
    model = model, peak = peak, radius = radius, top = model_loglik(model, peak$theta)$value,
    anchors = list(peak$theta)
  )
  if (may_have_several_peaks(model)) {
    small <- thin_model(model, thinned_size(model))
    region$small <- if (is.null(model$kernel$smooth)) small else rounded_model(small, 0.05)
    starts <- lapply(starting_points(region$small), function(start) {
      climb_newton(region$small, start$theta, model$index$extra, 15L)
    })
    region$starts <- lapply(distinct_peaks(starts, radius^2 / 2 + 4), `[[`, "theta")
    peaks <- lapply(region$starts, climb_lbfgsb, model = region$small)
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
  if (!is.finite(reach) || reach == 0 || region$radius < 1e-3) {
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
    if (is.null(region$starts) || !is.finite(end$at)) break
    inner <- other_ridge(region, line, end)
    if (inner$root > region$radius - 2e-3 || side * (inner$at - end$at) < -0.1 * line$scale) break
  }
  end$at
}

# A walk follows one ridge, and another may be higher where it ends. Each start is tried there with
# its extra parameters held, which is cheap, and the most promising are then let go.
other_ridge <- function(region, line, end) {
  small <- region$small
  small$tether <- end$model$tether
  extra <- small$index$extra
  moved <- drop(line$working(end$theta, 1L)$gradient) != 0
  held <- if (any(moved[setdiff(seq_along(moved), extra)])) extra else setdiff(extra, which(moved))
  trials <- lapply(region$starts, function(theta) {
    climb_newton(small, onto_goal(small, line, theta, end$at, held), held, 15L)
  })
  height <- model_loglik(small, end$theta)$value
  trials <- Filter(function(trial) {
    trial$value > height - 2 && max(abs(trial$theta - end$theta)) > 0.02
  }, distinct_peaks(trials, Inf))
  best <- list(theta = end$theta, value = model_loglik(end$model, end$theta)$value)
  for (trial in utils::head(trials, 3L)) {
    best <- highest(list(best, climb_from(end$model, trial$theta, floor = best$value + 1e-3)))
  }
  ridge_point(region, line, best$theta, end$model$pull(best$theta), 0)
}
