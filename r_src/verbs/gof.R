#' Test goodness of fit
#'
#' The p-values come from a parametric bootstrap that imitates the sample's censoring, entry and
#' weights, and fits each replicate afresh.
#'
#' @param fit A fit from [fit()].
#' @param replicates The number of simulated samples. With 0, `gof` gives only the statistics.
#' @param seed A seed, or `NULL` to draw one from the session's stream.
#' @param workers A number of processes, or `NULL` for the session's `future` plan. The result does
#'   not depend on it.
#' @return A data frame with a row for each `test` (Anderson-Darling, Cramer-von Mises and
#'   Kolmogorov-Smirnov): `statistic`, `pvalue`, `replicates`, and how many of those `failed`.
#' @references
#' Davison, A. C. and Hinkley, D. V. (1997). *Bootstrap Methods and their Application*. Cambridge
#' University Press. \doi{10.1017/CBO9780511802843}
#' @seealso [residuals.pybsr_fit()], [envelope()], [upsilon()]
#' @examples
#' gof(fit(load_dataset("carbon_fibres")$stress, "bs"), replicates = 99, seed = 1)
#' @export
gof <- function(fit, replicates = 999, seed = NULL, workers = NULL) {
  check_fit(fit)
  check_count(replicates, "replicates", least = 0)
  refuse_extras(fit$design, "gof()", c("cluster", "group"))
  warn_unless_maximum(fit, "it has no p-values")
  family <- get_family(fit$family)
  observed <- edf_distances(family, fitted_params(fit), fit$sample)
  run <- list(failed = 0L)
  if (replicates > 0 && is_maximum(fit$status) && has_room_to_test(fit)) {
    summarise <- replicate_distances(family)
    run <- refit_replicates(fit, replicates, "parametric", summarise, seed, workers, "Testing fit")
  }
  simulated <- matrix(as.double(unlist(run$values)), length(observed))
  data.frame(
    test = distance_names, statistic = observed, pvalue = monte_carlo_pvalue(observed, simulated),
    replicates = ncol(simulated) + run$failed, failed = run$failed, row.names = distance_names
  )
}

# A model with as many parameters as the intervals have ends can match the counts exactly.
has_room_to_test <- function(fit) {
  known <- known_probabilities(fit$sample, design_of(fit))
  if (known <= fit$n_params) {
    warn_fit(
      "There is nothing left to test: the intervals' ends fix ", known, " probabilities, and the ",
      "fit has ", counted(fit$n_params, "parameter"), " to match them."
    )
  }
  known > fit$n_params
}

# The Anderson-Darling test, stopped once ten replicates have fitted as badly as the sample (Besag
# and Clifford, 1991). A sample that fits well is done in a few dozen, and the level still holds.
screen_fit <- function(fit, replicates = 199, seed = 1) {
  refuse_extras(fit$design, "gof()", c("cluster", "group"))
  if (!has_room_to_test(fit)) {
    return(list(pvalue = NaN, replicates = 0, failed = 0))
  }
  family <- get_family(fit$family)
  observed <- edf_distances(family, fitted_params(fit), fit$sample)[[1L]]
  summarise <- replicate_distances(family)
  stages <- diff(unique(pmin(c(0, 25 * 2^(0:20)), replicates)))
  seeds <- with_seed(seed, vapply(stages, function(stage) draw_seed(), 0))
  simulated <- numeric()
  failed <- 0
  tenth <- NA
  for (stage in seq_along(stages)) {
    run <- refit_replicates(
      fit, stages[stage], "parametric", summarise, seeds[stage], 1, "Testing fit"
    )
    simulated <- c(simulated, vapply(run$values, `[[`, 0, 1L))
    failed <- failed + run$failed
    tenth <- which(simulated >= observed * (1 - 1e-9))[10L]
    if (!is.na(tenth)) break
  }
  pvalue <- if (is.na(tenth)) monte_carlo_pvalue(observed, t(simulated)) else 10 / tenth
  list(pvalue = pvalue, replicates = length(simulated) + failed, failed = failed)
}

replicate_distances <- function(family) {
  alone <- each_replicate(family, function(params, sample) edf_distances(family, params, sample))
  function(fits, drawn, design) {
    if (!is.null(design)) {
      return(alone(fits, drawn, design))
    }
    params <- lapply(asplit(fits$params, 2L), function(one) c(one)[row_members(drawn$sample)])
    distances <- edf_distances(family, params, drawn$sample)
    unname(split(c(distances), across(seq_along(drawn$size), length(distance_names))))
  }
}

# `simulated` has a row for each statistic. The sample counts among its replicates, so the
# p-value is never zero and the test holds its level for any number of them.
monte_carlo_pvalue <- function(observed, simulated) {
  extreme <- rowSums(simulated >= observed * (1 - 1e-9))
  if (ncol(simulated)) (1 + extreme) / (1 + ncol(simulated)) else observed * NaN
}

