# The rules of `judge` for data that can fix no maximum, whatever the search finds.

collapse_messages <- function(model, peaks) {
  spreads <- Filter(function(one) one$role == "spread" && one$size > 0L, model$predictors)
  if (length(spreads) == 0L) {
    return(NULL)
  }
  ties <- collapsing_ties(model)[peaks$member]
  widths <- do.call(cbind, lapply(spreads, function(spread) {
    theta <- peaks$theta[, spread$index, drop = FALSE]
    if (is.null(spread$basis)) theta else tcrossprod(theta, spread$basis)
  }))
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
  exact <- model$blocks[[1L]]
  others <- c(model$design, model$sample$entry, model$sample$cutoff, model$law$added)
  power <- if (exact$kind == "exact" && length(others) == 0L) spike_power(model) else Inf
  if (power == Inf) {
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

# Where one value lies in every unit's interval, the likelihood rises as the law closes in on it.
spreadless_messages <- function(model, peaks) {
  sample <- model$sample
  free <- length(model$index$location) > 0L && rules_of(model$family, model$fixed)$varied
  if (is.null(sample$upper) || !is.null(model$design) || !free || has_two_values(model)) {
    return(NULL)
  }
  count <- length(model$nobs)
  from <- sample$lower[highest_by(sample$lower, sample$member, count)][peaks$member]
  to <- sample$upper[highest_by(-sample$upper, sample$member, count)][peaks$member]
  shared <- from <= to
  message_where(shared, paste0(
    "The likelihood has no maximum: every unit could have the one value ",
    vapply(ifelse(is.finite(to), to, from)[shared], format, "", digits = 7),
    ", so the data say nothing of the spread."
  ))
}

# Whether every sample of a collapsed model has two exact values, which then differ.
has_two_values <- function(model) {
  exact <- model$blocks[[1L]]
  exact$kind == "exact" && exact$size > 1L &&
    all(matrix(exact$weights %||% 1, length(model$nobs), exact$size)[, 1:2] > 0)
}

# Whether the likelihood of one sample is infinite at `theta`, and does not just level off there.
is_unbounded <- function(model, theta) {
  peaks <- list(theta = as_rows(theta), member = 1L)
  rules <- list(collapse_messages, spreadless_messages, pole_messages)
  model$blocks[[1L]]$kind == "exact" &&
    !all(is.na(unlist(lapply(rules, function(rule) rule(model, peaks)))))
}

# Some move of the location's coefficients may take censored units further into their open intervals
# and leave every other unit where it is, as for a group with no failures.
separation_messages <- function(model, peaks) {
  sample <- model$sample
  location <- model$predictors$location
  plain <- length(model$law$parts) == 1L && is.null(model$penalties$smooths)
  if (is.null(sample$upper) || location$size == 0L || !plain) {
    return(NULL)
  }
  side <- (sample$upper == Inf) - (sample$lower == -Inf)
  used <- (sample$weights %||% 1) > 0 & !(model$link$logged & sample$upper == 0)
  member <- row_members(sample)
  bounded <- tabulate(member[used & side == 0], length(model$nobs))
  messages <- rep(NA_character_, length(peaks$value))
  for (row in which(bounded[peaks$member] == 0L | !is.null(location$basis))) {
    own <- which(member == peaks$member[row])
    basis <- location$basis %||% matrix(1, length(own))
    move <- separating_move(basis[used[own], , drop = FALSE], side[own][used[own]])
    if (is.null(move)) next
    move <- replace(numeric(length(model$free)), location$index, move)
    messages[row] <- runaway_message(model, move, location$index)
  }
  messages
}

# A direction d with `basis` %*% d zero where `side` is, and elsewhere never against it; or NULL.
separating_move <- function(basis, side) {
  parts <- eigen(crossprod(basis[side == 0, , drop = FALSE]), symmetric = TRUE)
  free <- parts$vectors[, parts$values < 1e-11 * nrow(basis), drop = FALSE]
  if (ncol(free) == 0L) {
    return(NULL)
  }
  moves <- unique(round(side[side != 0] * basis[side != 0, , drop = FALSE] %*% free, 10L))
  # There is none just if some positive weights balance these (Stiemke's lemma). Otherwise what the
  # best weights leave over is one.
  left <- function(weights) drop(weights %*% moves)
  best <- optim(
    rep(1, nrow(moves)), function(weights) sum(left(weights)^2) / 2,
    function(weights) drop(moves %*% left(weights)),
    method = "L-BFGS-B", lower = 1, control = list(factr = 10, maxit = 1000L)
  )
  along <- moves %*% left(best$par)
  if (max(along) > 1e-6 && min(along) > -1e-4 * max(along)) drop(free %*% left(best$par))
}

# With no exact value, the data give only the probability below each end of an interval.
saturation_messages <- function(model, peaks) {
  if (is.null(model$sample$upper)) {
    return(NULL)
  }
  known <- known_probabilities(model$sample, model$design)[peaks$member]
  short <- known < length(model$free) & is.null(model$penalties$smooths)
  message_where(short, paste0(
    "The model is not identified: it has ", length(model$free),
    " parameters, and the ends of these ",
    "intervals fix only ", known[short], ". Fit a family with fewer, or hold one fixed."
  ))
}

# By sample, the number of distinct ends; Inf if any value is exact.
known_probabilities <- function(sample, design) {
  count <- length(sample$nobs)
  upper <- sample$upper %||% sample$lower
  member <- row_members(sample)
  known <- ifelse(tabulate(member[sample$lower == upper & upper != 0], count) > 0L, Inf, 0)
  rows <- which(known[member] == 0)
  if (length(rows) == 0L) {
    return(known)
  }
  ends <- unlist(lapply(sample[time_fields], `[`, rows), use.names = FALSE)
  rows <- rep_len(rows, length(ends))[is.finite(ends)]
  covariates <- design_columns(design)
  covariates <- if (!is.null(covariates)) {
    take_rows(covariates, (rows - 1L) %% nrow(covariates) + 1L)
  }
  first <- first_equal_rows(cbind(member[rows], ends[is.finite(ends)], covariates))
  known + tabulate(member[rows][first == seq_along(first)], count)
}

pole_messages <- function(model, peaks) {
  rows <- which(near_pole(model, peaks$theta))
  if (length(rows) == 0L) {
    return(NULL)
  }
  j <- extras_with(model, "pole")
  theta <- peaks$theta[rows, , drop = FALSE]
  height <- function(theta) loglik(model, theta, 0L, peaks$member[rows])$value
  rows <- rows[height(theta) > height(theta - (col(theta) == j)) + 1e-4]
  top <- model$predictors[[model$slot[j]]]$top[peaks$member[rows]]
  replace(rep(NA_character_, nrow(peaks$theta)), rows, paste0(
    "The likelihood has no maximum: it rises without end as '", model$free[j], "' nears the least ",
    "observation, ", vapply(top, format, "", digits = 7), ". ",
    model$free_extras[[model$free[j]]]$pole,
    recycle0 = TRUE
  ))
}
