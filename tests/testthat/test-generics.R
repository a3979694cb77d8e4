# R's generics, and other packages', against lm and survreg.

etch <- load_dataset("etch_rate")
rownames(etch) <- paste0("wafer", seq_len(nrow(etch)))
ours <- fit(etch_rate ~ log(power), "lognormal", data = etch)
theirs <- lm(log(etch_rate) ~ log(power), etch)

test_that("the formula, frame and design are lm's", {
  expect_equal(formula(ours), etch_rate ~ log(power), ignore_formula_env = TRUE)
  expect_equal(labels(terms(ours)), labels(terms(theirs)))
  expect_equal(model.matrix(ours), model.matrix(theirs), ignore_attr = "assign")
  expect_equal(model.frame(ours)[-1L], model.frame(theirs)[-1L])
  expect_equal(log(model.response(model.frame(ours))), model.response(model.frame(theirs)))
  expect_equal(log(fitted(ours)), fitted(theirs), tolerance = 1e-7)
  expect_named(residuals(ours), rownames(etch))
})

test_that("terms remember what they learnt, and each parameter has its own", {
  curved <- fit("etch_rate ~ poly(power, 2)", data = etch, spread = ~power)
  again <- model.matrix(terms(curved), model.frame(terms(curved), etch[1:3, ]))
  expect_equal(again, model.matrix(curved)[1:3, ], ignore_attr = "assign")
  expect_named(model.frame(curved), c("etch_rate", "poly(power, 2)", "power"))
  expect_equal(unname(model.matrix(curved, parameter = "alpha")), cbind(1, etch$power))
  expect_equal(all.vars(formula(curved, parameter = "alpha")), "power")
})

test_that("the frame holds an unknown at its estimate", {
  load <- seq(110, 300, 10)
  life <- exp(12 - 2 * log(load - 100) + rep(c(-0.05, 0.05), 10L))
  limited <- fit(life ~ log(load - limit), "lognormal", unknowns = c(limit = 50))
  expect_equal(model.frame(limited)[[2L]], log(load - coef(limited)[["limit"]]))
})

test_that("dropped rows keep their place and their names", {
  holed <- etch
  holed$power[3L] <- NA
  kept <- update(ours, data = holed, na.action = na.exclude, subset = etch_rate > 540)
  peer <- update(theirs, data = holed, na.action = na.exclude, subset = etch_rate > 540)
  expect_equal(log(fitted(kept)), fitted(peer), tolerance = 1e-7)
  holed$power[2L] <- NA
  kept <- update(kept, data = holed)
  expect_equal(log(fitted(kept)), fitted(update(peer, data = holed)), tolerance = 1e-7)
  expect_equal(rownames(model.frame(kept)), names(na.omit(residuals(kept))))
})

test_that("update changes the formula or an argument, even where the verb is masked", {
  fit <- function(...) stop("masked")
  degree <- 2
  wider <- update(ours, . ~ . + I(log(power)^degree))
  peer <- lm(log(etch_rate) ~ log(power) + I(log(power)^degree), etch)
  expect_equal(coef(wider)[1:3], coef(peer), tolerance = 1e-5)
  expect_equal(update(wider, family = NULL)$family, "bs")
  expect_equal(update(ours, family = "bs", evaluate = FALSE)$family, "bs")
  expect_error(update(ours, famly = "bs"), "famly")
  expect_error(update(pybsr_fit(etch$etch_rate), . ~ power), class = "pybsr_argument_error")
})

test_that("a stored fit holds what its formula needs, and no more", {
  make <- function(data) {
    ballast <- runif(1e5)
    shift <- 100
    root <- sqrt
    update(fit(etch_rate ~ log(power - shift), data = data), . ~ . + root(power))
  }
  made <- make(cbind(etch, unused = I(matrix(0, 20L, 1000L))))
  bytes <- serialize(made, NULL)
  expect_lt(length(bytes), 20000)
  expect_equal(predict(unserialize(bytes), etch)$estimate, unname(fitted(made)))
})

