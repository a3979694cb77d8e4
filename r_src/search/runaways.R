# The rule of `judge` for a likelihood that levels off or rises for ever.

# A coefficient that the data do not hold is pushed further the way it leans. If the likelihood does
# not fall, there is no maximum.
runaway_messages <- function(model, peaks) {
  extra <- model$index$extra
  linear <- setdiff(seq_along(model$free), extra)
  if (length(linear) == 0L || (is_kinked(model) && model$plain)) {
    return(NULL)
  }
  if (is_kinked(model)) {
    model <- rounded_model(model, 0.01)
    peaks <- climb(model, peaks$theta, !peaks$active, peaks$member)
  }
  firm <- peaks$settled & largest_in_rows(peaks$variances[, linear, drop = FALSE]) < 1e4
  rows <- which(peaks$usable & !firm %in% TRUE)
  if (length(rows) == 0L) {
    return(NULL)
  }
  from <- batch_rows(peaks, rows)
  j <- vapply(seq_along(rows), function(row) flattest_coordinate(from, row, linear), 0L)
  here <- from$theta[cbind(seq_along(rows), j)]
  reach <- 4 * pmax.int(1, (j %in% model$index$location) / of_members(model$unit, from$member))
  target <- pmax.int(here + ifelse(here < 0, -reach, reach), model$lower[j])
  to <- walk_to(model, from, j, target, !from$active)
  rising <- to$value > from$value - 1e-6
  # A ridge on which an extra parameter makes up the difference ends at that parameter's limit.
  moved <- which(rising & largest_in_rows(abs(to$theta - from$theta)[, extra, drop = FALSE]) > 2)
  if (length(moved)) {
    some <- batch_rows(from, moved)
    held <- array(col(some$theta) %in% extra, dim(some$theta))
    alone <- walk_to(model, some, j[moved], target[moved], held)
    rising[moved] <- alone$value >= some$value - 1
  }
  messages <- rep(NA_character_, length(peaks$value))
  for (row in which(rising)) {
    messages[rows[row]] <- runaway_message(model, to$theta[row, ] - from$theta[row, ], linear)
  }
  messages
}

flattest_coordinate <- function(state, row, linear) {
  active <- state$active[row, ]
  direction <- numeric(length(active))
  if (any(active)) {
    information <- matrix(-state$hessian[row, ], length(active))[active, active, drop = FALSE]
    direction[active] <- eigen(information, symmetric = TRUE)$vectors[, sum(active)]
  }
  linear[which.max(abs(direction[linear]))]
}

runaway_message <- function(model, move, linear) {
  map <- coordinate_map(model, steps = FALSE)
  change <- drop(map %*% move)[linear]
  relative <- abs(change) / sqrt(rowSums(map^2))[linear]
  moving <- which(relative > 0.1 * max(relative))
  moves <- paste(model$free[linear][moving], ifelse(change[moving] > 0, "grows", "falls"))
  paste0(
    "The likelihood has no maximum: it keeps rising as ", paste(moves, collapse = " and "),
    ". The values shown are where the search stopped."
  )
}
