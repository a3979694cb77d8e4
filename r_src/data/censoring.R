# Checks censored, truncated and weighted observations, and makes a sample of them.

# `given` holds any of event, upper, entry, cutoff and weights. `missing` marks rows to drop for
# want of a covariate, and `subset` says which rows are wanted at all.
observed_sample <- function(x, given, name, rules, missing = FALSE, subset = TRUE) {
  n <- NROW(x)
  given <- Map(given_column, given, names(given), n)
  ends <- if (inherits(x, "Surv")) surv_ends(x, given) else given_ends(x, given, name)
  ends$weights <- given$weights
  ends$cutoff <- given$cutoff
  missing <- Reduce(`|`, lapply(ends, is.na), missing)
  warn_dropped(missing & subset, ends, given)
  rows <- which(!missing & subset)
  if (!is.null(ends$weights)) {
    weights <- ends$weights[rows]
    check_rows(weights, weights < 0 | weights == Inf, rows, "weights", "finite and not negative")
    check_counts(weights)
    rows <- rows[weights > 0]
  }
  ends <- checked_ends(lapply(ends, `[`, rows), rows, name, rules)
  informative <- ends$upper < (ends$cutoff %||% Inf) | ends$lower > -Inf
  if (!all(informative)) {
    warn_data(
      "Dropped ", counted(sum(!informative), "row"), " of '", name, "' censored at the very ",
      "start, which holds no information."
    )
    ends <- lapply(ends, `[`, informative)
    rows <- rows[informative]
  }
  sample <- tidy_sample(ends, if (length(rows) < n) rows, name)
  check_variation(sample, rules)
  sample
}

# One cutoff may serve for all units.
given_column <- function(values, argument, n) {
  if (argument == "cutoff" && length(values) == 1L) values <- rep(values, n)
  check_length(values, n, argument)
  if (argument == "event" && (is.character(values) || is.factor(values))) {
    values <- event_codes(as.character(values))
  }
  numeric_column(if (is.logical(values)) as.double(values) else values, argument)
}

warn_dropped <- function(missing, ends, given) {
  if (!any(missing)) {
    return()
  }
  upper <- given$upper %||% ends$lower
  blank <- c(
    sum(missing & is.na(upper) & is.finite(ends$lower)),
    sum(missing & is.finite(upper) & is.na(ends$lower))
  )
  advice <- paste0(
    " The ", c("upper", "lower"), " end is blank in ", vapply(blank, counted, "", "row"),
    ". If such units are ", c("right", "left"), "-censored, that biases the fit towards ",
    c("short", "long"), " lives. Write ", c("inf (Inf in R)", "0"), " for an open end."
  )
  message <- paste0("Dropped ", counted(sum(missing), "row"), " with a missing value.")
  warn_missing_rows(paste(c(message, advice[blank > 0]), collapse = ""), biased = any(blank > 0))
}

check_counts <- function(weights) {
  if (sum(weights > 0) > 1L && sum(weights) < 1.5) {
    stop_data(
      "'weights' are counts of units, but these add up to ", format(sum(weights), digits = 7),
      ". If they are shares, multiply them by the number of units observed."
    )
  }
}

# A sample without the parts that it does not use.
tidy_sample <- function(ends, rows = NULL, name = "x") {
  new_sample(
    ends$lower, if (any(ends$upper != ends$lower)) ends$upper,
    if (any(ends$entry > -Inf)) ends$entry, if (any(ends$weights != 1)) ends$weights, rows, name,
    if (any(ends$cutoff < Inf)) ends$cutoff
  )
}

check_length <- function(values, n, name) {
  if (NROW(values) != n) {
    stop_data("'", name, "' has ", counted(NROW(values), "value"), " for ", counted(n, "row"), ".")
  }
}

check_rows <- function(values, bad, ...) {
  if (any(bad, na.rm = TRUE)) stop_at_row(values, bad, ...)
}

given_ends <- function(x, given, name) {
  lower <- numeric_column(x, name)
  upper <- given$upper %||% lower
  event <- given$event
  if (!is.null(event)) {
    if (!is.null(given$upper)) {
      stop_argument("Give 'event' or 'upper', not both. An infinite 'upper' is right-censored.")
    }
    check_rows(event, event != 0 & event != 1, NULL, "event", "1 (failed) or 0 (still running)")
    upper <- ifelse(event == 1, lower, Inf)
  }
  c(list(lower = lower, upper = upper), if (!is.null(given$entry)) list(entry = given$entry))
}

