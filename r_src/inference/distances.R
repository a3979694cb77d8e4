# How far a sample is from its fitted law, on the scale where that law is uniform.

# Each observation's interval of probability, given that it was seen: the log of the lower tail
# (`below`) and of the upper tail (`above`) at its two ends, `from` and `to`.
probability_ends <- function(family, params, sample) {
  window <- seen_window(family, params, sample)
  tails <- function(t) {
    ends <- both_tails(family, params, t)
    if (is.null(window)) {
      return(ends)
    }
    list(
      below = pmin(mass_between(window$from, ends) - window$mass, 0),
      above = pmin(mass_between(ends, window$to) - window$mass, 0)
    )
  }
  upper <- sample$upper %||% sample$lower
  zero <- isTRUE(family$link$zeros) & upper == 0
  from <- tails(replace(sample$lower, zero, -Inf))
  list(from = from, to = if (is.null(sample$upper) && !any(zero)) from else tails(upper))
}

# A unit that never fails counts as lying below infinity.
both_tails <- function(family, params, t) {
  end <- t == Inf
  list(
    below = replace(law_logtail(family, params, t, TRUE), end, 0),
    above = replace(law_logtail(family, params, t, FALSE), end, -Inf)
  )
}

# The log probability between two `both_tails`, from whichever tails are the smaller.
mass_between <- function(from, to) {
  ifelse(
    from$below > -log(2) | to$below == 0, log_subtract(from$above, to$above),
    log_subtract(to$below, from$below)
  )
}

# The tails at the ends of the ages at which each unit could be seen, and the `mass` between them.
# NULL if there is no truncation.
seen_window <- function(family, params, sample) {
  if (is.null(sample$entry) && is.null(sample$cutoff)) {
    return(NULL)
  }
  n <- length(sample$lower)
  from <- both_tails(family, params, sample$entry %||% rep(-Inf, n))
  to <- both_tails(family, params, sample$cutoff %||% rep(Inf, n))
  list(from = from, to = to, mass = mass_between(from, to))
}

# The two log tails at a point drawn uniformly from each observation's interval.
drawn_probabilities <- function(family, params, sample) {
  ends <- probability_ends(family, params, sample)
  if (identical(ends$from, ends$to)) {
    return(ends$from)
  }
  share <- runif(length(sample$lower))
  mix <- function(from, to) log_add(from + log1p(-share), to + log(share))
  Map(mix, ends$from, ends$to)
}

distance_names <- c("anderson_darling", "cramer_von_mises", "kolmogorov_smirnov")

# The statistics compare the uniform cdf with the expected empirical cdf G, in which a censored
# observation is spread evenly over its interval. With no censoring they are the classical ones.
# G - u is linear between knots, so each integral has a closed form.
edf_distances <- function(family, params, sample) {
  knots <- edf_knots(probability_ends(family, params, sample), sample)
  u <- c(0, exp(knots$below), 1)
  width <- diff(u)
  slope <- cumsum(c(0, knots$bend)) - 1
  end <- cumsum(c(0, knots$jump) + slope * width)
  start <- end - slope * width
  # The line through a piece is `at_zero` at 0 and `at_one` at 1, and must vanish at the very ends.
  at_zero <- start - slope * u[-length(u)]
  at_one <- at_zero + slope
  pieces <- length(width)
  anderson <- sum(at_zero[-1L]^2 * diff(c(knots$below, 0))) -
    sum(at_one[-pieces]^2 * diff(c(0, knots$above))) - sum(slope^2 * width)
  # Tied knots are passed all at once, so the steps between them are no part of G.
  real <- c(TRUE, diff(knots$below - knots$above) != 0, TRUE)
  setNames(c(
    sample$nobs * if (is.nan(anderson)) Inf else anderson,
    sample$nobs * sum(width * (start^2 + start * end + end^2)) / 3,
    max(abs(c(start[real], end[real])))
  ), distance_names)
}

# Where G jumps or bends, in order. An interval too narrow to tell from a point is a jump.
edf_knots <- function(ends, sample) {
  share <- rep_len(sample$weights %||% 1, length(sample$lower)) / sample$nobs
  width <- exp(ends$to$below) - exp(ends$from$below)
  wide <- width > 1e-7
  opens <- ends$from$below > -Inf
  closes <- wide & ends$to$above > -Inf
  rate <- ifelse(wide, share / width, 0)
  first <- function(tail) ifelse(opens, ends$from[[tail]], ends$to[[tail]])
  knots <- list(
    below = c(first("below"), ends$to$below[closes]),
    above = c(first("above"), ends$to$above[closes]),
    jump = c(share * !wide, numeric(sum(closes))), bend = c(rate, -rate[closes])
  )
  # An interval that starts at probability zero gets a knot just inside.
  edge <- which(wide & !opens)
  knots$below[edge] <- min(knots$below[knots$below > -Inf], 0) - 50
  knots$above[edge] <- -exp(knots$below[edge])
  lapply(knots, `[`, order(knots$below - knots$above))
}
