# How often the intervals of average() hold the true B1 and B10. The table is in docs/average.md.
#
#   Rscript benchmarks/average_coverage.R [samples for each law and design] [file for the samples]
#
# Every sample has its own seed, and those already in the file are not drawn again.

source("r_src/load.R")
arguments <- commandArgs(TRUE)
replicates <- as.integer(c(arguments, 150L)[1L])
store <- c(arguments[-1L], tempfile())[1L]

# The last two are outside the averaged set. slap_bs, csnbs and snbs have skewed kernels.
laws <- list(
  distribution("weibull", shape = 2, scale = 1), distribution("lognormal", eta = 1, phi = 0.36),
  distribution("bs", alpha = 0.5, beta = 1), distribution("gamma", shape = 3, scale = 1),
  distribution("log_logistic", eta = 1, phi = 1 / 16),
  distribution("slap_bs", alpha = 0.25, beta = 1, lambda = -0.4),
  distribution("csnbs", alpha = 0.5, beta = 1, gamma = 0.5),
  distribution("snbs", alpha = 0.7, beta = 1, lambda = -3),
  distribution("log_t", eta = 1, phi = 0.2, zeta = 5)
)
names(laws) <- vapply(laws, `[[`, "", "family")
designs <- data.frame(
  layout = rep(
    c("complete", "50% censored", "90% censored", "inspected", "two stresses"), c(4, 2, 2, 1, 1)
  ),
  n = c(10, 20, 50, 200, 20, 100, 80, 200, 40, 30)
)
shares <- c(0.01, 0.1)

# The arguments of average(). Tests stop at a fixed time, and inspections are at fixed times. In the
# regression, life halves with each unit of stress, and the lives are wanted at stress 0.
observe <- function(law, layout, n) {
  t <- law$rvs(n)
  stopped <- function(share) list(x = pmin(t, law$ppf(share)), event = t <= law$ppf(share))
  visits <- c(0, law$ppf(0.9) * 1:6 / 6, Inf)
  cell <- findInterval(t, visits)
  stress <- rep(1:2, length.out = n)
  switch(layout,
    complete = list(x = t), "50% censored" = stopped(0.5), "90% censored" = stopped(0.1),
    inspected = list(x = visits[cell], upper = visits[cell + 1L]),
    "two stresses" = list(x = "t ~ stress", data = data.frame(t = t / 2^stress, stress = stress))
  )
}

# A sample that average() refuses counts as a miss.
interval <- function(data, families = NULL) {
  tryCatch(
    quantile(
      suppressWarnings(do.call(average, c(data, list(families = families)))), shares,
      newdata = if (!is.null(data$data)) data.frame(stress = 0)
    ),
    pybsr_data_error = function(error) data.frame(lower = NaN, upper = NaN)
  )
}

one_sample <- function(replicate, design, law) {
  set.seed(1e4 * replicate + 100 * design + law, "Mersenne-Twister", "Inversion", "Rejection")
  data <- observe(laws[[law]], designs$layout[design], designs$n[design])
  averaged <- interval(data)
  known <- interval(data, names(laws)[law])
  truth <- laws[[law]]$ppf(shares)
  data.frame(
    replicate, design, law,
    share = shares, covered = (averaged$lower <= truth & truth <= averaged$upper) %in% TRUE,
    high = (averaged$lower > truth) %in% TRUE,
    width = log(averaged$upper / averaged$lower) / log(known$upper / known$lower)
  )
}

done <- if (file.exists(store)) read.csv(store)
for (replicate in setdiff(seq_len(replicates), done$replicate)) {
  cells <- expand.grid(design = seq_len(nrow(designs)), law = seq_along(laws))
  done <- do.call(rbind, c(list(done), Map(one_sample, replicate, cells$design, cells$law)))
  write.csv(done, store, row.names = FALSE)
}

table <- do.call(rbind, lapply(split(done, done[c("share", "design")]), function(rows) {
  by_law <- tapply(rows$covered, names(laws)[rows$law], mean)
  data.frame(
    designs[rows$design[1L], ],
    life = paste0("B", 100 * rows$share[1L]), covered = 100 * mean(rows$covered),
    too_high = 100 * mean(rows$high), worst = 100 * min(by_law), law = names(which.min(by_law)),
    width = median(rows$width, na.rm = TRUE), refused = sum(is.na(rows$width))
  )
}))
print(table, digits = 3, row.names = FALSE)
cat("\nCoverage by law, over all designs:\n")
print(round(100 * tapply(done$covered, list(done$share, names(laws)[done$law]), mean), 1))
met <- with(table, all(covered >= 93, too_high <= 5, worst >= 85, width <= 1.7))
quit(status = if (met) 0L else 1L)
