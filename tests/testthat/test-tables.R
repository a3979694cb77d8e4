# Results as data frames, and the conventions of broom.

etch <- load_dataset("etch_rate")
rownames(etch) <- paste0("wafer", seq_len(nrow(etch)))
ours <- fit(etch_rate ~ log(power), "lognormal", data = etch)
theirs <- lm(log(etch_rate) ~ log(power), etch)

test_that("tidy, glance and augment follow broom", {
  skip_if_not_installed("generics")
  table <- generics::tidy(ours, conf.int = TRUE)
  expect_named(
    table, c("term", "estimate", "std.error", "statistic", "p.value", "conf.low", "conf.high")
  )
  expect_equal(table$term, names(coef(ours)))
  expect_equal(table$statistic[2L], coef(summary(theirs))[2L, 3L] / sqrt(0.9), tolerance = 1e-5)
  expect_equal(as.data.frame(ours)$se, table$std.error)
  expect_equal(generics::glance(ours)$AIC, AIC(theirs) + 2 * sum(log(etch$etch_rate)))
  expect_equal(log(generics::augment(ours)$.fitted), unname(fitted(theirs)), tolerance = 1e-7)
  expect_error(generics::tidy(ours, exponentiate = TRUE), "exponentiate")
})

test_that("every result has its tables", {
  skip_if_not_installed("generics")
  models <- list(
    bayes(etch_rate ~ power, "bs", data = etch, seed = 1), fit(etch$etch_rate),
    average(etch_rate ~ power, c("bs", "weibull"), data = etch),
    skew_anova(c("etch_rate", "power"), etch, skew = 1)
  )
  for (model in models) {
    expect_equal(generics::augment(model)$.fitted, etch$etch_rate, tolerance = 0.1)
    expect_equal(generics::augment(model, etch)$power, etch$power)
    expect_equal(nrow(generics::augment(model, newdata = etch[1:2, ])), 2L)
    expect_equal(nobs(update(model, data = etch)), 20)
  }
  set.seed(1)
  shapes <- array(rlnorm(80), c(20L, 2L, 2L))
  others <- list(
    fit_matrix(shapes), lr_test(update(ours, . ~ 1), ours),
    matrix_test(shapes, 2 * shapes, method = "asymptotic")
  )
  for (result in c(models, others)) {
    expect_equal(nrow(generics::glance(result)), 1L)
    expect_gt(nrow(generics::tidy(result)), 0L)
    expect_gt(nrow(data.frame(result)), 0L)
  }
  expect_error(formula(others[[2L]]), "cannot serve", class = "pybsr_argument_error")
})