surv_ends <- function(x, given) {
  type <- attr(x, "type")
  if (!type %in% c("right", "left", "interval", "counting")) {
    stop_data("The status in Surv() must be 0 or 1, or logical. Competing risks are not supported.")
  }
  twice <- intersect(names(given), c("event", "upper", if (type == "counting") "entry"))
  if (length(twice)) {
    stop_argument("Surv() already says what ", quoted(twice), " would. Give only one of them.")
  }
  x <- unname(unclass(x))
  time <- x[, if (type == "counting") 2L else 1L]
  # Surv's codes for intervals: 0 right-censored, 1 exact, 2 left-censored, 3 in an interval.
  status <- if (type == "left") 2 - x[, 2L] else x[, ncol(x)]
  Filter(Negate(is.null), list(
    lower = ifelse(status == 2, -Inf, time),
    upper = ifelse(status == 0, Inf, ifelse(status == 3, x[, 2L], time)),
    entry = if (type == "counting") x[, 1L] else given$entry
  ))
}

checked_ends <- function(ends, rows, name, rules) {
  lower <- ends$lower
  upper <- ends$upper
  check_rows(
    lower, lower == Inf | upper == -Inf, rows, name, "finite",
    "If that unit had not failed when the test ended, give that time and mark it as censored."
  )
  check_rows(lower, lower > upper, rows, name, "no more than the upper end of its interval")
  if (rules$positive) {
    zero <- rules$zeros & upper == 0
    check_positive(upper, upper <= 0 & !zero, rows, name)
    check_rows(lower, lower < 0 & lower > -Inf, rows, name, "positive")
    ends$lower[lower == 0] <- -Inf
    ends$lower[zero] <- 0
  }
  if (!is.null(ends$entry)) ends <- checked_entry(ends, rows, name, rules$positive)
  if (is.null(ends$cutoff)) ends else checked_cutoff(ends, rows, name)
}

checked_cutoff <- function(ends, rows, name) {
  cutoff <- ends$cutoff
  early <- ifelse(ends$lower == ends$upper, cutoff < ends$lower, cutoff <= ends$lower)
  check_rows(
    cutoff, early | cutoff <= (ends$entry %||% -Inf), rows, "cutoff",
    paste0("no earlier than the failure in '", name, "'"),
    "A cutoff says that only units that had failed by then were seen. Survivors are censored."
  )
  # A unit that was seen at all had failed by its cutoff.
  ends$upper <- pmin(ends$upper, cutoff)
  ends
}

checked_entry <- function(ends, rows, name, positive) {
  entry <- ends$entry
  if (positive) {
    check_rows(entry, entry < 0, rows, "entry", "zero or more")
    ends$entry[entry == 0] <- -Inf
  }
  bracketed <- ends$lower < ends$upper & ends$upper < Inf
  late <- ifelse(bracketed, entry >= ends$upper, ends$entry > ends$lower)
  check_rows(
    entry, late, rows, "entry", paste0("before the time in '", name, "'"),
    "Both are ages, measured from the same origin."
  )
  # A unit seen alive at entry did not fail before then.
  ends$lower <- pmax(ends$lower, ends$entry)
  ends
}

check_variation <- function(sample, rules = data_rules()) {
  name <- sample$name
  lower <- sample$lower
  check_enough_values(sample$nobs, name, rules)
  if (!rules$varied) {
    return()
  }
  advice <- "With the spread fixed at a value that you know, such as a Weibull shape, they give a"
  if (is.null(sample$upper)) {
    check_not_constant(min(lower), max(lower), sample$nobs, name)
  } else if (all(sample$upper == Inf)) {
    stop_data(
      "'", name, "' has no failures: every unit is right-censored, so the likelihood has no ",
      "maximum. ", advice, " lower bound on life. If some did fail, check that the event is 1 for ",
      "a failure and 0 for a unit still running."
    )
  } else if (all(lower == -Inf)) {
    stop_data(
      "Every unit of '", name, "' is left-censored, so the likelihood has no maximum. ", advice,
      "n upper bound."
    )
  }
}

# Whether every unit is censored on the same side.
lacks_failures <- function(sample) {
  all(sample$upper %||% 0 == Inf) || all(sample$lower == -Inf)
}

# "exact", "right", "left" or "interval" for each observation.
censoring_kinds <- function(sample) {
  lower <- sample$lower
  upper <- sample$upper %||% lower
  c("exact", "right", "left", "interval")[
    ifelse(lower == upper, 1L, ifelse(upper == Inf, 2L, ifelse(lower == -Inf, 3L, 4L)))
  ]
}
