# Profile-likelihood intervals for any target.
#
# The target is tied to a value by a stiff quadratic tether, and the tethered likelihood is
# maximised. Wherever that ends is exactly a point of the profile, and the tether's pull there is
# the profile's slope. So no model has to be rewritten in terms of a quantile or a hazard.

# What the intervals of one fit share. `radius` is the root of the likelihood-ratio statistic at
# their ends. `anchors` are the peaks of the likelihood that lie within it, and `starts` are the
# search's own starts, from which other ridges are sought on `small`, a cheap copy of the model.
profile_region <- function(peak, radius) {
  model <- short_of_pole(collapse_ties(peak$model), peak$theta)
  region <- list(
    model = model, peak = peak, radius = radius, top = loglik(model, peak$theta)$value,
    anchors = as_rows(peak$theta)
  )
  if (may_have_several_peaks(model) && !is_tuned(model$design)) {
    small <- thin_model(model)
    region$small <- small <- if (is_kinked(model)) rounded_model(small, 0.05) else small
    starts <- within_limits(small, starting_points(small)$theta)
    starts <- bind_batches(list(place_for_shapes(small, starts), limit_peaks(small, peak$theta)))
    region$starts <- distinct_peaks(small, starts, radius^2 / 2 + 4)$theta
    peaks <- climb_out(small, region$starts, 1L, region$starts)
    peaks <- distinct_peaks(small, peaks, radius^2 / 2)
    within <- signed_root(region, peaks$theta) < radius
    region$anchors <- rbind(region$anchors, peaks$theta[within, , drop = FALSE])
  }
  region
}

# With two shapes or more, a ridge can run to a limit of one by way of the others, far from any
# start. These are the best points with one shape on a limit, or half way there. Near a limit
# the likelihood is level, so from a peak on one they also come all the way in.
limit_peaks <- function(model, theta) {
  extra <- model$index$extra
  if (length(extra) < 2L || is_compound(model$family)) {
    return(NULL)
  }
  values <- lapply(extra, function(j) {
    limits <- c(model$lower[j], model$upper[j])
    inwards <- if (on_limits(model, theta)[j]) extra_grid(model, j, 11L)[2:10]
    c(limits, (theta[j] + limits) / 2, inwards)
  })
  place <- cbind(seq_len(sum(lengths(values))), rep.int(extra, lengths(values)))
  rows <- matrix(theta, nrow(place), length(theta), byrow = TRUE)
  rows[place] <- unlist(values)
  members <- rep(1L, nrow(rows))
  start <- start_rows(model, list(new_start(extra_values(model, rows))), members)
  rows <- place_for_shapes(model, matched_starts(model, start_data(model), start))$theta
  place_for_shapes(model, rows, held = replace(array(FALSE, dim(rows)), place, TRUE))
}

# Beyond the valley between a peak and a pole, the likelihood says nothing of the estimate.
short_of_pole <- function(model, theta) {
  for (j in extras_with(model, "pole")) {
    state <- list(theta = as_rows(theta), member = 1L, value = loglik(model, theta)$value)
    smooth <- if (is_kinked(model)) rounded_model(model, 1e-3) else model
    while (state$theta[j] < model$upper[j] - 1) {
      following <- climb(smooth, replace(state$theta, j, state$theta[j] + 0.5), j, most = 30L)
      if (following$value > state$value) model$upper[j] <- following$theta[j]
      state <- following
    }
  }
  model
}

signed_root <- function(region, theta) {
  sqrt(2 * pmax(region$top - loglik(region$model, theta)$value, 0))
}

# The two ends for one cell, on its working scale. An end that never closes is infinite.
profile_ends <- function(region, target, cell) {
  line <- list(
    working = function(theta, order = 0L) target$working(theta, order, cell),
    limits = target$limits(cell), explodes = isTRUE(target$explodes)
  )
  theta <- region$peak$theta
  beyond <- line$working(theta)$value
  if (is.infinite(beyond)) {
    # The estimate is infinite, as a mean may be, but other points of the region may give a value.
    theta <- finite_point(region, line, -sign(beyond))
    if (is.null(theta)) {
      return(c(beyond, beyond))
    }
    region$anchors <- as_rows(theta)
  }
  at <- line$working(theta, 1L)
  reach <- sqrt(sum(at$gradient^2))
  if (!is.finite(reach) || reach == 0 || region$radius < 1e-3) {
    return(rep(if (is.finite(reach)) at$value else NaN, 2L))
  }
  se <- delta_errors(region$peak, at$gradient)
  usable <- isTRUE(se > 0)
  # With clusters the likelihood ratio is scaled by the design effect (Rao and Scott, 1984).
  naive <- delta_errors(replace(region$peak, "covariance", region$peak["naive"]), at$gradient)
  if (usable && isTRUE(naive > 0)) region$radius <- region$radius * se / naive
  line$scale <- if (usable) min(se, reach) else reach / sqrt(min(region$model$nobs, 100))
  line$trend <- if (usable) drop(at$gradient %*% region$peak$covariance) / se^2 else 0
  line$estimate <- at$value
  vapply(c(-1, 1), function(side) {
    if (identical(beyond, side * Inf)) beyond else profile_end(region, line, side)
  }, 0)
}

