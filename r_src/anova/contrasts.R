#' Compare every pair of groups
#'
#' The groups share sigma and the skew, so a difference of locations is also a difference of means.
#' If the p-value of `fit` was simulated, so are these p-values and intervals.
#'
#' @param fit A result of [skew_anova()].
#' @param adjust How to allow for the number of pairs: `"tukey"` (by the largest statistic),
#'   `"holm"`, `"bonferroni"` or `"none"`. Holm's method takes Bonferroni's intervals.
#' @param level The confidence level: of all the intervals together, unless `adjust` is `"none"`.
#' @return A data frame with a row for each pair. `estimate` is `second` minus `first`.
#' @examples
#' anova_contrasts(skew_anova(etch_rate ~ power, load_dataset("etch_rate"), skew = 1))
#' @export
anova_contrasts <- function(fit, adjust = "tukey", level = 0.95) {
  model <- anova_model(fit)
  check_choice(adjust, c("tukey", "holm", "bonferroni", "none"), "adjust")
  check_probabilities(level, "level", single = TRUE)
  pairs <- utils::combn(length(model$sizes), 2L)
  at_skew <- oneway_model(model$sizes, fit$skew, fit$method)
  observed <- pair_differences(fit_oneway(anova_row(fit), at_skew), pairs[1L, ], pairs[2L, ])
  ratio <- abs(observed$estimate / observed$scale)
  risk <- (1 - level) / if (adjust %in% c("holm", "bonferroni")) ncol(pairs) else 1
  found <- if (is_sampled(fit$test)) {
    simulated_contrasts(ratio, pairs, simulate_oneway(model, fit$sampling), adjust, risk)
  } else {
    shrinkage <- if (fit$test == "asymptotic") f_shrinkage(fit$method, fit$skew) else 1
    studentised_contrasts(ratio, sqrt(shrinkage), fit$df, adjust, risk)
  }
  se <- observed$scale * found$factor
  data.frame(
    first = fit$groups$level[pairs[1L, ]], second = fit$groups$level[pairs[2L, ]],
    estimate = observed$estimate, se = se, statistic = observed$estimate / se,
    lower = observed$estimate - found$critical * se,
    upper = observed$estimate + found$critical * se,
    pvalue = if (adjust == "tukey") found$pvalue else p.adjust(found$pvalue, adjust)
  )
}

# `scale` is the standard error that F implies, so with two groups both give one p-value.
pair_differences <- function(fit, first, second) {
  list(
    estimate = fit$effects[, second] - fit$effects[, first],
    scale = fit$error_sd * sqrt(1 / fit$weights[, first] + 1 / fit$weights[, second])
  )
}

studentised_contrasts <- function(ratio, factor, df, adjust, risk) {
  t <- ratio / factor
  pvalue <- 2 * pt(-t, df[2L])
  if (adjust != "tukey" || length(t) == 1L) {
    return(list(factor = factor, pvalue = pvalue, critical = -qt(risk / 2, df[2L])))
  }
  # ptukey() needs 2 degrees of freedom, and its far tail is rounding error. The true value lies
  # between the unadjusted one and Bonferroni's.
  bound <- p.adjust(pvalue, "bonferroni")
  if (df[2L] < 2) {
    return(list(factor = factor, pvalue = bound, critical = -qt(risk / 2 / length(t), df[2L])))
  }
  range <- ptukey(sqrt(2) * t, df[1L] + 1, df[2L], lower.tail = FALSE)
  list(
    factor = factor, pvalue = ifelse(bound < 1e-8, bound, pmin(pmax(range, pvalue), bound)),
    critical = range_quantile(risk, df[1L] + 1, df[2L]) / sqrt(2)
  )
}

# qtukey() fails to converge for many groups at a low level.
range_quantile <- function(risk, groups, df) {
  excess <- function(x) ptukey(exp(x), groups, df, lower.tail = FALSE) - risk
  exp(uniroot(excess, c(0, 2), extendInt = "downX", tol = 1e-10)$root)
}

simulated_contrasts <- function(ratio, pairs, null, adjust, risk) {
  factor <- pvalue <- critical <- numeric(length(ratio))
  largest <- 0
  for (k in seq_along(ratio)) {
    drawn <- pair_differences(null, pairs[1L, k], pairs[2L, k])
    factor[k] <- sqrt(mean(drawn$estimate^2) / mean(drawn$scale^2))
    t <- abs(drawn$estimate / drawn$scale) / factor[k]
    if (adjust == "tukey") {
      largest <- pmax(t, largest)
    } else {
      pvalue[k] <- simulated_pvalue(ratio[k] / factor[k], t)
      critical[k] <- simulated_critical(t, risk)
    }
  }
  if (adjust == "tukey") {
    pvalue <- simulated_pvalue(ratio / factor, largest)
    critical <- simulated_critical(largest, risk)
  }
  list(factor = factor, pvalue = pvalue, critical = critical)
}

# The value beyond which `simulated_pvalue` is at most `risk`; infinite with too few draws.
simulated_critical <- function(draws, risk) {
  c(Inf, sort(draws, decreasing = TRUE))[floor(risk * (length(draws) + 1) + 1e-9) + 1]
}
