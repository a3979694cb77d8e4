# A sample is a checked set of observations. Observation i lies in (lower[i], upper[i]]; it is
# exact where the two are equal. `upper` is NULL if all are exact, and `entry` (age at late
# entry), `weights` (frequencies) and `cutoff` (the age by which a unit had to fail to be seen) are
# NULL when unused. An open end is infinite.
# `rows` gives each observation's row in the input, if any rows were dropped.
new_sample <- function(lower, upper = NULL, entry = NULL, weights = NULL, rows = NULL,
                       name = "x", cutoff = NULL) {
  sample <- list(
    lower = lower, upper = upper, entry = entry, weights = weights, rows = rows, name = name,
    nobs = if (is.null(weights)) length(lower) else sum(weights)
  )
  sample$cutoff <- cutoff
  sample
}

# The fields that say when a unit failed and when it could have been seen to.
time_fields <- c("lower", "upper", "entry", "cutoff")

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
    field("weights", filled(1)),
    cutoff = field("cutoff", filled(Inf))
  )
  joined_sample(joined, size, vapply(samples, `[[`, 0, "nobs", USE.NAMES = FALSE))
}

joined_sample <- function(sample, size, nobs = NULL) {
  member <- rep.int(seq_along(size), size)
  sample$member <- if (length(size) > 1L) member
  nobs <- nobs %||% if (is.null(sample$weights)) size else member_sums(sample$weights, member)
  replace(sample, "nobs", list(nobs))
}

# Whose each row is, also in a sample that stands alone.
row_members <- function(sample) {
  sample$member %||% rep.int(1L, length(sample$lower))
}

sample_rows <- function(sample, rows, weights = sample$weights[rows]) {
  new_sample(
    sample$lower[rows], sample$upper[rows], sample$entry[rows], weights,
    name = sample$name, cutoff = sample$cutoff[rows]
  )
}

is_uncensored <- function(sample) {
  is.null(sample$upper) && is.null(sample$entry) && is.null(sample$cutoff)
}

# What a family asks of its data: whether they must be `positive`, whether `zeros` are then allowed,
# and whether they must be `varied`, which they need not be if the spread is known.
data_rules <- function(link = link_log(), varied = TRUE) {
  list(positive = link$logged, zeros = isTRUE(link$zeros), varied = varied)
}

rules_of <- function(family, fixed = NULL) {
  if (length(fixed) == 0L && !is.null(family$link$spread)) {
    return(data_rules(family$link))
  }
  widths <- unlist(lapply(parts_of(family), function(part) {
    widens <- Filter(function(one) one$widens, part$family$kernel$parameters)
    c(part$link$spread, paste0(names(widens), part$suffix, recycle0 = TRUE))
  }))
  data_rules(family$link, !all(widths %in% names(fixed)))
}

# Checks uncensored data.
exact_sample <- function(x, name = "x", rules = data_rules()) {
  x <- numeric_column(x, name)
  rows <- NULL
  if (anyNA(x)) {
    rows <- which(!is.na(x))
    warn_missing(length(x) - length(rows), name)
    x <- x[rows]
  }
  check_enough_values(length(x), name, rules)
  lowest <- min(x)
  highest <- max(x)
  if (highest == Inf || lowest == -Inf) {
    stop_at_row(
      x, is.infinite(x), rows, name, "finite",
      "If that unit had not failed when the test ended, give that time and mark it as censored."
    )
  }
  if (rules$positive && lowest <= 0) {
    check_positive(x, x < 0 | (x == 0 & !rules$zeros), rows, name)
  }
  if (rules$varied) check_not_constant(lowest, highest, length(x), name)
  new_sample(x, rows = rows, name = name)
}

check_enough_values <- function(count, name, rules) {
  least <- 1L + rules$varied
  if (count < least) {
    stop_data("'", name, "' has ", counted(count, "value"), ": too few. A fit needs ", least, ".")
  }
}

check_positive <- function(values, bad, rows, name) {
  check_rows(values, bad, rows, name, "positive", if (any(values[bad] == 0)) {
    paste(
      "If that unit failed before the first inspection, mark it as left-censored. If zeros are",
      "true values, add \"+zeros\" to the family's name, as in \"bs+zeros\"."
    )
  })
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
  warn_missing_rows(paste0("Dropped ", counted(count, "missing value"), " from '", name, "'."))
}

# `biased` says that the rows were probably censored, and not missing.
warn_missing_rows <- function(message, biased = FALSE) {
  classes <- c("pybsr_data_warning", "pybsr_missing_warning")
  warning(warningCondition(message, biased = biased, class = classes))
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
