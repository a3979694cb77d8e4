# The one set of rules for the status of the points where a search or an algorithm ended:
#
#   converged   a maximum inside the search range
#   boundary    the highest point of the search range is on its edge, or cannot be told from it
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
    failed = vanished_messages, no_maximum = collapse_messages, no_maximum = spreadless_messages,
    no_maximum = separation_messages, no_maximum = pole_messages, failed = saturation_messages,
    boundary = empty_part_messages, no_maximum = runaway_messages, failed = stalled_messages,
    boundary = boundary_messages, boundary = ratio_messages, failed = flat_messages,
    boundary = untold_messages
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

# Rows on the same limits share one message.
boundary_messages <- function(model, peaks) {
  limited <- on_limits(model, peaks$theta)
  rows <- which(row_totals(limited) > 0)
  if (length(rows) == 0L) {
    return(NULL)
  }
  values <- natural_params(model, peaks$theta, peaks$member)[, model$free, drop = FALSE]
  first <- rows[first_equal_rows(replace(values, !limited, NA)[rows, , drop = FALSE])]
  messages <- vapply(unique(first), function(row) {
    par <- as.list(setNames(values[row, ], model$free)[limited[row, ]])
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
  reached <- vapply(nested_families(family), function(values) {
    length(values) > 0L && all(names(values) %in% names(limited)) &&
      all(abs(atan(values) - atan(unlist(limited[names(values)]))) < 1e-5)
  }, TRUE)
  if (any(reached)) paste0(" There it is the simpler '", names(which(reached))[1L], "' family.")
}

empty_part_messages <- function(model, peaks) {
  if (length(model$law$parts) == 1L || !any(vapply(share_predictors(model), `[[`, 0L, "size"))) {
    return(NULL)
  }
  shares <- part_shares(model, peaks$theta, peaks$member)
  empty <- max.col(-shares, "first")
  lost <- largest_in_rows(1 / pmax(shares, 0)) > 100 * model$nobs[peaks$member]
  message_where(lost %in% TRUE, paste0(
    "The likelihood is highest where component ", empty[lost %in% TRUE],
    " has no share of the units, so ",
    "its parameters mean nothing. Fit one component fewer."
  ))
}

ratio_messages <- function(model, peaks) {
  if (length(model$law$parts) > 1L) {
    excess <- mixture_excesses(model, mean_slots(model, peaks$theta, peaks$member))
    message_where(rowSums(excess > -1e-6, na.rm = TRUE) > 0, paste0(
      "The likelihood is highest at the limit of the search, where one component is ", widest_ratio,
      " times as narrow as another. It may have collapsed on to a few close values."
    ))
  }
}

# By the likelihood-ratio test at 5%.
untold_messages <- function(model, peaks) {
  j <- extras_with(model, "untold")
  if (length(j) == 0L) {
    return(NULL)
  }
  if (is_kinked(model)) {
    model <- rounded_model(model, 1e-3)
    peaks <- climb(model, peaks$theta, !peaks$active, peaks$member)
  }
  fall <- qchisq(0.9, 1) / 2
  rows <- which(!(peaks$theta[, j] - model$lower[j])^2 > 400 * peaks$variances[, j])
  if (length(rows) == 0L) {
    return(NULL)
  }
  at <- walk_to(model, batch_rows(peaks, rows), j, model$lower[j], fall = fall)
  rows <- rows[at$value > peaks$value[rows] - fall]
  shape <- model$free_extras[[model$free[j]]]
  message_where(seq_along(peaks$value) %in% rows, paste0(
    "The data cannot tell this fit from the limit ", shape$name, " = ", shape$search[1L], ". ",
    shape$untold
  ))
}
