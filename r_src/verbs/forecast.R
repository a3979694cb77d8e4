#' Forecast failures among the survivors
#'
#' The survivors are the right-censored units, each at its own age and covariates. The interval is
#' a prediction interval for the count: it holds both chance and the doubt about the parameters.
#' For a fit, that doubt is its likelihood under the flat prior of [average()].
#'
#' @param object A result of [fit()], [bayes()] or [average()].
#' @param horizon How much longer every survivor runs: one or more times.
#' @param level The probability that the interval holds the count.
#' @inheritParams confint.pybsr_fit
#' @return A data frame with a line for each `horizon`: the units `at_risk`, the expected number of
#'   failures as `estimate`, and `lower` and `upper`.
#' @examples
#' stress <- load_dataset("carbon_fibres")$stress
#' forecast(fit(pmin(stress, 2.5), "weibull", event = stress < 2.5), horizon = c(0.25, 0.5))
#' @export
forecast <- function(object, horizon, level = 0.95, side = "both") {
  if (!inherits(object, c("pybsr_fit", "pybsr_posterior", "pybsr_average"))) {
    stop_argument("'object' must be a result of fit(), bayes() or average().")
  }
  if (!is.numeric(horizon) || length(horizon) == 0L || !isTRUE(all(horizon > 0))) {
    stop_argument("'horizon' must be one or more positive times.")
  }
  tails <- interval_tails(level, side)
  survivors <- survivors_of(object)
  at_risk <- survivors$sample$nobs
  is_fit <- inherits(object, "pybsr_fit")
  parts <- if (is_fit) fit_parts(object) else object$parts %||% posterior_parts(object)
  parts <- fewer_draws(parts, max(400, 5e6 / length(survivors$sample$lower)))
  weights <- pooled_weights(parts)
  figures <- vapply(horizon, function(ahead) {
    moments <- do.call(rbind, lapply(parts, failure_moments, survivors, ahead))
    expected <- if (is_fit) {
      failure_moments(estimate_part(object), survivors, ahead)[, "mean"]
    } else {
      sum(weights * moments[, "mean"])
    }
    c(expected, count_quantiles(moments, weights, c(tails[1L], 1 - tails[2L]), at_risk))
  }, numeric(3L))
  data.frame(
    horizon = as.double(horizon), at_risk = at_risk, estimate = figures[1L, ],
    lower = figures[2L, ], upper = figures[3L, ], row.names = NULL
  )
}

survivors_of <- function(object) {
  sample <- object$sample
  rows <- which(sample$upper == Inf)
  if (length(rows) == 0L) {
    stop_data(
      "No unit of '", sample$name, "' is still running, so there is nothing to forecast. The ",
      "survivors are the right-censored units."
    )
  }
  distinct_observations(
    new_sample(sample$lower[rows], weights = sample$weights[rows]),
    design_rows(design_of(object), rows)
  )
}

estimate_part <- function(fit) {
  list(family = fit$family, draws = list2DF(as.list(fit$params)), weights = 1)
}

fit_parts <- function(fit) {
  refuse_extras(fit$design, "A forecast or a prediction interval")
  if (length(fit$se) == 0L) {
    return(list(estimate_part(fit)))
  }
  if (lacks_failures(fit$sample)) {
    stop_data(
      "With no failures the likelihood has no top, so there is no forecast or prediction ",
      "interval. Bound the chance of failure with predict(kind = \"cdf\", side = \"upper\"), or ",
      "give bayes() a prior."
    )
  }
  warn_unless_maximum(fit, "its estimate is from where the search stopped")
  data <- distinct_observations(fit$sample, design_of(fit))
  fixed <- fixed_params(fit)
  model <- new_model(
    get_family(fit$family), data$sample, data$design, fixed[!names(fixed) %in% fit$chosen]
  )
  posterior <- suppressWarnings(
    final_draws(refine_posterior(approximate_posterior(model, flat_pilot(model))), 1)
  )
  parts <- list(drawn_part(posterior, 1))
  for (doubt in c(cutoff_doubt(parts), roughness_doubt(list(posterior), 1))) {
    warn_fit(doubt)
  }
  parts
}

# Under each draw, the sums over the survivors of their chances of failing and of the squares.
failure_moments <- function(part, survivors, horizon) {
  family <- get_family(part$family)
  design <- design_for_link(survivors$design, family$link)
  ages <- survivors$sample$lower
  units <- survivors$sample$weights %||% rep(1, length(ages))
  count <- length(part$weights)
  total <- 0
  for (rows in in_batches(seq_along(ages), count, 16L * chunk_size)) {
    params <- row_params(family, part$draws, design_rows(design, rows))
    survival <- function(t) law_logtail(family, params, rep(t, each = count), FALSE)
    chance <- -expm1(pmin(survival(ages[rows] + horizon) - survival(ages[rows]), 0))
    chance <- matrix(replace(chance, is.nan(chance), 1), count)
    total <- total + cbind(chance %*% units[rows], chance^2 %*% units[rows])
  }
  `colnames<-`(total, c("mean", "square"))
}

# Under one draw the count is taken as the binomial with its mean and variance, which is exact when
# the survivors are alike. The quantiles are those of the mixture over draws, found by bisection.
count_quantiles <- function(moments, weights, levels, at_risk) {
  mean <- pmax(moments[, "mean"], 1e-100)
  chance <- pmin(pmax(moments[, "square"] / mean, mean / at_risk), 1)
  trials <- mean / chance
  cdf <- function(k) {
    open <- trials > k + 1e-9
    beyond <- pbeta(chance[open], k + 1, trials[open] - k)
    1 - sum(weights[open] * beyond) / sum(weights)
  }
  vapply(levels, function(level) {
    ends <- c(-1, ceiling(at_risk))
    while (level < 1 && diff(ends) > 1) {
      middle <- floor(mean(ends))
      ends[1L + (cdf(middle) >= level)] <- middle
    }
    ends[2L]
  }, 0)
}
