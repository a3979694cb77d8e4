# The end of the search for a kernel with a kink, where no exact route applies (censoring,
# covariates). The rounding of the kink is shrunk as each peak is followed.
kinked_maximum <- function(model, data, peaks) {
  best <- highest_peaks(model, sharpen(model, distinct_peaks(model, peaks, Inf), rivals = TRUE))
  # The wide rounding of the first search can hide a peak just inside a limit.
  for (j in model$index$extra) {
    inside <- retreat_from_limit(rounded_model(model, 1e-4), data, best, j, fresh = FALSE)
    if (is.null(inside)) next
    inside <- sharpen(model, inside, 10^-c(4, 5, 7, 9))
    best <- highest_peaks(model, bind_batches(list(best, inside)))
  }
  # On a straight link a symmetric kinked kernel's likelihood has one peak in the location.
  part <- model$law$parts[[1L]]
  kernel <- part$family$kernel
  rugged <- part$link$curved || !kernel$symmetric || !is.null(kernel$inner)
  alone <- length(model$index$location) == 1L && length(model$law$parts) == 1L &&
    is.null(model$design$location) && is.null(model$law$added$threshold)
  if (rugged && alone) {
    best <- visit_kinks(model, best)
  }
  onto_walls(model, best)
}

# Towards a wall the spread shrinks as the slant grows, and the likelihood is all but level. A peak
# that is most of the way there goes the rest, if it loses nothing.
onto_walls <- function(model, best) {
  for (j in model$index$extra[vapply(model$free_extras, `[[`, TRUE, "wall")]) {
    rows <- which(best$active[, j] & abs(best$theta[, j]) > 0.7 * model$upper[j])
    if (length(rows) == 0L) next
    theta <- best$theta[rows, , drop = FALSE]
    wall <- ifelse(theta[, j] > 0, model$upper[j], model$lower[j])
    part <- Find(function(part) model$slot[j] %in% part$slots, model$law$parts)
    spread <- model$predictors[[part$slots[2L]]]
    theta[, spread$index] <- theta[, spread$index] - outer(abs(wall - theta[, j]), spread$level)
    theta[, j] <- wall
    found <- climb(model, theta, c(model$index$location, j), best$member[rows], 30L)
    kept <- which(found$value > best$value[rows] - 1e-7)
    found <- batch_rows(found, kept)
    best <- replace_batch_rows(
      best, rows[kept], kinked_state(model, found$theta, found$member, found$value)
    )
  }
  best
}

# The nearest peak from each row of theta, whether or not the kernel has a kink. `blunting` is how
# far rounding the kink moved a neighbouring peak, and a peak below `floor` need not be placed
# exactly.
climb_from <- function(model, theta, members = 1L, blunting = 0, floor = -Inf) {
  theta <- as_rows(theta)
  members <- rep_len(members, nrow(theta))
  if (!is_kinked(model)) {
    return(climb(model, theta, members = members, most = 70L, done = levelled()))
  }
  widths <- 10^-c(1.5, 2.5, 3.5, 5, 6.5)
  guesses <- list(theta, within_limits(model, theta + blunting))
  theta <- highest_guess(rounded_model(model, widths[1L]), guesses, members)
  sharpen(model, list(theta = theta, member = members), widths, floor)
}

