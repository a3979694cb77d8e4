# Profile-likelihood intervals for any target.
#
# The target is tied to a value by a stiff quadratic tether, and the tethered likelihood is
# maximised. Wherever that ends is exactly a point of the profile, and the tether's pull there is
# the profile's slope. So no model has to be rewritten in terms of a quantile or a hazard.

# What the intervals of one fit share. `radius` is the root of the likelihood-ratio statistic at
# their ends. `anchors` are the peaks of the likelihood that lie within it, and `starts` are the
# search's own starts, from which other ridges are sought on `small`, a cheap copy of the model.
profile_region <- function(peak, radius) {
  model <- collapse_ties(peak$model)
  region <- list(
    model = model, peak = peak, radius = radius, top = loglik(model, peak$theta)$value,
    anchors = as_rows(peak$theta)
  )
  if (may_have_several_peaks(model)) {
    small <- thin_model(model)
    region$small <- small <- if (is_kinked(model)) rounded_model(small, 0.05) else small
    starts <- place_for_shapes(small, starting_points(small)$theta)
    region$starts <- distinct_peaks(small, starts, radius^2 / 2 + 4)$theta
    peaks <- distinct_peaks(small, climb(small, region$starts, done = outrun(small)), radius^2 / 2)
    within <- signed_root(region, peaks$theta) < radius
    region$anchors <- rbind(region$anchors, peaks$theta[within, , drop = FALSE])
  }
  region
}

may_have_several_peaks <- function(model) {
  length(model$law$par) > 0L || is_kinked(model) ||
    (model$link$curved && !is_uncensored(model$sample))
}

signed_root <- function(region, theta) {
  sqrt(2 * pmax(region$top - loglik(region$model, theta)$value, 0))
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
  line$scale <- if (usable) min(se, reach) else reach / sqrt(min(region$model$nobs, 100))
  line$trend <- if (usable) drop(at$gradient %*% region$peak$covariance) / se^2 else 0
  line$estimate <- at$value
  c(profile_end(region, line, -1), profile_end(region, line, 1))
}

profile_end <- function(region, line, side) {
  theta <- region$anchors[which.max(side * line$working(region$anchors)$value), ]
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
  small$penalties <- end$model$penalties
  extra <- small$index$extra
  moved <- drop(line$working(end$theta, 1L)$gradient) != 0
  held <- if (any(moved[setdiff(seq_along(moved), extra)])) extra else setdiff(extra, which(moved))
  starts <- onto_goal(small, line, region$starts, end$at, held)
  trials <- distinct_peaks(small, place_for_shapes(small, starts, held = held), Inf)
  apart <- largest_in_rows(abs(trials$theta - across(end$theta, length(trials$value)))) > 0.02
  hopeful <- utils::head(which(apart & trials$value > loglik(small, end$theta)$value - 2), 3L)
  theta <- end$theta
  if (length(hopeful)) {
    height <- loglik(end$model, theta)$value
    found <- climb_from(end$model, trials$theta[hopeful, , drop = FALSE], floor = height + 1e-3)
    if (max(found$value) > height) theta <- found$theta[which.max(found$value), ]
  }
  ridge_point(region, line, theta, end$model$pull(theta), 0)
}
