# Newton's method on every row of a batch at once.
#
# `theta` has a row for each sample: mu / unit, log(sigma / unit) and the free extra parameters on
# their working scales. A row of `hessian` is that sample's matrix, laid out by columns. `model` is
# any model of the family with the same fixed values; its own data are not used.

# list(value), with `gradient` if `order` is 1, and `hessian` too if it is 2.
rows_loglik <- function(model, batch, theta, order = 0L, central = FALSE) {
  terms <- rows_terms(model, batch, theta, order)
  at <- list(value = batch_sums(batch, terms$value))
  if (order == 0L) {
    return(at)
  }
  scores <- do.call(cbind, lapply(terms$scores, batch_sums, batch = batch))
  at$gradient <- scores * rows_slopes(model, batch, theta)
  if (order == 2L) {
    size <- ncol(theta)
    at$hessian <- matrix(0, nrow(theta), size^2)
    cross <- batch$unit * batch_sums(batch, terms$ms)
    at$hessian[, c(1L, 2L, size + 1L, size + 2L)] <- c(
      batch$unit^2 * batch_sums(batch, terms$mm), cross, cross, batch_sums(batch, terms$ss)
    )
    for (j in model$index$extra) {
      slope <- gradient_difference(model, batch, theta, j, at$gradient, central)
      at$hessian[, line_cells(j, size)] <- at$hessian[, line_cells(j, size, TRUE)] <- slope
    }
  }
  at
}

# `exact_terms`, with the `scores` of the free parameters in one list.
rows_terms <- function(model, batch, theta, order) {
  u <- batch$y - batch$unit * theta[, 1L]
  terms <- exact_terms(model, u, log(batch$unit) + theta[, 2L], rows_extras(model, theta), order)
  c(terms, list(scores = c(terms[c("m", "s")], terms$dpar[names(model$free_extras)])))
}

# d (mu, log(sigma), the extra parameters) / d theta.
rows_slopes <- function(model, batch, theta) {
  par <- rows_extras(model, theta)
  slopes <- lapply(model$free_extras, function(one) one$scale$slope(par[[one$name]]))
  do.call(cbind, c(list(batch$unit, 1), slopes))
}

rows_extras <- function(model, theta) {
  par <- model$par
  for (j in model$index$extra) {
    parameter <- model$free_extras[[model$free[j]]]
    value <- parameter$scale$from(theta[, j])
    value[theta[, j] == model$lower[j]] <- parameter$search[1L]
    value[theta[, j] == model$upper[j]] <- parameter$search[2L]
    par[[parameter$name]] <- value
  }
  par
}

# A one-sided difference is enough to steer by; standard errors need the central one.
gradient_difference <- function(model, batch, theta, j, gradient, central) {
  at <- function(end) {
    theta[, j] <- end
    rows_loglik(model, batch, theta, 1L)$gradient
  }
  here <- theta[, j]
  if (!central) {
    step <- ifelse(here - 1e-4 < model$lower[j], 1e-4, -1e-4)
    return((at(here + step) - gradient) / step)
  }
  from <- pmax.int(here - 1e-4, model$lower[j])
  to <- pmin.int(here + 1e-4, model$upper[j])
  (at(to) - at(from)) / (to - from)
}

# Climbs from `theta` with the coordinates `held` fixed. Returns theta, value and hessian, with
# `settled` for the rows that reached a strict maximum. Given a `known` peak for each row, a climb
# that comes close to it stops there and is marked `merged`.
climb_rows <- function(model, batch, theta, held = integer(), known = NULL, most = 40L) {
  count <- nrow(theta)
  state <- c(list(theta = theta), rows_loglik(model, batch, theta, 2L))
  radius <- rep(1, count)
  settled <- merged <- logical(count)
  open <- which(finite_rows(state))
  for (iteration in seq_len(most)) {
    if (length(open) == 0L) break
    here <- batch_rows(state, open)
    move <- ascent_rows(model, here, held)
    longest <- largest_in_rows(abs(move$step))
    stride <- pmin.int(longest, radius[open])
    theta <- rows_within_limits(model, here$theta + move$step * (stride / longest))
    settled[open] <- move$concave & move$gain < 1e-13 & longest < 1e-4
    if (!is.null(known)) {
      merged[open] <- near_peak(batch_rows(known, open), theta)
    }
    going <- which(!settled[open] & !merged[open] & longest > 0)
    open <- open[going]
    if (length(open) == 0L) break

    trial <- list(theta = theta[going, , drop = FALSE])
    trial <- c(trial, rows_loglik(model, batch_rows(batch, open), trial$theta, 2L))
    # So near the top, rounding in the sum hides the gain.
    slack <- 1e-13 * (abs(trial$value) + batch$n[open])
    better <- finite_rows(trial) & trial$value > state$value[open] - slack
    state <- replace_batch_rows(state, open[better], batch_rows(trial, better))
    radius[open] <- ifelse(better, pmax.int(2 * stride[going], 1), stride[going] / 3)
  }
  c(state, list(settled = settled, merged = merged))
}

finite_rows <- function(state) {
  is.finite(state$value + rowSums(state$gradient) + rowSums(state$hessian))
}

# Within about a third of a standard error.
near_peak <- function(peak, theta) {
  curvature <- abs(peak$hessian[, diagonal_cells(ncol(theta)), drop = FALSE])
  distance <- rowSums(curvature * (theta - peak$theta)^2)
  !is.na(distance) & distance < 0.1
}

rows_within_limits <- function(model, theta) {
  t(pmin(pmax(t(theta), model$lower), model$upper))
}

# Which coordinates are on a limit with `direction` pointing out of it.
pressed_rows <- function(model, theta, direction) {
  t(t(theta) <= model$lower) & direction <= 0 | t(t(theta) >= model$upper) & direction >= 0
}

# Newton's step for each row, on the coordinates that are free to move.
ascent_rows <- function(model, state, held) {
  frozen <- pressed_rows(model, state$theta, state$gradient)
  frozen[, held] <- TRUE
  move <- damped_steps(state, frozen)
  blocked <- pressed_rows(model, state$theta, move$step) & !frozen
  if (any(blocked)) damped_steps(state, frozen | blocked) else move
}

# Where the curvature is not negative, the diagonal is inflated until it is (Marquardt, 1963).
# The first tries are slight, since more would stop all progress along a narrow ridge.
damped_steps <- function(state, frozen) {
  size <- ncol(frozen)
  information <- without_lines(-state$hessian, frozen)
  diagonal <- diagonal_cells(size)
  inverse <- invert_rows(information)
  concave <- !is.na(inverse[, 1L])
  for (damping in c(1e-6, 1e-4, 1e-3, 0.01, 0.1, 0.5, 2, 10, 1e2, 1e4)) {
    rows <- which(is.na(inverse[, 1L]))
    if (length(rows) == 0L) break
    damped <- information[rows, , drop = FALSE]
    damped[, diagonal] <- abs(damped[, diagonal]) * (1 + damping)
    inverse[rows, ] <- invert_rows(damped)
  }
  gradient <- state$gradient * !frozen
  step <- multiply_rows(inverse, gradient)
  step[!is.finite(step)] <- 0
  list(step = step, gain = rowSums(step * gradient) / 2, concave = concave)
}
