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
  replace(sample_rows(sample, rows, NULL), "rows", list(rows))
}

whole_weights <- function(sample) {
  weights <- sample$weights %||% rep(1, length(sample$lower))
  if (any(weights != round(weights))) {
    stop_argument("Resampling takes the weights as counts of units, so they must be whole numbers.")
  }
  weights
}

# A lifetime for each of the `units`, given that it could be seen. `share` says how far through that
# law each lies, and is otherwise drawn.
draw_lifetimes <- function(family, params, units, share = NULL) {
  n <- length(units$lower)
  window <- seen_window(family, params, units)
  if (is.null(window) && is.null(share)) {
    return(law_random(family, params, n))
  }
  share <- if (is.null(share)) log1mexp(-rexp(n)) else log(share)
  below <- log_add(window$from$below %||% -Inf, share + (window$mass %||% 0))
  above <- log_add(window$to$above %||% -Inf, log1mexp(share) + (window$mass %||% 0))
  t <- numeric(n)
  for (lower in unique(below < above)) {
    own <- which((below < above) == lower)
    some <- lapply(as.list(params), recycled, own)
    centre <- some[[family$link$location]]
    u <- law_deviation(family, some, (if (lower) below else above)[own], lower, centre)
    t[own] <- from_deviation(family$link, u, centre)
  }
  pmin(pmax(t, units$entry %||% -Inf), units$cutoff %||% Inf)
}

# How a sample was observed. `observe(t, rows)` gives list(lower, upper, entry, cutoff) for the
# lifetimes `t` of units from those rows. `failures` is their number, if that ended the test.
observation_scheme <- function(sample, positive) {
  kinds <- censoring_kinds(sample)
  limits <- if (!is.null(sample$upper)) limit_sampler(sample, kinds)
  inspect <- if (any(kinds == "interval")) inspection_scheme(sample, kinds)
  observe <- function(t, rows) {
    ends <- if (is.null(inspect)) list(lower = t, upper = t) else inspect(t, rows)
    if (!is.null(limits)) {
      limit <- limits$at(t, rows)
      # A unit that never fails is still running when the last is seen.
      right <- ifelse(t == Inf, pmin(limit$right, limits$last), limit$right)
      above <- t > right
      below <- t <= limit$left & !above
      from <- ifelse(above, right, ifelse(below, -Inf, pmax(ends$lower, limit$left)))
      to <- ifelse(above, Inf, ifelse(below, limit$left, pmin(ends$upper, right)))
      from[positive & from <= 0 & from < to] <- -Inf
      ends <- list(
        lower = pmax(from, sample$entry[rows] %||% -Inf), upper = pmin(to, sample$cutoff[rows] %||% Inf)
      )
    }
    if (positive) ends$lower[t == 0 & ends$upper <= 0] <- 0
    c(ends, list(entry = sample$entry[rows], cutoff = sample$cutoff[rows]))
  }
  list(observe = observe, failures = limits$failures)
}

# `at(t, rows)` gives each unit's `left` and `right` limits of observation.
limit_sampler <- function(sample, kinds) {
  weights <- whole_weights(sample)
  right <- kinds == "right"
  left <- kinds == "left"
  exact <- kinds == "exact"
  last <- ifelse(right, sample$lower, sample$upper)
  found <- list(last = max(last))
  if (all(right | left)) {
    # Each unit was inspected once.
    return(c(found, at = function(t, rows) list(left = last[rows], right = last[rows])))
  }
  if (all(right | exact) && is.null(sample$entry) && all(last[right] == max(last[exact]))) {
    # The test ran until a set number had failed.
    count <- sum(weights[exact])
    at <- function(t, rows) list(left = -Inf, right = sort.int(t, partial = count)[count])
    return(c(found, at = at, failures = count))
  }
  draw_right <- conditional_limits(last, right, weights, sample$entry)
  draw_left <- conditional_limits(-ifelse(left, sample$upper, sample$lower), left, weights)
  c(found, at = function(t, rows) list(left = -draw_left(rows), right = draw_right(rows)))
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
    sum(weights) - c(0, cumsum(weights[sorted]))[findInterval(limits, ages[sorted], left.open = left_open) + 1L]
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

# function() -> list(sample, rows): lifetimes from a fit, observed as the real ones were. Of a
# `crowd` of survivors in one row only those that fail are drawn, and the rest stay one row.
model_sampler <- function(fit, crowds = TRUE) {
  family <- get_family(fit$family)
  sample <- fit$sample
  counts <- whole_weights(sample)
  crowd <- which(crowds & sample$upper == Inf & counts > 20)
  single <- unit_sample(replace(sample, c("weights", "nobs"), list(
    replace(counts, crowd, 0), sum(counts) - sum(counts[crowd])
  )))
  design <- design_of(fit)
  if (!is.null(design[["group"]])) {
    return(grouped_sampler(fit))
  }
  params <- lapply(fitted_params(fit), rep_len, length(counts))
  params_at <- function(rows) lapply(params, function(one) if (all(one == one[1L])) one[1L] else one[rows])
  single_params <- params_at(single$rows)
  scheme <- observation_scheme(sample, family$link$logged)
  chances <- exp(probability_ends(family, params_at(crowd), sample_rows(sample, crowd))$from$below)
  rm(fit)
  function() {
    t <- draw_lifetimes(family, single_params, single)
    early <- earliest_shares(counts[crowd], chances, scheme$failures)
    rows <- rep.int(crowd, lengths(early))
    if (length(rows)) {
      t <- c(t, draw_lifetimes(family, params_at(rows), sample_rows(sample, rows, NULL), unlist(early)))
    }
    left <- counts[crowd] - lengths(early)
    rows <- c(single$rows, rows, crowd[left > 0])
    ends <- scheme$observe(c(t, rep(Inf, sum(left > 0))), rows)
    if (length(crowd)) ends$weights <- c(rep(1, length(t)), left[left > 0])
    least <- if (family$link$logged && !isTRUE(family$link$zeros)) 0 else -Inf
    if (!isTRUE(all(ends$lower < Inf & ends$upper > least))) {
      stop_data("A simulated lifetime was beyond the range of a double.")
    }
    list(sample = tidy_sample(ends, name = sample$name), rows = rows)
  }
}

# For each crowd, how far through their law the units lie that may be seen to fail: those below its
# `chance`, or else the first `failures`.
earliest_shares <- function(counts, chances, failures) {
  Map(function(count, chance) {
    if (is.null(failures)) {
      return(chance * runif(rbinom(1L, count, chance)))
    }
    left <- count - seq_len(min(count, failures)) + 1
    -expm1(-cumsum(rexp(length(left)) / left))
  }, counts, chances)
}

with_new_effects <- function(design, params) {
  if (!is.null(design[["group"]])) {
    design$effect <- rnorm(max(design$group), 0, params[[random_name(design)]])[design$group]
  }
  design
}

# Each replicate has new effects, which are then as good as an offset.
grouped_sampler <- function(fit) {
  force(fit)
  function() {
    fit$design <- with_new_effects(fit$design, fit$params)
    fit$design$group <- NULL
    model_sampler(fit)()
  }
}
