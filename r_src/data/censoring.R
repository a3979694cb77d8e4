# Checks censored, truncated and weighted observations, and makes a sample of them.

# `given` holds any of event, upper, entry and weights. `missing` marks rows to drop for want of a
# covariate.
observed_sample <- function(x, given, name, positive, missing = FALSE) {
  n <- NROW(x)
  given <- Map(function(values, argument) {
    check_length(values, n, argument)
    numeric_column(if (is.logical(values)) as.double(values) else values, argument)
  }, given, names(given))
  ends <- if (inherits(x, "Surv")) surv_ends(x, given) else given_ends(x, given, name)
  ends$weights <- given$weights
  missing <- Reduce(`|`, lapply(ends, is.na), missing)
  if (any(missing)) {
    warn_data("Dropped ", counted(sum(missing), "row"), " with a missing value.")
  }
  rows <- which(!missing)
  if (!is.null(ends$weights)) {
    weights <- ends$weights[rows]
    check_rows(weights, weights < 0 | weights == Inf, rows, "weights", "finite and not negative")
    rows <- rows[weights > 0]
  }
  ends <- checked_ends(lapply(ends, `[`, rows), rows, name, positive)
  informative <- ends$upper < Inf | ends$lower > -Inf
  if (!all(informative)) {
    warn_data(
      "Dropped ", counted(sum(!informative), "row"), " of '", name, "' censored at the very ",
      "start, which holds no information."
    )
    ends <- lapply(ends, `[`, informative)
    rows <- rows[informative]
  }
  sample <- tidy_sample(ends, if (length(rows) < n) rows, name)
  check_variation(sample)
  sample
}

# A sample without the parts that it does not use.
tidy_sample <- function(ends, rows = NULL, name = "x") {
  new_sample(
    ends$lower, if (any(ends$upper != ends$lower)) ends$upper,
    if (any(ends$entry > -Inf)) ends$entry, if (any(ends$weights != 1)) ends$weights, rows, name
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

checked_ends <- function(ends, rows, name, positive) {
  lower <- ends$lower
  upper <- ends$upper
  check_rows(
    lower, lower == Inf | upper == -Inf, rows, name, "finite",
    "If that unit had not failed when the test ended, give that time and mark it as censored."
  )
  check_rows(lower, lower > upper, rows, name, "no more than the upper end of its interval")
  if (positive) {
    check_rows(upper, upper <= 0, rows, name, "positive", if (any(upper == 0)) {
      "If that unit failed before the first inspection, mark it as left-censored."
    })
    check_rows(lower, lower < 0 & lower > -Inf, rows, name, "positive")
    ends$lower[lower == 0] <- -Inf
  }
  if (is.null(ends$entry)) ends else checked_entry(ends, rows, name, positive)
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

check_variation <- function(sample) {
  name <- sample$name
  lower <- sample$lower
  if (length(lower) == 0L || sample$nobs < 2) {
    stop_data("'", name, "' has ", counted(sample$nobs, "value"), ": too few. A fit needs 2.")
  }
  if (is.null(sample$upper)) {
    check_not_constant(min(lower), max(lower), sample$nobs, name)
  } else if (all(sample$upper == Inf)) {
    stop_data(
      "'", name, "' has no failures: every unit is right-censored, so the likelihood has no ",
      "maximum. Check that the event is 1 for a failure and 0 for a unit still running."
    )
  } else if (all(lower == -Inf)) {
    stop_data("Every unit of '", name, "' is left-censored, so the likelihood has no maximum.")
  }
}

# "exact", "right", "left" or "interval" for each observation.
censoring_kinds <- function(sample) {
  lower <- sample$lower
  upper <- sample$upper %||% lower
  c("exact", "right", "left", "interval")[
    ifelse(lower == upper, 1L, ifelse(upper == Inf, 2L, ifelse(lower == -Inf, 3L, 4L)))
  ]
}
