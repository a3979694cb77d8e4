# Chaves et al. (2019): the centred skew-normal Birnbaum-Saunders distribution.

paper_chaves_1 <- function() {
  new_paper_item(
    "Simulation I, csnbs by ECM and its standard errors", chaves_recovery,
    replicates = c(default = 200, full = 1000),
    note = paste(
      "The means are close to the truth. The printed standard errors of gamma are a fifth of ours,",
      "and are those of delta; those of beta are too large."
    ),
    reason = "The standard errors printed for gamma are those of delta."
  )
}

chaves_recovery <- function(run) {
  scenario <- list(n = 500, alpha = 0.5, beta = 1, gamma = 0.67)
  table <- run_paper_study(
    run, scenario, "csnbs", list(list(family = "csnbs", method = "ecm")),
    block_size = 25
  )
  study_cells(table, table$target, c(mean = "mean", "mean SE" = "mean_se", "empirical SE" = "sd"))
}

paper_chaves_2 <- function() {
  new_paper_item(
    "Simulation II, maximum likelihood against two samplers", chaves_comparison,
    replicates = c(default = 30, full = 1000),
    note = paste(
      "The Bayesian variances of alpha and beta are too small to be sampling variances: that of",
      "beta at n = 10 is under 0.001, where the information bound is about 0.02. Those of maximum",
      "likelihood are too large for beta and too small for gamma. The paper gives neither its",
      "priors' constants nor its number of replicates, so we take our default priors and the count",
      "of its first study."
    ),
    reason = "The printed variances are not sampling variances."
  )
}

chaves_comparison <- function(run) {
  scenarios <- list(n = c(10, 50, 200), alpha = 0.5, beta = 1, gamma = -0.67)
  estimators <- list(
    augmented = function(data, scenario) chaves_posterior_mean(data, "augmented"),
    original = function(data, scenario) chaves_posterior_mean(data, "original"),
    ml = "csnbs"
  )
  table <- with_absolute_bias(run_paper_study(run, scenarios, "csnbs", estimators, block_size = 10))
  study_cells(
    table, sprintf("%s n=%g %s", table$target, table$n, table$method),
    c(mean = "mean", variance = "variance", bias = "bias", RMSE = "rmse", AVRB = "relative_bias")
  )
}

# The paper's 1,000 draws. Many short chains cost little more than one, and a mean needs no more.
chaves_posterior_mean <- function(x, method, family = "csnbs") {
  model <- new_model(get_family(family), exact_sample(x))
  control <- chain_control(draws = 1000, chains = 10, warmup = 100, thin = 2)
  colMeans(parameter_draws(sample_posterior(model, NULL, method, control)))
}

self_efficacy <- function(run) {
  load_dataset("selfeff", run$folder)$Item4
}

barolo_prices <- function(run) {
  load_dataset("barolo", run$folder)$price
}

descriptive_cells <- function(row, x) {
  moment <- function(order) mean((x - mean(x))^order) / mean((x - mean(x))^2)^(order / 2)
  values <- c(
    mean = mean(x), median = median(x), minimum = min(x), maximum = max(x), SD = sd(x),
    skewness = moment(3), kurtosis = moment(4)
  )
  cells(row, names(values), values)
}

chaves_posteriors <- function(x, name) {
  criteria <- c("eaic", "ebic", "dic", "lpml")
  do.call(rbind, lapply(c("csnbs", "bs"), function(family) {
    posterior_cells(x, name, family, criteria, draws = 2000)
  }))
}

paper_chaves_3 <- function() {
  new_paper_item("The self-efficacy data", function(run) {
    descriptive_cells("Item4", self_efficacy(run))
  })
}

paper_chaves_4 <- function() {
  new_paper_item(
    "Posteriors for the self-efficacy data",
    function(run) chaves_posteriors(self_efficacy(run), "Item4"),
    share = 2 * posterior_runs,
    note = paste(
      "The printed csnbs posterior is too narrow and off centre: the log-likelihood at its mean is",
      "7 below the maximum. Both printed DICs are three times too large."
    ),
    reason = "The csnbs posterior is too narrow and off centre, and both DICs are tripled.",
    criterion = "dic"
  )
}

paper_chaves_5 <- function() {
  new_paper_item(
    "The Barolo prices", function(run) descriptive_cells("price", barolo_prices(run)),
    note = "The printed SD has lost its first digit.",
    reason = "The SD has lost its first digit.",
    misprints = "price / SD"
  )
}

paper_chaves_6 <- function() {
  new_paper_item(
    "Posteriors for the Barolo prices",
    function(run) chaves_posteriors(barolo_prices(run), "price"),
    share = 2 * posterior_runs, note = "Both printed DICs are three times too large.",
    reason = "Both DICs are three times too large.",
    criterion = "dic"
  )
}
