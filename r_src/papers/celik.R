# Celik, Senoglu and Arslan (2015): one-way ANOVA with skew-normal errors.

# The paper's "ML" is its reweighting algorithm.
celik_methods <- function() {
  c(LS = "ls", ML = "ira", MML = "mml")
}

paper_celik_1 <- function() {
  new_paper_item("Skewness and kurtosis of the skew-normal law", function(run) {
    lambda <- c(0:5, 10, 20, Inf)
    ratio <- skew_normal_mean(lambda)^2 / skew_normal_variance(lambda)
    row <- paste0("lambda=", lambda)
    rbind(
      cells(row, "skewness", slant_to_skewness(lambda)),
      cells(row, "kurtosis", 3 + 2 * (pi - 3) * ratio^2)
    )
  })
}

paper_celik_2 <- function() {
  new_paper_item(
    "Simulation of the estimates",
    function(run) celik_estimate_cells(run, list(lambda = c(0, 0.4, 0.7, 1))),
    replicates = c(default = 4000, full = 20000),
    note = paste(
      "The printed MSE of sigma is the mean of its square. The printed gain over LS is a bias in",
      "the paper's LS estimates: its locations match ours with s in place of sigma, and its sigma",
      "is up to 5% high. Against Table 8's LS estimator, the locations' relative efficiency is 99",
      "to 101, not 77 to 100. ML's sigma matches only when divided by N - a, unlike Equation 9",
      "and Table 8. The count of replicates is that for n = 5, and falls as 1 / n."
    ),
    reason = "The gain over LS is a bias in the paper's LS; sigma's MSE is its mean square."
  )
}

paper_celik_3 <- function() {
  new_paper_item(
    "The estimates under outliers and contamination",
    function(run) celik_estimate_cells(run, list(model = 1:4, lambda = 1)),
    replicates = c(default = 4000, full = 20000),
    note = paste(
      "Table 2's three faults recur. Under model 2 the printed mean locations are also positive",
      "where ours are negative, and we find no reading that gives them. ML and MML do beat LS",
      "under outliers: the locations' relative efficiency is 95 to 98 under model 1 and 81 to 88",
      "under model 2. The count of replicates is that for n = 5, and falls as 1 / n."
    ),
    reason = "The faults of Table 2 recur, and model 2's locations have the other sign."
  )
}

paper_celik_4 <- function() {
  new_paper_item(
    "Type I errors of the F tests",
    function(run) {
      celik_by_size(run, list(lambda = c(0, 0.4, 0.7, 1), d = 0), function(run, scenarios) {
        celik_test_cells(run, scenarios, c("lambda", "n"))
      })
    },
    replicates = c(default = 4000, full = 20000),
    note = paste(
      "F ML as the paper defines it, and computes it in Table 8, rejects 8% of true nulls at n =",
      "5. The printed rates are those of the F that is corrected by (N - a) / N. The count of",
      "replicates is that for n = 5, and falls as 1 / n."
    ),
    reason = "The printed rates of F ML are those of a corrected F."
  )
}

paper_celik_5 <- function() {
  scenarios <- list(lambda = c(0, 0.4, 0.7, 1), d = 0:7 / 10, n = 10)
  new_paper_item(
    "Power of the F tests", function(run) celik_test_cells(run, scenarios, c("lambda", "d")),
    replicates = c(default = 2000, full = 10000),
    note = paste(
      "With errors divided by their standard deviation, as the text says, power does not fall",
      "with lambda. The printed fall matches errors divided by their variance. F ML is",
      "uncorrected and has level 0.07; once corrected, the three tests have the same power to",
      "within 0.01."
    ),
    reason = "The errors seem divided by their variance, not their SD."
  )
}

paper_celik_6 <- function() {
  scenarios <- list(model = 1:4, lambda = 1, d = 0:7 / 10, n = 10)
  new_paper_item(
    "Power under outliers and contamination",
    function(run) celik_test_cells(run, scenarios, c("model", "d")),
    replicates = c(default = 2000, full = 10000),
    note = paste(
      "The printed F LS matches errors divided by their variance, as in Table 5, except under",
      "model 2: there it has more power at small d than under model 1, whose outlier is half as",
      "large. At equal levels ML and MML gain at most 0.02 over LS, not up to 0.11. Under model 2",
      "all three reject 2 to 3% of true nulls."
    ),
    reason = "Scaled as Table 5 is; at equal levels ML and MML gain little power."
  )
}

paper_celik_7 <- function() {
  new_paper_item(
    "The etch rates",
    function(run) {
      etch <- load_dataset("etch_rate")
      repeats <- ave(etch$power, etch$power, FUN = seq_along)
      cells(paste("run", repeats), paste(etch$power, "W"), etch$etch_rate)
    },
    note = "Ours are the data set etch_rate, from which Table 8 is computed."
  )
}

celik_etch_fit <- function(skew, method) {
  skew_anova(c("etch_rate", "power"), load_dataset("etch_rate"), skew, method)
}

paper_celik_8 <- function() {
  methods <- c(celik_methods(), "exact ML" = "ml")
  new_paper_item(
    "Estimates and F for the etch rates",
    function(run) {
      do.call(rbind, lapply(names(methods), function(label) {
        fit <- celik_etch_fit(1, methods[[label]])
        cells(
          label, c("mu", paste("effect", fit$groups$level), "sigma", "F", "F corrected", "loglik"),
          c(fit$mu, fit$effects, fit$sigma, fit$raw_statistic, fit$statistic, fit$loglik)
        )
      }))
    },
    note = paste(
      "The LS row holds, as do ML's sigma and F. ML's printed mu and effects have a log-likelihood",
      "of -88.18 against -84.29 at the maximum, and no printed MML value follows from the method.",
      "ML's F is larger than that of LS only because it divides by N: corrected, it is 67.2."
    ),
    reason = "The printed ML and MML locations do not follow from the methods."
  )
}

paper_celik_qq <- function() {
  new_paper_item(
    "QQ plots of the etch rates' residuals (Figures 1 and 2)",
    draw = function(run) {
      for (skew in 0:1) {
        plot.pybsr_anova(celik_etch_fit(skew, "ml"), "qq", main = paste("lambda =", skew))
      }
    },
    panels = c(1, 2),
    note = paste(
      "The paper prefers lambda = 1 from these plots. The data hardly separate the two: the",
      "log-likelihood is -84.25 at 0 and -84.29 at 1."
    )
  )
}
