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
#' @param age An age that the unit is known to have reached. Times, quantiles and the mean are still
#'   total ages, so the life left is the answer less `age`.
#' @param type R's usual name for `kind`. `"response"` is the mean.
#' @param interval `"confidence"`, `"none"`, or `"prediction"` for the interval that holds a new
#'   unit's value. That includes the doubt about the parameters, as [forecast()] does.
#' @return A data frame with a line for each `row` and each `p` or `time`: `estimate`, `lower` and
#'   `upper`. A row with a missing covariate gives `NaN`.
#' @examples
#' etch <- fit(etch_rate ~ log(power), "bs", data = load_dataset("etch_rate"))
#' predict(etch, data.frame(power = c(170, 210)), "survival", times = 600)
#' quantile(fit(load_dataset("carbon_fibres")$stress, "bs"), c(0.01, 0.1))
#' @export
predict.pybsr_fit <- function(object, newdata = NULL, kind = "quantile", p = NULL, times = NULL,
                              level = 0.95, method = "wald", ..., side = "both", age = NULL,
                              type = NULL, interval = "confidence") {
  kind <- predicted_kind(kind, type, missing(kind))
  check_choice(interval, c("confidence", "prediction", "none"), "interval")
  warn_idle_arguments(method, ...)
  found <- predictions(
    object, newdata, kind, p, times, if (interval == "confidence") level, method, ...,
    side = side, age = age
  )
  if (interval == "prediction") {
    return(
      with_prediction_interval(found$table, object, fit_parts(object), newdata, level, side, age)
    )
  }
  structure(found$table, replicates = found$replicates, failed = found$failed)
}

#' @rdname predict.pybsr_fit
#' @param x A fit from [fit()].
#' @export
quantile.pybsr_fit <- function(x, probs = 0.5, level = 0.95, # nolint: object_name_linter.
                               method = "profile", newdata = NULL, ...) {
  newdata <- quantile_rows(x, newdata)
  predict.pybsr_fit(x, newdata, "quantile", probs, NULL, level, method, ...)
}

# The `table`, beside the counts of a bootstrap, which attributes could not carry to Python.
predictions <- function(fit, newdata = NULL, kind = "quantile", p = NULL, times = NULL,
                        level = 0.95, method = "wald", ..., age = NULL) {
  quantity <- predicted_quantity(kind, age, get_family(fit$family)$link)
  cells <- prediction_cells(fit, newdata, quantity, prediction_points(quantity, kind, p, times))
  found <- predict_cells(fit, quantity, cells$design, cells$rows, cells$points, level, method, ...)
  values <- found[intersect(c("estimate", "lower", "upper"), names(found))]
  with_counts(c(cells$labels, lapply(values, `[`, cells$shared)), found)
}

predict_cells <- function(fit, quantity, design, rows, points, level, method, ...) {
  if (wants_no_interval(level)) {
    check_no_more("predict", ..., .usual = c("side", bootstrap_arguments))
    warn_unless_maximum(fit, "its predictions are from where the search stopped")
    family <- predicted_family(get_family(fit$family), design)
    return(list(estimate = predicted_values(family, fit$params, quantity, design, rows, points)))
  }
  peak <- fit_peak(fit)
  target <- prediction_target(fit, peak, quantity, design, rows, points)
  c(target["estimate"], target_intervals(fit, peak, target, level, method, ...))
}

# The family's own parameters for the one row of `newdata`.
params_at <- function(fit, newdata) {
  if (row_count(newdata) != 1L) {
    stop_argument("Give the covariates of exactly one row, not ", row_count(newdata), ".")
  }
  if (identical(new_design(fit$design, newdata)[["group"]], 0)) {
    stop_argument(
      "A unit from a new batch has no distribution in the family. Name a known batch, or use ",
      "predict()."
    )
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
#' with weight k gives k of them. They are not censored. Batches get new random effects.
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
  check_no_more("simulate", ...)
  check_count(nsim, "nsim")
  family <- get_family(object$family)
  units <- unit_sample(object$sample)
  design <- design_rows(design_of(object), units$rows)
  draws <- with_seed(seed, lapply(seq_len(nsim), function(i) {
    draw_lifetimes(
      family, row_params(family, object$params, with_new_effects(design, object$params)), units
    )
  }))
  list2DF(setNames(draws, paste0("sim_", seq_len(nsim))))
}
