lives <- data.frame(
  t = c(12, 20, 31, 44, 58, 70, 25, 39, 52, 66, 90, 100), g = rep(c("A", "B"), each = 6),
  w = rep(1:2, 6), state = c(rep("Failed", 11), "Suspended")
)
new <- data.frame(g = c("A", "B"))
model <- fit(t ~ g, "lognormal", data = lives)
peer <- lm(log(t) ~ g, lives)

test_that("R's usual arguments work", {
  expect_equal(predict(model, new, type = "mean"), predict(model, new, kind = "mean"))
  expect_equal(residuals(model, type = "cox_snell"), residuals(model, kind = "cox_snell"))
  expect_named(predict(model, new, interval = "none"), c("row", "p", "estimate"))
  ends <- predict(model, new, interval = "prediction")[c("lower", "upper")]
  exact <- predict(peer, new, interval = "prediction")[, -1L]
  expect_equal(log(as.matrix(ends)), exact, tolerance = 0.005, ignore_attr = TRUE)
})

test_that("no method swallows an argument", {
  groups <- skew_anova(t ~ g, lives, skew = 1)
  posterior <- bayes(lives$t, "lognormal", seed = 1)
  for (result in list(model, posterior, average(lives$t, "lognormal"), groups)) {
    for (generic in c("predict", "confint", "summary", "coef", "nobs", "residuals", "simulate")) {
      if (!is.null(getS3method(generic, class(result)[1L], optional = TRUE))) {
        expect_error(match.fun(generic)(result, levle = 0.5), "levle|cannot serve")
      }
    }
  }
  expect_error(predict(model, data = new), "'data'")
  expect_error(confint(posterior, 0.9), "level = 0.9")
  expect_error(confint(model, 0.9), "level = 0.9")
  expect_warning(confint(model, method = "wald", replicates = 10), "bootstrap")
})

test_that("an accessor gives the value or an error", {
  expect_equal(log(fitted(model)), fitted(peer), ignore_attr = TRUE)
  expect_equal(deviance(model), -2 * (c(logLik(peer)) - sum(log(lives$t))))
  expect_equal(sigma(model), sqrt(mean(residuals(peer)^2)))
  expect_equal(sigma(skew_anova(log(t) ~ g, lives, skew = 0, method = "ls")), sigma(peer))
  expect_error(residuals(average(lives$t, "bs")), "cannot serve")
  expect_error(coef(average(lives$t, "bs")), "cannot serve")
})

test_that("weights, subset and na.action are read as lm reads them", {
  ours <- fit(t ~ g, "lognormal", data = lives, weights = w, subset = t > 12)
  theirs <- lm(log(t) ~ g, lives, weights = w, subset = t > 12)
  expect_equal(coef(ours)[1:2], coef(theirs))
  lives$g[3L] <- NA
  excluded <- expect_silent(fit(t ~ g, "lognormal", data = lives, na.action = na.exclude))
  expect_equal(which(is.na(residuals(excluded))), 3L, ignore_attr = TRUE)
  expect_error(fit(t ~ g, data = lives, na.action = na.fail), "na.fail")
})

test_that("a variable of the caller's keeps its meaning beside a column of its name", {
  w <- rep(3, 12)
  expect_warning(own <- fit(t ~ g, data = lives, weights = w), "your variable 'w'")
  expect_equal(nobs(own), 36)
})

test_that("ordinary slips get the right call, and a status may be in words", {
  expect_error(fit(t ~ g, lives), "data = frame")
  expect_equal(
    coef(fit(t ~ g, data = lives, event = state)), coef(fit(t ~ g, data = lives, event = t < 100))
  )
  expect_warning(fit(1:4, upper = c(1, 2, 3, NA)), "biases the fit towards short lives")
})