# `blunt` is the maximum under the widest rounding, the best start for a neighbouring problem. A row
# is left once its peak is seen to lie below `floor`, or with `rivals` below its sample's best.
sharpen <- function(model, peaks, widths = 10^-c(1.5, 2:5, 7, 9), floor = -Inf, rivals = FALSE) {
  theta <- peaks$theta
  value <- rep(-Inf, nrow(theta))
  trend <- 0 * theta
  open <- seq_along(value)
  for (k in seq_along(widths)) {
    rounded <- rounded_model(model, widths[k])
    shrink <- widths[k] - widths[max(k - 1L, 1L)]
    members <- peaks$member[open]
    from <- theta[open, , drop = FALSE]
    # The maximum nears a kink in proportion to the width. Newton's method alone overshoots it.
    ahead <- within_limits(model, from + trend[open, , drop = FALSE] * shrink)
    found <- climb(
      rounded, highest_guess(rounded, list(from, ahead), members), integer(), members, 40L,
      # Long steps that gain little follow a ridge, which may lead to a limit of the family.
      function(state, rows) {
        state$gain[rows] < ifelse(state$longest[rows] < 0.01, 0.01 * widths[k], 0.1 * min(widths))
      }
    )
    if (k == 1L) blunt <- found$theta else trend[open, ] <- (found$theta - from) / shrink
    theta[open, ] <- onto_near_limits(model, found$theta)
    value[open] <- loglik(model, theta[open, , drop = FALSE], 0L, members)$value
    least <- if (rivals) value[highest_by(value, peaks$member)][members] else floor
    # At a rounded maximum, what is left to gain is about what the rounding takes off there.
    open <- open[which(value[open] + 4 * abs(value[open] - found$value) + widths[k] >= least)]
    if (length(open) == 0L) break
  }
  c(kinked_state(model, theta, peaks$member, value), list(origin = peaks$origin, blunt = blunt))
}

# Under a fine rounding the last steps are noise, which can carry a shape just off its limit.
onto_near_limits <- function(model, theta) {
  for (limits in list(model$lower, model$upper)) {
    limits <- across(limits, nrow(theta))
    near <- abs(theta - limits) < 1e-6
    theta[near] <- limits[near]
  }
  theta
}

# What `climb` would return, for points where the likelihood has no Hessian.
kinked_state <- function(model, theta, members = 1L,
                         value = loglik(model, theta, 0L, members)$value) {
  theta <- as_rows(theta)
  count <- nrow(theta)
  list(
    theta = theta, member = rep_len(members, count), value = value,
    active = theta > across(model$lower, count) & theta < across(model$upper, count),
    iterations = rep(NA_integer_, count)
  )
}

# The profile in the location has a local peak at many observations, which rounding merges. They are
# tried outwards from each sample's best, a few at a time, until the profile has clearly fallen.
visit_kinks <- function(model, best) {
  count <- length(best$value)
  kinks <- kink_places(model)
  nearest <- row_totals(kinks$places <= best$theta[, 1L])
  runs <- list(
    member = rep(seq_len(count), 2L), side = rep(c(-1L, 1L), each = count),
    from = c(nearest + 1L, nearest), theta = rbind(best$theta, best$theta)
  )
  for (wave in 1:10) {
    tried <- batch_rows(runs, rep(seq_along(runs$side), each = 6L))
    tried$from <- tried$from + tried$side * 1:6
    last <- rep_len(1:6 == 6L, length(tried$from))
    real <- tried$from >= 1L & tried$from <= kinks$size[tried$member]
    if (!any(real)) break
    tried <- batch_rows(tried, real)
    tried$theta[, 1L] <- kinks$places[cbind(tried$member, tried$from)]
    found <- climb(model, tried$theta, 1L, tried$member, 40L, function(state, open) {
      state$concave[open] &
        state$value[open] + 10 * state$gain[open] + 0.01 < best$value[state$member[open]]
    })
    top <- highest_by(found$value, found$member, count)
    better <- which(found$value[top] > best$value)
    top <- batch_rows(found, top[better])
    best <- replace_batch_rows(best, better, kinked_state(model, top$theta, better, top$value))
    tried$theta <- found$theta
    runs <- batch_rows(tried, last[real] & found$value + found$gain > best$value[found$member] - 2)
  }
  best
}

# Each sample's exact observations, sorted, as values of the location's coordinate.
kink_places <- function(model) {
  block <- model$blocks[[1L]]
  count <- length(model$nobs)
  places <- matrix(block$y, count) / model$unit
  if (is.matrix(block$weights)) places[block$weights == 0] <- Inf
  places <- matrix(places[order(row(places), places)], count, byrow = TRUE)
  list(places = places, size = row_totals(places < Inf))
}
