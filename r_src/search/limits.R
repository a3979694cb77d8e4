# The one probe of a family's limits. The likelihood often flattens towards a limit, and a climb
# stops short of it; or a climb is swept on to a limit past a peak just inside. So each shape is
# tried at the limits that the data do not rule out, and from a limit it is tried inside.
#
# Returns the peaks, old and new. An old one is dropped once its trial beats it by `margin`. With no
# `data` (see `start_data`) the peaks were probed before, on a copy of the model. Then nothing is
# tried inside, and a peak beside one limit is not walked to the other.
probe_limits <- function(model, data, peaks, margin) {
  for (j in if (!is.null(data)) model$index$extra) {
    inside <- retreat_from_limit(model, data, peaks, j)
    if (!is.null(inside)) peaks <- distinct_peaks(model, bind_batches(list(peaks, inside)), 1)
  }
  for (j in model$index$extra) {
    doubtful <- doubtful_limits(model, peaks, j, again = is.null(data))
    if (length(doubtful$row) == 0L) next
    trials <- advance_to_limit(model, batch_rows(peaks, doubtful$row), j, doubtful$limit)
    gain <- trials$value - peaks$value[doubtful$row] + 1e-8
    kept <- setdiff(seq_along(peaks$value), doubtful$row[which(gain >= margin)])
    peaks <- bind_batches(list(batch_rows(peaks, kept), batch_rows(trials, which(gain >= -margin))))
  }
  peaks
}

doubtful_limits <- function(model, peaks, j, again) {
  open <- peaks$usable & peaks$active[, j]
  se <- replace(sqrt(peaks$variances[, j]), !peaks$settled, Inf)
  limits <- c(model$lower[j], model$upper[j])
  distance <- abs(outer(peaks$theta[, j], limits, `-`))
  if (again) distance[which(distance[, 2:1, drop = FALSE] < 0.1)] <- Inf
  if (j %in% extras_with(model, "pole")) distance[peaks$settled, 2L] <- Inf
  near <- which(open & is.finite(distance) & (distance < 0.3 * se | se > 3))
  list(row = row(distance)[near], limit = limits[col(distance)[near]])
}

# Follows the profile likelihood of each row's coordinate j to its `target`, in growing strides, and
# gives up once it has fallen by `fall`. With the `trend` of theta along it, one stride does.
walk_to <- function(model, state, j, target, held = state$held, fall = 0.5, trend = NULL) {
  cells <- cbind(seq_along(state$value), j)
  held[cells] <- TRUE
  strides <- if (is.null(trend)) 2^(0:60) else Inf
  trend <- trend %||% (0 * state$theta)
  floor <- state$value - fall
  for (stride in strides) {
    gap <- target - state$theta[cells]
    open <- which(gap != 0 & state$value > floor)
    if (length(open) == 0L) break
    from <- state$theta[open, , drop = FALSE]
    move <- pmax.int(pmin.int(gap, stride), -stride)
    goal <- ifelse(move == gap, target, state$theta[cells] + move)[open]
    guesses <- lapply(list(0, trend[open, , drop = FALSE] * move[open]), function(shift) {
      within_limits(model, replace(from + shift, cbind(seq_along(open), cells[open, 2L]), goal))
    })
    members <- state$member[open]
    guess <- highest_guess(model, guesses, members)
    paces <- pace_keeper()
    lost <- function(at, rows) {
      floor[open[rows]] - at$value[rows] > 5 + 50 * at$gain[rows] | paces(at, rows) < level_pace
    }
    following <- climb(model, guess, held[open, , drop = FALSE], members, 50L, lost)
    trend[open, ] <- (following$theta - from) / move[open]
    state <- replace_batch_rows(state, open, following)
  }
  state
}

# Each row walks to its limit, and stays there unless it does better when let go.
advance_to_limit <- function(model, peaks, j, limit, trend = NULL) {
  trials <- walk_to(model, peaks, j, limit, trend = trend)
  at <- trials$theta[cbind(seq_along(limit), j)]
  arrived <- which(at == limit & trials$value > peaks$value - 0.5)
  trials$value[setdiff(seq_along(limit), arrived)] <- -Inf
  if (length(arrived) == 0L) {
    return(trials)
  }
  paces <- pace_keeper()
  released <- climb_on(
    model, batch_rows(peaks, arrived), trials$theta[arrived, , drop = FALSE],
    done = function(state, open) paces(state, open) < level_pace
  )
  better <- released$value > trials$value[arrived] + 1e-8
  replace_batch_rows(trials, arrived[better], batch_rows(released, better))
}

# Climbs from where the shape says that a peak can hide, for the rows that are past there. A `fresh`
# one places the location and spread anew; otherwise they only adjust, with the shape held there.
retreat_from_limit <- function(model, data, peaks, j, fresh = TRUE) {
  shape <- model$free_extras[[model$free[j]]]
  inside <- if (!is.null(shape$retreat)) shape$retreat(peaks$theta[, j], shape$limits)
  rows <- which(!is.na(inside) & (fresh | !shape$wall))
  if (length(rows) == 0L) {
    return(NULL)
  }
  from <- batch_rows(peaks, rows)
  from$theta[, j] <- inside[rows]
  if (!fresh) {
    return(climb_on(model, from, held = j, most = 30L))
  }
  start <- new_start(extra_values(model, from$theta))
  from$origin <- matched_starts(model, data, start_rows(model, list(start), from$member))
  theta <- place_for_shapes(model, from$origin, from$member)$theta
  found <- climb_out(model, theta, from$member, from$origin, highest_peaks(model, peaks))
  replace(found, "iterations", list(found$iterations + from$iterations))
}

# Climbs from starts, which may be `outrun`. Where the likelihood nears its limit exponentially,
# Newton's steps keep their length and each gains a share of what is left. Such a climb leaps to the
# limit, if that gains what it promised.
climb_out <- function(model, theta, members, origin, known = NULL) {
  behind <- outrun(model, known)
  extra <- model$index$extra
  fading <- logical(nrow(theta))
  last <- list(gain = 0, longest = 0)
  done <- function(state, open) {
    stopped <- behind(state, open)
    steady <- state$concave & state$gain < pmin.int(1e-3, 0.6 * last$gain) &
      state$longest > pmax.int(0.2, 0.99 * last$longest)
    last <<- state
    if (any(steady[open])) {
      shaped <- largest_in_rows(abs(state$step[open, extra, drop = FALSE])) > 0.2
      fading[open] <<- steady[open] & shaped & !stopped
    }
    stopped | fading[open]
  }
  found <- climb(model, theta, members = members, done = if (!is.null(behind)) done)
  found$origin <- origin
  if (!any(fading)) {
    return(found)
  }
  from <- batch_rows(found, fading)
  j <- extra[max.col(abs(from$step[, extra, drop = FALSE]), "first")]
  along <- from$step[cbind(seq_along(j), j)]
  limit <- ifelse(along > 0, model$upper[j], model$lower[j])
  leapt <- from
  near <- which(is.finite(limit))
  if (length(near)) {
    leapt <- replace_batch_rows(from, near, advance_to_limit(
      model, batch_rows(from, near), j[near], limit[near], (from$step / along)[near, , drop = FALSE]
    ))
  }
  short <- which(leapt$value < from$value + from$gain)
  if (length(short)) {
    on <- climb_on(model, batch_rows(from, short), done = outrun(model, known))
    leapt <- replace_batch_rows(leapt, short, on)
  }
  replace_batch_rows(found, which(fading), leapt)
}
