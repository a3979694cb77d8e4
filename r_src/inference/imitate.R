# New samples from a fitted model, observed in the way that the real one was.
#
# A censored unit keeps its own limit. Any other unit's limit is unknown, save that it was not
# reached, so it is drawn from the Kaplan-Meier estimate of the limits given that (the conditional
# bootstrap of Davison and Hinkley, 1997).

# The sample with one row for each unit, and the `rows` that they came from.
unit_sample <- function(sample) {
  weights <- whole_weights(sample)
  if (sample$nobs > 2e7) {
    stop_argument(
      "The weights stand for ", counted(sample$nobs, "unit"), ": too many to simulate one by one."
    )
  }
  rows <- rep.int(seq_along(sample$lower), weights)
  units <- new_sample(sample$lower[rows], sample$upper[rows], sample$entry[rows], rows = rows)
  replace(units, "name", sample$name)
}

whole_weights <- function(sample) {
  weights <- sample$weights %||% rep(1, length(sample$lower))
  if (any(weights != round(weights))) {
    stop_argument("Resampling takes the weights as counts of units, so they must be whole numbers.")
  }
  weights
}

# Lifetimes for `n` units, each given that it outlived its `entry`.
draw_lifetimes <- function(family, params, n, entry = NULL) {
  if (is.null(entry)) {
    return(law_random(family, params, n))
  }
  log_survival <- law_logtail(family, params, entry, FALSE) - rexp(n)
  z <- family$kernel$quantile(log_survival, kernel_par(family, params), FALSE)
  pmax(from_kernel(family$link, z, params), entry)
}

# function(lifetimes) -> list(lower, upper, entry), for a sample from `unit_sample`.
observation_scheme <- function(units, positive) {
  lower <- units$lower
  upper <- units$upper
  if (is.null(upper)) {
    return(function(t) list(lower = t, upper = t, entry = units$entry))
  }
  kinds <- censoring_kinds(units)
  limits <- limit_sampler(units, kinds)
  inspect <- if (any(kinds == "interval")) inspection_scheme(lower, upper, kinds)
  function(t) {
    limit <- limits(t)
    ends <- if (is.null(inspect)) list(lower = t, upper = t) else inspect(t)
    above <- t > limit$right
    below <- t <= limit$left & !above
    from <- ifelse(above, limit$right, ifelse(below, -Inf, pmax(ends$lower, limit$left)))
    to <- ifelse(above, Inf, ifelse(below, limit$left, pmin(ends$upper, limit$right)))
    from[positive & from <= 0 & from < to] <- -Inf
    list(lower = pmax(from, units$entry %||% -Inf), upper = to, entry = units$entry)
  }
}

# function(lifetimes) -> each unit's `left` and `right` limits of observation.
limit_sampler <- function(units, kinds) {
  right <- kinds == "right"
  left <- kinds == "left"
  last <- ifelse(right, units$lower, units$upper)
  if (all(right | left)) {
    # Each unit was inspected once.
    return(function(t) list(left = last, right = last))
  }
  exact <- kinds == "exact"
  if (all(right | exact) && is.null(units$entry) && all(last[right] == max(last[exact]))) {
    # The test ran until a set number had failed.
    return(function(t) list(left = -Inf, right = sort.int(t)[sum(exact)]))
  }
  draw_right <- conditional_limits(last, right, units$entry)
  draw_left <- conditional_limits(-ifelse(left, units$upper, units$lower), left)
  function(t) list(left = -draw_left(), right = draw_right())
}

# A `censored` unit's limit is its `time`; the others' limits are at least that.
conditional_limits <- function(time, censored, entry = NULL) {
  if (!any(censored)) {
    return(function() Inf)
  }
  limits <- sort(unique(time[censored]))
  counts <- tabulate(match(time[censored], limits), length(limits))
  not_yet_entered <- if (is.null(entry)) 0 else
    length(entry) - findInterval(limits, sort(entry), left.open = TRUE)
  outlasting <- pmax(length(time) - findInterval(limits, sort(time)) - not_yet_entered, 0)
  hazard <- cumsum(pmin(log1p(counts / outlasting), 50))
  spent <- c(0, hazard)[findInterval(time, limits, left.open = TRUE) + 1L]
  function() {
    drawn <- c(limits, Inf)[findInterval(spent + rexp(length(time)), hazard) + 1L]
    ifelse(censored, time, drawn)
  }
}

# function(lifetimes) -> the intervals that hold them. Where all units share one uneven schedule,
# that is used. Otherwise a unit's inspections go on at the spacing of its own interval. A unit
# that was censored on one side borrows another's spacing, or its being watched without a break.
inspection_scheme <- function(lower, upper, kinds) {
  bracketed <- kinds == "interval"
  widths <- upper - lower
  lenders <- widths[is.finite(widths)]
  anchor <- ifelse(upper == Inf, lower, upper)
  schedule <- sort(unique(c(lower[bracketed], upper[bracketed])))
  shared <- all(match(upper[bracketed], schedule) - match(lower[bracketed], schedule) == 1L)
  uneven <- diff(range(widths[bracketed])) > 1e-6 * max(widths[bracketed])
  function(t) {
    borrowed <- lenders[sample.int(length(lenders), length(t), TRUE)]
    width <- ifelse(is.finite(widths), widths, borrowed)
    to <- ifelse(width > 0, anchor + ceiling((t - anchor) / width) * width, t)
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
