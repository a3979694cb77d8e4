#' Predict from a posterior
#'
#' `predict()` and `quantile()` give the posterior of a quantile, or of a function of time.
#' `simulate()` draws uncensored lifetimes from the posterior predictive law: one for each row of
#' `newdata`, or else for each unit fitted, beyond its entry age.
#'
#' @param object,x A result of [bayes()].
#' @param newdata Covariates, for a regression. By default, the rows that were fitted.
#' @param kind `"quantile"`, `"survival"`, `"cdf"`, `"pdf"`, `"hazard"` or `"mean"`.
#' @param p,probs The quantiles' probabilities.
#' @param times Where the other kinds are evaluated.
#' @param nsim The number of replicate samples, each from one posterior draw.
#' @param seed A whole number, or `NULL` to draw from R's own stream.
#' @inheritParams summary.pybsr_posterior
#' @inheritParams predict.pybsr_fit
#' @return A data frame of `row`, `p` or `time`, `estimate` (the posterior median), `lower`,
#'   `upper`, `mean` and `sd`. The `mean` of a probability or a density is the predictive one.
#'   `simulate()` gives a data frame with a column for each replicate.
#' @examples
#' post <- bayes(load_dataset("carbon_fibres")$stress, "bs", seed = 1)
#' quantile(post, c(0.01, 0.1))
#' predict(post, kind = "survival", times = 2)
#' @export
predict.pybsr_posterior <- function(object, newdata = NULL, kind = "quantile", p = 0.5,
                                    times = NULL, level = 0.95, interval = "equal_tailed", ...,
                                    side = "both", age = NULL, type = NULL) {
  check_no_more("predict", ...)
  kind <- predicted_kind(kind, type, missing(kind))
  check_choice(interval, c("equal_tailed", "hpd", "confidence", "prediction"), "interval")
  if (interval == "prediction") {
    table <- predict.pybsr_posterior(object, newdata, kind, if (!missing(p)) p, times, age = age)
    parts <- posterior_parts(object)
    return(with_prediction_interval(table, object, parts, newdata, level, side, age))
  }
  interval <- sub("confidence", "equal_tailed", interval)
  family <- get_family(object$family)
  quantity <- drawn_quantity(kind, age, family$link)
  # Version 0.1.0 took the default of `p` as given.
  points <- prediction_points(
    quantity, kind, if (kind == "quantile" || !identical(p, 0.5)) p, times
  )
  ends <- credible_interval(level, interval, side, quantity_range(quantity, family$link))
  cells <- prediction_cells(object, newdata, quantity, points)
  cells$labels$row <- match(cells$labels$row, unique(cells$labels$row))
  predicted_table(posterior_parts(object), quantity, cells, draws_figures, function(values) {
    describe_draws(values, ends)
  })
}

#' @rdname predict.pybsr_posterior
#' @export
quantile.pybsr_posterior <- function(x, probs = 0.5, level = 0.95, # nolint: object_name_linter.
                                     newdata = NULL, interval = "equal_tailed", ...) {
  predict.pybsr_posterior(x, newdata, "quantile", probs, NULL, level, interval, ...)
}

#' @rdname predict.pybsr_posterior
#' @export
simulate.pybsr_posterior <- function(object, nsim = 1, seed = NULL, # nolint: object_name_linter.
                                     newdata = NULL, ...) {
  check_no_more("simulate", ...)
  lifetimes <- predictive_lifetimes(object, nsim, seed, newdata)
  setNames(as.data.frame(t(lifetimes)), paste0("sim_", seq_len(nsim)))
}

# A row for each replicate.
predictive_lifetimes <- function(posterior, replicates, seed = NULL, newdata = NULL) {
  family <- get_family(posterior$family)
  design <- predictive_design(posterior, newdata)
  units <- unit_sample(
    if (is.null(newdata)) posterior$sample else new_sample(numeric(design$count))
  )
  design <- design_rows(design$design, units$rows)
  over_draws(posterior, replicates, seed, function(params) {
    draw_lifetimes(family, row_params(family, params, design), units)
  })
}

# The values of f(params) at randomly chosen draws, as the rows of a matrix.
over_draws <- function(posterior, replicates, seed, f) {
  check_count(replicates, "replicates")
  draws <- draws_matrix(posterior)
  with_seed(seed, {
    chosen <- rep_len(sample.int(nrow(draws)), replicates)
    do.call(rbind, lapply(chosen, function(draw) f(draws[draw, ])))
  })
}

# list(design, count). With no covariates one row stands for all.
predictive_design <- function(posterior, newdata) {
  if (!is.null(newdata)) {
    list(design = new_design(posterior$design, newdata), count = row_count(newdata))
  } else if (is.null(posterior$design)) {
    list(design = NULL, count = 1L)
  } else {
    list(design = design_of(posterior), count = length(posterior$sample$lower))
  }
}

# The posterior with its medians as `params`, for what needs one distribution, as a fit has.
at_medians <- function(posterior) {
  posterior$params <- apply(draws_matrix(posterior), 2L, median)
  posterior
}
