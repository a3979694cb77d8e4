# A sample is a checked set of observations. Observation i lies in (lower[i], upper[i]]; it is
# exact where the two are equal. `upper` is NULL if all are exact, and `entry` (age at late
# entry) and `weights` (frequencies) are NULL when unused. An open end is infinite.
# `rows` gives each observation's row in the input, if any rows were dropped.
new_sample <- function(lower, upper = NULL, entry = NULL, weights = NULL, rows = NULL,
                       name = "x") {
  list(
    lower = lower, upper = upper, entry = entry, weights = weights, rows = rows, name = name,
    nobs = if (is.null(weights)) length(lower) else sum(weights)
  )
}

# Several samples end to end as one, in which `member` says whose each row is and `nobs` is by
# sample.
join_samples <- function(samples) {
  size <- lengths(lapply(samples, `[[`, "lower"))
  field <- function(name, absent) {
    values <- lapply(samples, `[[`, name)
    lacking <- which(lengths(values) == 0L)
    if (length(lacking) < length(values)) {
      unlist(replace(values, lacking, lapply(samples[lacking], absent)), use.names = FALSE)
    }
  }
  filled <- function(value) function(one) rep.int(value, length(one$lower))
  joined <- new_sample(
    field("lower", identity), field("upper", function(one) one$lower), field("entry", filled(-Inf)),
    field("weights", filled(1))
  )
  joined_sample(joined, size, vapply(samples, `[[`, 0, "nobs", USE.NAMES = FALSE))
}

joined_sample <- function(sample, size, nobs) {
  sample$member <- if (length(size) > 1L) rep.int(seq_along(size), size)
  replace(sample, "nobs", list(nobs))
}

sample_rows <- function(sample, rows) {
  ends <- lapply(sample[c("lower", "upper", "entry", "weights")], `[`, rows)
  new_sample(ends$lower, ends$upper, ends$entry, ends$weights, name = sample$name)
}

is_uncensored <- function(sample) {
  is.null(sample$upper) && is.null(sample$entry)
}

# Checks uncensored data. `positive` is FALSE for a family whose support is the whole line.
exact_sample <- function(x, name = "x", positive = TRUE) {
  x <- numeric_column(x, name)
  rows <- NULL
  if (anyNA(x)) {
    rows <- which(!is.na(x))
    warn_missing(length(x) - length(rows), name)
    x <- x[rows]
  }
  if (length(x) < 2L) {
    stop_data("'", name, "' has ", counted(length(x), "value"), ": too few. A fit needs 2.")
  }
  lowest <- min(x)
  highest <- max(x)
  if (highest == Inf || lowest == -Inf) {
    stop_at_row(
      x, is.infinite(x), rows, name, "finite",
      "If that unit had not failed when the test ended, give that time and mark it as censored."
    )
  }
  if (positive && lowest <= 0) {
    stop_at_row(x, x <= 0, rows, name, "positive", if (lowest == 0) {
      "If that unit failed before the first inspection, mark it as left-censored."
    })
  }
  check_not_constant(lowest, highest, length(x), name)
  new_sample(x, rows = rows, name = name)
}

check_not_constant <- function(lowest, highest, count, name) {
  if (lowest == highest) {
    stop_data(
      "'", name, "' is constant: all ", counted(count, "value"), " are ",
      format(lowest, digits = 15), ", so there is no spread to fit."
    )
  }
}

numeric_column <- function(x, name) {
  if (is.data.frame(x) && ncol(x) == 1L) {
    x <- x[[1L]]
  }
  if (is.data.frame(x) || sum(dim(x) > 1L) > 1L) {
    stop_data("'", name, "' must be one column of numbers, but it has ", NCOL(x), " columns.")
  }
  if (!is.numeric(x) && !all(is.na(x))) {
    stop_data("'", name, "' must be numeric, but it is of class ", class(x)[1L], ".")
  }
  as.double(x)
}

warn_missing <- function(count, name) {
  warn_data("Dropped ", counted(count, "missing value"), " from '", name, "'.")
}

# Names the first row at fault, counted in the input as the user gave it.
stop_at_row <- function(values, bad, rows, name, requirement, advice = NULL) {
  first <- which.max(bad)
  row <- if (is.null(rows)) first else rows[first]
  others <- sum(bad, na.rm = TRUE) - 1L
  stop_data(
    "'", name, "' must be ", requirement, ", but row ", row, " is ",
    format(values[first], digits = 15),
    if (others > 0L) paste0(" (and ", counted(others, "more row"), " like it)"), ".",
    if (!is.null(advice)) paste0(" ", advice),
    row = row
  )
}
