# The one Newton loop, for one start or a thousand.
#
# objective: a model, or any list with `lower`, `upper`, `nobs` and an `evaluate` like `loglik`.
# held:      the coordinates that stay where they are: their positions, or a matrix like theta.
# done:      function(state, open) that says which of the `open` rows have climbed far enough.
# enough:    a settled row that has less than this to gain takes its last step unchecked.
#
# Returns a batch: `theta` and `member`; `value`, `gradient` and `hessian` there; the coordinates
# that are `held`, and those `active` (neither held nor pressed against a limit); the next `step`
# and the `gain` it promises; the `variances`, which hold where it is concave; and whether the point
# is `usable`, `concave` and `settled`, which is a negligible step where it is concave. On a ridge
# that rises for ever the gain vanishes but the step does not.
climb <- function(objective, theta, held = integer(), members = 1L, most = 150L, done = NULL,
                  enough = 1e-11) {
  theta <- as_rows(theta)
  count <- nrow(theta)
  if (!is.matrix(held)) {
    held <- array(across(seq_len(ncol(theta)) %in% held, count), dim(theta))
  }
  moving <- .colSums(held, count, ncol(theta)) < count
  start <- list(theta = theta, member = rep_len(members, count), held = held)
  state <- ascend(objective, start, moving, most, done, enough)
  # What is left of a settled climb is too small to check, but it doubles the digits.
  last <- which(state$settled & state$gain < enough)
  state$theta[last, ] <- within_limits(objective, state$theta + state$step)[last, ]
  state$value[last] <- state$value[last] + state$gain[last]
  state
}

# A climb that takes more steps than this is taken to be on a curved ridge.
straight_steps <- 16L

ascend <- function(objective, start, moving, most, done, enough) {
  evaluate <- objective$evaluate %||% loglik
  state <- with_step(
    objective, c(start, evaluate(objective, start$theta, 2L, start$member, moving))
  )
  count <- length(state$value)
  radius <- rep(1, count)
  wary <- !state$concave
  failed <- logical(count)
  idle <- as.integer(state$gain < 1e-9)
  iterations <- rep(1L, count)
  open <- seq_len(count)
  for (iteration in seq_len(most - 1L)) {
    settled <- state$settled[open]
    open <- open[state$gain[open] >= 1e-14 + enough * settled & idle[open] < 3L - settled]
    if (length(open) && !is.null(done)) open <- open[!done(state, open)]
    if (length(open) == 0L) break
    here <- if (length(open) == count) state else batch_rows(state, open)
    move <- next_points(objective, evaluate, here, radius[open], wary[open])
    if (!all(move$found)) {
      open <- open[move$found]
      if (length(open) == 0L) break
      here <- batch_rows(here, move$found)
      move <- batch_rows(move, move$found)
    }
    trial <- list(theta = move$theta, member = here$member, held = here$held)
    curved <- iteration > straight_steps
    trial <- if (curved) {
      onto_ridge(objective, trial, here, moving)
    } else {
      c(trial, evaluate(objective, move$theta, 2L, here$member, moving))
    }
    better <- wary[open] | trial$value > move$floor
    taken <- open[better]
    if (length(taken) == count) {
      state <- with_step(objective, trial)
    } else if (length(taken)) {
      state <- replace_batch_rows(state, taken, with_step(objective, batch_rows(trial, better)))
    }
    trusted <- pmin.int(1, 4 * radius[open]) * !move$shortened
    growth <- pmax.int(trusted, (2 + move$shortened) * move$stride)
    radius[open] <- growth * better + move$stride / 3 * !better
    wary[open] <- if (curved) {
      !better & (failed[open] | here$settled)
    } else {
      !better | move$shortened | !state$concave[open]
    }
    failed[open] <- !better
    idle[taken] <- (idle[taken] + 1L) * (state$gain[taken] < 1e-9)
    iterations[open] <- iterations[open] + 1L
  }
  c(state, list(iterations = iterations))
}

# A straight step leaves a curved ridge, and off the ridge the next one is short. So the coordinate
# that moved furthest is held, and the others climb back.
onto_ridge <- function(objective, trial, from, moving) {
  move <- trial$theta - from$theta
  gain <- row_totals(move * from$gradient)
  trial$held[cbind(seq_along(gain), max.col(abs(move), "first"))] <- TRUE
  back <- ascend(objective, trial, moving, 3L, function(state, open) {
    state$gain[open] < 0.03 * gain[open]
  }, 1e-11)
  c(back[c("theta", "member", "value", "gradient", "hessian")], from["held"])
}

