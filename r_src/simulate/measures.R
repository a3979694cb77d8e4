# A study's table. The Monte Carlo errors are those of Morris, White and Crowther (2019), except
# that the variance's does not assume normal estimates.

study_measures <- function() {
  c(
    "mean", "bias", "variance", "rmse", "relative_bias", "median", "iqr", "sd", "mean_se",
    "coverage", "rejection_rate"
  )
}

result_columns <- function() {
  c(
    "method", "target", "truth", "replicates", "used", "boundary", "no_maximum", "failed",
    "intervals", "replicate", "status", "message", outcome_matrices(), study_measures(),
    paste0(study_measures(), "_mcse")
  )
}

study_table <- function(study, outcomes, summary) {
  taken <- names(study$scenarios) %in% result_columns()
  parts <- list()
  for (row in seq_along(outcomes)) {
    scenario <- scenario_at(study, row)
    labels <- scenario
    names(labels)[taken] <- paste0("scenario_", names(scenario)[taken])
    for (name in names(study$methods)) {
      method <- study$methods[[name]]
      outcome <- outcomes[[row]][[name]]
      truths <- if (method$main == "estimate") true_values(study, method, scenario) else numeric()
      for (target in colnames(outcome[[method$main]]) %||% method$main) {
        values <- target_values(outcome, target)
        truth <- unname(truths[target])
        body <- if (summary) summarise_target(values, method$main, truth, study$level) else values
        part <- c(labels, list(method = name, target = target, truth = truth), body)
        parts[[length(parts) + 1L]] <- lapply(part, rep_len, length(body[[1L]]))
      }
    }
  }
  list2DF(lapply(setNames(nm = names(parts[[1L]])), function(column) {
    unlist(lapply(parts, `[[`, column), use.names = FALSE)
  }))
}

target_values <- function(outcome, target) {
  count <- length(outcome$status)
  columns <- lapply(setNames(nm = outcome_matrices()), function(field) {
    values <- outcome[[field]]
    if (target %in% colnames(values)) values[, target] else rep(NA_real_, count)
  })
  c(list(replicate = seq_len(count)), columns, outcome[c("status", "message")])
}

summarise_target <- function(values, main, truth, level) {
  used <- is_usable(values$status) & is.finite(values[[main]])
  x <- values$estimate[used & main == "estimate"]
  covered <- covers(lapply(values, `[`, used), truth, level)
  counts <- list(
    replicates = length(used), used = sum(used), boundary = sum(used & values$status == "boundary"),
    no_maximum = sum(values$status == "no_maximum"),
    failed = sum(!used & values$status != "no_maximum"), intervals = length(covered)
  )
  average <- mean_with_error(x)
  variance <- mean_with_error((x - mean(x))^2 * length(x) / (length(x) - 1))
  measures <- list(
    mean = average, bias = mean_with_error(x - truth), variance = variance,
    rmse = root_with_error(mean_with_error((x - truth)^2)),
    relative_bias = mean_with_error((x - truth) / truth),
    median = quantiles_with_error(x, 0.5, 1),
    iqr = quantiles_with_error(x, c(0.25, 0.75), c(-1, 1)),
    sd = root_with_error(variance), mean_se = mean_with_error(values$se[used]),
    coverage = mean_with_error(covered),
    # The slack keeps a simulated p-value of exactly 0.05 from missing 1 - 0.95 by rounding.
    rejection_rate = mean_with_error(values$pvalue[used] <= 1 - level + 1e-12)
  )
  labels <- rbind(names(measures), paste0(names(measures), "_mcse"))
  c(counts, setNames(as.list(unlist(measures)), labels))
}

# Whether each interval holds the truth. A standard error alone gives the plain Wald interval.
covers <- function(values, truth, level) {
  reach <- qnorm((1 + level) / 2) * values$se
  bounded <- !is.na(values$lower) & !is.na(values$upper)
  lower <- ifelse(bounded, values$lower, values$estimate - reach)
  upper <- ifelse(bounded, values$upper, values$estimate + reach)
  (lower <= truth & truth <= upper)[!is.na(lower) & !is.na(upper)]
}

# c(value, Monte Carlo standard error), as for the others below.
mean_with_error <- function(x) {
  x <- x[is.finite(x)]
  if (length(x)) c(mean(x), sd(x) / sqrt(length(x))) else c(NA_real_, NA_real_)
}

root_with_error <- function(square) {
  root <- sqrt(square[1L])
  c(root, if (isTRUE(root == 0)) 0 else square[2L] / (2 * root))
}

# A weighted sum of quantiles. Their errors come from the spacing of the order statistics.
quantiles_with_error <- function(x, p, weights) {
  if (length(x) < 2L) {
    return(c(NA_real_, NA_real_))
  }
  at <- function(p) quantile(x, p, names = FALSE)
  step <- 1.96 * sqrt(p * (1 - p) / length(x))
  below <- pmax(p - step, 0)
  above <- pmin(p + step, 1)
  slope <- weights * (at(above) - at(below)) / (above - below)
  covariance <- (outer(p, p, pmin) - outer(p, p)) / length(x)
  c(sum(weights * at(p)), sqrt(sum(outer(slope, slope) * covariance)))
}
