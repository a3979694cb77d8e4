# How a sample was observed, so that new lifetimes can be observed in the same way.
#
# A censored unit keeps its own limit. Any other unit's limit is unknown, save that it was not
# reached, so it is drawn from the Kaplan-Meier estimate of the limits given that (the conditional
# bootstrap of Davison and Hinkley, 1997).

# `observe(t, rows, member)` gives list(lower, upper, entry, cutoff) for the lifetimes `t` of units
# from those rows, in the tests `member`. `failures` is their number, if that ended the test.
observation_scheme <- function(sample, positive) {
  kinds <- censoring_kinds(sample)
  limits <- if (!is.null(sample$upper)) limit_sampler(sample, kinds)
  inspect <- if (any(kinds == "interval")) inspection_scheme(sample, kinds)
  observe <- function(t, rows, member) {
    ends <- if (is.null(inspect)) list(lower = t, upper = t) else inspect(t, rows)
    if (!is.null(limits)) {
      limit <- limits$at(t, rows, member)
      # A unit that never fails is still running when the last is seen.
      right <- rep_len(limit$right, length(t))
      never <- which(t == Inf)
      right[never] <- pmin.int(right[never], limits$last)
      above <- which(t > right)
      below <- which(t <= limit$left & t <= right)
      from <- pmax.int(ends$lower, limit$left)
      to <- pmin.int(ends$upper, right)
      from[above] <- right[above]
      to[above] <- Inf
      from[below] <- -Inf
      to[below] <- recycled(limit$left, below)
      from[positive & from <= 0 & from < to] <- -Inf
      ends <- list(
        lower = pmax(from, sample$entry[rows] %||% -Inf),
        upper = pmin(to, sample$cutoff[rows] %||% Inf)
      )
    }
    if (positive) ends$lower[t == 0 & ends$upper <= 0] <- 0
    c(ends, list(entry = sample$entry[rows], cutoff = sample$cutoff[rows]))
  }
  list(observe = observe, failures = limits$failures)
}

# `at(t, rows, member)` gives each unit's `left` and `right` limits of observation.
limit_sampler <- function(sample, kinds) {
  weights <- whole_weights(sample)
  right <- kinds == "right"
  left <- kinds == "left"
  exact <- kinds == "exact"
  last <- ifelse(right, sample$lower, sample$upper)
  found <- list(last = max(last))
  if (all(right | left)) {
    # Each unit was inspected once.
    return(c(found, at = function(t, rows, ...) list(left = last[rows], right = last[rows])))
  }
  if (all(right | exact) && is.null(sample$entry) && all(last[right] == max(last[exact]))) {
    # The test ran until a set number had failed.
    count <- sum(weights[exact])
    at <- function(t, rows, member) {
      sizes <- tabulate(member)
      ends <- t[order(member, t, method = "radix")[cumsum(sizes) - sizes + count]]
      list(left = -Inf, right = ends[member])
    }
    return(c(found, at = at, failures = count))
  }
  draw_right <- conditional_limits(last, right, weights, sample$entry)
  draw_left <- conditional_limits(-ifelse(left, sample$upper, sample$lower), left, weights)
  c(found, at = function(t, rows, ...) list(left = -draw_left(rows), right = draw_right(rows)))
}

# A `censored` unit's limit is its `time`; the others' limits are at least that.
conditional_limits <- function(time, censored, weights, entry = NULL) {
  if (!any(censored)) {
    return(function(rows) Inf)
  }
  limits <- sort(unique(time[censored]))
  counts <- as.vector(rowsum(weights[censored], match(time[censored], limits)))
  beyond <- function(ages, left_open) {
    sorted <- order(ages)
    sum(weights) -
      c(0, cumsum(weights[sorted]))[findInterval(limits, ages[sorted], left.open = left_open) + 1L]
  }
  outlasting <- pmax(beyond(time, FALSE) - if (is.null(entry)) 0 else beyond(entry, TRUE), 0)
  hazard <- cumsum(pmin(log1p(counts / outlasting), 50))
  spent <- c(0, hazard)[findInterval(time, limits, left.open = TRUE) + 1L]
  function(rows) {
    drawn <- c(limits, Inf)[findInterval(spent[rows] + rexp(length(rows)), hazard) + 1L]
    own <- censored[rows]
    replace(drawn, own, time[rows][own])
  }
}

# function(t, rows) -> the intervals that hold them. Where all units share one uneven schedule,
# that is used. Otherwise a unit's inspections go on at the spacing of its own interval. A unit
# that was censored on one side borrows another's spacing, or its being watched without a break.
inspection_scheme <- function(sample, kinds) {
  lower <- sample$lower
  upper <- sample$upper
  bracketed <- kinds == "interval"
  widths <- upper - lower
  lenders <- widths[is.finite(widths)]
  chances <- sample$weights[is.finite(widths)]
  anchor <- ifelse(upper == Inf, lower, upper)
  schedule <- sort(unique(c(lower[bracketed], upper[bracketed])))
  shared <- all(match(upper[bracketed], schedule) - match(lower[bracketed], schedule) == 1L)
  uneven <- diff(range(widths[bracketed])) > 1e-6 * max(widths[bracketed])
  function(t, rows) {
    borrowed <- lenders[sample.int(length(lenders), length(t), TRUE, chances)]
    width <- ifelse(is.finite(widths[rows]), widths[rows], borrowed)
    to <- ifelse(width > 0, anchor[rows] + ceiling((t - anchor[rows]) / width) * width, t)
    ends <- list(lower = to - width, upper = to)
    if (shared && uneven) {
      slot <- findInterval(t, schedule, left.open = TRUE)
      inside <- which(width > 0 & slot > 0L & slot < length(schedule))
      ends$lower[inside] <- schedule[slot[inside]]
      ends$upper[inside] <- schedule[slot[inside] + 1L]
    }
    ends
  }
}
