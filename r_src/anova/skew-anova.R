#' One-way analysis of variance with skew-normal errors
#'
#' Fits `y = mu + effect + sigma * e`, where `e` is skew-normal (Celik, Senoglu and Arslan, 2015).
#' `mu` is a location and not a mean, except under `method = "ls"`, which gives the grand mean.
#'
#' @param formula `response ~ factor`, or the two columns' names, which are never read as code.
#'   A numeric factor is taken as groups.
#' @param data A data frame. Rows with a missing value are dropped with a warning.
#' @param skew The errors' slant, lambda. `NULL` estimates it from the profile likelihood.
#' @param method `"ml"` (maximum likelihood), `"ira"` (the paper's reweighting), `"mml"` (modified
#'   maximum likelihood) or `"ls"` (least squares).
#' @param penalty Whether an estimated skew is held finite by the penalty of Azzalini and
#'   Arellano-Valle (2013).
#' @param test Where the p-value comes from: `"f"`, `"asymptotic"` (F rescaled for large groups),
#'   `"simulated"` or `"permutation"`. `"auto"` takes the first of these that holds its level.
#' @param replicates The number of simulated or permuted data sets. By default 9999, falling to 999
#'   as the work grows.
#' @param seed A whole number, or `NULL` to draw one.
#' @return A `pybsr_anova`: a list with `mu`, `effects`, `sigma`, `skew`, `se`, `groups` (a data
#'   frame of effects, locations and means with standard errors), `table`, `statistic`,
#'   `raw_statistic` (the paper's uncorrected F), `pvalue`, `test`, `loglik`, `status` and
#'   `message`. Any status but `"converged"` also gives a warning.
#' @details
#' The errors have density \eqn{2 \phi(e) \Phi(\lambda e)}, so a group's mean exceeds its location
#' by
#' \deqn{\sigma \sqrt{2 / \pi} \lambda / \sqrt{1 + \lambda^2}.}
#' The effects sum to zero when weighted by group size. At \eqn{\lambda = 0} every method gives the
#' table of [aov()].
#' @references
#' Celik, N., Senoglu, B. and Arslan, O. (2015). Estimation and testing in one-way ANOVA when the
#' errors are skew-normal.
#'
#' Azzalini, A. and Arellano-Valle, R. B. (2013). Maximum penalized likelihood estimation for
#' skew-normal and skew-t distributions. *Journal of Statistical Planning and Inference* 143,
#' 419-433. \doi{10.1016/j.jspi.2012.06.022}
#' @seealso [anova_contrasts()], [anova.pybsr_anova()], [skew_profile()], [anova_power()]
#' @examples
#' summary(skew_anova(etch_rate ~ power, load_dataset("etch_rate"), skew = 1))
#' @export
skew_anova <- function(formula, data = NULL, skew = NULL, method = "ml", penalty = TRUE,
                       test = "auto", replicates = NULL, seed = 1) {
  check_choice(test, oneway_tests(), "test")
  sample <- read_oneway(formula, data)
  model <- checked_oneway_model(sample$sizes, skew, method, penalty)
  sampling <- oneway_sampling(model, replicates, seed)
  y <- rbind(sample$y[order(sample$group)])
  fit <- fit_oneway(y, model)
  tested <- oneway_pvalues(y, fit, model, test, sampling)
  verdict <- oneway_verdicts(fit, model)
  errors <- oneway_errors(y, fit, model, tested, sampling)
  if (verdict$status != "converged") {
    errors <- lapply(errors, `*`, NA_real_)
    warn_fit("The ANOVA has status '", verdict$status, "'. ", verdict$message)
  }
  values <- lapply(oneway_quantities(fit, method), drop)
  levels <- levels(sample$group)
  result <- list(
    mu = values$mu, effects = setNames(values$effects, levels), sigma = fit$sigma, skew = fit$skew,
    se = c(mu = errors$mu, sigma = errors$sigma, skew = errors$skew),
    groups = data.frame(
      level = levels, n = model$sizes, effect = values$effects, effect_se = errors$effects,
      location = values$locations, location_se = errors$locations, mean = values$means,
      mean_se = errors$means
    ),
    table = oneway_table(fit, model, tested$pvalue, sample$names[2L]), df = oneway_df(model$sizes),
    statistic = fit$statistic, raw_statistic = fit$raw_statistic, pvalue = tested$pvalue,
    test = tested$test, sampling = sampling, method = method, skew_estimated = is.null(skew),
    skew_pvalue = skew_pvalue(fit, model, tested$null), penalty = penalty, loglik = fit$loglik,
    nobs = ncol(y), response_name = sample$names[1L], group_name = sample$names[2L],
    data = data.frame(response = sample$y, group = as.integer(sample$group), row = sample$rows)
  )
  result <- structure(c(result, verdict), class = "pybsr_anova")
  with_origin(result, "skew_anova", match.call(), formula, data)
}

oneway_table <- function(fit, model, pvalue, name) {
  df <- oneway_df(model$sizes)
  squares <- fit$error_sd^2 * c(fit$statistic, 1)
  data.frame(
    source = c(name, "Residuals"), Df = df, `Sum Sq` = df * squares, `Mean Sq` = squares,
    `F value` = c(fit$statistic, NA), `Pr(>F)` = c(pvalue, NA), check.names = FALSE
  )
}

# How often normal errors give an estimate as far from zero. Many small groups often do.
skew_pvalue <- function(fit, model, null) {
  if (is.null(model$skew) && !is.null(null)) {
    simulated_pvalue(abs(fit$skew), abs(null$skew))
  } else {
    NA_real_
  }
}

anova_model <- function(fit) {
  if (!inherits(fit, "pybsr_anova")) {
    stop_argument("'fit' must be a result of skew_anova().")
  }
  oneway_model(fit$groups$n, if (!fit$skew_estimated) fit$skew, fit$method, fit$penalty)
}

# The fit's data, laid out for `fit_oneway`.
anova_row <- function(fit) {
  rbind(fit$data$response[order(fit$data$group)])
}
