#' Predict quantiles, survival, hazard or the mean, with intervals
#'
#' Predictions are for a new unit, whatever the entry ages in the data were.
#'
#' @inheritParams confint.pybsr_fit
#' @param newdata A data frame of covariates. The default is the rows that were fitted.
#' @param kind `"quantile"`, `"survival"`, `"cdf"`, `"hazard"` or `"mean"`.
#' @param p,probs Probabilities of failure, for quantiles. The default is the median.
#' @param times Ages, for `"survival"`, `"cdf"` and `"hazard"`.
#' @param level The confidence level, or `NA` for no intervals.
#' @return A data frame with a line for each `row` and each `p` or `time`: `estimate`, `lower` and
#'   `upper`. A row with a missing covariate gives `NaN`.
#' @examples
#' etch <- fit(etch_rate ~ log(power), "bs", data = load_dataset("etch_rate"))
#' predict(etch, data.frame(power = c(170, 210)), "survival", times = 600)
#' quantile(fit(load_dataset("carbon_fibres")$stress, "bs"), c(0.01, 0.1))
#' @export
predict.pybsr_fit <- function(object, newdata = NULL, kind = "quantile", p = NULL, times = NULL,
                              level = 0.95, method = "wald", ...) {
  found <- predictions(object, newdata, kind, p, times, level, method, ...)
  structure(found$table, replicates = found$replicates, failed = found$failed)
}

#' @rdname predict.pybsr_fit
#' @param x A fit from [fit()].
#' @export
quantile.pybsr_fit <- function(x, probs = 0.5, level = 0.95, # nolint: object_name_linter.
                               method = "profile", newdata = NULL, ...) {
  check_has_rows(x, newdata)
  predict.pybsr_fit(x, newdata, "quantile", probs, NULL, level, method, ...)
}

check_has_rows <- function(fit, newdata) {
  if (!is.null(fit$design) && is.null(newdata)) {
    stop_argument(
      "In a regression the quantiles depend on the covariates. Give them in 'newdata', or use ",
      "predict() for the rows that were fitted."
    )
  }
}

# The `table`, beside the counts of a bootstrap, which attributes could not carry to Python.
predictions <- function(fit, newdata = NULL, kind = "quantile", p = NULL, times = NULL,
                        level = 0.95, method = "wald", ...) {
  quantities <- predicted_quantities()
  quantity <- quantities[[check_choice(kind, names(quantities), "kind")]]
  points <- prediction_points(quantity$point, kind, p, times)
  design <- if (is.null(newdata)) design_of(fit) else new_design(fit$design, newdata)
  labels <- if (!is.null(newdata)) {
    seq_len(row_count(newdata))
  } else if (is.null(design)) {
    1L
  } else {
    fit$sample$rows %||% seq_along(fit$sample$lower)
  }
  rows <- rep(seq_along(labels), each = length(points))
  points <- rep(points, length(labels))
  columns <- c(list(row = labels[rows]), if (kind != "mean") setNames(list(points), quantity$point))

  # Rows with the same covariates are worked out once, and those with a missing one not at all.
  twin <- first_twins(design, length(labels))[rows]
  own <- which(twin == rows)
  shared <- match(seq_along(rows) + (twin - rows) * (length(rows) / length(labels)), own)
  found <- predict_cells(fit, quantity, design, rows[own], points[own], level, method, ...)
  values <- lapply(found[intersect(c("estimate", "lower", "upper"), names(found))], `[`, shared)
  with_counts(c(columns, values), found)
}

predict_cells <- function(fit, quantity, design, rows, points, level, method, ...) {
  if (is.null(level) || identical(is.na(level), TRUE)) {
    warn_unless_maximum(fit, "its predictions are from where the search stopped")
    family <- get_family(fit$family)
    return(list(estimate = predicted_values(family, fit$params, quantity, design, rows, points)))
  }
  peak <- fit_peak(fit)
  target <- prediction_target(fit, peak, quantity, design, rows, points)
  c(target["estimate"], target_intervals(fit, peak, target, level, method, ...))
}

# For each row of a design, the first row equal to it, or NA if it has a missing value.
first_twins <- function(design, n) {
  values <- cbind(design$location, design$offset, design[["spread"]], design$spread_offset)
  twin <- rep(1, n)
  for (j in seq_len(NCOL(values) * !is.null(values))) {
    pair <- twin + as.double(n) * match(values[, j], values[, j])
    twin <- match(pair, pair)
  }
  if (is.null(values)) twin else replace(twin, row_is_missing(values), NA)
}

prediction_points <- function(point, kind, p, times) {
  given <- Filter(Negate(is.null), list(p = p, times = times))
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
  if (point == "p" && any(points <= 0 | points >= 1)) {
    stop_argument("'p' must lie strictly between 0 and 1. For the 10% quantile, give 0.1.")
  }
  as.double(points)
}

# The family's own parameters for the one row of `newdata`.
params_at <- function(fit, newdata) {
  if (row_count(newdata) != 1L) {
    stop_argument("Give the covariates of exactly one row, not ", row_count(newdata), ".")
  }
  params <- vapply(fitted_params(fit, newdata), as.double, 0)
  if (anyNA(params)) {
    stop_data("A covariate is missing, so there is no distribution for this row.")
  }
  params
}

#' Simulate lifetimes from a fit
#'
#' There is one lifetime for each unit fitted, at its covariates and beyond its entry age. A row
#' with weight k gives k of them. They are not censored.
#'
#' @inheritParams confint.pybsr_fit
#' @param nsim The number of samples.
#' @param seed A seed, or `NULL` to draw from the session's stream.
#' @param ... Not used.
#' @return A data frame with a column for each sample.
#' @examples
#' head(simulate(fit(load_dataset("carbon_fibres")$stress, "bs"), 2, seed = 1))
#' @export
simulate.pybsr_fit <- function(object, nsim = 1, seed = NULL, ...) { # nolint: object_name_linter.
  check_count(nsim, "nsim")
  family <- get_family(object$family)
  units <- unit_sample(object$sample)
  params <- row_params(family, object$params, design_rows(design_of(object), units$rows))
  draws <- with_seed(seed, lapply(seq_len(nsim), function(i) {
    draw_lifetimes(family, params, units$nobs, units$entry)
  }))
  list2DF(setNames(draws, paste0("sim_", seq_len(nsim))))
}
