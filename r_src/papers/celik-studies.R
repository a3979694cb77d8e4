# The simulations of Celik, Senoglu and Arslan (2015). All have three groups of n, with equal
# locations 0 and sigma = 1 unless a shift is added.

# Models 1 and 2 stretch one error in each group. Models 3 and 4 take each error from a less
# skewed law with probability 0.1.
celik_errors <- function(scenario, count) {
  n <- scenario$n
  model <- scenario$model %||% 0L
  errors <- skew_normal_rows(count, 3 * n, scenario$lambda)
  if (model %in% 1:2) {
    errors[, 1:3 * n] <- errors[, 1:3 * n] * c(2, 4)[model]
  } else if (model %in% 3:4) {
    stray <- which(runif(length(errors)) < 0.1)
    errors[stray] <- skew_normal_random(length(stray), c(0.4, 0)[model - 2L])
  }
  errors
}

celik_fit <- function(y, scenario, method) {
  fit_oneway(y, oneway_model(rep(scenario$n, 3L), scenario$lambda, method))
}

# The paper runs 100,000 / n replicates, so a run's count is that for n = 5.
celik_by_size <- function(run, scenarios, compute) {
  do.call(rbind, lapply(c(5, 10, 15, 20), function(n) {
    run$replicates <- max(2, floor(run$replicates * 5 / n))
    compute(run, c(scenarios, n = n))
  }))
}

celik_study <- function(run, scenarios, ...) {
  generator <- by_block(celik_errors)
  run_paper_study(run, scenarios, generator, ..., block_size = 1000, part = scenarios$n)
}

celik_rows <- function(table, columns) {
  do.call(paste, lapply(columns, function(column) paste0(column, "=", table[[column]])))
}

# For the first group's location and for sigma: each method's estimate, its squared error, and
# that less the squared error of LS. The unprinted columns follow.
celik_estimates <- function(y, scenario) {
  fits <- lapply(celik_methods(), celik_fit, y = y, scenario = scenario)
  mu <- do.call(cbind, lapply(fits, function(fit) fit$location + fit$effects[, 1L]))
  sigma <- do.call(cbind, lapply(fits, `[[`, "sigma"))
  named <- function(values, ...) `colnames<-`(values, paste(..., colnames(values)))
  parts <- function(target, values, truth) {
    loss <- (values - truth)^2
    cbind(named(values, target, "Mean"), named(loss, target, "MSE"),
          named(loss - loss[, "LS"], target, "gap"))
  }
  corrected <- sigma[, "ML"] * sqrt(scenario$n / (scenario$n - 1))
  shift <- skew_normal_mean(scenario$lambda)
  cbind(
    parts("mu", mu, 0), parts("sigma", sigma, 1),
    "mu Mean LS, s for sigma" = mu[, "LS"] + shift * (sigma[, "LS"] - fits$LS$sd),
    "sigma Mean ML, N - a" = corrected, "sigma Mean square ML, N - a" = corrected^2,
    "sigma Mean square MML" = sigma[, "MML"]^2
  )
}

celik_estimate_cells <- function(run, scenarios) {
  celik_by_size(run, scenarios, function(run, scenarios) {
    table <- celik_study(run, scenarios, estimators = list(all = by_block(celik_estimates)))
    row <- paste(sub(" .*", "", table$target), celik_rows(table, c(names(scenarios)[1L], "n")))
    column <- sub("^\\S+ ", "", table$target)
    values <- function(from, as, measure = "mean") {
      at <- which(column %in% from)
      cells(row[at], as[match(column[at], from)], table[[measure]][at],
            table[[paste0(measure, "_mcse")]][at])
    }
    shown <- unique(column[!startsWith(column, "gap")])
    labels <- names(celik_methods())
    efficiencies <- lapply(labels[-1L], function(label) {
      pick <- function(name) values(name, paste("RE", label))
      celik_efficiency(pick(paste("MSE", label)), pick("MSE LS"), pick(paste("gap", label)))
    })
    do.call(rbind, c(
      list(values(shown, shown)), efficiencies,
      list(values(paste("Mean", labels), paste("Variance", labels), "variance"))
    ))
  })
}

# 100 times a ratio of mean squared errors. Both come from the same samples, and the error of
# their difference gives the covariance that the delta method needs.
celik_efficiency <- function(own, base, gap) {
  ratio <- own$ours / base$ours
  variance <- (1 - ratio) * (own$mcse^2 - ratio * base$mcse^2) + ratio * gap$mcse^2
  cells(own$row, own$column, 100 * ratio, 100 * sqrt(pmax(variance, 0)) / base$ours)
}

# The errors are divided by the assumed law's standard deviation, and the groups move by d, -2d, d.
celik_pvalues <- function(errors, scenario) {
  variance <- skew_normal_variance(scenario$lambda)
  shift <- rep(c(1, -2, 1) * scenario$d, each = scenario$n * nrow(errors))
  y <- errors / sqrt(variance) + shift
  fits <- lapply(celik_methods(), celik_fit, y = y, scenario = scenario)
  statistics <- cbind(
    "F LS" = fits$LS$statistic, "F ML" = fits$ML$raw_statistic, "F MML" = fits$MML$statistic,
    "F ML corrected" = fits$ML$statistic,
    "F LS, errors / variance" = celik_fit(errors / variance + shift, scenario, "ls")$statistic
  )
  pf(statistics, 2, 3 * scenario$n - 3, lower.tail = FALSE)
}

celik_test_cells <- function(run, scenarios, labels) {
  table <- celik_study(run, scenarios, tests = list(all = by_block(celik_pvalues)))
  table <- table[table$d > 0 | !grepl("variance", table$target, fixed = TRUE), ]
  cells(celik_rows(table, labels), table$target, table$rejection_rate, table$rejection_rate_mcse)
}
