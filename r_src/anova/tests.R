# P-values for equal locations. With a known skew every statistic here is free of the locations
# and of sigma, so simulating it once gives its exact null distribution.

oneway_tests <- function() {
  c("auto", "f", "asymptotic", "simulated", "permutation")
}

# benchmarks/anova_level.R measures the level on both sides of these limits.
is_large_oneway <- function(sizes, skew) {
  sum(sizes) >= 150 & mean(sizes) >= 30 & (abs(skew) <= 1 | min(sizes) >= 15 * abs(skew))
}

# The test for each fitted `skew`.
choose_oneway_test <- function(test, model, skew) {
  chosen <- if (test != "auto") {
    test
  } else if (model$method == "ls" || abs(model$skew %||% Inf) <= 1) {
    "f"
  } else {
    ifelse(is_large_oneway(model$sizes, skew), "asymptotic", "simulated")
  }
  rep_len(chosen, length(skew))
}

# `replicates` and `seed` are kept, so that contrasts meet the same draws as the F test.
oneway_sampling <- function(model, replicates, seed) {
  affordable <- 1000 * floor((if (is.null(model$skew)) 100 else 1000) / sum(model$sizes))
  list(
    replicates = check_count(replicates %||% (min(max(affordable, 1000), 1e4) - 1), "replicates"),
    seed = check_count(seed %||% draw_seed(), "seed", least = 0)
  )
}

skew_normal_rows <- function(count, width, skew) {
  matrix(skew_normal_random(count * width, skew), count)
}

# `measure(y, model)` on data with equal locations and sigma = 1. An estimated skew is estimated
# again in each data set, whose errors are normal: the statistics run highest there, whereas
# drawing at the estimate would reject too often whenever the estimate overshoots.
simulate_oneway <- function(model, sampling, measure = fit_oneway) {
  total <- sum(model$sizes)
  with_seed(sampling$seed, in_row_blocks(sampling$replicates, total, function(rows) {
    measure(skew_normal_rows(length(rows), total, model$skew %||% 0), model)
  }, "Simulating the null"))
}

# The statistic on shuffles of one data set.
permute_oneway <- function(y, model, sampling, measure = fit_oneway) {
  sorted <- sort(y)
  with_seed(sampling$seed, in_row_blocks(sampling$replicates, length(y), function(rows) {
    shuffled <- t(vapply(rows, function(row) sample(sorted), sorted))
    # Tied values can fall so that no group varies, which is as extreme as data can be.
    varied <- !standardise_groups(shuffled, model$sizes)$flat
    statistic <- rep(Inf, length(rows))
    if (any(varied)) statistic[varied] <- measure(shuffled[varied, , drop = FALSE], model)$statistic
    list(statistic = statistic)
  }, "Permuting"))$statistic
}

# The observed value counts as a draw, so the level holds for any number of draws. The slack
# counts a draw that equals it but for rounding.
simulated_pvalue <- function(observed, draws) {
  below <- findInterval(observed * (1 - 1e-6), sort(draws), left.open = TRUE)
  (length(draws) + 1 - below) / (length(draws) + 1)
}

# The paper's F divides by the errors' variance, but ml and ira estimate a location more precisely
# than a mean does. In large samples F is a true F ratio times this.
f_shrinkage <- function(method, skew) {
  if (!method %in% c("ml", "ira")) {
    return(1)
  }
  vapply(skew, function(one) oneway_variances(method, one)$own, 0) / skew_normal_variance(skew)
}

# The p-value and test of each row of `y`, and the null fits if any were simulated.
oneway_pvalues <- function(y, fit, model, test, sampling) {
  df <- oneway_df(model$sizes)
  test <- choose_oneway_test(test, model, fit$skew)
  ratio <- fit$statistic
  large <- which(test == "asymptotic")
  ratio[large] <- ratio[large] / f_shrinkage(model$method, model$skew %||% fit$skew[large])
  pvalue <- pf(ratio, df[1L], df[2L], lower.tail = FALSE)
  simulated <- which(test == "simulated")
  null <- if (length(simulated)) simulate_oneway(model, sampling)
  pvalue[simulated] <- simulated_pvalue(ratio[simulated], null$statistic)
  for (row in which(test == "permutation")) {
    pvalue[row] <- simulated_pvalue(ratio[row], permute_oneway(y[row, ], model, sampling))
  }
  list(pvalue = pvalue, test = test, null = null)
}

# Twice the gain in the (penalised) log-likelihood from giving each group its own location.
oneway_lr <- function(y, model) {
  height <- function(sizes) {
    fit <- fit_oneway(y, oneway_model(sizes, model$skew, "ml", model$penalty))
    fit$loglik - (model$penalty && is.null(model$skew)) * slant_penalty(fit$skew)$value
  }
  list(statistic = pmax(2 * (height(model$sizes) - height(ncol(y))), 0))
}

# Under normal errors the ratio is a function of F. That reference has the chi-squared limit, and
# unlike the chi-squared it holds its level in small groups.
oneway_lr_pvalue <- function(statistic, y, model, test, sampling) {
  df <- oneway_df(model$sizes)
  switch(test,
    simulated = simulated_pvalue(statistic, simulate_oneway(model, sampling, oneway_lr)$statistic),
    permutation = simulated_pvalue(statistic, permute_oneway(y, model, sampling, oneway_lr)),
    pf(expm1(statistic / sum(model$sizes)) * df[2L] / df[1L], df[1L], df[2L], lower.tail = FALSE)
  )
}

#' Likelihood-ratio test of equal locations
#'
#' Both models are fitted by maximum likelihood, whatever the method of `fit`. An estimated skew is
#' estimated under each, with the penalty if `fit` used it.
#'
#' @param fit A result of [skew_anova()].
#' @return A list of `statistic`, `df`, `pvalue` and `test`, which says where the p-value is from.
#' @examples
#' anova_lr_test(skew_anova(etch_rate ~ power, load_dataset("etch_rate"), skew = 1))
#' @export
anova_lr_test <- function(fit) {
  model <- utils::modifyList(anova_model(fit), list(method = "ml"))
  y <- anova_row(fit)
  statistic <- oneway_lr(y, model)$statistic
  test <- if (is_sampled(fit$test)) fit$test else choose_oneway_test("auto", model, fit$skew)
  list(
    statistic = statistic, df = fit$df[1L],
    pvalue = oneway_lr_pvalue(statistic, y, model, test, fit$sampling), test = test
  )
}

is_sampled <- function(test) {
  test %in% c("simulated", "permutation")
}