test_that("an ANOVA with no skew is lm's", {
  table <- skew_anova(etch_rate ~ power, etch, skew = 0, method = "ls")
  peer <- lm(etch_rate ~ factor(power), etch)
  expect_equal(anova(table), anova(peer), ignore_attr = TRUE)
  expect_equal(fitted(table), fitted(peer))
  new <- data.frame(power = c(220, 160))
  expect_equal(
    as.matrix(predict(table, new)[-1L]), predict(peer, new, interval = "confidence"),
    ignore_attr = TRUE, tolerance = 1e-6
  )
  sums <- update(peer, contrasts = list(`factor(power)` = "contr.sum"))
  expect_equal(confint(table, 1:4), confint(sums), ignore_attr = TRUE, tolerance = 1e-6)
  expect_equal(drop(model.matrix(table) %*% coef(table)[1:5]), fitted(peer))
  expect_equal(levels(model.frame(table)$power), levels(factor(etch$power)))
  expect_equal(update(table, skew = 1)$skew, 1)
})

test_that("the fit of generics passes our calls on", {
  skip_if_not_installed("generics")
  local_data <- cbind(etch, count = 2)
  masked <- generics::fit(etch_rate ~ log(power), "lognormal", data = local_data, weights = count)
  expect_equal(coef(masked), coef(ours), tolerance = 1e-7)
  expect_equal(nobs(update(masked, family = "bs")), 40)
  expect_equal(coef(generics::fit(1:9, "gamma")), coef(fit(1:9, "gamma")))
})

test_that("robust errors and marginal means are survreg's", {
  for (package in c("survival", "sandwich", "emmeans")) skip_if_not_installed(package)
  rats <- transform(survival::rats, rx = factor(rx))
  formula <- survival::Surv(time, status) ~ rx + sex
  weibull <- fit(formula, "weibull", data = rats)
  peer <- survival::survreg(formula, rats, cluster = litter)
  robust <- sandwich::vcovCL(weibull, rats$litter, type = "HC0", cadjust = FALSE)
  names <- names(coef(peer))
  expect_equal(robust[names, names], vcov(peer)[names, names], tolerance = 1e-4)
  expect_equal(sandwich::bread(weibull), 300 * vcov(weibull), tolerance = 1e-6)
  clustered <- update(weibull, . ~ . + cluster(litter))
  expect_equal(sandwich::bread(clustered), sandwich::bread(weibull), tolerance = 1e-6)
  expect_equal(model.frame(clustered)$litter, rats$litter)
  mixed <- update(weibull, . ~ rx + (1 | litter), subset = sex == "f")
  expect_equal(labels(terms(mixed)), "rx")
  expect_error(sandwich::estfun(mixed), "random intercept")

  means <- function(model) summary(emmeans::emmeans(model, "rx", type = "response", data = rats))
  expected <- means(survival::survreg(formula, rats))
  expect_equal(means(weibull)[2:3], expected[2:3], ignore_attr = TRUE, tolerance = 1e-4)
  own <- summary(emmeans::emmeans(ours, "power", at = list(power = 190)))
  expect_equal(own$emmean, unname(predict(theirs, data.frame(power = 190))), tolerance = 1e-7)
})

test_that("a posterior goes to loo, posterior and emmeans", {
  for (package in c("loo", "posterior", "emmeans")) skip_if_not_installed(package)
  post <- bayes(etch_rate ~ factor(power), "bs", data = etch, weights = rep(2, 20L), seed = 1)
  criteria <- bayes_criteria(post)
  expect_equal(loo::loo(post)$estimates[1L, 1L], criteria[["elpd_loo"]], tolerance = 1e-3)
  expect_equal(suppressWarnings(loo::waic(post))$estimates[3L, 1L], criteria[["waic"]])
  draws <- posterior::as_draws_array(post)
  expect_equal(dim(draws), c(1000L, 4L, 5L))
  expect_equal(apply(draws, 3L, mean), coef(post))
  means <- emmeans::emmeans(post, "power")
  medians <- exp(apply(tcrossprod(means@post.beta, means@linfct), 2L, median))
  expect_equal(medians, fitted(post)[c(1L, 6L, 11L, 16L)], ignore_attr = TRUE, tolerance = 1e-3)
})
