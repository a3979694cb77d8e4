# Naderi, Arabpour and Jamalizadeh: the skew-Laplace Birnbaum-Saunders distribution.

paper_naderi_1 <- function() {
  new_paper_item(
    "Simulation of the slap_bs estimates", naderi_simulation,
    replicates = c(default = 100, full = 1000),
    note = paste(
      "The printed means do not move towards the truth as n grows: at n = 100, alpha is still 12",
      "to 22% low. In a small sample the likelihood often peaks with beta at an extreme value and",
      "lambda at its limit of 10,000. One such fit would swamp a mean, so our values are over the",
      "interior maxima, and 'boundary share' gives the share of samples left out. Two",
      "departures together give the printed values: the mixing variable drawn from BS(alpha, 1),",
      "not the exponential with mean 2, and the ECM started at the truth and stopped when the",
      "log-likelihood changes by less than 1e-5."
    ),
    inferred = function(run) {
      estimator <- by_block(naderi_inferred_fits)
      naderi_cells(run, by_block(naderi_inferred_samples), estimator, part = "inferred")
    },
    reason = "The printed values match another generator and an early stop (an inference)."
  )
}

naderi_simulation <- function(run) {
  naderi_cells(run, "slap_bs", by_block(interior_slap_fits))
}

naderi_cells <- function(run, generator, estimator, part = NULL) {
  truth <- if (is.function(generator)) {
    function(scenario) unlist(scenario[c("alpha", "beta", "lambda")])
  }
  scenarios <- list(lambda = c(0.2, 0.5, 1), n = c(30, 50, 100), alpha = 1:4 / 4, beta = 1)
  table <- run_paper_study(run, scenarios, generator, estimator, truth = truth, part = part)
  table <- with_absolute_bias(table)
  table$mse <- table$rmse^2
  table$mse_mcse <- 2 * table$rmse * table$rmse_mcse
  row <- sprintf("lambda=%g n=%g alpha=%g", table$lambda, table$n, table$alpha)
  share <- table$target == "boundary"
  measures <- c(mean = "mean", "relative bias" = "relative_bias", MSE = "mse")
  values <- study_cells(table[!share, ], row[!share], measures)
  values$column <- paste(table$target[!share], values$column)
  shares <- if (any(share)) study_cells(table[share, ], row[share], c("boundary share" = "mean"))
  rbind(values, shares)
}

interior_slap_fits <- function(data, scenario) {
  fits <- estimate_many("slap_bs", data)
  boundary <- fits$status == "boundary"
  fits$params[boundary, ] <- NaN
  list(
    estimate = cbind(fits$params, boundary = boundary), message = fits$message,
    status = replace(fits$status, boundary, "converged")
  )
}

naderi_families <- function() {
  c("bs", "snbs", "snt_bs", "gamma_normal", "slap_bs")
}

# The paper pads its criteria with zeros, so their last digits give no tolerance.
naderi_fits <- function(x) {
  do.call(rbind, lapply(naderi_families(), function(family) {
    fit <- fit(x, family)
    rbind(
      parameter_cells(fit),
      cells(family, c("loglik", "AIC", "BIC"), c(fit$loglik, fit$aic, fit$bic), tolerance = 0.01)
    )
  }))
}

paper_naderi_2 <- function() {
  new_paper_item(
    "Five fits to the carbon fibres", function(run) naderi_fits(carbon_stress(run)),
    note = paste(
      "slap_bs has the best AIC, as the paper finds. The printed snbs fit is 53 below the maximum,",
      "and the slap_bs one stops at a nearby data point. The log-likelihood of gamma_normal is a",
      "misprint for -85.4396, as its AIC shows, and that is a lesser peak. Only the standard",
      "errors of bs hold. The criteria are padded with zeros, so their tolerance is 0.01."
    ),
    reason = "Only bs is printed at its maximum; slap_bs is still the best.",
    criterion = "AIC", misprints = "gamma_normal / loglik"
  )
}

paper_naderi_3 <- function() {
  new_paper_item(
    "Five fits to the IMSS ages at death", function(run) naderi_fits(imss_ages(run)),
    note = paste(
      "Only bs is printed at its maximum. At the maxima snt_bs, gamma_normal and snbs all beat",
      "slap_bs, which reverses the paper's conclusion for these data. The printed standard error",
      "of beta in bs is its variance. The criteria are padded with zeros, so their tolerance is",
      "0.01."
    ),
    reason = "At the maxima snt_bs is the best, not slap_bs.",
    criterion = "AIC"
  )
}

carbon_stress <- function(run) {
  load_dataset("carbon_fibres", run$folder)$stress
}

imss_ages <- function(run) {
  load_dataset("imss", run$folder)$age
}

paper_naderi_densities <- function() {
  new_paper_item(
    "Figure 1, slap_bs densities as alpha and lambda vary",
    draw = function(run) {
      draw_laws("slap_bs", list(beta = 1, lambda = 0.5), list(alpha = 1:4 / 4), to = 4)
      draw_laws("slap_bs", list(alpha = 0.25, beta = 1), list(lambda = -2:2 / 2), to = 4)
    },
    panels = c(1, 2), note = "The parameters' values are our choice."
  )
}

paper_naderi_carbon <- function() {
  new_paper_item("Figure 2, densities fitted to the carbon fibres", draw = function(run) {
    draw_fitted_densities(carbon_stress(run), naderi_families(), "Breaking stress, GPa")
  })
}

paper_naderi_imss <- function() {
  new_paper_item("Figure 3, densities fitted to the IMSS ages", draw = function(run) {
    draw_fitted_densities(imss_ages(run), naderi_families(), "Age at death")
  })
}