# The point of the region where the target is furthest to that `side`, among those that a change in
# one coordinate leads to; or NULL if it is infinite at them all.
finite_point <- function(region, line, side) {
  covariance <- region$peak$covariance
  moves <- covariance / sqrt(diag(covariance))
  moves <- moves[is.finite(row_totals(moves)), , drop = FALSE]
  moves <- kronecker(region$radius * seq(-1.5, 1.5, 0.1), moves)
  theta <- within_limits(region$model, moves + across(region$peak$theta, nrow(moves)))
  theta <- theta[signed_root(region, theta) < region$radius, , drop = FALSE]
  value <- if (nrow(theta)) side * line$working(theta)$value
  if (any(is.finite(value))) theta[which.max(replace(value, !is.finite(value), NA)), ]
}

# A mean becomes infinite at finite parameters, where no walk can follow it. So from where the walk
# ended, the target is pushed a little further, to see whether the region holds such a point.
reaches_infinity <- function(region, line, theta, side) {
  ahead <- c(theta - region$peak$theta)
  steps <- c(0, 10^seq(-5, 0, 0.5))
  directions <- rbind(diag(length(theta)), -diag(length(theta)), ahead)
  moves <- kronecker(steps, directions)
  theta <- within_limits(region$model, moves + across(theta, nrow(moves)))
  open <- which(line$working(theta)$value == side * Inf)
  length(open) > 0L && any(signed_root(region, theta[open, , drop = FALSE]) < region$radius)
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
  open <- line$explodes && is.finite(end$at) && reaches_infinity(region, line, end$inside, side)
  if (open) side * Inf else end$at
}

# `theta` with each shape in turn where a peak can hide from there: see `new_parameter`.
retreats <- function(model, theta) {
  do.call(rbind, lapply(extras_with(model, "retreat"), function(j) {
    shape <- model$free_extras[[model$free[j]]]
    inside <- shape$retreat(theta[j], shape$limits)
    if (!is.na(inside)) replace(theta, j, inside)
  }))
}

# A walk follows one ridge, and another may be higher where it ends. Each start is tried there with
# its extra parameters held, which is cheap, and the most promising are then let go.
other_ridge <- function(region, line, end) {
  stiffness <- tether_stiffness(line, end)
  end$model <- tethered_model(region$model, line, end$at - end$slope / stiffness, stiffness)
  small <- region$small
  small$penalties <- end$model$penalties
  extra <- small$index$extra
  moved <- drop(line$working(end$theta, 1L)$gradient) != 0
  held <- if (any(moved[setdiff(seq_along(moved), extra)])) extra else setdiff(extra, which(moved))
  starts <- rbind(region$starts, retreats(small, end$theta))
  starts <- onto_goal(small, line, starts, end$at, held)
  trials <- place_for_shapes(small, starts, held = held)
  # Each lesser peak in the region has a ridge of its own, on which the shapes move too. So has each
  # limit of one shape among several.
  limited <- on_limits(small, starts)
  edges <- row_totals(limited) %in% seq_len(max(length(extra) - 1L, 0L))
  lesser <- region$anchors[-(1:2), , drop = FALSE]
  if (nrow(lesser)) lesser <- onto_goal(small, line, lesser, end$at, held)
  if (nrow(lesser) || any(edges)) {
    trials <- bind_batches(list(trials, place_for_shapes(
      small, rbind(lesser, trials$theta[edges, , drop = FALSE]),
      held = rbind(array(FALSE, dim(lesser)), limited[edges, , drop = FALSE])
    )))
  }
  trials <- distinct_peaks(small, trials, Inf)
  apart <- largest_in_rows(abs(trials$theta - across(end$theta, length(trials$value)))) > 0.02
  hopeful <- utils::head(which(apart & trials$value > loglik(small, end$theta)$value - 4), 6L)
  theta <- end$theta
  if (length(hopeful)) {
    height <- loglik(end$model, theta)$value
    found <- climb_from(end$model, trials$theta[hopeful, , drop = FALSE], floor = height + 1e-3)
    if (max(found$value) > height) theta <- found$theta[which.max(found$value), ]
  }
  point <- ridge_point(region, line, theta, end$model$pull(theta), 0)
  # On a ridge with another slope, the slack tether comes to rest elsewhere.
  moved <- abs(point$at - end$at) > 1e-3 * line$scale
  if (isTRUE(moved)) step_profile(region, line, point, end$at, FALSE, FALSE) else point
}
