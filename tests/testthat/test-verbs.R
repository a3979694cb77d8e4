# The verbs as an R user meets them. The estimators' own tests are run from Python.

lives <- c(1.2, 1.9, 2.3, 3.1, 4.4, 7.5)
stress <- load_dataset("carbon_fibres")$stress
etch <- load_dataset("etch_rate")

test_that("a lognormal regression is least squares on the logarithms", {
  ours <- fit(etch_rate ~ log(power), "lognormal", data = etch)
  theirs <- lm(log(etch_rate) ~ log(power), etch)
  expect_equal(coef(ours)[1:2], coef(theirs), tolerance = 1e-7)
  expect_equal(vcov(ours)[1:2, 1:2], vcov(theirs) * 18 / 20, tolerance = 1e-5)
  expect_equal(AIC(ours), AIC(theirs) + 2 * sum(log(etch$etch_rate)))
  expect_equal(nobs(ours), 20)
  expect_equal(predict(ours)$estimate, unname(exp(fitted(theirs))), tolerance = 1e-7)
  errors <- unname(residuals(theirs))
  expect_equal(unname(residuals(ours)), errors / sqrt(mean(errors^2)), tolerance = 1e-6)
})

test_that("a censored fit agrees with survreg", {
  skip_if_not_installed("survival")
  formula <- survival::Surv(time, status) ~ age
  ours <- fit(formula, "weibull", data = survival::lung)
  expect_equal(c(logLik(ours)), c(logLik(survival::survreg(formula, survival::lung))))
})

test_that("the standard generics work on a fit", {
  result <- fit(lives)
  expect_equal(coef(result), c(alpha = 0.6081095, beta = 2.8716916), tolerance = 1e-7)
  expect_output(print(result), "converged")
  expect_output(print(summary(result)), "Std. Error")
  at_ends <- profile(result, "beta", confint(result, "beta"))
  expect_equal(at_ends$relative, -rep(qchisq(0.95, 1), 2) / 2, tolerance = 1e-4)
  expect_equal(quantile(result, 0.5)$estimate, coef(result)[["beta"]])
  expect_identical(simulate(result, 2, seed = 1), simulate(result, 2, seed = 1))
})

test_that("bad data and doubtful fits are signalled with their own classes", {
  expect_error(fit(c(1, 0, 2)), "row 2", class = "pybsr_data_error")
  expect_error(fit(lives, "bz"), class = "pybsr_argument_error")
  expect_warning(fit(c(lives, NA)), class = "pybsr_data_warning")
})

test_that("compare ranks and fit_many repeats fit", {
  expect_equal(compare(stress, c("bs", "slap_bs"))$family, c("slap_bs", "bs"))
  many <- fit_many(cbind(a = lives, b = 10 * lives), "bs")
  expect_equal(many$beta, c(1, 10) * 2.8716916, tolerance = 1e-7)
})

test_that("a posterior sits near the maximum and leaves the random stream alone", {
  set.seed(1)
  before <- .Random.seed
  posterior <- bayes(stress, "bs", seed = 2)
  expect_identical(.Random.seed, before)
  expect_equal(coef(posterior), coef(fit(stress)), tolerance = 0.03)
})

test_that("the ANOVA by least squares is R's own", {
  ours <- skew_anova(etch_rate ~ power, etch, skew = 0, method = "ls")
  expect_equal(ours$statistic, anova(lm(etch_rate ~ factor(power), etch))$`F value`[1L])
})

test_that("an elementwise matrix fit is a fit of each element", {
  set.seed(1)
  x <- array(rlnorm(120), c(20L, 3L, 2L))
  shape <- median(fit_matrix(x, "bs", method = "elementwise"))
  expect_equal(unname(shape[2L, 1L]), coef(fit(x[, 2L, 1L]))[["beta"]], tolerance = 1e-6)
})

test_that("nothing in base R is masked", {
  standard <- c("base", "stats", "utils", "graphics", "grDevices", "methods")
  taken <- unlist(lapply(standard, getNamespaceExports))
  expect_identical(intersect(getNamespaceExports("pybsr"), taken), character())
})
