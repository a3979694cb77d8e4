#' Criteria for comparing posteriors
#'
#' With D the deviance and k sampled parameters, `dic` is 2 mean(D) - D(posterior mean), `eaic` is
#' mean(D) + 2k and `ebic` is mean(D) + k log(n); lower is better for these and for `waic`. Higher
#' is better for `lpml` and `elpd_loo`, which both estimate the leave-one-out log predictive
#' density. A warning says when those two are unreliable. Needs the package 'loo'.
#'
#' @param posterior A result of [bayes()].
#' @return `bayes_criteria()` gives a named vector. `bayes_pointwise()` gives a data frame with
#'   each row's `elpd_loo`, `lpml`, `waic` and `pareto_k`, for one unit of its weight.
#' @examples
#' post <- bayes(load_dataset("carbon_fibres")$stress, "slap_bs", seed = 1)
#' if (requireNamespace("loo", quietly = TRUE)) bayes_criteria(post)
#' @export
bayes_criteria <- function(posterior) {
  assess_posterior(posterior)$criteria
}

#' @rdname bayes_criteria
#' @export
bayes_pointwise <- function(posterior) {
  assess_posterior(posterior)$pointwise
}

assess_posterior <- function(posterior) {
  check_posterior(posterior)
  require_package("loo", "PSIS-LOO and WAIC")
  model <- posterior_model(posterior)
  draws <- parameter_draws(posterior)
  loglik <- pointwise_loglik(model, draws)
  twin <- first_equal_rows(observation_columns(model$sample, model$design))
  distinct <- unique(twin)
  efficiency <- min(1, posterior$least_ess / nrow(draws))
  batches <- in_batches(distinct, nrow(draws), 16L * chunk_size)
  scores <- do.call(rbind, lapply(batches, function(rows) {
    report_progress("Criteria", rows[length(rows)], distinct[length(distinct)])
    predictive_scores(loglik(rows), efficiency)
  }))
  pointwise <- as.data.frame(scores[match(twin, distinct), , drop = FALSE])
  warn_unreliable(pointwise$pareto_k, model$sample, nrow(draws))

  total <- vapply(pointwise, weighted_sum, 0, model$sample$weights)
  deviance <- -2 * total[["loglik"]]
  at_mean <- pointwise_loglik(model, lapply(draws, mean))(seq_along(twin))
  list(
    criteria = c(
      dic = 2 * deviance + 2 * weighted_sum(at_mean, model$sample$weights),
      eaic = deviance + 2 * ncol(draws), ebic = deviance + ncol(draws) * log(posterior$nobs),
      total[c("lpml", "waic", "elpd_loo")]
    ),
    pointwise = pointwise[c("elpd_loo", "lpml", "waic", "pareto_k")]
  )
}

posterior_model <- function(posterior) {
  new_model(get_family(posterior$family), posterior$sample, design_of(posterior), posterior$fixed)
}

# function(rows) -> the log-likelihood of those rows of the sample (columns) under each draw (rows).
pointwise_loglik <- function(model, draws) {
  theta <- working_params(model, as.list(draws))
  function(rows) observation_terms(model, theta, FALSE, rows)$value
}

# The whole matrix, for tools that want it.
posterior_loglik <- function(posterior) {
  loglik <- pointwise_loglik(posterior_model(posterior), parameter_draws(posterior))
  batches <- in_batches(seq_along(posterior$sample$lower), nrow(posterior$draws), 16L * chunk_size)
  do.call(cbind, lapply(batches, loglik))
}

# A row for each column of `loglik`. Pareto's k is reported once for all batches, so the warnings
# that 'loo' gives for each are dropped.
predictive_scores <- function(loglik, efficiency) {
  smoothed <- suppressWarnings(loo::loo(loglik, r_eff = rep(efficiency, ncol(loglik)), cores = 1L))
  lowest <- apply(loglik, 2L, min)
  # Where the likelihood barely depends on the draw, the weights have no tail to fit.
  level <- apply(loglik, 2L, max) - lowest < 1e-3
  cbind(
    loglik = colMeans(loglik), elpd_loo = smoothed$pointwise[, "elpd_loo"],
    lpml = lowest - log(colMeans(exp(rep(lowest, each = nrow(loglik)) - loglik))),
    waic = suppressWarnings(loo::waic(loglik))$pointwise[, "waic"],
    pareto_k = ifelse(level, 0, smoothed$diagnostics$pareto_k)
  )
}

warn_unreliable <- function(pareto_k, sample, draws) {
  # The threshold of Vehtari et al. (2024), which 'loo' uses: few draws can smooth only a light
  # tail.
  most <- min(1 - 1 / log10(draws), 0.7)
  doubtful <- sum(!pareto_k <= most)
  if (doubtful > 0L) {
    worst <- which.max(pareto_k)
    warn_fit(
      "'lpml' and 'elpd_loo' are unreliable, and probably too high: ", counted(doubtful, "row"),
      " of '", sample$name, "' sway", if (doubtful == 1L) "s", " the posterior too much. Row ",
      (sample$rows %||% seq_along(pareto_k))[worst], " has a Pareto k of ",
      sprintf("%.2f", pareto_k[worst]), ", where at most ", round(most, 2), " is wanted. Try ",
      if (pareto_k[worst] <= 0.7) "more draws." else "a heavier tail."
    )
  }
}