#' Residuals of a fit
#'
#' A censored observation's residual is drawn from its interval under the fit (Dunn and Smyth,
#' 1996), so that all of them follow one law if the model is right.
#'
#' @inheritParams confint.pybsr_fit
#' @param kind `"quantile"` for standard normal residuals, or `"cox_snell"` for unit exponential.
#' @param seed The seed for the draws of censored observations.
#' @param ... Not used.
#' @param type R's usual name for `kind`. It may also be `"response"`, for each exact value less its
#'   fitted median.
#' @return A number for each row that was fitted.
#' @examples
#' summary(residuals(fit(load_dataset("carbon_fibres")$stress, "bs")))
#' @export
residuals.pybsr_fit <- function(object, kind = "quantile", seed = 0, ..., type = NULL) {
  check_no_more("residuals", ...)
  kind <- check_choice(
    aliased(kind, type, missing(kind)), c("quantile", "cox_snell", "response"), "kind"
  )
  sample <- object$sample
  if (kind == "response") {
    exact <- ifelse(censoring_kinds(sample) == "exact", sample$lower, NA)
    return(by_row(object, exact) - fitted.pybsr_fit(object))
  }
  family <- get_family(object$family)
  tails <- with_seed(seed, drawn_probabilities(family, fitted_params(object), sample))
  values <- if (kind == "quantile") normal_score(tails$below, tails$above) else -tails$above
  by_row(object, values)
}

#' A simulated envelope for the normal QQ plot of the quantile residuals
#'
#' The band is pointwise, and comes from the same bootstrap as [gof()]. A posterior's residuals are
#' those at its medians. Its band is that of standard normal samples, which makes no allowance for
#' estimation and so is wider.
#'
#' @inheritParams gof
#' @param fit A result of [fit()] or [bayes()].
#' @param level The share of simulated residuals that the band holds at each rank.
#' @return A data frame with a line for each unit, in order of `residual`: its `row`, the
#'   `theoretical` normal quantile, `lower`, `median`, `upper`, and whether it is `censored`.
#' @examples
#' head(envelope(fit(load_dataset("carbon_fibres")$stress, "bs"), replicates = 39, seed = 1))
#' @export
envelope <- function(fit, level = 0.95, replicates = 199, seed = NULL, workers = NULL) {
  is_posterior <- inherits(fit, "pybsr_posterior")
  if (is_posterior) fit <- at_medians(fit) else check_fit(fit)
  refuse_extras(fit$design, "envelope()", c("cluster", "group"))
  check_coverage(level)
  check_count(replicates, "replicates")
  if (!is_posterior) warn_unless_maximum(fit, "its envelope is from where the search stopped")
  family <- get_family(fit$family)
  units <- unit_sample(fit$sample)
  params <- row_params(family, fit$params, design_rows(design_of(fit), units$rows))
  residual <- do.call(normal_score, with_seed(0, drawn_probabilities(family, params, units)))
  sorted <- order(residual)
  theoretical <- qnorm(ppoints(units$nobs))

  # A large sample's band is smooth, so only some ranks of each replicate are kept.
  ranks <- envelope_ranks(units$nobs)
  values <- if (is_posterior) {
    with_seed(seed, replicate(replicates, sort(rnorm(units$nobs))[ranks]))
  } else {
    summarise <- replicate_residuals(family, ranks)
    refit_replicates(fit, replicates, "units", summarise, seed, workers, "Envelope")$values
  }
  simulated <- matrix(as.double(unlist(values)), length(ranks))
  band <- lapply(c(lower = 1 - level, median = 1, upper = 1 + level) / 2, function(p) {
    at <- apply(simulated, 1L, quantile, p, names = FALSE, type = 6L)
    if (anyNA(at)) theoretical * NaN else approx(theoretical[ranks], at, theoretical)$y
  })
  rows <- units$rows[sorted]
  data.frame(
    row = (fit$sample$rows %||% seq_along(fit$sample$lower))[rows], theoretical = theoretical,
    residual = residual[sorted], band, censored = censoring_kinds(units)[sorted] != "exact"
  )
}

envelope_ranks <- function(n, most = 500L) {
  if (n <= most) {
    return(seq_len(n))
  }
  inner <- round(n * pnorm(seq(qnorm(20 / n), -qnorm(20 / n), length.out = most - 40L)))
  sort(unique(c(1:20, inner, n - 0:19)))
}

replicate_residuals <- function(family, ranks) {
  force(ranks)
  each_replicate(family, function(params, sample) {
    sort(do.call(normal_score, drawn_probabilities(family, params, sample)))[ranks]
  })
}