# Newton's step on the coordinates that are free to move, with the sign of any upward curvature
# reversed.
with_step <- function(objective, state) {
  theta <- state$theta
  size <- dim(theta)
  low <- theta <= across(objective$lower, size[1L])
  high <- theta >= across(objective$upper, size[1L])
  inside <- !any(low, high, na.rm = TRUE)
  outward <- function(direction) {
    if (inside) FALSE else (low & direction <= 0) | (high & direction >= 0)
  }
  gradient <- state$gradient
  usable <- is.finite(state$value + row_totals(gradient) + row_totals(state$hessian))
  if (!all(usable)) {
    # The derivatives in a coordinate that stays where it is need not be numbers.
    stays <- state$held | (outward(gradient) & !is.na(gradient))
    gradient[stays & !usable] <- 0
    usable <- is.finite(
      state$value + row_totals(gradient) + row_totals(without_lines(state$hessian, stays))
    )
    gradient[!usable, ] <- 0
  }
  active <- !state$held & !outward(gradient)
  repeat {
    solved <- absolute_inverses(without_lines(-state$hessian, !active), size[2L])
    step <- multiply_rows(solved$inverse, gradient * active) * active
    if (!all(is.finite(step))) step[!is.finite(row_totals(step)), ] <- 0
    blocked <- if (!inside) active & outward(step) & usable
    if (!any(blocked)) break
    active <- active & !blocked
  }
  gain <- row_totals(step * gradient) / 2
  concave <- solved$definite & usable
  longest <- largest_in_rows(abs(step))
  c(state, list(
    active = active, step = step, longest = longest, gain = gain, usable = usable,
    concave = concave, settled = concave & gain < 1e-7 & longest < 1e-3,
    variances = solved$inverse[, diagonal_cells(size[2L]), drop = FALSE] * active
  ))
}

# Where each row goes next. A row whose last step went well takes this one on trust. A `wary` one
# shortens it until the value rises, and is not `found` if it never does.
next_points <- function(objective, evaluate, state, radius, wary) {
  count <- length(radius)
  length <- pmin.int(1, radius / state$longest)
  theta <- state$theta + length * state$step
  if (!all(theta > across(objective$lower, count), theta < across(objective$upper, count))) {
    length <- pmin.int(length, room_for(objective, state))
    theta <- within_limits(objective, state$theta + length * state$step)
  }
  # So near the top, rounding in the sum hides the gain, and the quadratic is the better guide.
  floor <- state$value -
    state$settled * 1e-13 * (abs(state$value) + of_members(objective$nobs, state$member))
  found <- !wary
  shortened <- logical(count)
  open <- which(wary)
  for (attempt in 1:30) {
    if (length(open) == 0L) break
    value <- evaluate(objective, theta[open, , drop = FALSE], 0L, state$member[open])$value
    found[open] <- value > floor[open]
    # The top of the parabola through the slope here and the fall there.
    rise <- length[open] * state$gain[open]
    share <- pmax.int(pmin.int(rise / (2 * rise + state$value[open] - value), 0.4), 0.1)
    length[open] <- length[open] * replace(share, found[open], 1)
    open <- open[!found[open] & rise >= 1e-15]
    shortened[open] <- TRUE
    theta[open, ] <- state$theta[open, ] + length[open] * state$step[open, ]
  }
  list(
    theta = theta, found = found, stride = length * state$longest, shortened = shortened,
    floor = floor
  )
}

# The share of the step that meets the first limit. Cut off in one coordinate alone, a step would
# leave the narrow ridge that it follows.
room_for <- function(objective, state) {
  count <- length(state$value)
  up <- pmax.int(state$step, 0) / (across(objective$upper, count) - state$theta)
  down <- pmax.int(-state$step, 0) / (state$theta - across(objective$lower, count))
  up[] <- pmax.int(up, down, 0, na.rm = TRUE)
  (1 + 1e-9) / largest_in_rows(up)
}

# For each row, the highest of several guesses at theta.
highest_guess <- function(model, guesses, members = 1L) {
  guesses <- lapply(unique(guesses), as_rows)
  count <- nrow(guesses[[1L]])
  if (length(guesses) == 1L) {
    return(guesses[[1L]])
  }
  theta <- do.call(rbind, guesses)
  value <- loglik(model, theta, 0L, rep_len(members, nrow(theta)))$value
  theta[highest_by(value, rep_len(seq_len(count), nrow(theta)), count), , drop = FALSE]
}
