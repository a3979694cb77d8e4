# The distribution of a sample with no model: Kaplan-Meier, or Turnbull where some failures are
# known only to lie in an interval.

# One row for each step. The step's mass lies in (lower, upper], a single point where the two are
# equal. `cdf` is the estimate at `upper`, and `position` is the middle of the step, which is its
# plotting position: (i - 1/2) / n for exact data. Mass beyond the last observation has no row.
# With late entry the estimate is conditional on survival to the earliest entry, and with cutoffs
# on failure by the last.
empirical_cdf <- function(sample) {
  lower <- sample$lower
  upper <- sample$upper %||% lower
  weights <- sample$weights %||% rep(1, length(lower))
  # One cutoff for all only scales the distribution.
  cutoff <- if (length(unique(sample$cutoff)) > 1L) sample$cutoff
  steps <- if (all(upper == lower | upper == Inf) && is.null(cutoff)) {
    kaplan_meier_steps(lower, upper, sample$entry, weights)
  } else {
    turnbull_steps(lower, upper, sample$entry, weights, cutoff)
  }
  steps$position <- (steps$cdf + c(0, steps$cdf)[seq_along(steps$cdf)]) / 2
  steps
}

kaplan_meier_steps <- function(lower, upper, entry, weights) {
  failed <- upper == lower & weights > 0
  times <- sort(unique(lower[failed]))
  before <- function(ages) {
    sorted <- order(ages)
    c(0, cumsum(weights[sorted]))[findInterval(times, ages[sorted], left.open = TRUE) + 1L]
  }
  at_risk <- (if (is.null(entry)) sum(weights) else before(entry)) - before(lower)
  failures <- as.vector(rowsum(weights[failed], match(lower[failed], times)))
  data.frame(lower = times, upper = times, cdf = 1 - cumprod(pmax(1 - failures / at_risk, 0)))
}

# Turnbull's (1976) self-consistency iteration. Each observation covers a run of cells, so a pass
# is a few cumulative sums.
turnbull_steps <- function(lower, upper, entry, weights, cutoff = NULL) {
  cells <- turnbull_cells(lower, upper, entry, cutoff)
  count <- length(cells$upper)
  opened <- cumulative_by_cell(cells$first, count)
  closed <- cumulative_by_cell(cells$last + 1L, count)
  entered <- cumulative_by_cell(cells$unseen + 1L, count)
  gone <- cumulative_by_cell(cells$seen + 1L, count)
  mass <- rep(1 / count, count)
  for (pass in seq_len(max(200L, min(20000L, 2e7 %/% length(lower))))) {
    below <- c(0, cumsum(mass))
    share <- weights / pmax(below[cells$last + 1L] - below[cells$first], 1e-300)
    # Under truncation each unit stands for others who failed where they could not be seen.
    ghosts <- weights / pmax(below[cells$seen + 1L] - below[cells$unseen + 1L], 1e-300)
    unseen <- sum(ghosts) - entered(ghosts) + gone(ghosts)
    expected <- mass * pmax(opened(share) - closed(share) + unseen, 0)
    change <- max(abs(cumsum(expected / sum(expected) - mass)))
    mass <- expected / sum(expected)
    if (change < 1e-9) break
  }
  steps <- data.frame(lower = cells$lower, upper = cells$upper, cdf = pmin(cumsum(mass), 1))
  steps[mass > 1e-4 / count & steps$upper < Inf, ]
}

# The only places that can hold mass: a left end followed directly by a right end. An age at entry
# counts as a right end, and a cutoff as a left one (Frydman, 1994).
turnbull_cells <- function(lower, upper, entry, cutoff) {
  ends <- sort(unique(c(lower, upper, entry, cutoff)))
  # At one value, the order is: an exact time's left end, right ends, open left ends.
  left <- 3L * match(lower, ends) + ifelse(lower == upper, 0L, 2L)
  right <- 3L * match(upper, ends) + 1L
  entered <- 3L * match(entry, ends) + 1L
  cut <- 3L * match(cutoff, ends) + 2L
  keys <- sort(unique(c(left, right, entered, cut)))
  is_right <- keys %% 3L == 1L
  starts <- which(!is_right & c(is_right[-1L], FALSE))
  stops <- keys[starts + 1L]
  list(
    lower = ends[keys[starts] %/% 3L], upper = ends[stops %/% 3L],
    first = findInterval(left, stops) + 1L, last = findInterval(right, stops),
    unseen = if (is.null(entry)) integer(length(lower)) else findInterval(entered, stops),
    seen = if (is.null(cutoff)) rep(length(stops), length(lower)) else findInterval(cut, stops)
  )
}

# A function that sums, for each cell, the values whose `cell` is that one or an earlier one.
cumulative_by_cell <- function(cell, count) {
  sorted <- order(cell)
  reach <- findInterval(seq_len(count), cell[sorted]) + 1L
  function(values) c(0, cumsum(values[sorted]))[reach]
}
