# The type I error of every test that skew_anova() reports, at the 5% level.
#
#   Rscript benchmarks/anova_level.R [known steep unbalanced estimated large estimated_large]
#
# Exits with an error if a test that test = "auto" would report leaves its band.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
pybsr <- source(file.path(dirname(script), "..", "r_src", "load.R"))$value
`%||%` <- pybsr$`%||%`

new_part <- function(designs, skews, replicates, estimated = FALSE,
                     methods = if (estimated) "ml" else c("ml", "ira", "mml", "ls")) {
  as.list(environment())
}

balanced <- lapply(c(5, 10, 15, 20), rep, times = 3)
parts <- list(
  known = new_part(balanced, c(-1, 0, 0.4, 0.7, 1), 20000),
  steep = new_part(balanced, c(3, 5), 20000),
  unbalanced = new_part(list(c(3, 8, 19), c(2, 5, 5, 30), rep(3, 10)), c(1, 3, 5), 20000),
  estimated = new_part(c(balanced[-3], list(c(3, 8, 19), rep(4, 8))), c(0, 1, 5), 5000, TRUE),
  large = new_part(list(rep(75, 3), rep(75, 6)), 5, 8000, methods = c("ml", "mml")),
  estimated_large = new_part(list(rep(50, 3)), c(0, 3), 4000, TRUE)
)

# The largest pairwise statistic of each data set, before any rescaling.
largest_ratio <- function(fit, factors) {
  pairs <- combn(ncol(fit$effects), 2L)
  Reduce(pmax, lapply(seq_len(ncol(pairs)), function(k) {
    pair <- pybsr$pair_differences(fit, pairs[1L, k], pairs[2L, k])
    abs(pair$estimate / pair$scale) / rep_len(factors, ncol(pairs))[k]
  }))
}

tukey_rejects <- function(fit, model, tested) {
  pairs <- combn(length(model$sizes), 2L)
  blank <- numeric(ncol(pairs))
  found <- if (is.null(tested$null)) {
    shrinkage <- if (tested$test[1L] == "f") 1 else pybsr$f_shrinkage(model$method, model$skew)
    pybsr$studentised_contrasts(blank, sqrt(shrinkage), pybsr$oneway_df(model$sizes), "tukey", 0.05)
  } else {
    pybsr$simulated_contrasts(blank, pairs, tested$null, "tukey", 0.05)
  }
  largest_ratio(fit, found$factor) > found$critical
}

# Which of the data sets `y` each test rejects. With an estimated skew the likelihood ratio
# triples the work, so it is measured on the smallest groups, where it is most in doubt.
rejections <- function(y, model) {
  sampling <- list(replicates = 9999, seed = 1)
  fit <- pybsr$fit_oneway_blocks(y, model)
  tested <- pybsr$oneway_pvalues(y, fit, model, "auto", sampling)
  test <- unique(sort(tested$test))
  df <- pybsr$oneway_df(model$sizes)
  critical <- qf(0.95, df[1L], df[2L])
  lr <- if (model$method == "ml" && (!is.null(model$skew) || max(model$sizes) <= 5)) {
    ratio <- pybsr$in_row_blocks(nrow(y), ncol(y), function(rows) {
      pybsr$oneway_lr(y[rows, , drop = FALSE], model)
    })$statistic
    pybsr$oneway_lr_pvalue(ratio, NULL, model, test, sampling) <= 0.05
  }
  data.frame(
    test = paste(test, collapse = "/"), reported = tested$pvalue <= 0.05,
    tukey = if (length(test) == 1L) tukey_rejects(fit, model, tested) else NA, lr = lr %||% NA,
    plain_f = fit$statistic > critical, raw_f = fit$raw_statistic > critical
  )
}

# Rejection rates in percent. An estimated skew has one null distribution for all of `skews`.
rates <- function(part, sizes, skews, seed) {
  y <- pybsr$with_seed(seed, do.call(rbind, lapply(skews, function(skew) {
    pybsr$skew_normal_rows(part$replicates, sum(sizes), skew)
  })))
  design <- if (all(sizes == sizes[1L])) paste(length(sizes), "x", sizes[1L]) else toString(sizes)
  do.call(rbind, lapply(part$methods, function(method) {
    found <- rejections(y, pybsr$oneway_model(sizes, if (!part$estimated) skews, method))
    counts <- rowsum(1 * found[-1L], rep(seq_along(skews), each = part$replicates))
    percent <- round(100 * counts / part$replicates, 2)
    data.frame(design, skew = skews, method, test = found$test[1L], percent)
  }))
}

# Prints a part's table, and counts the levels outside their band.
run_part <- function(name) {
  part <- parts[[name]]
  table <- NULL
  for (sizes in part$designs) {
    for (skews in if (part$estimated) list(part$skews) else part$skews) {
      seed <- 1000 * match(name, names(parts)) + NROW(table)
      table <- rbind(table, rates(part, sizes, skews, seed))
    }
  }
  cat("\n", name, ": ", part$replicates, " data sets for each row\n", sep = "")
  print(table, row.names = FALSE)
  # An estimated skew is calibrated at normal errors, so a steep one may reject less often.
  lowest <- ifelse(part$estimated & abs(table$skew) > 1, 0, 4)
  levels <- as.matrix(table[c("reported", "tukey", "lr")])
  sum(levels < lowest | levels > 6, na.rm = TRUE)
}

wanted <- commandArgs(trailingOnly = TRUE)
outside <- sum(vapply(if (length(wanted)) wanted else names(parts), run_part, 0))
if (outside > 0) stop(outside, " reported levels are outside their band.", call. = FALSE)
