# How far a sample is from its fitted law, on the scale where that law is uniform.

# Each observation's interval of probability, given that it was seen: the log of the lower tail
# (`below`) and of the upper tail (`above`) at its two ends, `from` and `to`.
probability_ends <- function(family, params, sample) {
  window <- seen_window(family, params, sample)
  upper <- sample$upper %||% sample$lower
  lower <- sample$lower
  if (isTRUE(family$link$zeros)) lower[upper == 0] <- -Inf
  ends <- list(from = both_tails(family, params, lower))
  wide <- which(upper != lower)
  some <- both_tails(family, lapply(as.list(params), recycled, wide), upper[wide])
  ends$to <- replace_batch_rows(ends$from, wide, some)
  if (is.null(window)) {
    return(ends)
  }
  lapply(ends, function(end) {
    list(
      below = pmin(mass_between(window$from, end) - window$mass, 0),
      above = pmin(mass_between(end, window$to) - window$mass, 0)
    )
  })
}

# A unit that never fails counts as lying below infinity.
both_tails <- function(family, params, t) {
  tails <- list(below = numeric(length(t)), above = rep(-Inf, length(t)))
  finite <- which(t < Inf)
  if (length(finite) == 0L) {
    return(tails)
  }
  if (length(finite) < length(t)) {
    params <- lapply(as.list(params), recycled, finite)
    return(replace_batch_rows(tails, finite, both_tails(family, params, t[finite])))
  }
  list(below = law_logtail(family, params, t, TRUE), above = law_logtail(family, params, t, FALSE))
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
# Joined samples give a column each.
edf_distances <- function(family, params, sample) {
  knots <- edf_knots(probability_ends(family, params, sample), sample)
  member <- knots$member
  last <- cumsum(tabulate(member))
  first <- c(1L, last[-length(last)] + 1L)
  to_next <- function(values, end) replace(c(values[-1L], 0), last, end) - values
  # A piece follows each knot. Before the first, G is zero.
  u <- exp(knots$below)
  lead <- u[first]
  width <- to_next(u, 1)
  slope <- member_cumsums(knots$bend, member) - 1
  end <- member_cumsums(knots$jump + slope * width, member) - lead[member]
  start <- end - slope * width
  # The line through a piece is `at_zero` at 0 and `slope` more at 1. It must vanish at both ends.
  at_zero <- start - slope * u
  upper <- replace((at_zero + slope)^2 * to_next(knots$above, 0), last, 0)
  anderson <- member_sums(at_zero^2 * to_next(knots$below, 0) - upper - slope^2 * width, member) -
    knots$above[first] - lead
  # Tied knots are passed all at once, so the steps between them are no part of G.
  real <- replace(to_next(knots$below - knots$above, 0) != 0, last, TRUE)
  gaps <- pmax.int(abs(start), abs(end)) * real
  distances <- rbind(
    sample$nobs * replace(anderson, is.nan(anderson), Inf),
    sample$nobs * (lead^3 + member_sums(width * (start^2 + start * end + end^2), member)) / 3,
    pmax.int(lead, gaps[highest_by(gaps, member)])
  )
  drop(`rownames<-`(distances, distance_names))
}

# Where G jumps or bends, in order. An interval too narrow to tell from a point is a jump.
edf_knots <- function(ends, sample) {
  member <- row_members(sample)
  share <- (sample$weights %||% 1) / sample$nobs[member]
  width <- exp(ends$to$below) - exp(ends$from$below)
  wide <- width > 1e-7
  opens <- ends$from$below > -Inf
  closes <- wide & ends$to$above > -Inf
  rate <- replace(share / width, which(!wide), 0)
  shut <- which(!opens)
  places <- function(tail) {
    c(replace(ends$from[[tail]], shut, ends$to[[tail]][shut]), ends$to[[tail]][closes])
  }
  knots <- list(
    below = places("below"), above = places("above"), member = c(member, member[closes]),
    jump = c(share * !wide, numeric(sum(closes))), bend = c(rate, -rate[closes])
  )
  # An interval that starts at probability zero gets a knot just inside.
  edge <- which(wide & !opens)
  knots$below[edge] <- min(knots$below[knots$below > -Inf], 0) - 50
  knots$above[edge] <- -exp(knots$below[edge])
  batch_rows(knots, order(knots$member, knots$below - knots$above, method = "radix"))
}
