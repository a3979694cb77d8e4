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

# Each row walks to its limit, and stays there unless it does better when let go.
advance_to_limit <- function(model, peaks, j, limit) {
  trials <- walk_to(model, peaks, j, limit)
  arrived <- which(trials$theta[, j] == limit & trials$value > peaks$value - 0.5)
  trials$value[setdiff(seq_along(limit), arrived)] <- -Inf
  if (length(arrived) == 0L) {
    return(trials)
  }
  released <- climb_on(model, batch_rows(peaks, arrived), trials$theta[arrived, , drop = FALSE])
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
  climb_on(model, from, theta, integer(), done = outrun(model, highest_peaks(model, peaks)))
}
