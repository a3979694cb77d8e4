# The one set of rules for the status of the points where a search or an algorithm ended:
#
#   converged   a maximum inside the search range
#   boundary    the highest point of the search range is on its edge
#   no_maximum  the likelihood rises without end, or towards a limit that is no distribution
#   failed      none of these could be shown
#
# `peaks` is a state (see `climb`) of a collapsed model. Returns a `status` and `message` for each
# row.
judge <- function(model, peaks) {
  count <- length(peaks$value)
  found <- list(status = rep("converged", count), message = character(count))
  # The first rule that has something to say of a row decides it.
  rules <- list(
    failed = vanished_messages, no_maximum = collapse_messages, no_maximum = runaway_messages,
    failed = stalled_messages, boundary = boundary_messages, failed = flat_messages
  )
  open <- seq_len(count)
  for (i in seq_along(rules)) {
    messages <- rules[[i]](model, if (length(open) == count) peaks else batch_rows(peaks, open))
    if (all(is.na(messages))) next
    said <- !is.na(messages)
    found <- replace_batch_rows(found, open[said], verdict(names(rules)[i], messages[said]))
    open <- open[!said]
    if (length(open) == 0L) break
  }
  found
}

verdict <- function(status, ...) {
  list(status = status, message = paste0("", ...))
}

is_maximum <- function(status) {
  status %in% c("converged", "boundary")
}

# Each rule gives a message for each row, or NA.
message_where <- function(condition, message) {
  if (any(condition)) replace(rep(NA_character_, length(condition)), condition, message)
}

vanished_messages <- function(model, peaks) {
  message <- "The likelihood is zero, to machine precision, at every start."
  message_where(peaks$value == -Inf, message)
}

stalled_messages <- function(model, peaks) {
  if (!is_kinked(model)) {
    rising <- !peaks$usable | peaks$gain >= 1e-6
    message_where(rising, "The search stopped where the likelihood was still rising.")
  }
}

flat_messages <- function(model, peaks) {
  if (!is_kinked(model)) {
    message_where(
      !peaks$settled, "The likelihood is flat at its top: these data do not fix every parameter."
    )
  }
}

collapse_messages <- function(model, peaks) {
  spread <- model$predictors$spread
  if (spread$size == 0L) {
    return(NULL)
  }
  ties <- collapsing_ties(model)[peaks$member]
  theta <- peaks$theta[, spread$index, drop = FALSE]
  widths <- if (is.null(spread$basis)) theta else tcrossprod(theta, spread$basis)
  spike <- "The likelihood rises without end as the density collapses to a spike."
  ifelse(
    is.na(ties), ifelse(largest_in_rows(-widths) > 25, spike, NA),
    paste0("The likelihood is unbounded: a heavy tail lets the density collapse to ", ties, ".")
  )
}

# For each sample, words for the spike that makes its likelihood unbounded, or NA.
#
# As sigma shrinks with the location on k tied values, each gains log(1 / sigma) and each other
# observation loses that times the tail's power. The heaviest tail allowed decides who wins.
collapsing_ties <- function(model) {
  count <- length(model$nobs)
  words <- rep(NA_character_, count)
  power <- spike_power(model)
  exact <- model$blocks[[1L]]
  if (power == Inf || exact$kind != "exact" || length(c(model$design, model$sample$entry))) {
    return(words)
  }
  y <- matrix(exact$y, count)
  counts <- matrix(exact$weights %||% 1, count, exact$size)
  if (length(model$index$location) == 0L) counts <- counts * (y == 0)
  most <- cbind(seq_len(count), max.col(counts, "first"))
  others <- model$nobs - counts[most]
  for (block in model$blocks[-1L]) {
    ends <- switch(block$kind,
      right = list(block$y, Inf), left = list(-Inf, block$y), interval = list(block$y, block$y2)
    )
    holds <- ends[[1L]] <= y[most] & y[most] <= ends[[2L]]
    others <- others - row_totals(matrix(holds * (block$weights %||% 1), count))
  }
  for (i in which(counts[most] > others * power)) {
    value <- from_deviation(model$link, y[most][i], of_members(model$predictors$location$centre, i))
    words[i] <- paste(
      "a spike on the", counted(counts[most][i], "observation"), "at", format(value, digits = 7)
    )
  }
  words
}

spike_power <- function(model) {
  heaviest <- model$law$par
  for (one in model$law$shapes) {
    heaviest[[one$name]] <- min(max(one$search[1L], 0), one$search[2L])
  }
  model$kernel$tails(heaviest)$spike
}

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

# Rows on the same limits share one message.
boundary_messages <- function(model, peaks) {
  limited <- on_limits(model, peaks$theta)
  rows <- which(row_totals(limited) > 0)
  if (length(rows) == 0L) {
    return(NULL)
  }
  first <- rows[first_equal_rows(replace(peaks$theta, !limited, NA)[rows, , drop = FALSE])]
  messages <- vapply(unique(first), function(row) {
    par <- extra_values(model, peaks$theta[row, ])[model$free[limited[row, ]]]
    paste0(
      "The likelihood is highest at the limit of the search, ",
      paste(names(par), "=", vapply(par, format, "", digits = 7), collapse = " and "),
      ", where there is no standard error.", simpler_family_advice(model$family, par)
    )
  }, "")
  replace(rep(NA_character_, nrow(limited)), rows, messages[match(first, unique(first))])
}

# A family may reduce to another in more than one way, and so list it more than once.
simpler_family_advice <- function(family, limited) {
  reached <- vapply(family$nests, function(values) {
    length(values) > 0L && all(names(values) %in% names(limited)) &&
      all(abs(atan(values) - atan(unlist(limited[names(values)]))) < 1e-5)
  }, TRUE)
  if (any(reached)) paste0(" There it is the simpler '", names(which(reached))[1L], "' family.")
}
