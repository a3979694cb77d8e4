# The centre and the unit that a sample's times are measured from.

# Each part's location `predictors`, and the sample's times as deviations from the start of the
# first. `zero` marks the exact zeros, and `ceiling` gives the deviation of a time that is by
# sample.
centred_response <- function(link, law, sample, sides, fixed) {
  ends <- sample[intersect(time_fields, names(sample))]
  ends <- ends[lengths(ends) > 0L]
  zero <- exact_zeros(link, sample)
  if (link$logged && !is_uncensored(sample)) {
    ends <- lapply(ends, pmax.int, 0)
  }
  y <- if (link$logged) log else identity
  names <- vapply(law$parts, function(part) part$link$location, "")
  centre <- if (!all(names %in% names(sides))) {
    if (length(names) == 1L && names %in% names(fixed)) fixed[[names]] else
      typical_response(link, ends, sample$member)
  }
  predictors <- lapply(law$parts, function(part) {
    side <- sides[[part$link$location]]
    if (is.null(side)) {
      return(centred_predictor(part$link, centre, fixed))
    }
    target <- typical_values(y(ends$lower), if (!is.null(ends$upper)) y(ends$upper))
    if (!is.null(zero)) target[zero] <- median(target[!zero])
    target <- .rowMeans(target, nrow(side$columns), length(sample$nobs))
    linear_predictor(side$columns, side$offset, fixed, target)
  })
  base <- predictors[[1L]]$base
  centred <- function(t, members = sample$member) {
    if (is.null(base)) deviation(link, t, of_members(centre, members)) else y(t) - base
  }
  predictors <- lapply(predictors, function(one) {
    apart <- if (length(c(one$base, base))) (one$base %||% y(centre)) - (base %||% y(centre))
    replace(one, "base", list(if (any(apart != 0)) apart))
  })
  c(lapply(ends, centred), list(
    predictors = predictors, zero = zero, centred = centred, base = base, sample = sample
  ))
}

# NULL if there are none. A sample checked for several families may hold zeros that this one cannot.
exact_zeros <- function(link, sample) {
  if (link$logged && min(sample$upper %||% sample$lower) == 0) {
    zero <- (sample$upper %||% sample$lower) == 0
    if (!isTRUE(link$zeros)) check_positive(0 * zero, zero, sample$rows, sample$name)
    if (all(zero)) stop_data("Every value of '", sample$name, "' is zero.")
    zero
  }
}

# One finite value to stand for each observation when choosing starts.
typical_values <- function(lower, upper) {
  if (is.null(upper)) {
    return(lower)
  }
  values <- lower / 2 + upper / 2
  above <- which(values == Inf)
  values[above] <- lower[above]
  below <- which(values == -Inf)
  replace(values, below, upper[below])
}

typical_response <- function(link, ends, member) {
  values <- c(ends$lower, ends$upper)
  if (is.null(member)) {
    values <- spaced(values)
  }
  usable <- is.finite(values) & (values > 0 | !link$logged)
  member <- if (!is.null(member)) rep_len(member, length(values))[usable]
  drop(member_quantiles(values[usable], member, 0.5))
}

# Near the standard deviation for normal data, and not swayed by outliers unless the rest tie.
robust_spread <- function(values, member = NULL) {
  at <- member_quantiles(values, member, c(0.16, 0.5, 0.84))
  spread <- (at[, 3L] - at[, 1L]) / 2
  for (i in which(spread == 0)) {
    spread[i] <- mean(abs((if (is.null(member)) values else values[member == i]) - at[i, 2L]))
  }
  replace(spread, !spread > 0, 1)
}

# The order statistics at the shares `p`, with a row for each sample.
member_quantiles <- function(values, member, p) {
  if (is.null(member)) {
    values <- spaced(values)
    ranks <- ceiling(length(values) * p)
    return(as_rows(sort.int(values, partial = ranks)[ranks]))
  }
  sizes <- tabulate(member)
  ranks <- cumsum(sizes) - sizes + ceiling(outer(sizes, p))
  matrix(values[order(member, values, method = "radix")[ranks]], length(sizes))
}

# Values by sample, or one that all samples share, for the samples `members`.
of_members <- function(values, members) {
  if (length(values) == 1L) values else values[members]
}
