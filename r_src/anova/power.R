#' Power and sample size of a skew-normal ANOVA
#'
#' The power of the test that [skew_anova()] reports when it is given the true skew. It comes from
#' the noncentral F distribution at zero skew and for large groups, and is otherwise simulated.
#'
#' @param effects Each group's location or mean; only their differences matter.
#' @param n The size of every group, or of each.
#' @param sigma The errors' scale. Their standard deviation is
#'   `sigma * sqrt(1 - 2 / pi * skew^2 / (1 + skew^2))`.
#' @param skew The errors' slant, lambda.
#' @param significance The test's level.
#' @param replicates The number of simulated data sets.
#' @inheritParams skew_anova
#' @return `anova_power()` gives the chance of rejecting equal locations. `anova_sample_size()`
#'   gives the smallest size for every group that reaches `power`.
#' @examples
#' anova_power(c(0, 0, 1), n = 10, skew = 1, replicates = 500)
#' anova_sample_size(c(0, 0, 1), power = 0.9)
#' @export
anova_power <- function(effects, n, sigma = 1, skew = 0, method = "ml", significance = 0.05,
                        replicates = 10000, seed = 1) {
  plan <- oneway_plan(effects, sigma, skew, method, significance, replicates, seed)
  if (!length(n) %in% c(1L, length(effects))) {
    stop_argument("'n' must be one size, or one for each of the ", length(effects), " groups.")
  }
  sizes <- rep_len(vapply(n, check_count, 0, "n"), length(effects))
  if (all(sizes == 1)) {
    stop_argument("'n' must be at least 2 in some group, to leave residual degrees of freedom.")
  }
  planned_power(plan, sizes)
}

#' @rdname anova_power
#' @param power The power to reach.
#' @export
anova_sample_size <- function(effects, power = 0.8, sigma = 1, skew = 0, method = "ml",
                              significance = 0.05, replicates = 10000, seed = 1) {
  plan <- oneway_plan(effects, sigma, skew, method, significance, replicates, seed)
  check_probabilities(power, "power", single = TRUE)
  reaches <- function(f) function(n) f(plan, rep(n, length(effects))) >= power
  if (all(plan$shifts == 0) || !reaches(noncentral_power)(1e9)) {
    stop_argument("'effects' are equal, or so nearly that no sample size reaches that power.")
  }
  smallest_size(reaches(planned_power), smallest_size(reaches(noncentral_power), 2))
}

oneway_plan <- function(effects, sigma, skew, method, significance, replicates, seed) {
  if (!is.numeric(effects) || length(effects) < 2L || !all(is.finite(effects))) {
    stop_argument("'effects' must be finite numbers, one for each of 2 or more groups.")
  }
  if (!is.numeric(sigma) || length(sigma) != 1L || !isTRUE(sigma > 0 && sigma < Inf)) {
    stop_argument("'sigma' must be one positive number.")
  }
  check_probabilities(significance, "significance", single = TRUE)
  model <- checked_oneway_model(NULL, check_skews(skew, "skew", single = TRUE), method)
  list(
    shifts = unname(effects - effects[1L]) / sigma, model = model, significance = significance,
    sampling = oneway_sampling(model, check_count(replicates, "replicates"), seed)
  )
}

noncentral_power <- function(plan, sizes) {
  df <- oneway_df(sizes)
  between <- sum(sizes * (plan$shifts - weighted.mean(plan$shifts, sizes))^2)
  # pf() cannot sum its series for a huge noncentrality, where the power is 1 anyway.
  shift <- min(between / oneway_variances(plan$model$method, plan$model$skew)$own, 1e6)
  critical <- qf(plan$significance, df[1L], df[2L], lower.tail = FALSE)
  1 - pf(critical, df[1L], df[2L], shift)
}

planned_power <- function(plan, sizes) {
  model <- utils::modifyList(plan$model, list(sizes = sizes))
  if (model$skew == 0 || is_large_oneway(sizes, model$skew * (model$method != "ls"))) {
    return(noncentral_power(plan, sizes))
  }
  # The estimates move with the locations, so one set of null fits serves the alternative too.
  null <- simulate_oneway(model, plan$sampling)
  df <- oneway_df(sizes)
  critical <- if (choose_oneway_test("auto", model, model$skew) == "f") {
    qf(plan$significance, df[1L], df[2L], lower.tail = FALSE)
  } else {
    simulated_critical(null$statistic, plan$significance)
  }
  if (critical == Inf) {
    stop_argument("'replicates' must be at least 1 / significance, or the test can never reject.")
  }
  located <- null$effects + rep(plan$shifts, each = nrow(null$effects))
  mean(between_mean_square(located, null$weights) / null$error_sd^2 > critical)
}

# The smallest n >= 2 that is `enough`, by doubling steps from `guess` and then halving.
smallest_size <- function(enough, guess) {
  low <- 1
  high <- Inf
  step <- 1
  while (high - low > 1) {
    if (enough(guess)) high <- guess else low <- guess
    guess <- if (high == Inf) low + step else max(high - step, (low + high) %/% 2)
    step <- 2 * step
  }
  high
}
