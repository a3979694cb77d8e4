stress <- load_dataset("carbon_fibres")$stress
etch <- load_dataset("etch_rate")

# The text on the page, after checking that the plot left the layout alone.
drawn <- function(...) {
  path <- tempfile()
  on.exit(unlink(path))
  pdf(path, compress = FALSE, useKerning = FALSE)
  layout <- c("mfrow", "mar", "cex")
  before <- par(layout)
  tryCatch(
    {
      expect_invisible(plot(...))
      expect_equal(par(layout), before)
    },
    finally = dev.off()
  )
  lines <- grep(") Tj$", readLines(path, warn = FALSE), value = TRUE, useBytes = TRUE)
  gsub("\\", "", sub("^[^(]*\\((.*)\\) Tj$", "\\1", lines), fixed = TRUE)
}

expect_shows <- function(text, ...) {
  expect_identical(setdiff(text, drawn(...)), character())
}

test_that("each plot of a fit is labelled, in any unit", {
  labels <- c(
    density = "Density", cdf = "Probability of failure", probability = "Per cent failed",
    hazard = "Hazard", qq = "Quantile residual", profile = "zeta", upsilon = "Upsilon"
  )
  for (unit in c(1e-9, 1e9)) {
    result <- fit(unit * stress, "log_t")
    for (kind in names(labels)) {
      expect_shows(c(labels[[kind]], "Title"), result, kind, main = "Title", replicates = 19)
    }
  }
})

test_that("each kind of link plots censored, weighted and late data", {
  for (family in c("bs", "weibull", "gamma", "gamma_normal")) {
    result <- suppressWarnings(fit(
      pmin(stress, 3.5), family,
      event = stress < 3.5, entry = rep(c(0.2, 0.3), 33), weights = rep(1:2, 33)
    ))
    expect_shows("Probability of failure", result)
    expect_shows("Per cent failed", result, "probability")
    expect_shows("Probability of survival", result, "survival")
    expect_shows("Hazard", result, "hazard")
    expect_shows("Density", result, "density")
  }
})

test_that("the histogram is hist()'s, and counts weights", {
  bars <- weighted_histogram(fit(stress, weights = rep(1:2, 33))$sample, zeros = FALSE)
  expect_equal(bars$density, hist(rep(stress, rep(1:2, 33)), bars$breaks, plot = FALSE)$density)
})

test_that("other fits get a legend, and a regression its own kinds", {
  expect_shows(c("bs", "mine"), fit(stress), others = list(mine = fit(stress, "slap_bs")))
  regression <- fit(etch_rate ~ log(power), data = etch)
  expect_shows(c("log(power)", "etch_rate", "90%"), regression, "life_stress")
  expect_shows("Per cent failed", regression)
  expect_shows("Fitted median", fit(etch_rate ~ factor(power), data = etch), "life_stress")
  expect_error(plot(regression, "density"), "life", class = "pybsr_argument_error")
})

test_that("the other results plot", {
  expect_shows(c("bs", "weibull"), compare(stress, c("bs", "weibull")))
  expect_shows("Hazard", distribution("bs", alpha = 0.5, beta = 1), "hazard")
  posterior <- bayes(stress, "bs", seed = 1)
  for (kind in c("overview", "trace", "posterior", "pairs")) {
    expect_shows(c("alpha", "beta"), posterior, kind)
  }
  expect_shows(c("Density", "stress"), bayes(stress, "bs", seed = 1, name = "stress"), "density")
  expect_shows(c("observed", "predicted"), posterior, "predictive")
  expect_shows("Quantile residual", posterior, "qq")
  groups <- skew_anova(etch_rate ~ power, etch, skew = 1)
  labels <- c(
    means = "etch_rate", residuals = "power", qq = "skew 1", profile = "penalised",
    contrasts = "220 - 160"
  )
  for (kind in names(labels)) expect_shows(labels[[kind]], groups, kind)
  shapes <- fit_matrix(load_dataset("digit3"), "bs")
  expect_shows(shapes$name, shapes)
  expect_shows("Row", fit_matrix(shapes$data[, , c(1, 2, 1)], "bs", method = "elementwise"))
})
