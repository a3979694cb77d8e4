# Where predictions are wanted: a cell for each row of covariates and each probability or time.

# Rows with the same covariates are worked out once, and those with a missing one not at all. So
# `rows` of `design` and `points` give the distinct cells, and `shared` picks one for each line of
# the table whose first columns are `labels`.
prediction_cells <- function(object, newdata, quantity, points) {
  design <- if (is.null(newdata)) design_of(object) else new_design(object$design, newdata)
  labels <- if (!is.null(newdata)) {
    seq_len(row_count(newdata))
  } else if (is.null(design)) {
    1L
  } else {
    object$sample$rows %||% seq_along(object$sample$lower)
  }
  rows <- rep(seq_along(labels), each = length(points))
  points <- rep(points, length(labels))
  twin <- first_twins(design, length(labels))[rows]
  own <- which(twin == rows)
  list(
    design = design, rows = rows[own], points = points[own],
    shared = match(seq_along(rows) + (twin - rows) * (length(rows) / length(labels)), own),
    labels = c(
      list(row = labels[rows]), if (length(quantity$point)) setNames(list(points), quantity$point),
      if (!is.null(design[["group"]])) {
        list(batch = ifelse(design[["group"]][rows] > 0, "known", "new"))
      }
    )
  )
}

# For each row of a design, the first row equal to it, or NA if it has a missing value.
first_twins <- function(design, n) {
  values <- design_columns(design)
  if (is.null(values)) rep(1, n) else replace(first_equal_rows(values), row_is_missing(values), NA)
}

prediction_points <- function(quantity, kind, p, times) {
  given <- Filter(Negate(is.null), list(p = p, times = times))
  point <- quantity$point
  wanted <- c(p = "p", time = "times")[point]
  unused <- setdiff(names(given), wanted)
  if (length(unused)) {
    stop_argument("kind = \"", kind, "\" takes no ", quoted(unused), ".")
  }
  if (is.null(point)) {
    return(0)
  }
  points <- given[[wanted]] %||% if (point == "p") 0.5
  if (!is.numeric(points) || length(points) == 0L || anyNA(points)) {
    stop_argument("kind = \"", kind, "\" needs '", wanted, "': one or more numbers.")
  }
  check_points(as.double(points), point, quantity$age)
}

check_points <- function(points, point, age) {
  if (point == "p" && any(points <= 0 | points >= 1)) {
    stop_argument("'p' must lie strictly between 0 and 1. For the 10% quantile, give 0.1.")
  }
  if (point == "time" && any(points < age)) {
    stop_argument(
      "'times' are total ages, so they cannot be below age = ", format(age), ". For ",
      format(min(points)), " more, give ", format(age + min(points)), "."
    )
  }
  points
}

wants_no_interval <- function(level) {
  is.null(level) || identical(is.na(level), TRUE)
}

# The rows for `quantile()`, which needs them wherever there are covariates.
quantile_rows <- function(fit, newdata) {
  if (is.null(fit$design) || !is.null(newdata)) {
    return(newdata)
  }
  if (length(unlist(lapply(fit$design$recipes, `[[`, "variables")))) {
    stop_argument(
      "In a regression the quantiles depend on the covariates. Give them in 'newdata', or use ",
      "predict() for the rows that were fitted."
    )
  }
  data.frame(row.names = 1L)
}

predicted_kind <- function(kind, type, is_default) {
  kind <- aliased(kind, type, is_default)
  if (identical(kind, "response")) "mean" else kind
}
