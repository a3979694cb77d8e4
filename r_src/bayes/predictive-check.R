#' Posterior predictive checks
#'
#' Under each of many draws, the data are turned into normal quantile residuals and compared with
#' the residuals of a replicate sample. So the same statistics serve with covariates, late entry
#' and censoring; a censored unit's residual is drawn from its interval.
#'
#' @param posterior A result of [bayes()].
#' @param replicates The number of replicate samples, each from one posterior draw.
#' @param seed A whole number, or `NULL` to draw from R's own stream.
#' @return A data frame with each `statistic`, its mean for the `observed` and the `replicated`
#'   residuals, and `pvalue`: the share of replicates in which it is at least the observed. A value
#'   near 0 or 1 shows a feature of the data that the model misses.
#' @examples
#' post <- bayes(load_dataset("carbon_fibres")$stress, "bs", seed = 1)
#' bayes_check(post, replicates = 200, seed = 1)
#' @export
bayes_check <- function(posterior, replicates = 1000, seed = NULL) {
  check_posterior(posterior)
  family <- get_family(posterior$family)
  units <- unit_sample(posterior$sample)
  design <- design_rows(design_of(posterior), units$rows)
  both <- over_draws(posterior, replicates, seed, function(params) {
    tails <- drawn_probabilities(family, row_params(family, params, design), units)
    observed <- normal_score(tails$below, tails$above)
    c(residual_statistics(observed), residual_statistics(rnorm(length(observed))))
  })
  half <- seq_len(ncol(both) / 2)
  observed <- both[, half, drop = FALSE]
  replicated <- both[, -half, drop = FALSE]
  data.frame(
    statistic = colnames(observed), observed = colMeans(observed),
    replicated = colMeans(replicated), pvalue = colMeans(replicated >= observed), row.names = NULL
  )
}

residual_statistics <- function(residuals) {
  centred <- residuals - mean(residuals)
  variance <- mean(centred^2)
  n <- length(residuals)
  c(
    minimum = min(residuals), maximum = max(residuals), skewness = mean(centred^3) / variance^1.5,
    kurtosis = mean(centred^4) / variance^2,
    kolmogorov_smirnov = max(abs(pnorm(sort(residuals)) - (seq_len(n) - 0.5) / n)) + 0.5 / n
  )
}
